"""What becomes of each row of a table: it is the header, or used, or left out for a reason.

No row is left out for the look of its first cell alone. A total must add up, and a comment must
not fit the columns. A row that could be either that or data is in doubt.
"""

import operator
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from sbag_core.files.grids.grid import HEAD_ROWS, Grid, extent
from sbag_core.files.importing.asking import ask
from sbag_core.files.vocabulary import RULE, TOTAL, tick
from sbag_core.model.basics.numbers import Ints, read_small_number
from sbag_core.model.basics.wording import counted, some

USED, HEADER = "used", "header"
EMPTY, RULED, ASKED = "empty", "ruled off", "left out as asked"
TITLE = "a title above the table"
_PLAIN = (HEADER, USED, EMPTY, RULED, ASKED)
"""The fates that need no warning. Any other is the reason why a row was left out."""
_COMMENT = re.compile(r"\s*(#|%|//)")
_ODD = re.compile("|".join(mark.pattern for mark in (_COMMENT, RULE, TOTAL)), re.IGNORECASE)
_MOST_RUNS_NAMED = 8


class Fates:
    """One fate for each row, counted from 1. Every row is used until it is marked otherwise.

    >>> fates = Fates(4)
    >>> fates.mark([1], HEADER), fates.mark([1, 3, 4], "a test")
    (None, None)
    >>> fates.summary(), fates.warnings()
    ('4 rows: 1 header, 1 used, 2 left out.', ['Left out rows 3-4: a test.'])
    """

    def __init__(self, count: int) -> None:
        self._fates, self._codes = [USED], np.zeros(count, dtype=np.uint8)
        self.doubts: dict[int, str] = {}
        """What else a row that is taken as data could be."""

    def __getitem__(self, row: int) -> str:
        return self._fates[self._codes.item(row - 1)]

    def rows(self, fate: str = USED) -> Ints:
        """Return the numbers of the rows with this fate."""
        code = self._fates.index(fate) if fate in self._fates else len(self._fates)
        return np.flatnonzero(self._codes == code) + 1

    def mark(self, rows: Sequence[int] | Ints, fate: str) -> None:
        """Give this fate to those of the rows that have no other yet."""
        places = np.asarray(rows, dtype=np.intp) - 1
        if len(places := places[self._codes[places] == 0]):
            if fate not in self._fates:
                self._fates.append(fate)
            self._codes[places] = self._fates.index(fate)

    def summary(self) -> str:
        """Return a sentence that counts the rows by their fate."""
        counts = {fate: len(self.rows(fate)) for fate in _PLAIN}
        counts["left out"] = len(self._codes) - sum(counts.values())
        parts = (f"{count:,} {fate}" for fate, count in counts.items() if count)
        return f"{counted(len(self._codes), 'row')}: {', '.join(parts)}."

    def warnings(self) -> list[str]:
        """Return a sentence for each reason why rows were left out, which names those rows."""
        reasons = (fate for fate in self._fates if fate not in _PLAIN)
        return [f"Left out {_named(self.rows(reason))}: {reason}." for reason in reasons]


def _named(rows: Ints) -> str:
    """Return 'row 4', or 'rows 4-8, 12'."""
    ends = np.flatnonzero(np.diff(rows) > 1)[:_MOST_RUNS_NAMED] + 1
    runs = np.split(rows, ends)[:_MOST_RUNS_NAMED]
    words = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    more = len(rows) - sum(map(len, runs))
    return f"row{'s' * (len(rows) > 1)} {words}" + (f" and {more:,} more" if more else "")


