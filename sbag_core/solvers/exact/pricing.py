"""Where the master LP gets new leader sets from: docs/exact-solver.md, equation (6)."""

from collections.abc import Callable

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.search.best_sets import BestSets
from sbag_core.solvers.search.greedy import greedy_set, local_search
from sbag_core.solvers.search.set_search import SetSearch

_NEW_SETS = 6


class Pricer:
    """For a budget with caps. `weights` has one entry for each column, of either sign."""

    def __init__(self, game: MarketArrays, tick: Callable[[], None]) -> None:
        self._chance, self._constraint, self._tick = game.p, game.leader, tick
        self.search = SetSearch(game.p, game.leader, tick)
        self.bounds = self.search.bounds

    def guess(self, weights: Floats) -> MediaSet:
        """Return a set with a high weights @ P(S), found quickly."""
        return greedy_set(self._chance, self._constraint, weights, lambda *_: self._tick())

    def above(self, weights: Floats, floor: float, start: MediaSet, prove: bool) -> list[MediaSet]:
        """Return sets with weights @ P(S) > floor. With `prove`, none means that there are none."""
        # For speed: where the full search is long, it is kept for when local search fails.
        if self.search.bounds_are_weak or not prove:
            start, value = local_search(self._chance, self._constraint, weights, start, self._tick)
            if value > floor:
                return [start]
        if not prove:
            return []
        found = self.search.search(weights, BestSets(floor, _NEW_SETS, window=0), start)
        return [chosen for chosen, _ in found]
