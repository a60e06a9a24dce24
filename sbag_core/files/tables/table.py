"""A grid with its header found: named columns over the rows of data."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from sbag_core.files.escape import read_cell, tidy_name
from sbag_core.files.grids.grid import HEAD_ROWS, Cells, Grid, cell_text, extent, unambiguous
from sbag_core.files.importing.asking import TableView, decimal_mark
from sbag_core.files.importing.fates import USED, mark_header, settle_doubts, sort_rows
from sbag_core.files.importing.options import CHANCES, ROLES, SIDES, ImportOptions, expand
from sbag_core.files.tables.header import find_header
from sbag_core.files.tables.one_cell import holds_lists
from sbag_core.files.vocabulary import (
    BOOKKEEPING,
    INDEX,
    TIME,
    find_roles,
    folded,
    is_blank,
    is_box,
    is_fraction,
    plain,
    tick,
)
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Ints, quick_probability, read_small_number
from sbag_core.model.basics.wording import quote, some, suggest

_ROWS_SHOWN = 5
Value = TypeVar("Value")
# Qualtrics writes a status in words or as a code. The words can be translated; the channel never.
_TEST_WORDS = re.compile(r"(?i)(offline )?survey (preview|test)( spam)?|(imported )?spam")
_TEST_CODES = re.compile(rf"{_TEST_WORDS.pattern}|preview|test|1|2|8|9|12|17")


def _parsed(
    cells: Cells, rows: Ints, what: str, parse: Callable[[str], Value]
) -> list[Value | None]:
    """Return the value of each of the distinct texts; None for a blank. An error names the row."""
    values: list[Value | None] = []
    for code, text in enumerate(cells.texts):
        try:
            values.append(None if is_blank(text) and text != "-99" else parse(text))
        except SbagError as error:
            row = rows[np.argmax(cells.codes == code)]
            raise SbagError(f"Row {row:,}, {what}{error}") from None
    return values


def probabilities(cells: Cells, rows: Ints, what: str) -> Column:
    """Return each cell's probability, unknown if blank. Under a header with %, 80 means 80%."""
    if "%" in what:
        cells = Cells(cells.codes, [t if is_blank(t) or "%" in t else t + "%" for t in cells.texts])
    values = _parsed(cells, rows, what, partial(quick_probability, where=""))
    return Column.of(values).take(cells.codes)


class DataColumn:
    """One column's rows of data, and what kind of thing they hold. Each is worked out once."""

    def __init__(self, header: str, read: Callable[[], Cells]) -> None:
        self.header, self._read = header, read

    @cached_property
    def cells(self) -> Cells:
        """Its cells, tidied, and each text only once."""
        return self._read()

    @cached_property
    def answers(self) -> Counter[str]:
        """How often each text occurs, blanks aside."""
        counts = np.bincount(self.cells.codes, minlength=len(self.cells.texts)).tolist()
        pairs = zip(self.cells.texts, counts, strict=True)
        return Counter({text: count for text, count in pairs if not is_blank(text)})

    @cached_property
    def positives(self) -> set[str]:
        """The answers that do not say no."""
        return {text for text in self.answers if tick(text) is not False}

    @cached_property
    def has_one_yes(self) -> bool:
        return len(set(map(folded, self.positives))) <= 1

    @cached_property
    def is_boxes(self) -> bool:
        """Whether it holds only yes, no, 1, 0 and blanks."""
        return all(map(is_box, self.cells.texts))

    @cached_property
    def is_words(self) -> bool:
        """Whether most of its answers are neither numbers nor ticks."""
        worded = sum(count for text, count in self.answers.items() if tick(text) is None)
        return worded > self.answers.total() / 2

    @cached_property
    def is_chances(self) -> bool:
        """Whether it has numbers, and all of them lie within 0 to 1."""
        numbers = (n for n in map(read_small_number, self.cells.texts) if n is not None)
        return all(0 <= n <= 1 for n in numbers) and bool(self.answers) and not self.is_words

    @cached_property
    def is_lists(self) -> bool:
        """Whether its cells list several options each."""
        return holds_lists(self.cells.texts)

    @cached_property
    def has_fractions(self) -> bool:
        return any(map(is_fraction, self.cells.texts))

    @cached_property
    def is_times(self) -> bool:
        return any(self.cells.texts) and all(TIME.match(t) for t in self.cells.texts if t)

    @cached_property
    def is_unique(self) -> bool:
        """Whether it is filled and has no repeat, so that it could name the rows."""
        return len(self.cells.texts) == len(self.cells.codes) and all(self.cells.texts)

    @cached_property
    def is_row_numbers(self) -> bool:
        """Whether it counts the rows, from 0 or from 1."""
        numbers = enumerate(self.cells.texts, "0" not in self.cells.texts[:1])
        return self.is_unique and all(text == str(int(n)) for n, text in numbers)


