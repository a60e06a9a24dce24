"""Reads a roster and a table of answers, from text or from Excel."""

import re
from collections.abc import Callable
from typing import NamedTuple

from sbag_core.files.escape import one_line, read_cell
from sbag_core.files.grids.reader import read_grid
from sbag_core.files.vocabulary import COMMENT, RULE
from sbag_core.model.errors import Refusal, SbagError
from sbag_core.model.wording import big, quote
from sbag_core.teaching.homework.marking import Answer

MOST_STUDENTS = 2_000
_MOST_BYTES = 20_000_000
_MOST_ROWS_ABOVE = 30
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
    cells: list[list[str]]
    separator: str


class Header(NamedTuple):
    row: int
    student: list[int]
    """One column, or those of the given and the family name."""
    strategy: int | None
    fit: tuple[bool, int]
    """A greater one is likelier to be the header than a title is."""


def _rows(data: bytes, notes: list[str]) -> Rows:
    if len(data) > _MOST_BYTES:
        raise Refusal(f"The file has {big(len(data))} bytes; the limit is {big(_MOST_BYTES)}.")
    if re.match(rb'\s*(\[\s*["{]|\{\s*"|<\?xml|<!doctype|<html)', data, re.IGNORECASE):
        raise SbagError("This is not a table that SBAG reads. Save it as .xlsx or CSV.")
    grid = read_grid(data)
    for refusal in grid.unreadable.values():
        raise SbagError(refusal)
    notes += grid.notes
    return Rows(grid.rows(), grid.separator)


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


def _find_header(rows: Rows, suits: Callable[[Header], bool]) -> Header | None:
    filled = [row for row, cells in enumerate(rows.cells) if "".join(cells).strip()]
    headers = (_as_header(row, rows.cells[row]) for row in filled[:_MOST_ROWS_ABOVE])
    found = [header for header in headers if header and suits(header)]
    return max(found, key=lambda header: header.fit, default=None)


def _is_filler(cell: str) -> bool:
    return bool(COMMENT.match(cell) or RULE.match(cell) or _NOT_A_STUDENT.fullmatch(cell))


def _body(rows: Rows, header: Header, notes: list[str]) -> list[tuple[int, Answer]]:
    """Each row's number, from 1, with its student and its strategy."""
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


def _single_column(rows: Rows) -> tuple[Rows, Header]:
    """A list without a header. 'Silva, Ana' is one name, but 'Ana,ana@example.org' is not."""
    used = {c for cells in rows.cells for c, cell in enumerate(cells) if cell.strip()}
    is_names = rows.separator == "," and not any(
        re.search(r"[@\d]", cell) or len(cells) > 3 for cells in rows.cells for cell in cells[1:]
    )
    if len(used) > 1 and not is_names:
        raise SbagError(
            "The roster has several columns, and none is called 'student'. Give the one with "
            "the names that header."
        )
    names = [[_rejoined([c for c in cells if c.strip()] or [""], ",")] for cells in rows.cells]
    return rows._replace(cells=[["student"], *names]), Header(0, [0], None, (True, 1))


def read_roster(data: bytes, notes: list[str]) -> list[str]:
    rows = _rows(data, notes)
    found = _find_header(rows, lambda header: True)
    rows, header = (rows, found) if found else _single_column(rows)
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
    rows = _rows(data, notes)
    found = _find_header(rows, lambda header: header.strategy not in (None, *header.student))
    if found is None:
        raise SbagError("The answers need a header with the columns 'student' and 'strategy'.")
    return [answer for _, answer in _body(rows, found, notes)]
