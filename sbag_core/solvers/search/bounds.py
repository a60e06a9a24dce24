"""Linear bounds on a weighted coverage: docs/exact-solver.md, equations (7) to (10)."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.basics.progress import blocks
from sbag_core.model.market.constraint import BudgetConstraint

_STEEP = 0.95
_DESCENT_STEPS = 30


class LinearBound(NamedTuple):
    """For every set S: weights @ P(S) <= constant + the sum of `slopes` over S's media."""

    constant: Floats
    """Shaped as the weights are, less their last axis."""
    slopes: Floats
    """(..., media)"""

    def largest(self, constraint: BudgetConstraint) -> Floats:
        """The bound on the coverage of every allowed set."""
        return self.constant + constraint.best_sum(self.slopes)


class CoverageBounds:
    """Bounds for weights of either sign, shaped (..., columns). `chance` is media x columns.

    A positive weight needs P_v bounded from above. One bound adds up the single chances (7).
    Another is a tangent to 1 - exp(-sum of rates), which is concave, and so it is tight near
    the point that it touches (8). A negative weight needs P_v bounded from below: credit each
    medium only with what it adds to all the media before it in some order (9).
    """

    def __init__(self, chance: Floats, tick: Callable[[], None] = lambda: None) -> None:
        self.chance, self._tick = chance, tick

    @cached_property
    def _smooth(self) -> Flags:
        """Columns where a tangent can help: elsewhere the plain sum is exact or closer."""
        most = self.chance.max(axis=0, initial=0)
        return np.asarray((most < _STEEP) & (self.chance.sum(axis=0) > most))

    @cached_property
    def _rate(self) -> Floats:
        """media x columns: -log(1 - chance) in the smooth columns, and the chance elsewhere."""
        rate = np.empty(self.chance.shape)
        for rows in blocks(len(rate), len(self._smooth), self._tick):
            block = rate[rows]
            block[:] = self.chance[rows]
            places = np.flatnonzero((block > 0) & self._smooth)
            block.put(places, -np.log1p(-block.take(places)))
        return rate

    def tangent_point(self, weights: Floats, constraint: BudgetConstraint) -> Floats:
        """Media probabilities near which the tangent bound is lowest (Frank and Wolfe)."""
        point = np.zeros(len(self.chance))
        for step in range(_DESCENT_STEPS):
            self._tick()
            _, tangent = self.near(weights, point)
            slopes = constraint.within_caps(tangent.slopes)
            point *= step / (step + 2)
            point[np.argsort(-slopes)[: constraint.rank]] += 2 / (step + 2)
        return point

    def near(
        self, weights: Floats, point: Floats, media: Ints | slice = slice(None)
    ) -> tuple[LinearBound, LinearBound]:
        """The plain bound and the tangent one over `media`. `point` holds their probabilities."""
        chance, rate = self.chance[media], self._rate[media]
        positive = np.maximum(weights, 0)
        plain = positive @ chance.T
        exposure = (point @ rate) * self._smooth
        unreached = np.exp(-exposure)
        tangent = (positive * unreached) @ rate.T
        constant = positive @ (1 - unreached * (1 + exposure))

        is_negative = weights < 0 if weights.ndim == 1 else (weights < 0).any(axis=0)
        negative = np.flatnonzero(is_negative)
        if len(negative):
            # Any order is valid. The bound is exact for sets that come first in it.
            order = np.lexsort((-(plain if plain.ndim == 1 else plain[0]), -point))
            added = chance[:, negative][order]
            added[1:] *= np.cumprod(1 - added[:-1], axis=0)
            losses = (np.minimum(weights[..., negative], 0) @ added.T)[..., np.argsort(order)]
            plain, tangent = plain + losses, tangent + losses
        return LinearBound(np.zeros_like(constant), plain), LinearBound(constant, tangent)
