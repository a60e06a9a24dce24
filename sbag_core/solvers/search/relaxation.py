"""The tightest linear bound on a coverage that SBAG knows, for many weights at once.

It is equation (14) of docs/exact-solver.md. Each column gets a level t, and any levels give a
valid bound. Finding good ones takes many steps, so it serves only where a proof is out of reach.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.solvers.search.bounds import LinearBound

_HIGHEST_RATE = 40.0
_STEP = 2.5
_PROJECTION_STEPS = 12


class Relaxed(NamedTuple):
    bound: LinearBound
    odds: Floats
    """problems x media: the media's probabilities at which the relaxation peaks."""


class Relaxation:
    """`chance` is media x columns. Inside, problems run along the last axis, for speed."""

    def __init__(self, chance: Floats) -> None:
        # Imported late: it takes longer to load than most solves take to run.
        import scipy.sparse

        self.chance = chance
        self._medium, self._column = np.nonzero(chance)
        self.edges = len(self._medium)
        with np.errstate(divide="ignore"):
            self.rate = np.minimum(-np.log1p(-chance), _HIGHEST_RATE)
        """media x columns: -log(1 - chance)."""
        self._edge_chance = chance[self._medium, self._column][:, None]
        self._edge_rate = self.rate[self._medium, self._column][:, None]
        ones, edges = np.ones(self.edges, dtype=np.float32), np.arange(self.edges)
        self._by_medium, self._by_column = (
            scipy.sparse.csr_array((ones, (owner, edges)), (count, self.edges))
            for owner, count in zip((self._medium, self._column), chance.shape, strict=True)
        )
        # What each medium adds to those before it, for negative weights: equation (9).
        self._added = chance.copy()
        self._added[1:] *= np.cumprod(1 - chance[:-1], axis=0)

    def solve(self, weights: Floats, free: Flags, room: Ints, odds: Floats, steps: int) -> Relaxed:
        """Bound each row of `weights`, over sets of `room` of its `free` media.

        `free` and `odds`, the probabilities to start from, are problems x media.
        """
        positive = np.maximum(weights, 0)
        losses = np.minimum(weights, 0) @ self._added.T
        levels, odds = self._good_levels(positive, losses, free, room, odds, steps)
        # The search for levels may round as it likes. The bound itself is in double precision.
        levels = levels.astype(np.float64)
        cut = np.minimum(self._edge_rate, levels[self._column])
        slopes = self._slopes(positive.T, positive.T[self._column], levels, cut, self._edge_chance)
        constant = (positive.T * (1 - np.exp(-levels) * (1 + levels))).sum(axis=0)
        return Relaxed(LinearBound(constant, (slopes.T + losses) * free), odds)

    def _slopes(
        self,
        positive: NDArray[Any],
        edge_weights: NDArray[Any],
        levels: NDArray[Any],
        cut: NDArray[Any],
        chance: NDArray[Any],
    ) -> NDArray[Any]:
        """media x problems. `cut` is each edge's rate, cut off at its column's level."""
        unreached = np.exp(-levels)[self._column]
        terms = unreached + (chance - 1)
        np.maximum(terms, 0, out=terms)
        unreached *= cut
        terms += unreached
        terms *= edge_weights
        return np.asarray(self._by_medium @ terms)

    def _good_levels(
        self, positive: Floats, losses: Floats, free: Flags, room: Ints, odds: Floats, steps: int
    ) -> tuple[NDArray[np.float32], Floats]:
        """Climb to the relaxation's peak. Its levels, columns x problems, give the least bound."""

        def single(array: Floats) -> NDArray[np.float32]:
            return np.ascontiguousarray(array, dtype=np.float32)

        rate, chance, weights = (
            single(self._edge_rate),
            single(self._edge_chance),
            single(positive.T),
        )
        edge_weights = weights[self._column]
        # How fast each medium's slope falls as its probability rises.
        curvature = (positive @ (self.chance**2).T) / _STEP + 1e-30
        odds = _fit(odds, np.ones_like(odds), free, room)
        levels = single((odds @ np.minimum(self.rate, 1.5)).T)
        for _ in range(steps):
            cut = np.minimum(rate, levels[self._column])
            slopes = self._slopes(weights, edge_weights, levels, cut, chance).T + losses
            odds = _fit(odds + slopes / curvature, 1 / curvature, free, room)
            # The best level is the expected sum of the rates, each cut off at that level.
            cut *= single(odds.T)[self._medium]
            levels = self._by_column @ cut
        return levels, odds


def _fit(wanted: Floats, give: Floats, free: Flags, room: Ints) -> Floats:
    """Probabilities wanted - price * give, cut to 0..1, at the least price that fits the room."""
    wanted = np.where(free, wanted, 0)
    low, high = np.zeros(len(room)), (wanted / give).max(axis=1, initial=0)
    for _ in range(_PROJECTION_STEPS):
        price = (low + high) / 2
        is_over = np.clip(wanted - price[:, None] * give, 0, 1).sum(axis=1) > room
        low, high = np.where(is_over, price, low), np.where(is_over, high, price)
    return np.asarray(np.clip(wanted - high[:, None] * give, 0, 1))
