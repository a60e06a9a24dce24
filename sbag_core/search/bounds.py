"""Linear bounds on coverage: sum over v of weight_v * P_v(S) <= constant + sum over S of slope."""

from functools import cached_property

import numpy as np

from sbag_core.model.constraint import BudgetConstraint
from sbag_core.model.numbers import Flags, Floats, Ints

_STEEP = 0.95
_DESCENT_STEPS = 30


class CoverageBounds:
    """Bounds for weights of either sign, shaped (..., columns).

    A positive weight needs P_v bounded from above. One bound adds up the single chances.
    Another is a tangent to 1 - exp(-sum of rates), which is concave, and so it is tight near
    the point that it touches. A negative weight needs P_v bounded from below: credit each
    medium only with what it adds to all the media before it in some order.
    """

    def __init__(self, chance: Floats) -> None:
        self.chance = chance

    @cached_property
    def _smooth(self) -> Flags:
        """Columns where a tangent can help: elsewhere the plain sum is exact or closer."""
        most = self.chance.max(axis=0, initial=0)
        return np.asarray((most < _STEEP) & (self.chance.sum(axis=0) > most))

    @cached_property
    def _rate(self) -> Floats:
        rate = self.chance.copy()
        places = np.flatnonzero((rate > 0) & self._smooth)
        rate.put(places, -np.log1p(-rate.take(places)))
        return rate

    def tangent_point(self, weights: Floats, rule: BudgetConstraint) -> Floats:
        """Media probabilities near which the tangent bound is lowest (Frank and Wolfe)."""
        point = np.zeros(len(self.chance))
        for step in range(_DESCENT_STEPS):
            slopes = rule.within_caps(self.bounds(weights, point)[1][1])
            point *= step / (step + 2)
            point[np.argsort(-slopes)[: rule.rank]] += 2 / (step + 2)
        return point

    def bounds(
        self, weights: Floats, point: Floats, media: Ints | slice = slice(None)
    ) -> list[tuple[Floats, Floats]]:
        """(constant, slopes) pairs over `media`, tightest near `point`: their probabilities."""
        chance, rate = self.chance[media], self._rate[media]
        gains = np.maximum(weights, 0)
        plain = gains @ chance.T
        exposure = (point @ rate) * self._smooth
        fade = np.exp(-exposure)
        tangent = (gains * fade) @ rate.T
        constant = gains @ (1 - fade * (1 + exposure))

        losing = np.flatnonzero(weights < 0 if weights.ndim == 1 else (weights < 0).any(axis=0))
        if len(losing):
            order = np.lexsort((-(plain if plain.ndim == 1 else plain[0]), -point))
            added = chance[:, losing][order]
            added[1:] *= np.cumprod(1 - added[:-1], axis=0)
            losses = (np.minimum(weights[..., losing], 0) @ added.T)[..., np.argsort(order)]
            plain, tangent = plain + losses, tangent + losses
        return [(np.zeros_like(constant), plain), (constant, tangent)]
