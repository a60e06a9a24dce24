"""A grid of text cells, and one column of it."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Flags, Ints

Rows: TypeAlias = list[list[str]]
HEAD_ROWS = 300
"""Titles, the header and the separator are looked for in this many rows."""


class Cells(NamedTuple):
    """A column as its distinct texts and an index into them: work is done once per text."""

    codes: Ints
    """The place in `texts` of each row's cell; shape (rows,)."""
    texts: list[str]

    def listed(self) -> list[str]:
        return [self.texts[code] for code in self.codes.tolist()]

    def where(self, test: Callable[[str], object]) -> Flags:
        """Return whether each row's cell passes the test; shape (rows,)."""
        passes = np.array([bool(test(text)) for text in self.texts], dtype=bool)
        return passes.take(self.codes) if passes.any() else np.zeros(len(self.codes), dtype=bool)

    def equals(self, text: str) -> Flags:
        return self.where(lambda cell: cell.strip() == text.strip())

    def take(self, rows: Ints | Flags | slice) -> "Cells":
        return Cells(self.codes[rows], self.texts)

    def distinct(self, tidy: Callable[[str], str]) -> "Cells":
        """Return the cells tidied, with each text once, numbered in order of first appearance."""
        firsts = np.full(len(self.texts), len(self.codes))
        np.minimum.at(firsts, self.codes, np.arange(len(self.codes)))
        used = self.codes[np.sort(firsts[firsts < len(self.codes)])]
        numbers: dict[str, int] = {}
        merged = np.zeros(len(self.texts), dtype=np.intp)
        merged[used] = [
            numbers.setdefault(tidy(self.texts[code]), len(numbers)) for code in used.tolist()
        ]
        return Cells(merged.take(self.codes), list(numbers))


def cell_text(value: object) -> str:
    """Return a value from Excel or pandas as text: '' for a missing one, and '7' for 7.0."""
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value is pd.NaT or value != value:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(value)


def unambiguous(size: object) -> str:
    """Return a number's text with one reading: 1.125 could be 1125, and 1.1250 cannot."""
    text = cell_text(size)
    return f"{text}0" if not isinstance(size, str) and re.fullmatch(r"\d+\.\d{3}", text) else text


def extent(row: list[str]) -> int:
    """Return how many cells a row has, up to its last filled one."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell), 0)


@dataclass
class Grid:
    """A file's cells, in columns counted from 0. Empty rows stay, so that row numbers match."""

    top: Sequence[Sequence[Any]]
    """The first rows, or all of them, each as long as it was written."""
    rest: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The other rows of a long table, which are cheaper to hold by column."""
    separator: str = ""
    """Empty unless the cells came from text."""
    text: str = ""
    """The text that was cut into these cells, if any."""
    notes: list[str] = field(default_factory=list)
    """What was detected, such as the encoding or the sheet."""
    unreadable: dict[int, str] = field(default_factory=dict)
    """For each column with a formula that was never calculated, the message that refuses it."""
    _columns: dict[object, Cells] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.top) + len(self.rest)

    @cached_property
    def width(self) -> int:
        return max(max(map(len, self.top), default=0), self.rest.shape[1])

    def require_calculated(self, columns: Container[int] | None = None) -> None:
        """Refuse a formula that was never calculated, in these columns or in any."""
        for column, refusal in self.unreadable.items():
            if columns is None or column in columns:
                raise SbagError(refusal) from None

    def rows(self, most: int | None = None) -> Rows:
        """Return all rows as text, or the first `most`. They may differ in length."""
        return list(self.rows_at(np.array(range(1, len(self) + 1)[:most], dtype=np.intp)).values())

    def rows_at(self, numbers: Ints) -> dict[int, list[str]]:
        """Return the rows with these numbers, which count from 1 and must rise."""
        rows = [self.top[number - 1] for number in numbers[numbers <= len(self.top)].tolist()]
        if len(lower := numbers[len(rows) :] - len(self.top) - 1):
            rows += self.rest.iloc[lower].astype(object).itertuples(index=False, name=None)
        return {n: list(map(cell_text, row)) for n, row in zip(numbers.tolist(), rows, strict=True)}

    def column(self, number: int, spell: Callable[[object], str] = cell_text) -> Cells:
        """Return a whole column, with '' where a row is too short. `spell` makes a value text."""
        if (number, spell) in self._columns:
            return self._columns[number, spell]
        seen: dict[str, int] = {}
        values = (row[number] if number < len(row) else "" for row in self.top)
        upper = np.array([seen.setdefault(spell(value), len(seen)) for value in values], np.intp)
        if number < self.rest.shape[1]:
            lower, distinct = pd.factorize(self.rest.iloc[:, number], use_na_sentinel=False)
            texts = [spell(value) for value in distinct.to_numpy(dtype=object)]
        else:
            lower, texts = np.zeros(len(self.rest), dtype=np.intp), [""]
        cells = Cells(np.concatenate([upper + len(texts), lower]), [*texts, *seen])
        return self._columns.setdefault((number, spell), cells)
