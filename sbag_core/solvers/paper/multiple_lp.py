"""One LP per follower reply, over all leader sets (section 6.1 of the paper, LP 4)."""

from contextlib import suppress
from functools import partial

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import IMPROVEMENT, PRECISION
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MOST_ARRAY_CELLS, MarketArrays, missed_by_each
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.per_reply import Induced, best_reply, from_highs, prefer, value_in
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.lp.mixes import as_mix, best_inducing, distinct, widest_lead
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError

MOST_ENTRIES = 2_000_000


def obstacle(game: MarketArrays) -> str | None:
    sets, replies = game.leader.count(), game.follower.count()
    if sets * replies > MOST_ENTRIES or (sets + 2 * replies) * len(game.share) > MOST_ARRAY_CELLS:
        return f"it needs {counted(replies, 'LP')}, each over {counted(sets, 'leader set')}"
    return None


def solve(game: MarketArrays, run: MarketRun) -> None:
    """For each reply y: max f(x, y) such that g(x, y) >= g(x, y') for all y'. The best wins.

    Exact. Unlike the paper it then picks, among that reply's optima, the one that keeps the
    follower farthest from switching.
    """
    leader_sets, reply_sets = game.leader.sets(), game.follower.sets()
    sets = [game.leader.unpad(row) for row in leader_sets]
    reach = 1 - missed_by_each(game.p, leader_sets)
    replies = LinearPayoffs.of(game, reply_sets)
    leader, follower = (
        replies.leader_slope @ reach.T,
        replies.follower_slope @ reach.T + replies.follower_constant[:, None],
    )
    program = LinearProgram(run.deadline, run.tick)

    def induce(index: int) -> Induced:
        leads = follower[index] - follower
        if (leads.max(axis=1) < -IMPROVEMENT).any():
            return Induced()
        # A competing reply that never gets ahead cannot bind.
        leads = leads[leads.min(axis=1) < 0]

        def most(share: float, multipliers: Floats) -> float:
            totals = share * leader[index] + multipliers[1:] @ (leads + PRECISION)
            return float(totals.max())

        best = best_inducing(program, leader[index], leads)
        return from_highs(program, best, most, partial(as_mix, sets))

    labels = [game.follower.unpad(row) for row in reply_sets]
    winner = best_reply(run, labels, leader.max(axis=1), induce, value_in(run))
    if winner is not None:
        with suppress(LinearProgramError):
            leads = distinct(follower[winner] - follower)
            if widest := widest_lead(program, leads, leader[winner] - run.value):
                prefer(run, as_mix(sets, widest.point))
    replay.best_program(run)
