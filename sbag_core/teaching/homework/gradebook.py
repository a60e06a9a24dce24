"""The roster's own table with the points filled in, as Canvas and Moodle import it.

Canvas finds a student by the ID column, and an assignment by the number after its title. Moodle's
grading worksheet needs Identifier, Grade and Last modified (grade), and takes feedback as HTML.
"""

import csv
import html
import io
import re
from fractions import Fraction
from pathlib import PurePath

import openpyxl

from sbag_core.files.escape import require_printable
from sbag_core.files.grids.grid import Rows
from sbag_core.files.vocabulary import plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import decimal, read_small_number
from sbag_core.model.basics.wording import quote, some
from sbag_core.teaching.homework.class_marks import Marks
from sbag_core.teaching.homework.lists import ClassList, named_columns
from sbag_core.teaching.homework.record import Homework
from sbag_core.teaching.homework.roster import Roster, is_canvas

_CANVAS_ASSIGNMENT = re.compile(r"(.*) \(\d+\)", re.DOTALL)
_POINTS_POSSIBLE = "    Points Possible"
_FORMULA = re.compile(r"[=@]|[+-].*[^\d.,]")
_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")


def with_roster(homework: Homework, roster: Roster) -> Homework:
    """The homework with a newer export of its roster, whose rows the marks then go into."""
    matches = homework.directory().match_all(list(roster.people.values()))
    students = [match.student for match in matches]
    rows = {
        s: row for s, row in zip(students, roster.people, strict=True) if students.count(s) == 1
    }
    sheets = [sheet._replace(row=rows.get(sheet.student)) for sheet in homework.sheets]
    return homework._replace(sheets=sheets, roster=roster.table)


def _is_moodle(table: ClassList) -> bool:
    return {"Identifier", "Grade"} <= set(table.header)


def assignments(table: ClassList) -> list[str]:
    """The titles of the columns that a gradebook has for points."""
    if is_canvas(table):
        return list(filter(_CANVAS_ASSIGNMENT.fullmatch, table.header))
    return ["Grade"] if _is_moodle(table) else []


def _points_row(table: ClassList) -> int | None:
    firsts = [plain("".join(cells[:1])) for cells in table.rows]
    return firsts.index("pointspossible") if "pointspossible" in firsts else None


def _columns(table: ClassList, assignment: str) -> list[int]:
    """The columns with this title. Canvas's number after the title may be left out."""
    wanted = assignment.strip().casefold()
    titles = [title.casefold() for title in table.header]
    found = [c for c, title in enumerate(titles) if title == wanted]
    return found or [c for c, t in enumerate(titles) if _CANVAS_ASSIGNMENT.sub(r"\1", t) == wanted]


def _column(table: ClassList, assignment: str) -> int | None:
    return next(iter(_columns(table, assignment)), None)


def default_assignment(table: ClassList) -> str | None:
    """Moodle's Grade, a gradebook's only assignment if it is empty, or 'points'. Else None."""
    if _is_moodle(table):
        return "Grade"
    titles = assignments(table) or ["points"]
    column = _column(table, titles[0]) if len(titles) == 1 else None
    if column is not None and any(map(read_small_number, table.values(column))):
        return None
    return titles[0] if len(titles) == 1 else None


def most_points(table: ClassList, assignment: str) -> Fraction | None:
    """What the gradebook says that the assignment is out of."""
    column, row = _column(table, assignment), _points_row(table)
    if _is_moodle(table) and "Maximum Grade" in table.header:
        return read_small_number("".join(table.values(table.header.index("Maximum Grade"))[:1]))
    if column is None or row is None:
        return None
    return read_small_number("".join(table.rows[row][column : column + 1]))