def sort_rows(grid: Grid, verbatim: bool = False) -> Fates:
    """Return the fates with the empty rows, rules, comments and totals marked, and no header yet.

    With `verbatim`, every row that holds anything is data.
    """
    fates = Fates(len(grid))
    is_empty, is_odd = np.ones(len(grid), dtype=bool), np.zeros(len(grid), dtype=bool)
    # Only a row's first filled cell is looked at, so most tables need just their first column.
    for column in (grid.column(c) for c in range(grid.width) if is_empty.any()):
        is_odd |= is_empty & column.where(_ODD.match)
        is_empty &= ~column.where(str.strip)
    fates.mark(np.flatnonzero(is_empty) + 1, EMPTY)

    usual = (row for row, odd in zip(grid.rows(HEAD_ROWS), is_odd, strict=False) if not odd)
    lengths = [len(row) for row in usual if len(row) > 1]
    totals = {}
    for number, row in grid.rows_at(np.flatnonzero(is_odd & (not verbatim)) + 1).items():
        first, *others = filter(str.strip, row)
        fits = not lengths or (others and min(lengths) <= len(row) and extent(row) <= max(lengths))
        if all(map(RULE.match, (first, *others))):
            fates.mark([number], RULED)
        elif TOTAL.match(first):
            totals[number] = row
        elif _COMMENT.match(first) and fits:
            fates.doubts[number] = "a comment"
        elif _COMMENT.match(first):
            fates.mark([number], "a comment")
    if totals:
        _sort_totals(grid, fates, totals)
    return fates


def _sort_totals(grid: Grid, fates: Fates, totals: dict[int, list[str]]) -> None:
    """Mark the totals that add up and hold no name, and doubt those that do only one of these."""
    data = np.setdiff1d(fates.rows(), list(totals)) - 1

    @cache
    def column_sum(column: int) -> Fraction:
        cells = grid.column(column)
        counts = np.bincount(cells.codes[data], minlength=len(cells.texts)).tolist()
        amounts = (read_small_number(text) or bool(tick(text)) for text in cells.texts)
        return Fraction(sum(map(operator.mul, counts, amounts)))

    for number, row in totals.items():
        figures = {c: n for c, n in enumerate(map(read_small_number, row)) if n is not None}
        are_sums = [abs(n - column_sum(c)) <= abs(n) / 1000 for c, n in figures.items()]
        adds_up = len(data) > 2 and any(are_sums) and all(are_sums)
        has_name = grid.width == 1 or sum(tick(cell) is None for cell in row) > 1
        if adds_up and not has_name:
            fates.mark([number], "a total that adds up")
        elif adds_up or not has_name:
            fates.doubts[number] = "a total"


def mark_header(grid: Grid, fates: Fates, top: int, end: int) -> None:
    """Mark the rows from `top` to `end` as the header, and those above it as titles."""
    fates.mark(range(1, top), TITLE)
    fates.mark(range(top, end + 1), HEADER)
    # Exports that were joined have their header again.
    for header in grid.rows_at(fates.rows(HEADER)).values():
        repeats, counts = fates.rows(), []
        for column in (c for c in range(len(header)) if len(repeats)):
            is_title = grid.column(column).equals(header[column])
            repeats = repeats[is_title[repeats - 1]]
            counts += [is_title.sum()] if header[column].strip() else []
        # Where a tick is its option's name, a respondent who ticked them all looks the same.
        is_answer = [count > 1 + len(repeats) for count in counts]
        if not any(is_answer):
            fates.mark(repeats, HEADER)
        elif not all(is_answer):
            fates.doubts |= dict.fromkeys(repeats.tolist(), "the header again")


def settle_doubts(grid: Grid, fates: Fates, said: str | None) -> None:
    """Keep or skip the rows in doubt, as the user `said`, or else ask."""
    rows = np.array(sorted(row for row in fates.doubts if fates[row] == USED), dtype=np.intp)
    if len(rows) and not said:
        kinds = " or ".join(sorted({fates.doubts[row] for row in rows.tolist()}))
        first = some(filter(None, *grid.rows_at(rows[:1]).values()))
        question = f"{_named(rows).capitalize()} could be data or {kinds}: {first}."
        raise ask(question, "doubtful_rows", {"keep": "it is data", "skip": "leave it out"})
    if said == "skip":
        fates.mark(rows, ASKED)
