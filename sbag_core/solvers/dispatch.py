"""The strong Stackelberg equilibrium, by the fastest exact method that fits."""

import math

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.tolerances import PROVED
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.matroid import Independent
from sbag_core.solvers.exact.outer_loop import ExactSolver
from sbag_core.solvers.follower.dominance import count_replies
from sbag_core.solvers.paper import disjoint_lp

MOST_REPLIES = 2_000_000


def obstacle(game: MarketArrays) -> str | None:
    if game.follower.count() <= MOST_REPLIES or (replies := count_replies(game)) <= MOST_REPLIES:
        return None
    return f"it would have to bound {counted(replies, 'reply', 'replies')}"


def solve(game: MarketArrays, run: MarketRun, independent: Independent | None = None) -> None:
    """max f_BR(x) over all mixes, without listing the leader's sets. Not in the paper.

    Anytime: `run.bound` is a proved upper bound throughout.
    """
    overlap = disjoint_lp.overlap(game)
    if independent and overlap:
        raise Refusal(f"A matroid cannot be used here: {overlap}.")
    if independent:
        disjoint_lp.solve(game, run, independent)
        return
    if not overlap and count_replies(game) <= disjoint_lp.MOST_REPLIES:
        run.method = replay.EXACT_DISJOINT
        disjoint_lp.solve(game, run, skip=True)
        if run.bound <= run.value + PROVED:
            return
        # An LP failed. Start again with the general method, which needs none of them to be right.
        run.value, run.method = -math.inf, replay.EXACT
    ExactSolver(game, run).solve()
