"""The follower's best response (section 3 of the paper), in floats or in fractions.

1. A best response is a reply with the largest g, the follower's payoff.
2. Of several, the one with the largest f, the leader's payoff, is played (the smallest, if ties
   are pessimistic).
3. Of several of those, the first is played. Replies come smallest set first, then in file order.

This file is the whole rule. The others in this folder only find the replies to apply it to, where
they are too many to list, and settle the calls that are too close for floats.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.numbers import Flags, Floats, Ints, Number
from sbag_core.model.basics.tolerances import TIE
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.strategy import Choice

TieRule: TypeAlias = Literal["optimistic", "pessimistic"]
"""Ties go to the leader, as in a strong equilibrium, or against it."""


class Reply(NamedTuple):
    """A reply with its g and its f."""

    media: Choice
    follower: Number
    leader: Number


def tied(payoffs: NDArray[Any], tolerance: Number = TIE) -> Flags:
    """Return which entries are the largest along the last axis, to within `tolerance`."""
    return np.asarray(payoffs >= payoffs.max(axis=-1, keepdims=True) - tolerance)


def _first_largest(values: NDArray[Any], among: Flags, tolerance: Number) -> Ints:
    """Return the place of the first largest value, of those that `among` marks."""
    return np.asarray(tied(np.where(among, values, -np.inf), tolerance).argmax(axis=-1))


def choose(
    follower: NDArray[Any],
    leader: NDArray[Any],
    tolerance: Number = TIE,
    ties: TieRule = "optimistic",
) -> Ints:
    """Return the place of the reply that is played.

    `follower` and `leader` are g and f, shaped (..., replies). Fractions take a tolerance of 0.
    """
    best_responses = tied(follower, tolerance)
    return _first_largest(leader if ties == "optimistic" else -leader, best_responses, tolerance)


class ReplyPayoffs(NamedTuple):
    """What each reply to one strategy pays. Every array has one entry a reply.

    The best response, the worst value and the margin are all read off this; see docs/firmness.md.
    """

    replies: Sequence[Choice]
    follower: NDArray[Any]
    """g"""
    leader: NDArray[Any]
    """f"""
    behind: NDArray[Any]
    """How far g is below the best. Exactly 0 for a tie: rounding is settled before this."""
    noise: Number = 0
    """The most that rounding can have moved a payoff. Values of f this close are equal."""

    def best(self, ties: TieRule = "optimistic") -> int:
        """Return the place of the reply that is played."""
        if ties == "pessimistic":
            return self.worst(0)
        return int(_first_largest(self.leader, self.behind == 0, self.noise))

    def worst(self, slack: Number) -> int:
        """Return the place of the leader's worst reply, of those less than `slack` behind."""
        possible = (self.behind == 0) | (self.behind < slack)
        return int(_first_largest(-self.leader, possible, self.noise))

    def harmful(self, place: int) -> Flags:
        """Return which replies leave the leader less than the one at `place`."""
        return np.asarray(self.leader < self.leader[place] - self.noise)

    def nearest_harm(self) -> int | None:
        """Return the place of the reply that sets the margin: the least far behind that hurts."""
        harmful = self.harmful(self.best())
        if not harmful.any():
            return None
        nearest = harmful & (self.behind == self.behind[harmful].min())
        return int(_first_largest(-self.leader, nearest, self.noise))


def reply_payoffs(table: PayoffTable, mix: Mapping[Choice, Fraction]) -> ReplyPayoffs:
    """Return what every reply in `table` pays against `mix`, exactly."""
    follower, leader = table.against(mix)
    return ReplyPayoffs(table.replies, follower, leader, follower.max() - follower)


def best_response(table: PayoffTable, mix: Mapping[Choice, Fraction]) -> Reply:
    """Return the reply that is played against `mix`."""
    follower, leader = table.against(mix)
    place = int(choose(follower, leader, tolerance=0))
    return Reply(table.replies[place], follower[place], leader[place])


def pure_values(table: PayoffTable) -> list[Fraction]:
    """Return f_BR, the leader's payoff after the best response, for each of its choices."""
    played = choose(table.follower.T, table.leader.T, tolerance=0)
    return [table.leader[reply, choice] for choice, reply in enumerate(played)]


def leader_values(replies: LinearPayoffs, reach: Floats) -> Floats:
    """Return f_BR in floats for each row of `reach`, a strategy's P_v(x) for each customer."""
    follower = replies.follower(reach)
    if tied(follower).sum() == len(reach):
        # For speed: without ties, f is needed for one reply a row.
        slopes = replies.leader_slope[follower.argmax(axis=1)]
        return np.asarray(np.einsum("ij,ij->i", slopes, reach))
    leader = replies.leader(reach)
    return leader[np.arange(len(reach)), choose(follower, leader)]
