"""Disjoint customers with any matroid for the leader (section 8 of the paper)."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.outer_loop import ExactSolver
from sbag_core.solvers.exact.pricing import Pricer

Independent: TypeAlias = Callable[[frozenset[str]], bool]


class _MatroidPricer(Pricer):
    """Disjoint coverage is linear in the set, and greedy maximises that on any matroid."""

    def __init__(
        self, game: MarketArrays, independent: Independent, tick: Callable[[], None]
    ) -> None:
        super().__init__(game, tick)
        self._game, self._independent = game, independent

    def guess(self, weights: Floats) -> MediaSet:
        gains = self._game.p @ weights
        chosen: MediaSet = ()
        for medium in np.argsort(-gains, kind="stable").tolist():
            if gains[medium] <= 0 or len(chosen) == self._game.leader.budget:
                break
            self._tick()
            if self._independent(frozenset(self._game.instance.names((*chosen, medium)))):
                chosen = (*chosen, medium)
        return tuple(sorted(chosen))

    def above(self, weights: Floats, floor: float, start: MediaSet, prove: bool) -> list[MediaSet]:
        best = self.guess(weights)
        return [best] if (self._game.p[list(best)] @ weights).sum() > floor else []


def solve_on_matroid(game: MarketArrays, run: MarketRun, independent: Independent) -> None:
    """Optimise over the independent-set polytope through its vertices, so the mix comes free."""
    if game.leader.capped:
        raise Refusal(
            "A matroid with caps on top is no longer a matroid. Remove leader_caps, or build "
            "the caps into the independence test."
        )
    if not independent(frozenset()):
        raise SbagError("The independence test rejects the empty set, so it is not a matroid.")
    ExactSolver(game, run, lambda game, tick: _MatroidPricer(game, independent, tick)).solve()
