"""The points as a table for a gradebook. It holds only what we know, so it can harm no other grade.

Canvas and Moodle take every cell that they are given, blanks included. Canvas finds a student by
the ID, and an assignment by the number after its title. Moodle needs Identifier, Grade and Last
modified (grade), and takes feedback as HTML.
"""

import csv
import html
import io
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path, PurePath
from typing import NamedTuple

import openpyxl

from sbag_core.files.escape import require_printable
from sbag_core.files.grids.grid import Rows, cell_text
from sbag_core.files.grids.reader import read_grid
from sbag_core.files.storage.archive import is_workbook
from sbag_core.files.storage.disk import read_bytes, write_bytes
from sbag_core.files.vocabulary import plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import decimal, read_small_number
from sbag_core.model.basics.wording import counted, quote, some, suggest
from sbag_core.teaching.homework.lists.answers import is_student, read_table, who_columns
from sbag_core.teaching.homework.lists.roster import is_canvas
from sbag_core.teaching.homework.lists.table import ClassList, named_columns, read_rows
from sbag_core.teaching.homework.marking.class_marks import Marks
from sbag_core.teaching.homework.setting.record import Homework

_CANVAS_ASSIGNMENT = re.compile(r"(.*) \(\d+\)", re.DOTALL)
_CANVAS_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")
_FEEDBACK, _MODIFIED = "Feedback comments", "Last modified (grade)"
_FORMULA = re.compile(r"[=@]|[+-].*[^\d.,]")
_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")
_AUTHOR = "SBAG"


class Gradebook(NamedTuple):
    rows: Rows
    separator: str
    filled: Sequence[int]
    """The column of the points, and that of the feedback if there is one."""
    is_for_import: bool


def with_roster(
    homework: Homework,
    data: bytes,
    notes: list[str],
    encoding: str | None = None,
    student_column: Sequence[str] = (),
) -> Homework:
    """Return the homework with a newer export of its roster, whose rows the marks then go into."""
    known = homework.directory()
    table = read_table(*read_rows(data, notes, encoding), (), partial(is_student, known))
    columns = who_columns(table, known, student_column)
    people = [table.person(line, *columns) for line in table.lines]
    students = [match.student for match in known.match_all(people, by_title=True)]
    rows = {s: n for s, (n, _) in zip(students, table.lines, strict=True) if students.count(s) == 1}
    sheets = [sheet._replace(row=rows.get(sheet.student)) for sheet in homework.sheets]
    return homework._replace(sheets=sheets, table=table)


def _is_moodle(table: ClassList) -> bool:
    return {"Identifier", "Grade"} <= set(table.header)


def _assignments(table: ClassList) -> list[str]:
    return list(filter(_CANVAS_ASSIGNMENT.fullmatch, table.header)) if is_canvas(table) else []


def _columns(table: ClassList, assignment: str) -> list[int]:
    """Return the columns with this title. Canvas's number after the title may be left out."""
    wanted = assignment.strip().casefold()
    titles = [title.casefold() for title in table.header]
    found = [c for c, title in enumerate(titles) if wanted and title == wanted]
    bare = [_CANVAS_ASSIGNMENT.sub(r"\1", title) for title in titles]
    return found or [c for c, title in enumerate(bare) if wanted and title == wanted]


def default_assignment(homework: Homework) -> str:
    """Return Moodle's Grade, a gradebook's only assignment if it is empty, or 'points'."""
    table = homework.table
    if _is_moodle(table):
        return "Grade"
    title, *others = _assignments(table) or ["points"]
    rows = (table.rows[row - 1] for row in homework.roster().people)
    cells = ("".join(cells[c : c + 1]) for cells in rows for c in _columns(table, title))
    return "" if others or "".join(cells).strip() else title


def most_points(table: ClassList, assignment: str) -> Fraction | None:
    """Return what the gradebook says that the assignment is out of."""
    if _is_moodle(table):
        cells = [text for c in _columns(table, "Maximum grade") for text in table.values(c)]
    else:
        rows = (row for row in table.rows if plain("".join(row[:1])) == "pointspossible")
        cells = [
            text for row in rows for c in _columns(table, assignment) for text in row[c : c + 1]
        ]
    return read_small_number(cells[0]) if cells else None


