"""For speed: what the LPs of all replies share, worked out once."""

import functools

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.arrays import MarketArrays, missed
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.linear import LinearPayoffs


class SetPool:
    """The leader sets met so far."""

    def __init__(self, game: MarketArrays) -> None:
        self._chance = game.p
        self._reach = np.zeros((16, len(game.share)))
        self._places: dict[MediaSet, int] = {}
        self.sets: list[MediaSet] = []

    @property
    def reach(self) -> Floats:
        """sets x columns: P_v(S)."""
        return self._reach[: len(self.sets)]

    def add(self, chosen: MediaSet) -> int:
        """The set's place in the pool, whether or not it is new."""
        if chosen not in self._places:
            if len(self.sets) == len(self._reach):
                self._reach = np.vstack([self._reach, self._reach])
            self._reach[len(self.sets)] = 1 - missed(self._chance, chosen)
            self._places[chosen] = len(self.sets)
            self.sets.append(chosen)
        return self._places[chosen]


class PayoffCache:
    """The linear payoffs of the replies that keep coming up."""

    def __init__(self, game: MarketArrays) -> None:
        def work_out(reply: MediaSet) -> LinearPayoffs:
            return LinearPayoffs.of(game, np.array([reply], dtype=np.intp))

        self.of = functools.lru_cache(maxsize=64)(work_out)

    def follower_terms(self, replies: list[MediaSet]) -> tuple[Floats, Floats]:
        """The follower's slopes, replies x columns, and its constants."""
        each = [self.of(reply) for reply in replies]
        return (
            np.concatenate([payoffs.follower_slope for payoffs in each]),
            np.concatenate([payoffs.follower_constant for payoffs in each]),
        )
