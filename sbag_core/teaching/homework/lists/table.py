"""What a roster and a table of answers share: a header, and columns that say who a row is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from sbag_core.files.escape import one_line, read_cell
from sbag_core.files.grids.grid import Grid, Rows, extent
from sbag_core.files.grids.reader import read_grid
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.fates import TITLE, Fates, mark_header, sort_rows
from sbag_core.files.vocabulary import plain
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import big, quote, some, suggest
from sbag_core.teaching.homework.lists.people import EMAIL, Person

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


class ListRow(NamedTuple):
    number: int
    """The row's number in the file, from 1."""
    cells: list[str]


def read_rows(data: bytes, notes: list[str], encoding: str | None) -> tuple[Rows, str]:
    """Return the file's rows, and what separated their cells."""
    if len(data) > _MOST_BYTES:
        raise Refusal(f"The file has {big(len(data))} bytes; the limit is {big(_MOST_BYTES)}.")
    if re.match(rb'\s*(\[\s*["{]|\{\s*"|<\?xml|<!doctype|<html)', data, re.IGNORECASE):
        raise SbagError("This is not a table that SBAG reads. Save it as .xlsx or CSV.")
    grid = read_grid(data, encoding=encoding)
    grid.require_calculated()
    notes += grid.notes
    return grid.rows(), grid.separator


def tidy(cell: str) -> str:
    """Return a cell as a name is kept: on one line, and without what cannot be seen."""
    return read_cell(" ".join(one_line(re.sub("[\u200b\ufeff]", "", cell)).split()))


def named_columns(header: Sequence[str]) -> list[int]:
    """Return the column whose title says that it names the students, or the two that do."""
    words = list(map(plain, header))

    def find(names: tuple[str, ...]) -> int | None:
        return next((words.index(name) for name in names if name in words), None)

    student, given, family = find(_STUDENT), find(_GIVEN), find(_FAMILY)
    is_named = student is not None and words[student] in _STUDENT[:3]
    if given is not None and not is_named and (family is not None or "name" in words):
        return [given, words.index("name") if family is None else family]
    return [] if student is None else [student]


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def find_header(rows: Rows, titles: Sequence[str], narrowest: int = 1) -> int | None:
    """Return the place of the first row with the most known titles, which include `titles`.

    A row with an email is data, and so is a cell that comes again below it, as a role does.
    """
    known = {*_STUDENT, *_GIVEN, *_FAMILY, *(plain(t) for t in titles if not t.isdigit())} - {""}

    def fit(place: int) -> tuple[int, int]:
        cells, filled = rows[place], _filled(rows[place])
        below = [row for row in rows[place + 1 :] if row != cells]
        count = sum(
            plain(cell) in known and not any(row[c : c + 1] == [cell] for row in below)
            for c, cell in enumerate(cells)
        )
        is_like_the_row_above = count == 1 and 1 < filled <= max(map(_filled, [[], *rows[:place]]))
        is_data = is_like_the_row_above or any(EMAIL.fullmatch(cell.strip()) for cell in cells)
        return (0 if is_data or filled < narrowest else count), filled

    first = [place for place, cells in enumerate(rows) if _filled(cells)][:_MOST_ROWS_ABOVE]
    if not first:
        raise SbagError("The table is empty.")
    best = max(first, key=fit)
    return best if fit(best)[0] else None


def first_wide_row(rows: Rows) -> int:
    """Return the place of the first row that holds more than a title, or else 0."""
    used = sort_rows(Grid(rows)).rows().tolist()
    return next((number - 1 for number in used if _filled(rows[number - 1]) > 1), 0)


def rejoined(cells: list[str], separator: str) -> str:
    """Return cells that were one text, with a space at each cut but a decimal comma."""
    text = cells[0]
    for cell in filter(None, cells[1:]):
        is_number = text[-1:].isdigit() and re.match(r"\d+(?![\d./])", cell)
        text += separator + (cell if is_number else f" {cell}")
    return text


