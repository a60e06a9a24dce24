"""A two-player game as two tables of exact payoffs. It knows nothing of media or customers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.errors import Refusal

Choice: TypeAlias = tuple[int, ...]
"""A pure strategy of either player. In a market, it is a set of media."""
Fractions: TypeAlias = NDArray[Any]
_MOST_BITS = 3_000


@dataclass(frozen=True, eq=False)
class PayoffTable:
    """`leader[j, i]` is f, and `follower[j, i]` is g, for `choices[i]` against `replies[j]`."""

    choices: list[Choice]
    replies: list[Choice]
    """In the order that settles a tie between replies that are alike for both players."""
    leader: Fractions
    follower: Fractions
    choice_labels: Mapping[Choice, str]
    reply_labels: Mapping[Choice, str]

    def against(self, mix: Mapping[Choice, Fraction]) -> tuple[Fractions, Fractions]:
        """Return g and f of the leader's `mix`, each with one entry for every reply."""
        places = [self.choices.index(choice) for choice in mix]
        weights = np.array(list(mix.values()), dtype=object)
        follower = exact_dot(self.follower[:, places], weights)
        leader = exact_dot(self.leader[:, places], weights)
        return follower, leader

    def mix_of(self, weights: Fractions) -> dict[Choice, Fraction]:
        """Return the mix with one of `weights` for each choice, without those at 0."""
        return {self.choices[place]: weights[place] for place in np.flatnonzero(weights)}


def exact_dot(left: Fractions, right: Fractions) -> Fractions:
    """A matrix product over common denominators, many times faster than one in Fractions."""

    def whole(array: Fractions) -> tuple[Fractions, int]:
        scale = math.lcm(*{number.denominator for number in array.flat})
        scaled = [number.numerator * (scale // number.denominator) for number in array.flat]
        return np.array(scaled, dtype=object).reshape(array.shape), scale

    (first, first_scale), (second, second_scale) = whole(left), whole(right)
    product = np.asarray(np.dot(first, second), dtype=object)
    scale = first_scale * second_scale
    if scale.bit_length() > _MOST_BITS:
        raise Refusal("The fractions here run to more than a thousand digits.")
    return np.array([Fraction(n, scale) for n in product.flat], dtype=object).reshape(product.shape)


def from_0_to_1(payoffs: Fractions) -> Fractions:
    """Return the payoffs shifted and scaled to that range, which changes no player's choice.

    Floats are taken only after this, so that no answer depends on the payoffs' unit or sign.
    """
    least = payoffs.min()
    return np.asarray((payoffs - least) / Fraction(payoffs.max() - least or 1))
