"""The follower's best response, found by search and without listing the replies."""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sbag_core.errors import Refusal
from sbag_core.follower.ties import TieRule, choose
from sbag_core.model.constraint import MediaSet, by_size
from sbag_core.model.numbers import Floats, Ints, Number
from sbag_core.model.payoffs import Game, missed
from sbag_core.model.tolerances import TIE
from sbag_core.search.best_sets import BestSets
from sbag_core.search.set_search import SetSearch
from sbag_core.wording import big

MOST_TIES = 500
_MOST_NODES = 400_000
_FAVOURS = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8)


class Reply(NamedTuple):
    """A reply with g and f, as shares of the market unless a Responder gave it."""

    media: MediaSet
    follower: Number
    leader: Number


class Follower:
    """Answers any strategy, given as its `reach`: P_v(x) for each column.

    `media` limits what the follower may pick from.
    """

    def __init__(
        self, game: Game, media: Ints | None = None, tick: Callable[[], None] | None = None
    ) -> None:
        self._game = game
        self._media = np.arange(len(game.p)) if media is None else media
        # g is a coverage of two columns per customer: reached by the leader, and not reached.
        chance = np.hstack([game.p_recapture[self._media], game.p[self._media]])
        self._tick = tick or self._count
        self._search = SetSearch(chance, game.follower.among(self._media), self._tick)
        self._nodes = itertools.count()

    def _count(self) -> None:
        if next(self._nodes) > _MOST_NODES:
            raise Refusal(
                f"The follower has {big(self._game.follower.count())} replies, and too many of "
                "them are close to find the best. Lower the follower's budget."
            )

    def _weights(self, reach: Floats, favour: float = 0.0) -> Floats:
        """Weights for g + favour * f, up to a constant."""
        return np.concatenate(
            [(1 - favour) * self._game.share * reach, self._game.share * (1 - reach)]
        )

    def _find(self, weights: Floats, found: BestSets) -> list[tuple[MediaSet, float]]:
        media = self._media.tolist()
        best = self._search.search(weights, found)
        return [(tuple(media[index] for index in chosen), value) for chosen, value in best]

    def payoffs(self, reach: Floats, reply: MediaSet) -> Reply:
        game = self._game
        kept = float(game.share @ (reach * missed(game.p_recapture, reply)))
        fresh = float(game.share @ ((1 - reach) * (1 - missed(game.p, reply))))
        return Reply(reply, float(game.share @ reach) - kept + fresh, kept)

    def leading(self, reach: Floats, count: int) -> list[tuple[MediaSet, float]]:
        """The `count` replies that pay the follower most, with those payoffs."""
        return self._find(self._weights(reach), BestSets(count=count))

    def ties(self, reach: Floats) -> tuple[list[MediaSet], float]:
        """Up to MOST_TIES best responses, and the least payoff that counts as one."""
        near = self._find(self._weights(reach), BestSets(count=MOST_TIES, window=2 * TIE))
        floor = max(value for _, value in near) - TIE
        return [reply for reply, value in near if value >= floor], floor

    def best(self, reach: Floats, ties: TieRule = "optimistic") -> Reply:
        tied, floor = self.ties(reach)
        if len(tied) == MOST_TIES:
            tied.append(self._extreme(reach, floor, ties) or tied[0])
        replies = [self.payoffs(reach, reply) for reply in sorted(tied, key=by_size)]
        follower = np.array([reply.follower for reply in replies])
        leader = np.array([reply.leader for reply in replies])
        return replies[int(choose(follower, leader, ties=ties))]

    def _extreme(self, reach: Floats, floor: float, ties: TieRule) -> MediaSet | None:
        """Of ties too many to list, the leader's best, or its worst.

        Search for the best g + favour * f. Among replies with equal g that is the one with the
        best f. If the winner is no best response, the favour was too large: try a smaller one.
        For the worst, the favour is negative.
        """
        sign = 1 if ties == "optimistic" else -1
        for favour in _FAVOURS:
            reply, _ = self._find(self._weights(reach, sign * favour), BestSets())[0]
            best = self.payoffs(reach, reply)
            if float(best.follower) >= floor:
                return self._tidy(reach, best, floor)
        return None

    def _tidy(self, reach: Floats, best: Reply, floor: float) -> MediaSet:
        """Drop media, or swap them for earlier ones, while neither player notices."""
        reply = best.media
        for medium in (*reversed(best.media), *best.media):
            rest = tuple(other for other in reply if other != medium)
            if len(rest) == len(reply):
                continue
            earlier = np.flatnonzero(self._game.follower.addable(rest)[:medium]).tolist()
            for option in (rest, *(tuple(sorted((*rest, other))) for other in earlier)):
                self._tick()
                trial = self.payoffs(reach, option)
                if trial.follower >= floor and abs(float(trial.leader - best.leader)) <= TIE:
                    reply = option
                    break
        return reply
