"""A grid with its header found: named columns over the rows of data."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from sbag_core.files.grids.grid import HEAD_ROWS, Cells, Grid
from sbag_core.files.importing.asking import Reading
from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.tables.header import extent, find_header, is_data
from sbag_core.files.vocabulary import (
    BOOKKEEPING,
    COMMENT,
    INDEX,
    RULE,
    TIME,
    TOTAL,
    find_roles,
    is_blank,
    is_box,
    is_fraction,
    plain,
    tick,
)
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Flags
from sbag_core.model.basics.wording import counted, quote, suggest


class DataColumn:
    """One column's rows of data, and what kind of thing they hold. Each is worked out once."""

    def __init__(self, header: str, read: Callable[[], Cells]) -> None:
        self.header, self._read = header, read

    @cached_property
    def raw(self) -> Cells:
        return self._read()

    @cached_property
    def cells(self) -> Cells:
        """Trimmed, and each text only once."""
        return self.raw.distinct(str.strip)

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
    def is_boxes(self) -> bool:
        """Only yes, no, 1, 0 and blanks."""
        return all(map(is_box, self.cells.texts))

    @cached_property
    def is_words(self) -> bool:
        """Mostly neither numbers nor ticks."""
        worded = sum(count for text, count in self.answers.items() if tick(text) is None)
        return worded > self.answers.total() / 2

    @cached_property
    def has_fractions(self) -> bool:
        return any(map(is_fraction, self.cells.texts))

    @cached_property
    def is_times(self) -> bool:
        return any(self.cells.texts) and all(TIME.match(t) for t in self.cells.texts if t)

    @cached_property
    def is_unique(self) -> bool:
        """Filled and without a repeat, so that it could name the rows."""
        return len(self.cells.texts) == len(self.cells.codes) and all(self.cells.texts)

    @cached_property
    def is_row_numbers(self) -> bool:
        """0, 1, 2 or 1, 2, 3, and so on."""
        texts = self.cells.texts
        if len(texts) < 2 or not self.is_unique or texts[0] not in ("0", "1"):
            return False
        return all(text == str(n) for n, text in enumerate(texts, int(texts[0])))