def _checked_column(homework: Homework, assignment: str, notes: list[str]) -> int | None:
    """Return the assignment's column, or None for a new one. Refuses one that could do harm."""
    table, known = homework.table, _assignments(homework.table)
    if not assignment:
        has = f" The gradebook has {some(known)}." if known else ""
        raise SbagError(f"Name the column for the points, old or new (--assignment).{has}")
    if len(found := _columns(table, assignment)) > 1:
        raise SbagError(f"Say which column is meant: {some(table.header[c] for c in found)}.")
    title = table.header[found[0]] if found else assignment
    if _is_moodle(table):
        if "Scale" in table.header:
            raise SbagError("This worksheet is graded on a scale, and Moodle would skip points.")
        if title != "Grade" or _MODIFIED not in table.header:
            raise SbagError(f"Moodle reads points only from 'Grade', beside {quote(_MODIFIED)}.")
    elif is_canvas(table):
        if _CANVAS_TOTAL.search(title) or (found and title not in known):
            raise SbagError(f"Canvas does not read {quote(title)} as an assignment.")
        if not found:
            notes.append(f"{quote(title)} is new, so Canvas will add it.{suggest(title, known)}")
    elif found:
        keys = {text for own in homework.sheets for text in (own.person.name, *own.person.keys())}
        is_titled = found[0] in (*named_columns(table.header), *table.titled_ids())
        if is_titled or table.mostly(found[0], lambda text: len(text) > 3 and text in keys):
            raise SbagError(f"The column {quote(title)} says who the students are.")
    return found[0] if found else None


def _number_writer(table: ClassList) -> Callable[[Fraction], str]:
    """Follow the table's own decimal mark, or else the one that goes with its separator."""
    found = (re.fullmatch(r"\d+([.,])\d\d?", cell) for row in table.rows for cell in row)
    marks = {match[1] for match in found if match}
    mark = "," if "," in marks or (not marks and table.separator == ";") else "."
    return lambda number: decimal(number).replace(".", mark)


def filled_gradebook(
    homework: Homework,
    marks: Marks,
    points: Fraction,
    assignment: str | None,
    notes: list[str],
    replace: bool = False,
) -> Gradebook:
    """Return the points. A grade or feedback that the roster holds stays, unless `replace`."""
    table, assignment = homework.table, (assignment or "").strip() or default_assignment(homework)
    old_column, most = _checked_column(homework, assignment, notes), most_points(table, assignment)
    is_moodle, written = _is_moodle(table), _number_writer(table)
    if points <= 0 or (is_moodle and most and points > most):
        limit = f", and at most the worksheet's {decimal(most)}" if most else ""
        raise SbagError(f"The points must be above 0{limit} (--points).")
    if most and most != points:
        notes.append(f"A right answer gets {decimal(points)} of {decimal(most)} points (--points).")

    width = max(map(len, table.rows))
    column = width if old_column is None else old_column
    rows = [(cells + [""] * (width + 1))[: max(width, column + 1)] for cells in table.rows]
    header = [""] * (width + 1) if table.top is None else rows[table.top]
    header[column] = header[column] or assignment
    # Without its id, an importer would skip the row, or take it for a namesake's.
    key = _columns(table, "Identifier" if is_moodle else "ID")[: is_moodle or is_canvas(table)]
    feedback = _columns(table, _FEEDBACK)[:is_moodle]
    locks = _columns(table, "Grade can be changed")[:is_moodle]
    given, lets_feedback = [], True
    for sheet in homework.sheets:
        own, name = marks.by_student.get(sheet.student), quote(sheet.student)
        if own is None or (earned := own.points(points)) is None:
            continue
        cells = rows[sheet.row - 1] if sheet.row else []
        if not cells or not all(cells[c].strip() for c in key):
            notes.append(
                f"{name} gets no points until you give a newer export of the roster (--roster)."
            )
            continue
        grade, text = cells[column].strip(" -") and cells[column], written(earned)
        has_feedback = not replace and any(cells[c].strip() for c in feedback)
        differs = grade and read_small_number(grade) != earned
        if any(cells[c] == "No" for c in locks):
            notes.append(f"The grade of {name} is locked, and does not become {text}.")
        elif (differs and not replace) or (grade and has_feedback):
            what = f"{quote(grade)}{' and its feedback' * has_feedback}"
            notes.append(f"{name} keeps {what}, where the mark gives {text} (--replace).")
        else:
            if differs:
                notes.append(f"The grade of {name} is replaced: {quote(grade)} becomes {text}.")
            # With several parts, the reason gives each its own verdict.
            cells[column], verdict = text, "" if len(own.parts) > 1 else f"{own.mark.title()}. "
            for c in feedback:
                cells[c] = html.escape(verdict + own.reason, quote=False)
            if has_feedback:
                # Moodle takes that column for all rows or for none.
                notes.append(f"{name} keeps their feedback, so nobody's is written (--replace).")
                lets_feedback = False
            given.append(cells)
    where = f"column {column + 1}" if table.top is None else f"the column {quote(header[column])}"
    notes.append(f"{counted(len(given), 'student')} got points in {where}.")
    if not key:
        return Gradebook(rows, table.separator, [column], False)

    filled = [column, *feedback * lets_feedback]
    if is_moodle:
        needed = [*key, *_columns(table, "Full name"), *_columns(table, _MODIFIED)]
    else:
        needed = list(range(table.header.index("Section") + 1))
        if old_column is None:
            given.insert(0, ["    Points Possible", *[""] * (width - 1), written(points)])
    shown = sorted({*needed, *filled})
    rows = [[cells[c] for c in shown] for cells in (header, *given)]
    return Gradebook(rows, table.separator, list(map(shown.index, filled)), True)


