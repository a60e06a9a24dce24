"""Quick tests in floats, which rule out most random markets before a solver sees them."""

import itertools
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.market.constraint import MediaSet
from sbag_core.teaching.homework.exercises.exercise import LARGEST_DENOMINATOR

CLEARLY = 1e-6
"""With numbers as round as these, payoffs that differ at all differ by far more."""
_ROUND_WEIGHTS = np.array(
    sorted({Fraction(k, n) for n in range(1, LARGEST_DENOMINATOR + 1) for k in range(n + 1)}),
    dtype=float,
)


def holding(sets: Sequence[MediaSet], media: int) -> Flags:
    """Whether each set holds each medium; shape (sets, media, 1)."""
    return np.array([[[medium in chosen] for medium in range(media)] for chosen in sets])


@cache
def _pairs(count: int) -> Ints:
    return np.array(list(itertools.combinations(range(count), 2)), dtype=np.intp).reshape(-1, 2).T


@cache
def _round_mixes(count: int) -> Floats:
    """All ways to share 1 among so many sets in halves, thirds and so on; shape (count, ways)."""
    ways = [
        np.diff([0, *cuts, parts]) / parts
        for parts in range(count, LARGEST_DENOMINATOR + 1)
        for cuts in itertools.combinations(range(1, parts), count - 1)
    ]
    return np.array(ways).reshape(-1, count).T


def against_best_reply(leader: Floats, follower: Floats) -> Floats:
    """The leader's payoff, with ties going its way. The first axis is the follower's replies."""
    is_best = follower > follower.max(axis=0) - CLEARLY
    values: Floats = np.where(is_best, leader, -np.inf).max(axis=0)
    return values


class Payoffs(NamedTuple):
    """f and g, each of shape (replies, sets), and the customers whom each set reaches."""

    leader: Floats
    follower: Floats
    reached: Floats

    @classmethod
    def of(
        cls, p: Floats, p_recapture: Floats, sizes: Floats, sets: Flags, replies: Flags
    ) -> "Payoffs":
        """Return a market's payoffs. Its probabilities have shape (media, customers)."""
        reach = 1 - (1 - sets * p).prod(axis=1)
        fresh = (1 - (1 - replies * p).prod(axis=1)) * sizes
        steal = (1 - (1 - replies * p_recapture).prod(axis=1)) * sizes
        reached, stolen = reach @ sizes, steal @ reach.T
        return cls(reached - stolen, stolen + fresh @ (1 - reach).T, reached)

    def only(self, sets: slice) -> "Payoffs":
        return Payoffs(self.leader[:, sets], self.follower[:, sets], self.reached[sets])

    def pure_values(self) -> Floats:
        return against_best_reply(self.leader, self.follower)

    def best_round_mix(self) -> float:
        """The most that the leader gets from one set, or from two with round weights."""
        return self._best_of_two(_ROUND_WEIGHTS)

    def best_mix_of_two(self) -> float:
        """The most from two sets with any weights: at an end, or where two replies tie."""
        one, other = _pairs(len(self.follower))
        first, second = _pairs(len(self.reached))
        gaps = (self.follower[one] - self.follower[other]).T
        slopes = gaps[second] - gaps[first]
        ties = gaps[second] / np.where(abs(slopes) < CLEARLY, np.inf, slopes)
        return max(self._best_of_two(ties.clip(0, 1)), float(self.pure_values().max()))

    def best_round_corner(self, supports: Ints) -> float:
        """The most from round weights on any row's sets, if it ties as many replies as it has sets.

        An optimum that no other mix matches is such a corner. Otherwise the result is 0.
        """
        weights = _round_mixes(supports.shape[1])
        leader, follower = (table[:, supports] @ weights for table in (self.leader, self.follower))
        values = against_best_reply(leader, follower)
        ties = (follower > follower.max(axis=0) - CLEARLY).sum(axis=0)
        is_corner = (ties >= len(weights)) & (values > values.max(initial=0) - CLEARLY)
        return float(values[is_corner].max(initial=0))

    def _best_of_two(self, weights: Floats) -> float:
        """The most from any pair of sets, if the first gets one of `weights`, or of its row."""
        first, second = _pairs(len(self.reached))
        leader, follower = (
            table[:, first, None] * weights + table[:, second, None] * (1 - weights)
            for table in (self.leader, self.follower)
        )
        return float(against_best_reply(leader, follower).max(initial=0))
