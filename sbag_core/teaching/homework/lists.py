"""What a roster and a table of answers share: a header, and columns that say who a row is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sbag_core.files.escape import one_line, read_cell
from sbag_core.files.grids.grid import Rows, extent
from sbag_core.files.grids.reader import read_grid
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.vocabulary import RULE, plain
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import big, quote, some, suggest
from sbag_core.teaching.homework.people import EMAIL, Person

_MOST_BYTES = 20_000_000
_MOST_ROWS_ABOVE = 30
# The order of these words must not change: a sheet depends on the name that they pick.
_STUDENT = (
    "student", "studentname", "fullname", "name", "yourname", "students", "names", "studentid",
    "studentnumber", "username", "email", "emailaddress", "id",
)  # fmt: skip
_GIVEN = ("firstname", "givenname", "first", "forename")
_FAMILY = ("lastname", "surname", "familyname", "last")
_ID = re.compile(
    r"(your)?((sis|student|user|login|integration)*id(number)?|student(number|no)|username)"
    r"|identifier"
)
_COMMENT = re.compile(r"\s*(#|%|//)(\s|$)")
_NOT_A_STUDENT = re.compile(r"points possible|totals?:?|\(?\d+ (rows?|students)\)?", re.IGNORECASE)


class ListRow(NamedTuple):
    number: int
    """The row's number in the file, from 1."""
    cells: list[str]


def read_rows(data: bytes, notes: list[str], encoding: str | None) -> tuple[Rows, str]:
    """The file's rows, and what separated their cells."""
    if len(data) > _MOST_BYTES:
        raise Refusal(f"The file has {big(len(data))} bytes; the limit is {big(_MOST_BYTES)}.")
    if re.match(rb'\s*(\[\s*["{]|\{\s*"|<\?xml|<!doctype|<html)', data, re.IGNORECASE):
        raise SbagError("This is not a table that SBAG reads. Save it as .xlsx or CSV.")
    grid = read_grid(data, encoding=encoding)
    grid.require_calculated()
    notes += grid.notes
    return grid.rows(), grid.separator


def tidy(cell: str) -> str:
    """As a name is kept: on one line, and without what cannot be seen."""
    return read_cell(" ".join(one_line(re.sub("[\u200b\ufeff]", "", cell)).split()))


def named_columns(header: Sequence[str]) -> list[int]:
    """The column that the header says holds the students, or those of given and family names."""
    words = list(map(plain, header))

    def find(names: tuple[str, ...]) -> int | None:
        return next((words.index(name) for name in names if name in words), None)

    student, given, family = find(_STUDENT), find(_GIVEN), find(_FAMILY)
    is_named = student is not None and words[student] in _STUDENT[:3]
    if given is not None and not is_named and (family is not None or "name" in words):
        return [given, words.index("name") if family is None else family]
    return [] if student is None else [student]


def find_header(rows: Rows, suits: Callable[[list[str]], object]) -> int | None:
    """The place of the fullest of the first rows that suit, so that a title is passed over."""
    filled = [place for place, cells in enumerate(rows) if "".join(cells).strip()]

    def fit(place: int) -> tuple[bool, int]:
        words = list(map(plain, rows[place]))
        return "student" in words, sum(map(bool, words))

    return max((p for p in filled[:_MOST_ROWS_ABOVE] if suits(rows[p])), key=fit, default=None)


def first_wide_row(rows: Rows) -> int:
    """The place of the first row that has more than a title, or else of the first filled one."""
    filled = [(place, sum(bool(c.strip()) for c in cells)) for place, cells in enumerate(rows)]
    filled = [(place, count) for place, count in filled if count and not is_filler(rows[place][0])]
    if not filled:
        raise SbagError("The table is empty.")
    return next((place for place, count in filled if count > 1), filled[0][0])


def holds_title(cells: list[str], titles: Sequence[str]) -> bool:
    typed = {title.strip().casefold() for title in titles if not title.isdigit()}
    return any(cell.strip().casefold() in typed for cell in cells)


