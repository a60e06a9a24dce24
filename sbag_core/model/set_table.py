"""The coverage of every allowed set, by matrix products."""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from sbag_core.model.found import Found
from sbag_core.model.game import missed_by_each
from sbag_core.model.numbers import Flags, Floats, Ints
from sbag_core.model.rule import MediaSet, Rule

_NEGLIGIBLE = 1e-9


class _Parts:
    """Parts of sets. What a part misses is linear in its media, plus a sparse excess >= 0.

    `factors` has a row of ones and then minus each medium's chances, so that the linear piece
    is `members.T @ factors`. `meets[u]` says which parts can be joined with medium u.
    """

    def __init__(self, chance: Floats, factors: Floats, sets: Ints, meets: Flags) -> None:
        self.sets, self.missed = sets, missed_by_each(chance, sets)
        members = np.zeros((len(chance) + 2, len(sets)), dtype=np.float32)
        members[0] = members[sets.T + 1, np.arange(len(sets))] = 1
        self.members = members[:-1]
        self.wanted = np.vstack([np.ones(len(sets), dtype=bool), meets])
        excess = self.missed - self.members.T @ factors
        parts, columns = np.nonzero(excess > _NEGLIGIBLE)
        values = excess[parts, columns]
        self._squares = scipy.sparse.csr_array((values**2, (parts, columns)), excess.shape)
        rows, entries = np.nonzero((factors != 0)[:, columns] & self.wanted[:, parts])
        self._places, place = np.unique(rows * len(sets) + parts[entries], return_inverse=True)
        products = values[entries] * factors[rows, columns[entries]]
        shape = len(self._places), chance.shape[1]
        self._products = scipy.sparse.csr_array((products, (place, columns[entries])), shape)

    def excess_terms(self, weights: Floats) -> NDArray[np.float32]:
        """(factors * weights) @ excess.T, where `wanted`."""
        terms = np.zeros(self.members.size, dtype=np.float32)
        terms[self._places] = np.asarray(self._products @ weights)
        return terms.reshape(self.members.shape)

    def norms(self, weights: Floats) -> Floats:
        """The size of each excess on the negative weights."""
        return np.sqrt(self._squares @ np.maximum(-weights, 0))


class SetTable:
    """Each set is a head followed by a tail, so only about sqrt(sets) rows are stored.

    A set loses weights @ (head.missed * tail.missed). Apart from the product of the two
    excesses, that is linear in the head's media or in the tail's: a matrix product as wide as
    the media, not the customers. The excesses can only lower it where a weight is negative,
    and there Cauchy-Schwarz bounds them. This screen runs in single precision, with room for
    its worst rounding error; whatever passes is computed in full.
    """

    def __init__(self, chance: Floats, rule: Rule) -> None:
        self._rule = rule
        tail_size, media = rule.rank // 2, np.arange(len(chance))[:, None]
        self._short = rule.sets(range(tail_size))
        self._short_missed = missed_by_each(chance, self._short)
        self._factors = np.vstack([np.ones(chance.shape[1]), -chance])
        heads, tails = rule.sets(range(rule.rank - tail_size + 1)), rule.of_size(tail_size)
        last = np.where(heads < len(chance), heads, -1).max(axis=1)
        order = np.argsort(last, kind="stable")
        self._heads = _Parts(chance, self._factors, heads[order], media > last[order])
        self._tails = _Parts(chance, self._factors, tails, media < tails[:, 0])
        self._error = (len(chance) + 20) * 2.0**-22 * (rule.rank + 1) ** 2
        # Block j joins the heads that end in medium j - 1 with the tails that start after it.
        self._head_starts = np.searchsorted(last[order], np.arange(-1, len(chance))).tolist()
        self._tail_starts = np.searchsorted(tails[:, 0], media[:, 0]).tolist()
        groups = np.arange(1, len(rule.caps))[:, None] == rule.group
        self._used = groups @ self._heads.members[1:], groups @ self._tails.members[1:]

    def search(self, weights: Floats, found: Found, tick: Callable[[], None]) -> None:
        heads, tails, total = self._heads, self._tails, float(weights.sum())
        found.offer(
            total - self._short_missed @ weights, lambda i: self._rule.unpad(self._short[i])
        )
        scale = float(np.abs(weights).sum()) or 1.0
        unit = weights / scale
        linear = ((self._factors * unit) @ self._factors.T).astype(np.float32) @ heads.members
        per_head = np.where(heads.wanted, linear + heads.excess_terms(unit), heads.members)
        per_tail = tails.excess_terms(unit)
        left = np.vstack([per_head, heads.members[0], heads.norms(unit)], dtype=np.float32)
        right = np.vstack([tails.members, per_tail[0], -tails.norms(unit)], dtype=np.float32)
        for block, start in enumerate(self._tail_starts):
            up, down = slice(*self._head_starts[block : block + 2]), slice(start, None)
            if block:
                right[block] = per_tail[block]
            if up.start == up.stop or start == len(tails.sets):
                continue
            tick()
            lost = left[:, up].T @ right[:, down]
            for cap, in_head, in_tail in zip(self._rule.caps[1:], *self._used, strict=True):
                lost[in_head[up, None] + in_tail[down] > cap] = np.inf
            limit = min((total - found.floor) / scale, 2.0) + self._error
            if lost.min() < limit:
                rows, columns = (np.flatnonzero(lost.min(axis=axis) < limit) for axis in (1, 0))
                barred = np.isinf(lost[rows][:, columns])
                rows, columns = rows + up.start, columns + start
                values = total - (heads.missed[rows] * weights) @ tails.missed[columns].T
                values[barred] = -np.inf
                found.offer(values.ravel(), partial(self._set_at, rows, columns))

    def _set_at(self, rows: Ints, columns: Ints, index: int) -> MediaSet:
        row, column = divmod(index, len(columns))
        head = self._rule.unpad(self._heads.sets[rows[row]])
        return head + tuple(self._tails.sets[columns[column]].tolist())