class DataTable:
    """Columns are counted from 0. The readers add what they have to say to the two lists."""

    def __init__(self, grid: Grid, options: ImportOptions, verbatim: bool = False) -> None:
        """With `verbatim`, every cell means just what it says, as in SBAG's own workbooks."""
        self.grid, self.options, self.verbatim = grid, options, verbatim
        self.notes, self.cautions = list(grid.notes), list[str]()
        self.roles: dict[int, str] = {}
        """What each column that is read was taken for."""
        self.answers: Counter[str] = Counter()
        """The answers, if the user must say which of them are edges."""
        self.questions: list[Reading] = []
        """A survey's questions, any of which the user may choose."""
        self.head = [
            [cell.strip() for cell in row] + [""] * (grid.width - len(row))
            for row in grid.rows(HEAD_ROWS)
        ]
        if not any(map(any, self.head)):
            raise SbagError("The table is empty.")
        self.header = find_header(self.head, options)
        self.headers = list(self.header.names)
        if skipped := sum(map(any, self.head[: self.header.top])):
            self.cautions.append(f"Skipped {counted(skipped, 'line')} above the table.")
        self._whole: dict[int, Cells] = {}
        self.rows = np.arange(self.header.start, len(grid)) + 1
        """The file's number, from 1, of each row of data; shape (rows,)."""
        self.columns: list[DataColumn] = []
        self.used = [c for c in range(grid.width) if self._holds_anything(c)]
        self.keep_rows(self._data_rows())
        if self.is_header_short() and (options.untitled == "first" or self._is_numbered_edges()):
            self.headers = ["", *self.headers[:-1]]
            self.notes.append("The header is one cell short, so the first column has no title.")
            for column, header in zip(self.columns, self.headers, strict=True):
                column.header = header

    def _holds_anything(self, column: int) -> bool:
        if self.headers[column] or any(row[column] for row in self.head[self.header.start :]):
            return True
        return bool(self._cells(column).where(str.strip).any())

    def _cells(self, column: int) -> Cells:
        if column not in self._whole:
            self._whole[column] = self.grid.column(column)
        whole = self._whole[column]
        if len(self.rows) == len(self.grid) - self.header.start:
            return whole.take(slice(self.header.start, None))
        return whole.take(self.rows - 1)

    def _data_rows(self) -> Flags:
        """False for empty rows, comments, rules, totals and repeats of the header."""
        keep = np.ones(len(self.rows), dtype=bool)
        if not self.used:
            return ~keep
        first = self.used[0]

        def is_suspect(text: str) -> bool:
            if text.strip() in ("", self.headers[first]) or text.startswith("#"):
                return True
            return bool(COMMENT.match(text) or RULE.match(text) or TOTAL.match(text))

        # Few rows have such a first cell, so only those are looked at whole.
        suspects = np.flatnonzero(self._cells(first).where(is_suspect))
        if not len(suspects):
            return keep
        columns = [self._cells(c).take(suspects).listed() for c in self.used]
        header = [self.header.names[c] for c in self.used]
        dropped = []
        for place, cells in zip(suspects, zip(*columns, strict=True), strict=True):
            row = [cell.strip() for cell in cells]
            if self.verbatim or not any(row):
                keep[place] = any(cells) and self.verbatim
            elif row == header or not (is_data(row) or self._is_edge_to_total(row)):
                keep[place] = False
                dropped.append(self.rows[place])
        if dropped:
            self.cautions.append(
                f"Dropped {counted(len(dropped), 'row')} of comments, totals or headers, first "
                f"row {dropped[0]:,}."
            )
        self.used = [c for c in self.used if self.headers[c] or self._is_filled(c, keep)]
        return keep

    def _is_edge_to_total(self, row: list[str]) -> bool:
        """In 'Total,Ana' the word is a name: a real total has no name beside it."""
        return bool(TOTAL.match(row[0])) and len(row) > 1 and tick(row[1]) is None

    def _is_filled(self, column: int, rows: Flags) -> bool:
        return bool(self._cells(column).take(rows).where(str.strip).any())

    def keep_rows(self, keep: Flags) -> None:
        """Go on with some of the rows of data only; `keep` has shape (rows,)."""
        self.rows = self.rows[keep]
        self.columns = [
            DataColumn(header, partial(self._cells, c)) for c, header in enumerate(self.headers)
        ]

    def first_rows(self, count: int) -> dict[int, list[str]]:
        """The first rows of data, by their number from 1."""
        return {n: self.head[n - 1] for n in self.rows[:count].tolist() if n <= len(self.head)}

    def spelt(self, column: int, spell: Callable[[object], str]) -> Cells:
        """A column's rows of data, with `spell` turning each stored value into text."""
        return self.grid.column(column, spell).take(self.rows - 1)

    def name(self, column: int) -> str:
        """The column as a message calls it."""
        return quote(self.headers[column]) if self.headers[column] else f"column {column + 1}"

    def find(self, spec: str | int) -> int:
        """The column with this header, or else with this number from 1."""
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
        """The column's plain header, and its code: Qualtrics translates only the first."""
        code = self.header.codes[column] if self.header.codes else self.headers[column]
        return {plain(self.headers[column]), plain(code)}

    def is_bookkeeping(self, column: int) -> bool:
        known = any(map(BOOKKEEPING.fullmatch, self.words_over(column)))
        return known or self.columns[column].is_times

    @cached_property
    def index(self) -> int | None:
        """The column of row numbers that R or pandas added."""
        if self.header.present and len(self.used) > 2:
            for c in (self.used[0], self.used[-1]):
                if INDEX.fullmatch(plain(self.headers[c])) and self.columns[c].is_row_numbers:
                    return c
        return None

    def _is_numbered_edges(self) -> bool:
        """R's edge list: numbered rows, though the header's first word stands for names."""
        is_named = find_roles(self.headers).keys() >= set(SIDES) and not self.options.untitled
        return is_named and self.columns[0].is_row_numbers and self.columns[2].is_words

    def is_header_short(self) -> bool:
        """Whether the last column has no title, though the first has."""
        is_plain = self.header.present and not self.header.topics and len(self.used) > 2
        return is_plain and extent(self.headers) == self.used[-1] and bool(self.headers[0])
