"""A search for the replies that pay the follower most, without listing them (section 4.2)."""

import itertools
from collections.abc import Callable

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.progress import blocks
from sbag_core.model.basics.tolerances import PRECISION, TIE
from sbag_core.model.basics.wording import big
from sbag_core.model.market.arrays import MarketArrays, missed
from sbag_core.model.market.constraint import MediaSet, by_size
from sbag_core.solvers.follower.best_response import Reply, TieRule, choose
from sbag_core.solvers.search.best_sets import BestSets
from sbag_core.solvers.search.set_search import SetSearch

MOST_TIES = 500
_FEW_MEDIA = 12
_MOST_NODES = 400_000
_FAVOURS = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8)


class Follower:
    """Answers any strategy, given as its `reach`: P_v(x) for each column.

    `media` limits what the follower may pick from.
    """

    def __init__(
        self, game: MarketArrays, media: Ints | None = None, tick: Callable[[], None] | None = None
    ) -> None:
        self._game = game
        self._media = np.arange(len(game.p)) if media is None else media
        # g is a coverage of two columns per customer: reached by the leader, and not reached.
        self._tick, self._nodes = tick or self._count, itertools.count()
        chance = np.empty((len(self._media), 2 * len(game.share)))
        for rows in blocks(*chance.shape, self._tick):
            block = self._media[rows]
            np.concatenate([game.p_recapture[block], game.p[block]], axis=1, out=chance[rows])
        room = game.follower.among(self._media)
        self._search = SetSearch(chance, room, self._tick)
        self.takes_all = room.rank == len(self._media) > _FEW_MEDIA
        """Whether it can afford all of many media. More never earn less, so nothing is searched."""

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
        if self.takes_all:
            return [
                (
                    tuple(media),
                    float(weights @ (1 - missed(self._search.chance, np.arange(len(media))))),
                )
            ]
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
        if self.takes_all:
            return self.payoffs(reach, self._tidy(reach, self.payoffs(reach, tied[0]), floor))
        if len(tied) == MOST_TIES:
            tied.append(self._extreme(reach, floor, ties) or tied[0])
        return self._choose(reach, tied, ties)

    def best_of(self, reach: Floats, leading: list[tuple[MediaSet, float]]) -> Reply:
        """Return the best response, without a new search if `leading` goes past the last tie."""
        tied = [reply for reply, value in leading if value >= leading[0][1] - TIE]
        if len(tied) == len(leading):
            return self.best(reach)
        return self._choose(reach, tied, "optimistic")

    def _choose(self, reach: Floats, tied: list[MediaSet], ties: TieRule) -> Reply:
        replies = [self.payoffs(reach, reply) for reply in sorted(tied, key=by_size)]
        if len(replies) == 1:
            return replies[0]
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
        game, reply = self._game, set(best.media)
        reached, unreached = game.share * reach, game.share * (1 - reach)
        not_stolen, not_won = (
            _Product(chance, best.media) for chance in (game.p_recapture, game.p)
        )
        for medium in (*reversed(best.media), *best.media):
            if medium not in reply:
                continue
            self._tick()
            reply.remove(medium)
            kept, free = reached * not_stolen.drop(medium), unreached * not_won.drop(medium)
            earlier = np.flatnonzero(game.follower.addable(list(reply))[:medium])
            # The first option takes nothing in the medium's place.
            leader = kept.sum() - np.append(0, game.p_recapture[earlier] @ kept)
            follower = game.share.sum() - leader - free.sum() + np.append(0, game.p[earlier] @ free)
            noise = TIE * float(best.leader) + 4 * PRECISION * kept.sum()
            unnoticed = (follower >= floor) & (np.abs(leader - float(best.leader)) <= noise)
            if not unnoticed[0]:
                stand_in = int(earlier[unnoticed.argmax() - 1]) if unnoticed.any() else medium
                reply.add(stand_in)
                not_stolen.add(stand_in)
                not_won.add(stand_in)
        return tuple(sorted(reply))


class _Product:
    """For speed: what a set misses in each column, kept as media come and go."""

    def __init__(self, chance: Floats, chosen: MediaSet) -> None:
        self._chance = chance
        # A factor of 0 cannot be divided out again, so those are counted apart.
        self._logs, self._zeros = np.zeros((2, chance.shape[1]))
        for medium in chosen:
            self.add(medium)

    def add(self, medium: int, times: int = 1) -> None:
        is_certain = self._chance[medium] == 1
        self._zeros += times * is_certain
        self._logs += times * np.log1p(-np.where(is_certain, 0, self._chance[medium]))

    def drop(self, medium: int) -> Floats:
        self.add(medium, -1)
        return np.where(self._zeros > 0, 0, np.exp(self._logs))