def filled_gradebook(
    homework: Homework, marks: Marks, points: Fraction, assignment: str | None, notes: list[str]
) -> Rows:
    """The roster's rows, from its header on. A student who has no mark keeps their cell."""
    table = homework.roster
    assignment = (assignment or "").strip() or default_assignment(table)
    if assignment is None:
        known = f" The gradebook has {some(assignments(table))}." if assignments(table) else ""
        raise SbagError(f"Name the column for the points, old or new (--assignment).{known}")
    if len(alike := _columns(table, assignment)) > 1:
        raise SbagError(f"Say which column is meant: {some(table.header[c] for c in alike)}.")
    most = most_points(table, assignment)
    if points <= 0 or (_is_moodle(table) and most and points > most):
        limit = f", and at most the worksheet's {decimal(most)}" if most else ""
        raise SbagError(f"The points must be above 0{limit} (--points).")
    if most and most != points:
        notes.append(f"A right answer gets {decimal(points)} of {decimal(most)} points (--points).")

    column, width = _column(table, assignment), len(table.header)
    rows = [(cells + [""] * width)[:width] + [""] * (column is None) for cells in table.rows]
    if column is not None and _names_students(homework, column):
        raise SbagError(f"The column {table.name(column)} says who the students are.")
    header = [*table.header, *[assignment] * (column is None)]
    if (row := _points_row(table)) is not None:
        rows[row][0] = _POINTS_POSSIBLE
        # Or Canvas would put back the grades that these had when the roster was exported.
        for other in (c for c, title in enumerate(header) if title in assignments(table)):
            rows[row][other] = rows[row][other] if other == column else "(read only)"
        if column is None:
            rows[row][-1] = decimal(points)
    column = width if column is None else column
    feedback = header.index("Feedback comments") if "Feedback comments" in header else None
    for sheet in homework.sheets:
        own = marks.by_student.get(sheet.student)
        if own is None or own.mark == "missing":
            continue
        if sheet.row is None:
            notes.append(f"{quote(sheet.student)} is not on the roster, and so gets no points.")
            continue
        if own.mark != "unreadable":
            rows[sheet.row - 1][column] = "0" if own.mark == "wrong" else decimal(points)
            if feedback is not None:
                words = f"{own.mark.capitalize()}. {own.reason}"
                rows[sheet.row - 1][feedback] = html.escape(words, quote=False)
    if table.top is None:
        notes.append(f"The points are in column {column + 1}. Like the roster, it has no header.")
    else:
        notes.append(f"The points are in the column {quote(header[column])}.")
    body = [cells for cells in rows[0 if table.top is None else table.top + 1 :] if any(cells)]
    return body if table.top is None else [header, *body]


def _names_students(homework: Homework, column: int) -> bool:
    table = homework.roster
    keys = {text for sheet in homework.sheets for text in (sheet.person.name, *sheet.person.keys())}
    is_titled = column in (*named_columns(table.header), *table.titled_ids())
    return is_titled or table.mostly(column, lambda text: len(text) > 3 and text in keys)


def gradebook_file(rows: Rows, file_name: str, separator: str) -> bytes:
    """The rows as the file's ending says. A CSV file keeps the roster's comma or semicolon."""
    ending, out = PurePath(file_name).suffix.lower(), io.StringIO()
    if ending not in _ENDINGS:
        raise SbagError(f"The gradebook's name must end in {', '.join(_ENDINGS)}.")
    if ending == ".xlsx":
        return _workbook(rows)
    if ending == ".csv":
        separator = ";" if separator == ";" else ","
    # Not `guard_cell`: Moodle's '-' and every id must come back just as they were.
    csv.writer(out, delimiter=separator if ending == ".csv" else "\t").writerows(
        ["'" + cell if _FORMULA.match(cell) else cell for cell in cells] for cells in rows
    )
    return out.getvalue().encode("utf-8-sig")


def _workbook(rows: Rows) -> bytes:
    require_printable([cell for cells in rows for cell in cells], "Excel")
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row, cells in enumerate(rows, 1):
        for column, text in enumerate(cells, 1):
            cell = book.worksheets[0].cell(row, column, text or None)
            if re.fullmatch(r"(0|[1-9]\d{0,3})(\.\d+)?", text):
                cell.value = float(text)
            elif text:
                cell.data_type = "s"
    book.save(out)
    return out.getvalue()
