"""For speed: quick lower bounds on what a set loses, for the table of all sets.

A screen takes weights whose sizes sum to 1. For each block of the table it yields two matrices,
and `left.T @ right - error` is at most what each head loses when joined with each tail.
The products are in single precision. docs/exact-solver.md derives each `error`, in equations
(12) and (13).
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.market.arrays import missed_by_each
from sbag_core.model.market.constraint import BudgetConstraint

Singles: TypeAlias = NDArray[np.float32]

_ROUNDOFF = 2.0**-24
"""One operation in single precision is off by at most this share of its result."""
_NEGLIGIBLE = _ROUNDOFF / 60
"""A smaller excess is dropped. Equation (13) has room for that."""
_MOST_ENTRIES = 5_000_000
_SPARSE_COST = 70
"""A sparse product's entry costs about as much as this many entries of a dense one."""


class Parts(NamedTuple):
    """The heads of sets, or their tails."""

    sets: Ints
    """One padded part a row."""
    missed: Floats
    """parts x columns: the chance that all of a part's media fail."""
    members: Singles
    """(1 + media) x parts: a row of ones, then a one where a part holds a medium."""
    wanted: Flags
    """(1 + media) x parts: a row of ones, then where a part can be joined with a medium."""

    @classmethod
    def of(cls, chance: Floats, sets: Ints, meets: Flags) -> "Parts":
        members = np.zeros((len(chance) + 2, len(sets)), dtype=np.float32)
        members[0] = members[sets.T + 1, np.arange(len(sets))] = 1
        wanted = np.vstack([np.ones(len(sets), dtype=bool), meets])
        return cls(sets, missed_by_each(chance, sets), members[:-1], wanted)


class WideScreen:
    """The loss itself: a product as wide as the customers. Best where most see many media."""

    def __init__(self, heads: Parts, tails: Parts) -> None:
        self._heads, self._tails = heads.missed.astype(np.float32), tails.missed.astype(np.float32)
        self.error = 2 * (heads.missed.shape[1] + 4) * _ROUNDOFF

    def sides(self, unit: Floats) -> Iterator[tuple[Singles, Singles]]:
        return itertools.repeat(((self._heads * unit.astype(np.float32)).T, self._tails.T))


class NarrowScreen:
    """A product only as wide as the media. Best where customers see few of them.

    What a part misses is linear in its media, plus a sparse excess >= 0. Apart from the product
    of the two excesses, the loss is then linear in the head's media or in the tail's. That
    product can only lower it where a weight is negative, and there Cauchy-Schwarz bounds it.
    """

    def __init__(self, chance: Floats, rank: int, heads: Parts, tails: Parts) -> None:
        # (1 + media) x columns. A part's linear piece is its column of `members` times this.
        self._factors = np.vstack([np.ones(chance.shape[1]), -chance])
        self._heads, self._tails = heads, tails
        self._wanted = heads.wanted.astype(np.float32)
        ones = heads.members[0]
        self._fixed = np.vstack([heads.members * ~heads.wanted, ones, ones])
        self._excesses = _Excess(self._factors, heads), _Excess(self._factors, tails)
        media, columns = chance.shape
        # Rounding in the dense sums over the media, and in the sparse ones over the columns.
        self.error = (4 * media + columns / 2 + 80) * (rank + 1) ** 2 * _ROUNDOFF

    def sides(self, unit: Floats) -> Iterator[tuple[Singles, Singles]]:
        heads, (of_heads, of_tails) = self._heads, self._excesses
        linear = ((self._factors * unit) @ self._factors.T).astype(np.float32) @ heads.members
        linear *= self._wanted
        linear += of_heads.terms(unit)
        left = self._fixed.copy()
        left[:-2] += linear
        left[-1] = of_heads.norms(unit)
        per_tail = of_tails.terms(unit)
        right = np.vstack(
            [self._tails.members, per_tail[0], -of_tails.norms(unit)], dtype=np.float32
        )
        for block in range(1, len(per_tail)):
            yield left, right
            # No later tail holds this medium, and later heads may.
            right[block] = per_tail[block]


class _Excess:
    """What parts miss beyond the linear piece, `members.T @ factors`."""

    def __init__(self, factors: Floats, parts: Parts) -> None:
        # Imported late: it takes longer to load than most solves take to run.
        import scipy.sparse

        excess = parts.missed - parts.members.T @ factors
        owners, columns = np.nonzero(excess > _NEGLIGIBLE)
        values = excess[owners, columns]
        self._shape = parts.members.shape
        self._squares = np.zeros(excess.shape[::-1], dtype=np.float32)
        self._squares[columns, owners] = values**2
        rows, entries = np.nonzero((factors != 0)[:, columns] & parts.wanted[:, owners])
        places = np.array([rows * len(excess) + owners[entries], columns[entries]], dtype=np.int32)
        products = (values[entries] * factors[rows, columns[entries]]).astype(np.float32)
        # By columns, which are long: a product over many short rows is slower.
        shape = parts.members.size, excess.shape[1]
        self._products = scipy.sparse.csc_array((products, (places[0], places[1])), shape)

    def terms(self, weights: Floats) -> Singles:
        """(1 + media) x parts: (factors * weights) @ excess.T, where `wanted`."""
        return np.asarray(self._products @ weights.astype(np.float32)).reshape(self._shape)

    def norms(self, weights: Floats) -> Singles:
        """The size of each excess on the negative weights, which are few. It is rounded up."""
        negative = np.flatnonzero(weights < 0)
        sizes = -weights[negative] * (1 + 2 * (len(negative) + 8) * _ROUNDOFF)
        return np.asarray(np.sqrt(sizes.astype(np.float32) @ self._squares[negative]))


def cheaper_screen(
    chance: Floats, constraint: BudgetConstraint, heads: Parts, tails: Parts
) -> WideScreen | NarrowScreen:
    seen = (chance > 0).astype(np.float32)
    entries = sum(
        float(np.vdot(part.members[1:].T @ seen > 1, 1 + part.wanted[1:].T @ seen))
        for part in (heads, tails)
    )
    media, columns = chance.shape
    if entries > _MOST_ENTRIES or constraint.count() * (columns - media) < _SPARSE_COST * entries:
        return WideScreen(heads, tails)
    return NarrowScreen(chance, constraint.rank, heads, tails)
