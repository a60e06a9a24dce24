"""Where the exact solver gets new leader sets from."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Floats
from sbag_core.model.payoffs import ROUNDING, Game, missed
from sbag_core.search.best_sets import BestSets
from sbag_core.search.bounds import CoverageBounds
from sbag_core.search.set_search import SetSearch, greedy_set

_NEW_SETS = 6


class Pricer(Protocol):
    ceilings: CoverageBounds

    def guess(self, weights: Floats) -> MediaSet:
        """A set with a high weights @ P(S), found quickly."""

    def above(self, weights: Floats, floor: float, start: MediaSet, prove: bool) -> list[MediaSet]:
        """Sets with weights @ P(S) > floor. With `prove`, an empty list means there are none."""


class BudgetPricer:
    """For a budget with caps: local search first, and the exhaustive search only as a proof."""

    def __init__(self, game: Game, tick: Callable[[], None]) -> None:
        self._chance, self._rule = game.p, game.leader
        self._search = SetSearch(game.p, game.leader, tick)
        self.ceilings = self._search.ceilings

    def guess(self, weights: Floats) -> MediaSet:
        return greedy_set(self._chance, self._rule, weights)

    def above(self, weights: Floats, floor: float, start: MediaSet, prove: bool) -> list[MediaSet]:
        if self._search.bounds_are_weak or not prove:
            start, value = self._climb(weights, start)
            if value > floor or not prove:
                return [start] if value > floor else []
        found = self._search.search(weights, BestSets(floor, _NEW_SETS, window=0), start)
        return [chosen for chosen, _ in found]

    def _climb(self, weights: Floats, start: MediaSet) -> tuple[MediaSet, float]:
        """Add, drop or swap one medium while that helps."""
        chosen, total = list(start), float(weights.sum())
        while True:
            fails = 1 - self._chance[chosen]
            # Row i is what is missed without the i-th medium; the last row keeps them all.
            rest = np.ones((len(chosen) + 1, len(weights)))
            np.cumprod(fails, axis=0, out=rest[1:])
            rest[:-2] *= np.cumprod(fails[:0:-1], axis=0)[::-1]
            rest *= weights
            held = total - rest.sum(axis=1)
            gains = rest @ self._chance.T
            if self._rule.capped:
                for place in range(len(chosen)):
                    gains[place, ~self._rule.addable(chosen[:place] + chosen[place + 1 :])] = 0
            gains[:, chosen] = 0
            gains[-1, ~self._rule.addable(chosen)] = 0
            values = held + gains.max(axis=1, initial=0)
            place = int(values.argmax())
            if values[place] <= held[-1] + ROUNDING * (1 + np.abs(weights).sum()):
                best = tuple(sorted(chosen))
                return best, float(weights @ (1 - missed(self._chance, best)))
            medium = int(gains[place].argmax())
            chosen[place : place + 1] = [medium] if gains[place, medium] > 0 else []
