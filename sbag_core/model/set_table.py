"""The coverage of every allowed set, by matrix products."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.found import Found
from sbag_core.model.game import missed_by_each
from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.rule import MediaSet, Rule

_BLOCK_WORK = 2_000_000


@dataclass(frozen=True)
class _Block:
    heads: slice
    tails: slice
    barred: NDArray[np.float32] | None
    """Infinite where a head and a tail do not make an allowed set."""


class SetTable:
    """Each set is a head followed by a tail, so only about sqrt(sets) rows are stored.

    Blocks are screened in single precision, with room for its worst rounding error. Whatever
    passes the screen is computed again in double precision.
    """

    def __init__(self, chance: Floats, rule: Rule) -> None:
        self._rule = rule
        tail_size = rule.rank // 2
        self._short = rule.sets(range(tail_size + 1))
        self._short_missed = missed_by_each(chance, self._short)
        whole = self._short[:, -1] < len(chance)
        self._tails = self._short[whole]
        self._tail_missed = self._short_missed[len(self._short) - len(self._tails) :]
        heads = rule.sets(range(1, rule.rank - tail_size + 1))
        last = np.where(heads < len(chance), heads, -1).max(axis=1)
        order = np.argsort(last, kind="stable")
        self._heads = heads[order]
        self._head_missed = missed_by_each(chance, self._heads)
        self._rough = self._head_missed.astype(np.float32), self._tail_missed.astype(np.float32)
        self._blocks = self._split(last[order], chance.shape[1])

    def _split(self, last: Ints, columns: int) -> list[_Block]:
        blocks, start = [], 0
        first = self._tails[:, 0]
        for end in np.unique(np.searchsorted(last, last, side="right")).tolist():
            tails = slice(int(np.searchsorted(first, last[start], side="right")), len(first))
            if (end - start) * (tails.stop - tails.start) * columns < _BLOCK_WORK and end < len(
                last
            ):
                continue
            heads, start = slice(start, end), end
            barred = last[heads, None] >= first[tails]
            for group in range(1, len(self._rule.caps)):
                member = np.append(self._rule.group == group, False)
                used = member[self._heads[heads]].sum(axis=1)[:, None]
                barred |= used + member[self._tails[tails]].sum(axis=1) > self._rule.caps[group]
            if not barred.all():
                penalty = np.where(barred, np.inf, 0).astype(np.float32) if barred.any() else None
                blocks.append(_Block(heads, tails, penalty))
        return blocks

    def search(self, weights: Floats, found: Found, tick: Callable[[], None]) -> None:
        total = float(weights.sum())
        found.offer(
            total - self._short_missed @ weights, lambda i: self._rule.unpad(self._short[i])
        )
        scale = float(np.abs(weights).sum()) or 1.0
        rough = (weights / scale).astype(np.float32)
        error = (len(weights) + 8) * 2.0**-23
        for block in self._blocks:
            tick()
            heads, tails = self._rough[0][block.heads], self._rough[1][block.tails]
            lost = (
                (heads * rough) @ tails.T if len(heads) < len(tails) else heads @ (tails * rough).T
            )
            if block.barred is not None:
                lost += block.barred
            limit = min((total - found.floor) / scale + error, 2.0)
            if lost.min() >= limit:
                continue
            least = lost.min(axis=1)
            if len(least) > found.count:
                limit = min(limit, np.partition(least, found.count)[found.count] + 2 * error)
            rows = np.flatnonzero(least < limit)
            exact = self._head_missed[block.heads][rows] * weights
            values = total - exact @ self._tail_missed[block.tails].T
            if block.barred is not None:
                values -= block.barred[rows]
            found.offer(values.ravel(), partial(self._set_at, block, rows))

    def _set_at(self, block: _Block, rows: Ints, index: int) -> MediaSet:
        row, tail = divmod(index, block.tails.stop - block.tails.start)
        head = self._rule.unpad(self._heads[block.heads][rows[row]])
        return head + tuple(self._tails[block.tails][tail].tolist())