class DataTable:
    """A table with its header found. Readers add what they find to `view` and the two lists."""

    def __init__(self, grid: Grid, options: ImportOptions, verbatim: bool = False) -> None:
        """Find the header. With `verbatim`, a cell means just what it says, as in our workbooks."""
        self.grid, self.options, self.verbatim = grid, options, verbatim
        self.notes, self.cautions = list(grid.notes), list[str]()
        self.fates, blank = sort_rows(grid, verbatim), [""] * grid.width
        rows = [[*map(tidy_name, row), *blank[len(row) :]] for row in grid.rows(HEAD_ROWS)]
        self.head = [row if self.fates[n] == USED else blank for n, row in enumerate(rows, 1)]
        """The first rows, trimmed and of one width. Those that are left out are blank."""
        if not any(map(any, self.head)):
            raise SbagError(" ".join(["The table is empty.", *self.fates.warnings()]))
        self.header = find_header(self.head, options)
        mark_header(grid, self.fates, self.header.top + 1, self.header.start)
        self.headers = list(self.header.names)
        self._take_rows()
        if self.is_header_short() and (options.untitled == "first" or self._is_numbered_edges()):
            self.headers = ["", *self.headers[:-1]]
            self.notes.append("The header is one cell short, so the first column has no title.")
            self._take_rows()
        below = [(n, row) for n, row in enumerate(rows, 1) if n > self.header.start and any(row)]
        self.view = TableView(self.headers, dict(below[:_ROWS_SHOWN]))

    def _take_rows(self) -> None:
        self.rows = self.fates.rows()
        """The file's number, from 1, of each row of data; shape (rows,)."""
        self.columns = [
            DataColumn(header, partial(self.cells, c)) for c, header in enumerate(self.headers)
        ]
        first = [self.head[n - 1] for n in self.rows[:HEAD_ROWS].tolist() if n <= len(self.head)]
        self.used = [
            c
            for c, column in enumerate(self.columns)
            if column.header or any(row[c] for row in first) or any(column.cells.texts)
        ]
        """The columns that have a title or hold anything."""

    def cells(self, column: int, spell: Callable[[object], str] = cell_text) -> Cells:
        """Return a column's rows of data, tidied. `spell` turns a stored value into text."""
        cells = self.grid.column(column, spell).take(self.rows - 1)
        return cells.distinct(str if self.verbatim else read_cell)

    def settle_rows(self) -> None:
        """Leave out the responses that Qualtrics marks as tests, and ask about rows in doubt."""
        words = {word: c for c in self.used for word in self.words_over(c)}
        # In any other survey, a status of 1 can mean anything.
        is_qualtrics = self.header.codes or words.keys() >= {"startdate", "responseid"}
        is_test = np.zeros(len(self.rows), dtype=bool)
        for word in words.keys() & {"status", "responsetype", "distributionchannel"}:
            marks = _TEST_CODES if is_qualtrics else _TEST_WORDS
            is_test |= self.columns[words[word]].cells.where(marks.fullmatch)
        if is_test.all():
            self.fates.doubts |= dict.fromkeys(self.rows.tolist(), "only previews and tests")
        else:
            self.fates.mark(self.rows[is_test], "marked as a preview, a test or spam")
        settle_doubts(self.grid, self.fates, self.options.doubtful_rows)
        if is_test.any() or self.fates.doubts:
            self._take_rows()
        if not len(self.rows) and not self.verbatim:
            raise SbagError(f"The table has a header but no rows of data. {self.fates.summary()}")

    def account(self, read: Collection[int]) -> dict[str, Any]:
        """Return what a draft says of the table, once the `read` columns have been taken."""
        self.grid.require_calculated(read)
        if unused := [self.headers[c] or f"column {c + 1}" for c in self.used if c not in read]:
            self.notes.append(f"Not used: {some(unused)}.")
        return {"notes": self.notes, "cautions": self.cautions, "fates": self.fates}

    def numbers(self, column: int, parse: Callable[[str, str, str], Value]) -> list[Value | None]:
        """Return what `parse` makes of each row's cell with the table's decimal mark, or None."""
        cells = self.cells(column, unambiguous)
        numeric = (c for c, role in self.view.roles.items() if role in (*CHANCES, "payoff"))
        beside = [text for c in numeric for text in self.columns[c].cells.texts[:HEAD_ROWS]]
        mark = self.options.decimal or decimal_mark(cells.texts, self.grid.separator, beside)
        values = _parsed(cells, self.rows, self.name(column), lambda text: parse(text, "", mark))
        return [values[code] for code in cells.codes.tolist()]

    @cached_property
    def chosen(self) -> dict[str, int]:
        """The column of each role that the user has named."""
        chosen = {role: self.find(spec) for role in ROLES if (spec := self.options.column(role))}
        if len(set(chosen.values())) < len(chosen):
            raise SbagError("One column was chosen for two roles.")
        return chosen

    def free(self, taken: Collection[int | None]) -> list[int]:
        """Return the columns that are not taken, and are not about the rows as a time is."""
        others = (c for c in self.used if c not in taken and c != self.index)
        unknown = (c for c in others if not any(map(BOOKKEEPING.fullmatch, self.words_over(c))))
        return [c for c in unknown if not self.columns[c].is_times]

    def find_all(self, specs: str | Sequence[str | int]) -> list[int]:
        """Return the columns of a typed list, such as '4-9'."""
        numbers = {str(spec) for spec in specs if isinstance(spec, int)}
        listed = expand(specs, self.headers)
        return [self.find(int(spec) if spec in numbers else spec) for spec in listed]

    def name(self, column: int) -> str:
        """Return the column as a message calls it."""
        return quote(self.headers[column]) if self.headers[column] else f"column {column + 1}"

    def find(self, spec: str | int) -> int:
        """Return the column with this header, or else with this number from 1."""
        text = str(spec).strip()
        for names in (self.headers, self.header.codes or []):
            folded = [name.casefold() for name in names]
            if isinstance(spec, str) and text.casefold() in folded:
                if folded.count(text.casefold()) > 1:
                    raise SbagError(f"Several columns are called {quote(text)}. Give its number.")
                return folded.index(text.casefold())
        if re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= len(self.headers):
            return int(text) - 1
        raise SbagError(f"The table has no column {quote(spec)}.{suggest(text, self.headers)}")

    def words_over(self, column: int) -> set[str]:
        """Return the column's plain header, and its code: Qualtrics translates only the first."""
        code = self.header.codes[column] if self.header.codes else self.headers[column]
        return {plain(self.headers[column]), plain(code)}

    @cached_property
    def index(self) -> int | None:
        """The column of row numbers that R or pandas added."""
        if self.header.present and len(self.used) > 2:
            for c in (self.used[0], self.used[-1]):
                if INDEX.fullmatch(plain(self.headers[c])) and self.columns[c].is_row_numbers:
                    return c
        return None

    def _is_numbered_edges(self) -> bool:
        """Return whether it is R's edge list, whose numbered rows have no title above them."""
        is_named = find_roles(self.headers).keys() >= set(SIDES) and not self.options.untitled
        return is_named and self.columns[0].is_row_numbers and self.columns[2].is_words

    def is_header_short(self) -> bool:
        """Return whether the last column has no title, though the first has."""
        is_plain = self.header.present and not self.header.topics and len(self.used) > 2
        return is_plain and extent(self.headers) == self.used[-1] and bool(self.headers[0])
