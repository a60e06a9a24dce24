"""For speed, where bounds are weak: the coverage of every allowed set, by matrix products."""

from collections.abc import Callable
from functools import partial

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.market.arrays import missed_by_each
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet
from sbag_core.solvers.search.best_sets import BestSets
from sbag_core.solvers.search.screens import Parts, cheaper_screen


class SetTable:
    """Each set is a head followed by a tail, so only about sqrt(sets) rows are stored.

    A set loses weights @ (head.missed * tail.missed). A screen bounds that from below in single
    precision, with room for its worst rounding error. Whatever passes is computed in full.
    """

    def __init__(self, chance: Floats, constraint: BudgetConstraint) -> None:
        self._constraint = constraint
        tail_size, media = constraint.rank // 2, np.arange(len(chance))[:, None]
        self._short = constraint.sets(range(tail_size))
        self._short_missed = missed_by_each(chance, self._short)
        heads, tails = (
            constraint.sets(range(constraint.rank - tail_size + 1)),
            constraint.of_size(tail_size),
        )
        last = np.where(heads < len(chance), heads, -1).max(axis=1)
        # A head needs room for a tail after it.
        order = np.argsort(last, kind="stable")[: (last < len(chance) - tail_size).sum()]
        self._heads = Parts.of(chance, heads[order], media > last[order])
        self._tails = Parts.of(chance, tails, media < tails[:, 0])
        self._screen = cheaper_screen(chance, constraint, self._heads, self._tails)
        # Block j joins the heads that end in medium j - 1 with the tails that start after it.
        self._head_starts = np.searchsorted(last[order], np.arange(-1, len(chance))).tolist()
        self._tail_starts = np.searchsorted(tails[:, 0], media[:, 0]).tolist()
        groups = np.arange(1, len(constraint.caps))[:, None] == constraint.group
        # For heads and for tails, capped groups x parts: how many of a group's media each holds.
        self._used = groups @ self._heads.members[1:], groups @ self._tails.members[1:]

    def search(self, weights: Floats, found: BestSets, tick: Callable[[], None]) -> None:
        heads, tails, total = self._heads, self._tails, float(weights.sum())
        found.offer(
            total - self._short_missed @ weights, lambda i: self._constraint.unpad(self._short[i])
        )
        scale = float(np.abs(weights).sum()) or 1.0
        sides = self._screen.sides(weights / scale)
        for block, start in enumerate(self._tail_starts):
            left, right = next(sides)
            head_range = slice(*self._head_starts[block : block + 2])
            tail_range = slice(start, None)
            if head_range.start == head_range.stop or start == len(tails.sets):
                continue
            tick()
            lost = left[:, head_range].T @ right[:, tail_range]
            for cap, in_head, in_tail in zip(self._constraint.caps[1:], *self._used, strict=True):
                lost[in_head[head_range, None] + in_tail[tail_range] > cap] = np.inf
            # No set loses more than 1 here, so 2 keeps the limit finite and lets all pass.
            limit = min((total - found.floor) / scale, 2.0) + self._screen.error
            if lost.min() < limit:
                rows, columns = (np.flatnonzero(lost.min(axis=axis) < limit) for axis in (1, 0))
                barred = np.isinf(lost[rows][:, columns])
                rows, columns = rows + head_range.start, columns + start
                values = total - (heads.missed[rows] * weights) @ tails.missed[columns].T
                values[barred] = -np.inf
                found.offer(values.ravel(), partial(self._set_at, rows, columns))

    def _set_at(self, rows: Ints, columns: Ints, index: int) -> MediaSet:
        row, column = divmod(index, len(columns))
        head = self._constraint.unpad(self._heads.sets[rows[row]])
        return head + tuple(self._tails.sets[columns[column]].tolist())
