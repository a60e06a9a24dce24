"""Reads a roster and a table of answers, from text or from Excel."""

import csv
import io
import re
from collections.abc import Callable
from typing import NamedTuple

from sbag_core.files import archive, foreign
from sbag_core.files.escape import one_line, read_cell
from sbag_core.files.tables.sheets import read_sheets
from sbag_core.files.text import decode
from sbag_core.files.vocabulary import COMMENT, RULE
from sbag_core.model.errors import Refusal, SbagError
from sbag_core.model.wording import big, quote
from sbag_core.teaching.homework.marking import Answer

MOST_STUDENTS = 2_000
_MOST_BYTES = 20_000_000
_MOST_ROWS_ABOVE = 30
_END = "end"
_STUDENT = (
    "student", "studentname", "fullname", "name", "yourname", "students", "names", "studentid",
    "studentnumber", "username", "email", "emailaddress", "id",
)  # fmt: skip
"""Headers of the students' column, likeliest first."""
_GIVEN = ("firstname", "givenname", "first", "forename")
_FAMILY = ("lastname", "surname", "familyname", "last")
_ANSWER = ("answer", "answers", "youranswer", "solution")
_NOT_A_STUDENT = re.compile(r"points possible|totals?:?|\(?\d+ (rows?|students)\)?", re.IGNORECASE)


class Rows(NamedTuple):
    """One way to read a file: a sheet, or its text with one separator."""

    cells: list[list[str]]
    separator: str
    open_quote: int = 0
    """The row, from 1, with a quote that is never closed."""


class Header(NamedTuple):
    row: int
    student: list[int]
    """One column, or those of the given and the family name."""
    strategy: int | None
    fit: tuple[bool, int]
    """A greater one is likelier to be the header than a title is."""


