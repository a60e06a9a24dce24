"""Greedy: the baseline that ignores the follower (section 7 of the paper)."""

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.search.greedy import greedy_set


def solve(game: MarketArrays, run: MarketRun) -> None:
    """Add the medium that most raises sum of size_v * P_v(S), up to the budget.

    With no follower and no caps this reaches at least 1 - 1/e of the optimum; with a follower
    it promises nothing. It stops early when no medium adds reach. Draws go to file order.
    """

    def watch(chosen: list[int], gains: Floats) -> None:
        run.mix = {tuple(sorted(chosen)): 1.0}
        run.done = len(chosen) / game.leader.rank
        replay.greedy_pick(run, chosen, gains)
        run.tick()

    greedy_set(game.p, game.leader, game.share, watch)
