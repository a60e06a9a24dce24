"""The noisy value of a mix of some choices, and the way uphill from it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.solvers.follower.logit import logit_chances

_MOST_STEPS = 300
_LEAST_GAIN = 1e-13


class NoisyType(NamedTuple):
    """One type of follower. The payoffs are shaped replies x choices."""

    prior: float
    follower: Floats
    leader: Floats


class Landscape(NamedTuple):
    types: list[NoisyType]
    temperature: float
    limits: Floats
    """Weights make a plan only if limits @ weights >= 0."""

    def among(self, places: Ints) -> "Landscape":
        types = [NoisyType(prior, g[:, places], f[:, places]) for prior, g, f in self.types]
        limits = self.limits[:, places]
        return Landscape(types, self.temperature, limits[limits.min(axis=1) < 0])

    def height(self, weights: Floats) -> tuple[float, Floats]:
        """Return the noisy value, and its slope towards each choice."""
        value, slopes = 0.0, np.zeros(len(weights))
        for prior, g, f in self.types:
            own, on_g, on_f = pulls(g @ weights, f @ weights, self.temperature)
            value, slopes = value + prior * own, slopes + prior * (on_g @ g + on_f @ f)
        return value, slopes

    def climbed(self, start: Floats, tick: Callable[[], None]) -> Floats:
        """Return the peak above `start`, or `start` itself if the climb went wrong."""
        # Imported late, since it takes longer than most solves.
        from scipy.optimize import LinearConstraint, minimize

        floor = self.height(start)[0]
        rise = max(float(np.ptp(own.leader)) for own in self.types) or 1.0
        # The value turns within a few temperatures, so the first steps must be that short.
        steepest = max(float(np.ptp(own.follower)) for own in self.types)
        stride = (self.temperature / max(steepest, self.temperature)) ** 0.5

        def depth(scaled: Floats) -> tuple[float, Floats]:
            tick()
            value, slopes = self.height(scaled * stride)
            return (floor - value) / rise, (slopes.mean() - slopes) * stride / rise

        rules = [LinearConstraint(np.full((1, len(start)), stride), 1, 1)]
        rules += [LinearConstraint(self.limits, 0)] if len(self.limits) else []
        found = minimize(
            depth,
            start / stride,
            jac=True,
            method="SLSQP",
            bounds=[(0, None)] * len(start),
            constraints=rules,
            options={"maxiter": _MOST_STEPS, "ftol": _LEAST_GAIN},
        )
        peak = np.maximum(found.x * stride, 0)
        peak /= peak.sum() or 1
        is_plan = peak.any() and (self.limits @ peak >= -1e-9).all()
        return peak if is_plan and self.height(peak)[0] > floor else start


def pulls(follower: Floats, leader: Floats, temperature: float) -> tuple[float, Floats, Floats]:
    """Return the noisy value, and how fast it rises with each reply's g, and with its f."""
    chances = logit_chances(follower, temperature)
    value = float(chances @ leader)
    return value, chances * (leader - value) / temperature, chances
