"""The follower's best response, and the one rule that settles ties."""

import itertools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbag_core.errors import Refusal
from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Flags, Floats, Ints
from sbag_core.model.payoffs import Game, missed, missed_by_each
from sbag_core.search.best_sets import BestSets
from sbag_core.search.set_search import SetSearch
from sbag_core.wording import big

TIE = 1e-9
"""Follower payoffs tie when they differ by at most this share of the market's total size."""
_MOST_TIES = 500
_MOST_NODES = 400_000


def tied(follower: NDArray[Any], tolerance: float = TIE) -> Flags:
    """Which replies, along the last axis, are best responses."""
    return np.asarray(follower >= follower.max(axis=-1, keepdims=True) - tolerance)


def choose(follower: NDArray[Any], leader: NDArray[Any], tolerance: float = TIE) -> Ints:
    """The tie rule: of the best responses, the leader's best; of those, the first.

    Replies run along the last axis, by size and then file order. Payoffs are shares of the
    total size, or Fractions with a tolerance of 0.
    """
    return np.asarray(tied(np.where(tied(follower, tolerance), leader, -1), tolerance).argmax(-1))


class LinearPayoffs(NamedTuple):
    """Payoffs as linear functions of the reach P: f = keep @ P and g = base + swing @ P."""

    keep: Floats
    swing: Floats
    base: Floats

    @classmethod
    def of(cls, game: Game, sets: Ints) -> "LinearPayoffs":
        keep, swing = missed_by_each(game.p_recapture, sets), missed_by_each(game.p, sets)
        base = game.share.sum() - swing @ game.share
        swing -= keep
        swing *= game.share
        keep *= game.share
        return cls(keep, swing, base)

    def leader_values(self, reach: Floats) -> Floats:
        """f_BR for each row of `reach`."""
        follower = reach @ self.swing.T + self.base
        if tied(follower).sum() == len(reach):
            return np.asarray(np.einsum("ij,ij->i", self.keep[follower.argmax(axis=1)], reach))
        leader = reach @ self.keep.T
        return leader[np.arange(len(reach)), choose(follower, leader)]


class Reply(NamedTuple):
    media: MediaSet
    follower: float
    leader: float


class Follower:
    """Answers strategies without listing the replies. `media` limits what it may pick from."""

    def __init__(
        self, game: Game, media: Ints | None = None, tick: Callable[[], None] | None = None
    ) -> None:
        self._game = game
        self._media = np.arange(len(game.p)) if media is None else media
        # g is a coverage of two columns per customer: reached by the leader, and not reached.
        chance = np.hstack([game.p_recapture[self._media], game.p[self._media]])
        self._search = SetSearch(chance, game.follower.among(self._media), tick or self._count)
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

    def _ties(self, reach: Floats) -> tuple[list[MediaSet], float]:
        """Up to _MOST_TIES best responses, and the least payoff that counts as one."""
        near = self._find(self._weights(reach), BestSets(count=_MOST_TIES, window=2 * TIE))
        floor = near[0][1] - TIE
        return [reply for reply, value in near if value >= floor], floor

    def pessimistic(self, reach: Floats) -> Reply:
        """The best response that leaves the leader least."""
        ties, _ = self._ties(reach)
        if len(ties) == _MOST_TIES:
            raise Refusal(f"{_MOST_TIES} replies or more tie, too many to go through.")
        return min((self.payoffs(reach, reply) for reply in ties), key=lambda reply: reply.leader)

    def best(self, reach: Floats) -> Reply:
        ties, floor = self._ties(reach)
        if len(ties) == _MOST_TIES:
            ties.append(self._optimistic(reach, floor) or ties[0])
        replies = [self.payoffs(reach, reply) for reply in sorted(ties, key=lambda y: (len(y), y))]
        payoffs = np.array([reply[1:] for reply in replies])
        return replies[int(choose(payoffs[:, 0], payoffs[:, 1]))]

    def _optimistic(self, reach: Floats, floor: float) -> MediaSet | None:
        """Of ties too many to list, the leader's best: found by tilting g a little towards f."""
        for favour in (1e-4, 1e-5, 1e-6, 1e-7, 1e-8):
            best = self.payoffs(reach, self._find(self._weights(reach, favour), BestSets())[0][0])
            if best.follower >= floor:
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
                trial = self.payoffs(reach, option)
                if trial.follower >= floor and trial.leader >= best.leader - TIE:
                    reply = option
                    break
        return reply
