"""The replies to one strategy, side by side, in floats or in fractions.

The best response, the worst value and the margin are all read off this one table.
docs/firmness.md defines them.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Flags, Number
from sbag_core.solvers.follower.ties import TieRule


class Standings(NamedTuple):
    """The replies run by size and then file order, and each array has one entry a reply."""

    replies: Sequence[MediaSet]
    follower: NDArray[Any]
    """g"""
    leader: NDArray[Any]
    """f"""
    behind: NDArray[Any]
    """How far g is below the best. Exactly 0 for a tie: rounding is settled before this."""
    noise: Number = 0
    """Values of f this close are equal."""

    def best(self, ties: TieRule = "optimistic") -> int:
        """The place of the reply that is played."""
        if ties == "pessimistic":
            return self.worst(0)
        most = self.leader[self.behind == 0].max()
        return int(np.argmax((self.behind == 0) & (self.leader >= most - self.noise)))

    def within(self, slack: Number) -> Flags:
        """The replies that a follower with this slack may play."""
        return np.asarray((self.behind == 0) | (self.behind < slack))

    def worst(self, slack: Number) -> int:
        """Of those, the one that leaves the leader least."""
        possible = self.within(slack)
        least = self.leader[possible].min()
        return int(np.argmax(possible & (self.leader <= least + self.noise)))

    def harmful(self, place: int) -> Flags:
        """The replies that leave the leader less than the one at `place`."""
        return np.asarray(self.leader < self.leader[place] - self.noise)

    def nearest_harm(self) -> int | None:
        """The reply that sets the margin: the least far behind of those that hurt the leader."""
        harmful = self.harmful(self.best())
        if not harmful.any():
            return None
        nearest = harmful & (self.behind == self.behind[harmful].min())
        least = self.leader[nearest].min()
        return int(np.argmax(nearest & (self.leader <= least + self.noise)))
