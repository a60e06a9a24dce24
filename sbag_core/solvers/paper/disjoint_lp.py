"""The reduced LP for customers who each see at most one medium (section 6.2, LP 7)."""

import math
from contextlib import suppress
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.tolerances import LP_SCALE, PRECISION, ROUNDING
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.comb import sets_with_odds
from sbag_core.model.market.arrays import MarketArrays, Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.per_reply import Induced, best_reply, from_highs, prefer, value_in
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.matroid import Independent, solve_on_matroid
from sbag_core.solvers.follower.dominance import contenders, list_replies
from sbag_core.solvers.lp.mixes import as_mix
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError, Optimum
from sbag_core.solvers.paper.disjoint_bounds import Media, reply_bounds

MOST_REPLIES = 200_000
_FEW_REPLIES = 30


def overlap(game: MarketArrays) -> str | None:
    """Why the customers are not disjoint, if they are not."""
    instance, table = game.instance, game.instance.table
    shared = np.flatnonzero(np.bincount(table.customer) > 1)
    if not len(shared):
        return None
    first, second = instance.names(table.medium[table.customer == shared[0]][:2])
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

    def __init__(self, game: MarketArrays, run: MarketRun, media: Ints) -> None:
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
        self._swaps = rows[moves, :-1] / LP_SCALE, behind[moves] / LP_SCALE
        if level is not None:
            program.add_rows(gains[None], LP_SCALE * level)
        return program.solve()

    def induce(self, reply: Ints) -> Induced:
        best, (slopes, behind) = self.solve(reply), self._swaps

        def most(share: float, multipliers: Floats) -> float:
            own = multipliers[len(multipliers) - len(behind) :]
            gains = share * self.gains(reply[None])[0] + own @ slopes
            return float(self.game.leader.best_sum(gains) - own @ (behind - PRECISION))

        return from_highs(self.program, best, most, self.mix_of)

    def mix_of(self, point: Floats) -> Mix:
        """Return a mix of allowed sets in which each medium has its probability (Lemma 6.4)."""
        # Category by category, so that every cap holds as the budget does.
        rule = self.game.leader
        order = np.argsort(rule.group, kind="stable")
        order = order[point[order] > 0]
        weights: dict[MediaSet, float] = {}
        for places, weight in sets_with_odds(list(map(Fraction, point[order].clip(0, 1)))).items():
            chosen = tuple(sorted(order[list(places)].tolist()))
            # Rounding can leave a sliver on a set with one medium too many.
            if rule.allows(chosen):
                weights[chosen] = float(weight)
        return as_mix(list(weights), np.array(list(weights.values())))


def solve(
    game: MarketArrays, run: MarketRun, independent: Independent | None = None, skip: bool = False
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

    labels: list[MediaSet] = [tuple(row) for row in replies.tolist()]
    winner = best_reply(
        run, labels, bounds, lambda place: reduced.induce(replies[place]), value_in(run), skip
    )
    if winner is not None:
        with suppress(LinearProgramError):
            if widest := reduced.solve(replies[winner], run.value):
                prefer(run, reduced.mix_of(widest.point))
    replay.recovery(run)