def _split(text: str, separator: str) -> Rows:
    # The csv module lets an open quote swallow the rest of the file. A last row shows if it did.
    lines = io.StringIO(f"{text}\n{_END}", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        *cells, end = reader
    except csv.Error:
        return Rows([], separator, open_quote=reader.line_num)
    return Rows(cells, separator, 0 if end == [_END] else len(cells) + 1)


def _readings(data: bytes, notes: list[str]) -> list[Rows]:
    if len(data) > _MOST_BYTES:
        raise Refusal(f"The file has {big(len(data))} bytes; the limit is {big(_MOST_BYTES)}.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SbagError("This is an old or locked Excel file. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        if "[Content_Types].xml" not in archive.members(data):
            raise SbagError("This is not a table that SBAG reads. Save it as .xlsx or CSV.")
        sheets = sorted(read_sheets(data).values(), key=lambda sheet: sheet.hidden)
        if not sheets:
            raise SbagError("The workbook is empty.")
        sheets[0].require_values([place.column for place in sheets[0].uncalculated])
        return [Rows(sheet.texts(len(sheet.rows[0])), "") for sheet in sheets]
    foreign.refuse_binary(data)
    text = decode(data, notes)
    if re.match(r'\s*(\[\s*["{]|\{\s*"|<\?xml|<!doctype|<html)', text, re.IGNORECASE):
        raise SbagError("This is not a table that SBAG reads. Save it as .xlsx or CSV.")
    if stated := re.match(r'"?sep=([^\s"]|\t)"?(?=[\r\n])', text):
        return [_split(text[stated.end() :], stated[1])]
    return [_split(text, separator) for separator in ",;\t|"]


def _tidy(cell: str) -> str:
    """As a name is kept: on one line, and without what cannot be seen."""
    return read_cell(" ".join(one_line(re.sub("[\u200b\ufeff]", "", cell)).split()))


def _as_header(row: int, cells: list[str]) -> Header | None:
    words = [re.sub(r"\(.*\)|[\W_]", "", cell.casefold()) for cell in cells]

    def find(names: tuple[str, ...]) -> int | None:
        return next((words.index(name) for name in names if name in words), None)

    student, given, family = find(_STUDENT), find(_GIVEN), find(_FAMILY)
    strategy = find(("strategy", *(word for word in words if "strateg" in word), *_ANSWER))
    fit = "student" in words, sum(map(bool, words))
    is_named = student is not None and words[student] in _STUDENT[:3]
    if given is not None and not is_named and (family is not None or "name" in words):
        return Header(
            row, [given, words.index("name") if family is None else family], strategy, fit
        )
    return None if student is None else Header(row, [student], strategy, fit)


def _find_header(
    readings: list[Rows], suits: Callable[[Header], bool]
) -> tuple[Rows, Header] | None:
    found = []
    for rows in readings:
        filled = [row for row, cells in enumerate(rows.cells) if "".join(cells).strip()]
        for row in filled[:_MOST_ROWS_ABOVE]:
            if (header := _as_header(row, rows.cells[row])) and suits(header):
                found.append((rows, header))
    return max(found, key=lambda pair: pair[1].fit, default=None)


def _is_filler(cell: str) -> bool:
    return bool(COMMENT.match(cell) or RULE.match(cell) or _NOT_A_STUDENT.fullmatch(cell))


def _body(rows: Rows, header: Header, notes: list[str]) -> list[tuple[int, Answer]]:
    """Each row's number, from 1, with its student and its strategy."""
    if rows.open_quote:
        raise SbagError(f"Row {rows.open_quote}: a quote is never closed.")
    top = rows.cells[header.row]
    last = max(column for column, cell in enumerate(top) if cell.strip())
    entries = []
    for number, cells in enumerate(rows.cells[header.row + 1 :], header.row + 2):
        if cells == top or not "".join(cells).strip():
            continue
        if "".join(cells[len(top) :]).strip():
            # A strategy or a lone name that holds the separator, and was typed without quotes.
            if last != header.strategy and last > 0:
                raise SbagError(
                    f"Row {number} has more cells than the header. Put quotes around any name or "
                    "strategy that holds the separator."
                )
            cells = [*cells[:last], _rejoined(cells[last:], rows.separator)]
        cells = cells + [""] * len(top)
        name = _tidy(" ".join(cells[column] for column in header.student))
        strategy = "" if header.strategy is None else cells[header.strategy].strip()
        if not name or _is_filler(name):
            if not RULE.match(name):
                notes.append(f"Row {number} names no student, and is left out.")
            continue
        entries.append((number, Answer(name, strategy)))
    return entries


def _rejoined(cells: list[str], separator: str) -> str:
    """The reader dropped the spaces after each separator. A decimal comma had none."""
    text = cells[0]
    for cell in filter(None, cells[1:]):
        is_number = text[-1:].isdigit() and re.match(r"\d+(?![\d./])", cell)
        text += separator + (cell if is_number else f" {cell}")
    return text


def _single_column(readings: list[Rows]) -> tuple[Rows, Header]:
    """A list without a header. 'Silva, Ana' is one name, but 'Ana,ana@example.org' is not."""
    for rows in readings if readings[0].separator else readings[:1]:
        used = {c for cells in rows.cells for c, cell in enumerate(cells) if cell.strip()}
        is_names = rows.separator == "," and not any(
            re.search(r"[@\d]", cell) or len(cells) > 3
            for cells in rows.cells
            for cell in cells[1:]
        )
        if len(used) > 1 and not is_names:
            raise SbagError(
                "The roster has several columns, and none is called 'student'. Give the one with "
                "the names that header."
            )
    rows = max(
        readings, key=lambda rows: max(map(len, rows.cells), default=0) * bool(rows.separator)
    )
    names = [[_rejoined([c for c in cells if c.strip()] or [""], ",")] for cells in rows.cells]
    return rows._replace(cells=[["student"], *names]), Header(0, [0], None, (True, 1))


def read_roster(data: bytes, notes: list[str]) -> list[str]:
    readings = _readings(data, notes)
    found = _find_header(readings, lambda header: True)
    rows, header = found or _single_column(readings)
    students: dict[str, int] = {}
    for number, (name, _) in _body(rows, header, notes):
        row = number if found else number - 1
        if name in students:
            raise SbagError(
                f"Rows {students[name]} and {row} both name {quote(name)}. Remove one, or add "
                "something that tells the two apart."
            )
        students[name] = row
    if not students:
        raise SbagError("The roster names no student.")
    if len(students) > MOST_STUDENTS:
        raise Refusal(
            f"The roster has {big(len(students))} students; the limit is {big(MOST_STUDENTS)}."
        )
    if not found:
        notes.append(f"There is no header, so the first student is {quote(next(iter(students)))}.")
    return list(students)


def read_answers(data: bytes, notes: list[str]) -> list[Answer]:
    found = _find_header(
        _readings(data, notes), lambda header: header.strategy not in (None, *header.student)
    )
    if found is None:
        raise SbagError("The answers need a header with the columns 'student' and 'strategy'.")
    return [answer for _, answer in _body(*found, notes)]
