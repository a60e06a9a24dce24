"""A table of text cells, from delimited text or from a pandas frame."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.csv

from sbag_core.files import limits
from sbag_core.files.tables import spaces
from sbag_core.files.vocabulary import find_roles
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import Flags, Ints

HEAD_ROWS = 300
_SEPARATORS = ("\t", ";", "|", ",", " ")


class Cells(NamedTuple):
    """A column as its distinct texts and an index into them: work is done once per text."""

    codes: Ints
    """The place in `texts` of each row's cell; shape (rows,)."""
    texts: list[str]

    def listed(self) -> list[str]:
        return [self.texts[code] for code in self.codes.tolist()]

    def where(self, test: Callable[[str], object]) -> Flags:
        passes = np.array([bool(test(text)) for text in self.texts], dtype=bool)
        return passes.take(self.codes) if passes.any() else np.zeros(len(self.codes), dtype=bool)

    def take(self, rows: Ints | Flags | slice) -> "Cells":
        return Cells(self.codes[rows], self.texts)

    def distinct(self, tidy: Callable[[str], str]) -> "Cells":
        """Tidied, without unused texts, and numbered in order of first appearance."""
        used = pd.unique(self.codes)
        numbers: dict[str, int] = {}
        merged = np.zeros(len(self.texts), dtype=np.intp)
        merged[used] = [
            numbers.setdefault(tidy(self.texts[code]), len(numbers)) for code in used.tolist()
        ]
        return Cells(merged.take(self.codes), list(numbers))


class Grid(Protocol):
    head: list[list[str]]
    """The first rows, all of one width."""
    separator: str
    tidy: bool
    """False if every cell means exactly what it says, as in SBAG's own workbooks."""
    ragged: bool
    """Whether some of the first rows are written with fewer cells than others, empty or not."""

    def body(self, start: int, columns: Sequence[int]) -> list[Cells]:
        """Whole columns, from row `start` (counted from 0) on."""

    def spell_out_numbers(self, column: int) -> None:
        """Make sure that no cell which is stored as a number is taken to hold thousands."""


