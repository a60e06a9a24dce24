"""The one rule that settles ties, for floats and for fractions."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.linear import LinearPayoffs
from sbag_core.model.numbers import Flags, Floats, Ints, Number
from sbag_core.model.tolerances import TIE

TieRule: TypeAlias = Literal["optimistic", "pessimistic"]
"""Ties go to the leader, as in a strong equilibrium, or against it."""


def tied(payoffs: NDArray[Any], tolerance: Number = TIE) -> Flags:
    """Which entries, along the last axis, are the largest."""
    return np.asarray(payoffs >= payoffs.max(axis=-1, keepdims=True) - tolerance)


def choose(
    follower: NDArray[Any],
    leader: NDArray[Any],
    tolerance: Number = TIE,
    ties: TieRule = "optimistic",
) -> Ints:
    """Of the best responses, the leader's best (or worst); of those, the first.

    `follower` and `leader` are g and f, shaped (..., replies), with the replies by size and
    then file order. Fractions take a tolerance of 0.
    """
    liking = leader if ties == "optimistic" else -leader
    among_best = np.where(tied(follower, tolerance), liking, -np.inf)
    return np.asarray(tied(among_best, tolerance).argmax(axis=-1))


def leader_values(replies: LinearPayoffs, reach: Floats) -> Floats:
    """f_BR for each row of `reach`, which is strategies x columns."""
    follower = replies.follower(reach)
    if tied(follower).sum() == len(reach):
        # For speed: without ties, f is needed for one reply a row.
        slopes = replies.leader_slope[follower.argmax(axis=1)]
        return np.asarray(np.einsum("ij,ij->i", slopes, reach))
    leader = replies.leader(reach)
    return leader[np.arange(len(reach)), choose(follower, leader)]
