"""Both payoffs as linear functions of the customers' reach: docs/exact-solver.md, equation (1)."""

from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.market.arrays import MarketArrays, missed_by_each


class LinearPayoffs(NamedTuple):
    """For each of some replies, with P the reach of the leader's strategy:

    f = leader_slope @ P        g = follower_constant + follower_slope @ P
    """

    leader_slope: Floats
    """replies x columns: what the leader keeps of a column that it reaches."""
    follower_slope: Floats
    """replies x columns: what the follower gains, or loses, when the leader reaches a column."""
    follower_constant: Floats
    """One for each reply: what the follower gets if the leader buys nothing."""

    @classmethod
    def of(cls, game: MarketArrays, replies: Ints) -> "LinearPayoffs":
        """Return the payoffs of `replies`, which holds one padded set a row."""
        not_stolen = missed_by_each(game.p_recapture, replies)
        not_won = missed_by_each(game.p, replies)
        constant = game.share.sum() - not_won @ game.share
        # For speed, the two large arrays are turned into the slopes in place.
        follower_slope, leader_slope = not_won, not_stolen
        follower_slope -= not_stolen
        follower_slope *= game.share
        leader_slope *= game.share
        return cls(leader_slope, follower_slope, constant)

    def take(self, rows: Ints | list[int]) -> "LinearPayoffs":
        return LinearPayoffs(*(part[rows] for part in self))

    def leader(self, reach: Floats) -> Floats:
        """Return f for each reply. `reach` is (..., columns), and the result (..., replies)."""
        return np.asarray(reach @ self.leader_slope.T)

    def follower(self, reach: Floats) -> Floats:
        """Return g for each reply, in the same shapes."""
        return np.asarray(reach @ self.follower_slope.T + self.follower_constant)
