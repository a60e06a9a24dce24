"""The running result of a search over sets."""

import math
from collections.abc import Callable

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import PRECISION
from sbag_core.model.market.constraint import MediaSet


class BestSets:
    """Keeps the `count` best sets worth more than `floor`.

    The floor rises as sets come in. With a `window`, the search need not look further than
    that below the best set. A window of 0 asks for the best set alone, but keeps any runners-up
    that the search meets on its way.
    """

    def __init__(self, floor: float = -math.inf, count: int = 1, window: float = math.inf) -> None:
        self.floor, self.count, self.window = floor, count, window
        self._values: dict[MediaSet, float] = {}

    def offer(self, values: Floats, set_at: Callable[[int], MediaSet]) -> None:
        """Keep the best of these sets. `set_at(index)` gives the one worth `values[index]`."""
        top = float(values.max(initial=-math.inf))
        if top <= self.floor:
            return
        good = np.flatnonzero(values > max(self.floor, top - (self.window or math.inf)))
        if len(good) > self.count:
            good = good[np.argsort(-values[good], kind="stable")[: self.count]]
        for index in good.tolist():
            self._values[tuple(sorted(set_at(index)))] = float(values[index])
        self.floor = max(self.floor, top - self.window + PRECISION)
        if len(self._values) >= self.count:
            best = self.ranked()
            self._values = dict(best)
            self.floor = max(self.floor, best[-1][1] + PRECISION)

    def offer_one(self, value: float, chosen: MediaSet) -> None:
        if value > self.floor:
            self.offer(np.array([value]), lambda _: chosen)

    def ranked(self) -> list[tuple[MediaSet, float]]:
        return sorted(self._values.items(), key=lambda item: -item[1])[: self.count]
