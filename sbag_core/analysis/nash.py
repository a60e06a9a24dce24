"""The leader's best and worst Nash equilibrium of the simultaneous game, in fractions.

In an equilibrium each pure strategy is either unplayed or a best response. Once that is settled for
some of them, each player's mix is an LP of its own, and the follower's gives the leader's value. So
branch on a strategy that is played and is not best, the most promising case first. That needs no
assumption of non-degeneracy.
"""

import heapq
import itertools
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Flags, Ints
from sbag_core.model.basics.progress import Cancel, after
from sbag_core.model.basics.wording import big
from sbag_core.model.game import Game
from sbag_core.model.games.table import TableGame
from sbag_core.model.payoff_table import Fractions, PayoffTable, whole
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.rational.simplex import ExactOptimum, maximise
from sbag_core.solvers.referees import referee_of

MOST_STRATEGIES = 60
_SECONDS = 20.0


class Nash(NamedTuple):
    leader_value: Fraction
    leader: ExactMix
    follower: ExactMix


class _Mixes(NamedTuple):
    """One player's mixes that fit a case, and the best of them."""

    gains: Fractions
    payoffs: Fractions
    """The other player's, shaped its strategies x this player's."""
    conditions: Fractions
    best: ExactOptimum | None = None
    answer: int | None = None
    """A strategy of the other player's that is a best response to all these mixes."""

    def with_rows(self, rows: Fractions) -> "_Mixes":
        conditions = np.vstack([self.conditions, rows])
        start = self.best.basis if self.best else None
        best = maximise(self.gains[None], conditions, start=start)
        return self._replace(conditions=conditions, best=best)

    def without(self, strategies: list[int]) -> "_Mixes":
        return self.with_rows(-np.eye(len(self.gains), dtype=int)[strategies].astype(object))

    def answered_by(self, strategy: int) -> "_Mixes":
        rivals = self.payoffs if self.answer is None else self.payoffs[[self.answer]]
        return self.with_rows(self.payoffs[strategy] - rivals)._replace(answer=strategy)

    def mistake(self, other: "_Mixes") -> int | None:
        """Return the other player's worst slip: a strategy that it plays, and that is not best."""
        assert self.best and other.best
        earned = self.payoffs @ whole(self.best.weights)[0]
        regrets = (earned.max() - earned) * whole(other.best.weights)[0]
        return int(regrets.argmax()) if regrets.any() else None


def check_size(game: Game) -> None:
    """Refuse a game in which the two players have too many pure strategies."""
    if (count := game.size.choices + game.size.replies) > MOST_STRATEGIES:
        raise Refusal(
            f"Nash equilibria are found for up to {MOST_STRATEGIES} pure strategies in all; this "
            f"game has {big(count)}."
        )


def nash_values(game: Game, cancel: Cancel = lambda: False) -> tuple[Fraction, Fraction]:
    """Return the least and the most that the leader gets in an equilibrium."""
    check_size(game)
    table = referee_of(game).table()
    worst, best = (extreme_nash(table, own, cancel).leader_value for own in (False, True))
    return worst, best


def _undominated(f: Fractions, g: Fractions) -> tuple[Ints, Ints]:
    """Return the rows and the replies that survive dropping those which another always beats."""

    def survivors(payoffs: Fractions) -> Flags:
        return np.asarray(~(payoffs[:, None] > payoffs).all(axis=2).any(axis=0))

    rows, replies = np.arange(f.shape[1]), np.arange(len(f))
    while True:
        cells = np.ix_(replies, rows)
        kept_rows, kept_replies = survivors(f[cells].T), survivors(g[cells])
        if kept_rows.all() and kept_replies.all():
            return rows, replies
        rows, replies = rows[kept_rows], replies[kept_replies]


def extreme_nash(table: PayoffTable, best: bool, cancel: Cancel = lambda: False) -> Nash:
    linear, is_late = LinearGame(TableGame.of(table)), after(_SECONDS)
    rows, replies = _undominated(linear.leader[0], linear.follower[0])
    f, g = (own[0][np.ix_(replies, rows)] for own in (linear.leader, linear.follower))
    sign, order = 1 if best else -1, itertools.count()
    cases: list[tuple[Fraction, int, _Mixes, _Mixes]] = []

    def add(leader: _Mixes, follower: _Mixes) -> None:
        if leader.best and follower.best:
            # Of equally good cases the newest is first, since it is nearest to an equilibrium.
            heapq.heappush(cases, (-follower.best.value, -next(order), leader, follower))

    # One case for each row that could be the first which the leader plays.
    for row in reversed(range(len(rows))):
        leader = _Mixes(0 * g[0], g, g[:0]).without(list(range(row)))
        add(leader, _Mixes(sign * f[:, row], f.T, f.T[:0]).answered_by(row))
    while not (cancel() or is_late()):
        priority, _, leader, follower = heapq.heappop(cases)
        if (reply := leader.mistake(follower)) is not None:
            add(leader, follower.without([reply]))
            add(leader.answered_by(reply), follower)
        elif (slip := follower.mistake(leader)) is not None:
            add(leader.without([slip]), follower)
            add(leader, follower.answered_by(slip))
        else:
            assert leader.best and follower.best
            x, y = leader.best.weights, follower.best.weights
            return Nash(
                linear.payoff(-sign * priority),
                {table.choices[row]: w for row, w in zip(rows, x, strict=True) if w},
                {table.replies[reply]: w for reply, w in zip(replies, y, strict=True) if w},
            )
    raise Refusal("The search for Nash equilibria took too long, and was given up.")