def _rows(text: str, separator: str, count: int) -> list[list[str]]:
    lines = io.StringIO(text[:4_000_000], newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        rows = list(itertools.islice(reader, count))
    except csv.Error:
        raise SbagError(
            f"Line {reader.line_num}: a cell is endless. Is a quote left open?"
        ) from None
    return rows[:-1] if len(rows) > 1 and len(text) > lines.tell() >= 4_000_000 else rows


class _Fit(NamedTuple):
    """How well a separator fits. A greater one fits better."""

    known_header: bool
    rows_alike: int


def _fit(text: str, separator: str) -> _Fit:
    if separator not in text[:100_000]:
        return _Fit(False, 0)
    # R quotes its names and puts spaces between them. A comma within the quotes separates nothing.
    if separator not in re.sub(r'"[^"\n]*"', "", text[:100_000]):
        return _Fit(False, 0)
    try:
        rows = _rows(text[:100_000], separator, 60)
    except SbagError:
        rows = []
    widths = Counter(len(row) for row in rows if len(row) > 1 and row[0][:1] not in ("#", "%"))
    alike = max(widths.values(), default=0)
    if separator == " ":
        # Titles and names are full of spaces, so any real separator goes first.
        return _Fit(False, min(alike, 1))
    headed = any(len(row) > 1 and {"medium", "customer"} <= find_roles(row).keys() for row in rows)
    return _Fit(headed, alike)


def _sniff(text: str) -> str:
    """The separator that shows a known header, or else splits most rows alike."""
    return max(_SEPARATORS, key=lambda separator: _fit(text, separator))


def _is_movielens_dat(text: str) -> bool:
    numbered = re.search(r"^\d+::", text[:2000], re.MULTILINE)
    return bool(numbered) and not _fit(text, _sniff(text)).known_header


def _check_not_resaved(text: str) -> None:
    """Excel in much of Europe puts each line of a CSV in one cell, and cuts it at semicolons."""
    if not re.match(r"[^\n;]+;+\n", text):
        return
    rows = list(filter(any, _rows(text, ";", HEAD_ROWS)))
    is_cut = any(any(row[1:]) for row in rows)
    if is_cut and len(rows) > 2 and all(re.search(r",\S", row[0]) for row in rows):
        raise SbagError(
            "The header's cells are separated by commas, but a spreadsheet has since cut the rows "
            "at their semicolons. Use the file as it was first exported."
        )


class TextGrid:
    tidy = True

    def __init__(self, text: str, separator: str | None = None) -> None:
        if stated := re.match(r'"?sep=(.)"?[\r\n]', text):
            separator, text = stated[1], text[stated.end() - 1 :]
        elif _is_movielens_dat(text):
            separator, text = "\t", text.replace("::", "\t")
        if separator not in (None, *_SEPARATORS, ":"):
            raise SbagError("The first line names a separator other than , ; | : or a tab.")
        self.separator = separator or _sniff(text)
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        lines = text.count("\n")
        limits.check(lines, limits.MOST_ROWS, "rows")
        _check_not_resaved(text)
        rows = _rows(text, self.separator, HEAD_ROWS)
        if self.separator == " " and rows:
            if tabbed := spaces.gaps_as_tabs(text):
                self.separator, text = "\t", tabbed
            elif spaces.has_blank_corner(text, rows):
                text = '""' + text
            rows = _rows(text, self.separator, HEAD_ROWS)
        self._text = text
        self.ragged = len({len(row) for row in rows if len(row) > 1}) > 1
        self._width = max(map(len, rows), default=0)
        limits.check(self._width, limits.MOST_COLUMNS, "columns")
        limits.check(self._width * lines, limits.MOST_CELLS, "cells")
        self.head = [row + [""] * (self._width - len(row)) for row in rows]

    def body(self, start: int, columns: Sequence[int]) -> list[Cells]:
        return self._plain(start, columns) or self._texts(start, columns)

    def spell_out_numbers(self, column: int) -> None:
        """In a text file, no cell is stored as a number."""

    def _plain(self, start: int, columns: Sequence[int]) -> list[Cells] | None:
        """Large files are mostly full rows without quotes, which Arrow reads several times as
        fast as pandas. None for any other file."""
        if len(self.head) < HEAD_ROWS or self.separator == " ":
            return None
        data = self._text.encode().split(b"\n", start)[-1]
        if b'"' in data or any("\n" in cell for row in self.head[:start] for cell in row):
            return None
        names, wanted = [str(c) for c in range(self._width)], [str(c) for c in columns]
        try:
            table = pyarrow.csv.read_csv(
                pyarrow.py_buffer(data),
                pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
                pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(wanted, pyarrow.string()),
                    include_columns=sorted(set(wanted)),
                    check_utf8=False,
                ),
            )
        except pyarrow.ArrowInvalid:
            return None
        coded = (table[name].combine_chunks().dictionary_encode() for name in wanted)
        return [
            Cells(np.asarray(c.indices, np.intp), [t.lstrip(" ") for t in c.dictionary.to_pylist()])
            for c in coded
        ]

    def _texts(self, start: int, columns: Sequence[int]) -> list[Cells]:
        # One spare column catches rows that are longer than any in the head.
        header = self.separator.join(map(str, range(self._width + 1))) + "\n"
        # A first row of letters stops pandas from turning 007 into 7.
        header += self.separator.join("x" * (self._width + 1)) + "\n"
        wanted = [str(column) for column in (*columns, self._width)]
        try:
            frame = pd.read_csv(
                io.BytesIO((header + self._text).encode()),
                sep=self.separator,
                usecols=sorted(set(wanted)),
                dtype="category",
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                index_col=False,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            row = re.search(r"row (\d+)", str(error))
            cause = (
                f"Row {int(row[1]) - 1}: a quote is never closed."
                if row
                else f"Not a table: {error}"
            )
            raise SbagError(cause) from None
        *cells, spare = (
            Cells(
                np.asarray(frame[name].cat.codes, np.intp)[start + 1 :],
                frame[name].cat.categories.tolist(),
            )
            for name in wanted
        )
        check_no_overflow(spare, start)
        return cells


def check_no_overflow(spare: Cells, start: int) -> None:
    overlong = np.flatnonzero(spare.where(str.strip))
    if len(overlong):
        raise SbagError(
            f"Row {start + overlong[0] + 1:,} has more cells than the table has columns. "
            "Put quotes around any name or number that holds the separator."
        )


def cell_text(value: object) -> str:
    if value is None or value is pd.NA or value is pd.NaT or value != value:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(value)


def unambiguous(size: object) -> str:
    """1.125 could be taken for 1,125; 1.1250 could not."""
    text = cell_text(size)
    return f"{text}0" if not isinstance(size, str) and re.fullmatch(r"\d+\.\d{3}", text) else text


class FrameGrid:
    """`header`, if given, becomes the first row."""

    separator = ""
    ragged = False

    def __init__(
        self, frame: pd.DataFrame, header: Sequence[object] = (), tidy: bool = True
    ) -> None:
        self._frame, self.tidy = frame, tidy
        self._size_column: int | None = None
        self._top = [[cell_text(name) for name in header]] if len(header) else []
        rows = frame.head(HEAD_ROWS).astype(object).itertuples(index=False, name=None)
        self.head = self._top + [[cell_text(value) for value in row] for row in rows]

    def spell_out_numbers(self, column: int) -> None:
        self._size_column = column

    def body(self, start: int, columns: Sequence[int]) -> list[Cells]:
        cells = []
        for column in columns:
            codes, values = pd.factorize(self._frame.iloc[:, column], use_na_sentinel=False)
            spell = unambiguous if column == self._size_column else cell_text
            texts = [*map(spell, values.tolist()), *(row[column] for row in self._top)]
            whole = np.concatenate([np.arange(len(values), len(texts)), codes], dtype=np.intp)
            cells.append(Cells(whole[start:], texts))
        return cells