def is_filler(cell: str) -> bool:
    return bool(_COMMENT.match(cell) or RULE.match(cell) or _NOT_A_STUDENT.fullmatch(cell.strip()))


def rejoined(cells: list[str], separator: str) -> str:
    """Cells that were one text. The reader dropped the spaces; a decimal comma had none."""
    text = cells[0]
    for cell in filter(None, cells[1:]):
        is_number = text[-1:].isdigit() and re.match(r"\d+(?![\d./])", cell)
        text += separator + (cell if is_number else f" {cell}")
    return text


@dataclass
class ClassList:
    """Rows and columns are counted from 0."""

    rows: Rows
    top: int | None
    """The header's place, if there is one."""
    separator: str = ","

    @cached_property
    def header(self) -> list[str]:
        if self.top is None:
            return [""] * max(map(extent, self.rows))
        return [cell.strip() for cell in self.rows[self.top]]

    @cached_property
    def lines(self) -> list[ListRow]:
        """The filled rows below the header, each as wide as it."""
        start = first_wide_row(self.rows) if self.top is None else self.top + 1
        return [
            ListRow(number, (cells + [""] * len(self.header))[: len(self.header)])
            for number, cells in enumerate(self.rows[start:], start + 1)
            if "".join(cells).strip()
            and [cell.strip() for cell in cells] != self.header
            and not is_filler(cells[0])
        ]

    @cached_property
    def _filled(self) -> list[list[str]]:
        columns = ((line.cells[c] for line in self.lines) for c in range(len(self.header)))
        return [list(filter(None, map(tidy, cells))) for cells in columns]

    def overflowing(self) -> list[int]:
        """The numbers of the rows that have more cells than the header."""
        return [n for n, _ in self.lines if "".join(self.rows[n - 1][len(self.header) :]).strip()]

    def values(self, column: int) -> list[str]:
        """The column's filled cells."""
        return self._filled[column]

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        values = self.values(column)
        return 2 * sum(bool(test(value)) for value in values) > len(values)

    def columns(self) -> list[int]:
        return [c for c in range(len(self.header)) if self.values(c)]

    def email_columns(self) -> list[int]:
        return [c for c in self.columns() if self.mostly(c, EMAIL.fullmatch)]

    def titled_ids(self) -> list[int]:
        return [c for c in self.columns() if _ID.fullmatch(plain(self.header[c]))]

    def name(self, column: int) -> str:
        """The column as a message calls it."""
        return quote(self.header[column]) if self.header[column] else f"column {column + 1}"

    def find(self, spec: str) -> int:
        """The column with this title, or else with this number from 1."""
        found = [c for c, title in enumerate(self.header) if holds_title([title], [spec])]
        if len(found) > 1:
            raise SbagError(f"Several columns are called {quote(spec)}. Give its number.")
        if found:
            return found[0]
        if re.fullmatch("[0-9]{1,9}", spec) and 1 <= int(spec) <= len(self.header):
            return int(spec) - 1
        raise SbagError(f"The table has no column {quote(spec)}.{suggest(spec, self.header)}")

    def ask(self, question: str, option: str, columns: Sequence[int]) -> Unsure:
        """A question whose candidates are these columns, each with its first cells."""
        readings = [
            Reading(self.name(c), {option: c + 1}, some(self.values(c)[:2])) for c in columns
        ]
        return Unsure(f"{question} Choose one:", readings)

    def person(self, line: ListRow, names: Sequence[int], keys: Sequence[int]) -> Person:
        """Who the row says it is. `keys` are the columns of ids and emails."""
        cells = {c: text for c in keys if (text := tidy(line.cells[c])) not in ("", "-")}
        emails = [text for text in cells.values() if EMAIL.fullmatch(text)]
        ids = {self.header[c] or str(c + 1): t for c, t in cells.items() if t not in emails}
        return Person(tidy(" ".join(line.cells[c] for c in names)), ids, emails)
