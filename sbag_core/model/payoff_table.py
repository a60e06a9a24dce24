"""A two-player game as two tables of exact payoffs. It knows nothing of media or customers."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.strategy import Choice

Fractions: TypeAlias = NDArray[Any]
"""An array of exact numbers: Fractions, or Python's whole numbers."""
MOST_PAYOFF_BITS = 3_000
"""In the common denominator of a game's payoffs."""
TOO_LONG = "The fractions here run to more than a thousand digits."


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


def as_array(rows: Sequence[Sequence[Fraction]]) -> Fractions:
    """Return rows of fractions as an array. numpy's own way asks each if it is a sequence."""
    flat = np.fromiter(itertools.chain.from_iterable(rows), dtype=object)
    return flat.reshape(len(rows), -1)


def whole(array: Fractions, most_bits: float = math.inf) -> tuple[Fractions, int]:
    """Return the numerators over one common denominator, and that denominator."""
    scale = 1
    for denominator in {number.denominator for number in array.flat}:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() > most_bits:
            raise Refusal(TOO_LONG)
    scaled = [number.numerator * (scale // number.denominator) for number in array.flat]
    return np.array(scaled, dtype=object).reshape(array.shape), scale


def exact_dot(left: Fractions, right: Fractions, most_bits: float = math.inf) -> Fractions:
    """Return a matrix product. Over common denominators it is many times faster."""
    (first, first_scale), (second, second_scale) = whole(left, most_bits), whole(right, most_bits)
    scale = first_scale * second_scale
    if scale.bit_length() > most_bits:
        raise Refusal(TOO_LONG)
    product = np.asarray(np.dot(first, second), dtype=object)
    return np.array([Fraction(n, scale) for n in product.flat], dtype=object).reshape(product.shape)
