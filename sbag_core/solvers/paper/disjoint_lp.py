"""The reduced LP for customers who each see at most one medium (section 6.2, LP 7)."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.tolerances import LP_SCALE, ROUNDING
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.market.arrays import MarketArrays, Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.per_reply import best_reply, prefer
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.exact.matroid import Independent, solve_on_matroid
from sbag_core.solvers.follower.dominance import contenders, list_replies
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError, Optimum
from sbag_core.solvers.paper.disjoint_bounds import Media, reply_bounds
from sbag_core.solvers.paper.recovery import recover

MOST_REPLIES = 200_000
_FEW_REPLIES = 30


def overlap(game: MarketArrays) -> str | None:
    """Why the customers are not disjoint, if they are not."""
    instance, table = game.instance, game.instance.table
    shared = np.flatnonzero(np.bincount(table.customer) > 1)
    if not len(shared):
        return None
    first, second = game.names(tuple(table.medium[table.customer == shared[0]][:2]))
    return (
        f"it needs customers with one medium each, and {quote(instance.customers[shared[0]].name)} "
        f"has both {quote(first)} and {quote(second)}"
    )


def obstacle(game: MarketArrays) -> str | None:
    replies = game.follower.count(maximal=True)
    return overlap(game) or (
        f"it needs {counted(replies, 'LP')}" if replies > MOST_REPLIES else None
    )


class _Reduced:
    """The LPs over r, the media's probabilities."""

    def __init__(self, game: MarketArrays, run: Run, media: Ints) -> None:
        self.game, self.media = game, media
        self.reach, self.stolen, self.follower_slope = Media.of(game)
        self.program = LinearProgram(run.deadline)

    def gains(self, replies: Ints) -> Floats:
        """replies x media: what the leader keeps for each unit of a medium's probability."""
        gains = np.tile(self.reach, (len(replies), 1))
        gains[np.arange(len(replies))[:, None], replies] -= self.stolen[replies]
        return gains

    def solve(self, reply: Ints, level: float | None = None) -> Optimum | None:
        """Maximise f or, with f held at `level`, the reply's least lead: the last column.

        The follower's payoff adds up over media, so a full reply is best as soon as no
        single swap improves it. The paper's LP has a row for every other reply instead.
        """
        count, constraint, program = len(self.reach), self.game.leader, self.program
        gains = LP_SCALE * self.gains(reply[None])[0]
        outside = np.isin(np.arange(count), self.media)
        outside[reply] = False
        swaps = [
            (medium, other)
            for medium in reply.tolist()
            for other in np.flatnonzero(
                outside & self.game.follower.addable(reply[reply != medium].tolist())
            ).tolist()
        ]
        ours, theirs = np.array(swaps, dtype=np.intp).reshape(-1, 2).T
        rows = np.zeros((len(swaps), count + 1))
        rows[np.arange(len(swaps)), ours] = LP_SCALE * self.follower_slope[ours]
        rows[np.arange(len(swaps)), theirs] = -LP_SCALE * self.follower_slope[theirs]
        behind = LP_SCALE * (self.reach[theirs] - self.reach[ours])
        moves = (np.abs(rows).sum(axis=1) + np.abs(behind)) > LP_SCALE * ROUNDING
        rows[:, -1] = -1
        program.clear()
        program.add_columns(gains if level is None else 0 * gains, 0, 1)
        program.add_columns(np.ones(1), 0, 0 if level is None else LP_SCALE)
        groups = constraint.group == np.arange(1, len(constraint.caps))[:, None]
        limits = np.append(constraint.budget, constraint.caps[1:])
        program.add_rows(np.vstack([np.ones(count), groups]), -math.inf, limits)
        program.add_rows(rows[moves], behind[moves])
        if level is not None:
            program.add_rows(gains[None], LP_SCALE * level)
        return program.solve()


def solve(
    game: MarketArrays, run: Run, independent: Independent | None = None, skip: bool = False
) -> None:
    """For each reply, optimise over r with 0 <= r <= 1 and sum r <= budget; then recover a mix.

    Exact. With `skip`, replies that bounds rule out get no LP.
    """
    if independent:
        run.method = replay.EXACT
        solve_on_matroid(game, run, independent)
        return
    media = contenders(game) if skip else np.arange(len(game.p))
    reduced, replies = _Reduced(game, run, media), list_replies(game, media)
    blocks = []
    for block in np.array_split(replies, len(replies) * len(game.p) // 1_000_000 + 1):
        blocks.append(game.leader.best_sum(reduced.gains(block)))
        run.tick()
    bounds = np.concatenate(blocks)
    if skip and len(replies) > _FEW_REPLIES:
        bounds = np.minimum(bounds, reply_bounds(game, replies, run.tick))

    def induce(index: int) -> tuple[float, Callable[[], Mix]] | None:
        best = reduced.solve(replies[index])
        return (
            (best.value / LP_SCALE, lambda: recover(best.point[:-1], game.leader)) if best else None
        )

    labels: list[MediaSet] = [tuple(row) for row in replies.tolist()]
    winner = best_reply(run, labels, bounds, induce, skip)
    if winner is not None:
        with suppress(LinearProgramError):
            if widest := reduced.solve(replies[winner], run.value):
                prefer(run, recover(widest.point[:-1], game.leader))
    replay.recovery(run)