def gradebook_file(book: Gradebook, file_name: str) -> bytes:
    """Return the file that the ending names. A CSV file keeps the roster's comma or semicolon."""
    ending, out = PurePath(file_name).suffix.lower(), io.StringIO()
    if ending not in _ENDINGS:
        raise SbagError(f"The gradebook's name must end in {', '.join(_ENDINGS)}.")
    if ending == ".xlsx":
        return _workbook(book)
    separator = "\t" if ending != ".csv" else ";" if book.separator == ";" else ","
    # Not `guard_cell`: Moodle's '-' and every id must come back just as they were.
    csv.writer(out, delimiter=separator).writerows(
        ["'" + cell if _FORMULA.match(cell) else cell for cell in cells] for cells in book.rows
    )
    # Excel needs a byte-order mark, but behind one, Canvas would not know the title LastName.
    return out.getvalue().encode("utf-8" if book.is_for_import else "utf-8-sig")


def _workbook(book: Gradebook) -> bytes:
    require_printable([cell for cells in book.rows for cell in cells], "Excel")
    workbook, out = openpyxl.Workbook(), io.BytesIO()
    workbook.properties.creator = _AUTHOR
    for row, cells in enumerate(book.rows, 1):
        for column, text in enumerate(cells, 1):
            cell = workbook.worksheets[0].cell(row, column, text or None)
            number = text.replace(",", ".") if column - 1 == book.filled[0] else text
            # Only a number that reads back as the same text, which the id 1.10 would not.
            if re.fullmatch(r"\d{1,4}(\.\d+)?", number) and cell_text(float(number)) == number:
                cell.value = float(number)
            elif text:
                cell.data_type = "s"
    workbook.save(out)
    return out.getvalue()


def write_gradebook(path: Path, book: Gradebook, replace: bool) -> None:
    """Write the file, unless one is there that holds anything which the new one lacks."""
    content = gradebook_file(book, path.name)
    if path.is_file() and (old := read_bytes(path)):
        try:
            _check_nothing_is_lost(old, content, book.filled if replace else ())
        except SbagError as error:
            raise SbagError(f"Cannot write over {path}. {error} Choose another name.") from None
    write_bytes(path, content)


def _check_nothing_is_lost(old: bytes, new: bytes, may_change: Sequence[int]) -> None:
    grid = read_grid(old)
    grid.require_calculated()
    if is_workbook(old):
        workbook = openpyxl.load_workbook(io.BytesIO(old), read_only=True)
        about = workbook.properties
        if about.creator != _AUTHOR or about.lastModifiedBy or len(workbook.sheetnames) > 1:
            raise SbagError("Its other sheets, its formulas and its formats would be lost.")

    def held(cells: list[str]) -> set[tuple[int, str]]:
        return {
            (c, "" if c in may_change else text) for c, text in enumerate(cells) if text.strip()
        }

    rows = list(map(held, read_grid(new).rows()))
    for number, cells in enumerate(grid.rows(), 1):
        if not any(map(held(cells).issubset, rows)):
            raise SbagError(f"Its row {number} holds something that the new file lacks.")