@dataclass
class ClassList:
    """A table with a row for each student or answer. Places and columns count from 0."""

    rows: Rows
    top: int | None
    """The header's place, if there is one."""
    separator: str = ","
    verbatim: bool = False
    """Whether even a row that looks like a comment or a total is data."""

    @cached_property
    def header(self) -> list[str]:
        if self.top is None:
            return [""] * max(map(extent, self.rows))
        return [cell.strip() for cell in self.rows[self.top]]

    @cached_property
    def fates(self) -> Fates:
        fates = sort_rows(grid := Grid(self.rows), self.verbatim)
        if self.top is None:
            fates.mark(range(1, first_wide_row(self.rows) + 1), TITLE)
        else:
            mark_header(grid, fates, self.top + 1, self.top + 1)
        return fates

    @cached_property
    def lines(self) -> list[ListRow]:
        """The rows that hold data, each as wide as the header."""
        width, numbers = len(self.header), self.fates.rows().tolist()
        return [ListRow(n, (self.rows[n - 1] + [""] * width)[:width]) for n in numbers]

    @cached_property
    def _values(self) -> list[list[str]]:
        columns = ((line.cells[c] for line in self.lines) for c in range(len(self.header)))
        return [list(filter(None, map(tidy, cells))) for cells in columns]

    def mended(self, is_last_free: bool) -> "ClassList":
        """Return the table with each row that is too long joined up in its last column."""
        rows, last = list(self.rows), extent(self.header) - 1
        for number, _ in self.lines:
            cells = rows[number - 1]
            if not _filled(cells[len(self.header) :]):
                continue
            if not is_last_free:
                raise SbagError(
                    f"Row {number} has more cells than the header. Put quotes around any name or "
                    "answer that holds the separator."
                )
            rows[number - 1] = [*cells[:last], rejoined(cells[last:], self.separator)]
        return replace(self, rows=rows)

    def values(self, column: int) -> list[str]:
        """The column's filled cells."""
        return self._values[column]

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        values = self.values(column)
        return 2 * sum(bool(test(value)) for value in values) > len(values)

    def columns(self) -> list[int]:
        return [c for c in range(len(self.header)) if self.values(c)]

    def titled_ids(self) -> list[int]:
        return [c for c in self.columns() if _ID.fullmatch(plain(self.header[c]))]

    def name(self, column: int) -> str:
        """The column as a message calls it."""
        return quote(self.header[column]) if self.header[column] else f"column {column + 1}"

    def find(self, spec: str) -> int:
        """The column with this title, or else with this number from 1."""
        wanted = None if spec.isdigit() else spec.strip().casefold()
        found = [c for c, title in enumerate(self.header) if title.casefold() == wanted]
        if len(found) > 1:
            raise SbagError(f"Several columns are called {quote(spec)}. Give its number.")
        if found:
            return found[0]
        if re.fullmatch("[0-9]{1,9}", spec) and 1 <= int(spec) <= len(self.header):
            return int(spec) - 1
        raise SbagError(f"The table has no column {quote(spec)}.{suggest(spec, self.header)}")

    def ask(self, question: str, option: str, columns: Sequence[int], prefix: str = "") -> Unsure:
        """Return a question whose candidates are these columns, each with its first cells."""
        readings = [
            Reading(self.name(c), {option: f"{prefix}{c + 1}"}, some(self.values(c)[:2]))
            for c in columns
        ]
        return Unsure(f"{question} Choose one:", readings)

    def person(self, line: ListRow, names: Sequence[int], keys: Sequence[int]) -> Person:
        """Who the row says it is. `keys` are the columns of ids and emails."""
        cells = {c: text for c in keys if (text := tidy(line.cells[c])) not in ("", "-")}
        emails = [text for text in cells.values() if EMAIL.fullmatch(text)]
        ids = {self.header[c] or str(c + 1): t for c, t in cells.items() if t not in emails}
        return Person(tidy(" ".join(line.cells[c] for c in names)), ids, emails)
