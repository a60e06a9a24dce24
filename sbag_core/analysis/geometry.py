"""Where on a line or a triangle of mixes each reply is played.

Both payoffs are linear in the weights. So a reply is a best response on a convex part of the
mixes, and the leader's value is linear on that part.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from sbag_core.model.payoff_table import Fractions
from sbag_core.model.strategy import Choice

Point: TypeAlias = tuple[Fraction, ...]
"""A weight for each of the two or three corners."""


class TypeTable(NamedTuple):
    """One type of follower. Both payoffs are shaped replies x sets."""

    name: str
    prior: Fraction
    replies: list[Choice]
    leader: Fractions
    follower: Fractions


class Region(NamedTuple):
    profile: tuple[int, ...]
    """For each type, the place of the reply that it plays here."""
    corners: list[Point]


def regions(types: Sequence[TypeTable], tie: Fraction = Fraction(0)) -> list[Region]:
    """Return the parts, of full dimension, in which no type changes its reply.

    The tables have two or three columns. Payoffs that are within `tie` everywhere count as equal.
    """
    count = types[0].leader.shape[1]
    whole = [tuple(Fraction(row == column) for column in range(count)) for row in range(count)]
    found = [Region((), whole)]
    # Each type cuts up the regions of the types before it.
    for own in types:
        parts = (
            Region((*profile, reply), _where_played(own, reply, corners, tie))
            for profile, corners in found
            for reply in range(len(own.replies))
        )
        found = [part for part in parts if part.corners]
    return found


def leader_value(types: Sequence[TypeTable], profile: Sequence[int], point: Point) -> Fraction:
    pairs = zip(types, profile, strict=True)
    return sum((own.prior * _at(own.leader[reply], point) for own, reply in pairs), Fraction(0))


def _at(payoffs: Fractions, point: Point) -> Fraction:
    return sum(
        (payoff * weight for payoff, weight in zip(payoffs, point, strict=True)), Fraction(0)
    )


def _where_played(own: TypeTable, reply: int, corners: list[Point], tie: Fraction) -> list[Point]:
    for other in range(len(own.replies)):
        lead = own.follower[reply] - own.follower[other]
        if max(abs(lead)) <= tie:
            # Between replies that always tie, the leader's payoff decides, and then their order.
            lead = own.leader[reply] - own.leader[other]
        if max(abs(lead)) > tie:
            corners = _clipped(corners, lead)
        elif other < reply:
            return []
        if len(corners) < len(lead):
            return []
    return corners


def _clipped(corners: list[Point], lead: Fractions) -> list[Point]:
    """Return the part of a convex shape where the weighted sum of `lead` is 0 or more."""
    kept = []
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        here, there = _at(lead, start), _at(lead, end)
        if here >= 0:
            kept.append(start)
        if here * there < 0:
            share = here / (here - there)
            kept.append(tuple(a + share * (b - a) for a, b in zip(start, end, strict=True)))
    # A line is walked there and back, and so meets its crossing twice.
    return list(dict.fromkeys(kept))
