"""Payoffs in rational arithmetic, for markets small enough to write out."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.outcome import Chances
from sbag_core.model.payoffs import constraints_of
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label, names_of
from sbag_core.model.wording import counted
from sbag_core.solvers.follower.standings import Standings
from sbag_core.solvers.follower.ties import tied

Fractions: TypeAlias = NDArray[Any]

MOST_PAYOFFS = 25_000
MOST_TERMS = 1_500_000
MOST_CHANCES = 60_000
_MOST_BITS = 3_000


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


class Bimatrix:
    """`leader[j, i]` is f, and `follower[j, i]` is g, for `sets[i]` against `replies[j]`."""

    def __init__(
        self,
        instance: Instance,
        sets: Sequence[MediaSet] | None = None,
        replies: Sequence[MediaSet] | None = None,
    ) -> None:
        """`sets` and `replies` limit the two sides; by default each has them all."""
        leader, follower = constraints_of(instance)
        rows = leader.count() if sets is None else len(sets)
        columns = follower.count() if replies is None else len(replies)
        customers = len(instance.customers)
        if (
            rows * columns > MOST_PAYOFFS
            or rows * columns * customers > MOST_TERMS
            or (rows + 2 * columns) * customers > MOST_CHANCES
        ):
            raise Refusal(
                f"{counted(rows, 'leader set')}, {counted(columns, 'reply', 'replies')} and "
                f"{counted(customers, 'customer')} are too many to write out in fractions."
            )
        self.instance, self.chances = instance, Chances(instance, exact=True)
        self.sets = leader.listed() if sets is None else list(sets)
        self.replies = follower.listed() if replies is None else list(replies)
        sizes = self.chances.sizes
        reach = np.array([self.chances.reach(chosen) for chosen in self.sets], dtype=object).T
        steal = np.array(
            [self.chances.steal(reply) * sizes for reply in self.replies], dtype=object
        )
        fresh = np.array(
            [self.chances.reach(reply) * sizes for reply in self.replies], dtype=object
        )
        recaptured = exact_dot(steal, reach)
        self.leader = exact_dot(sizes, reach) - recaptured
        self.follower = recaptured + exact_dot(fresh, 1 - reach)

    def label(self, chosen: MediaSet) -> str:
        return label(names_of(self.instance, chosen))

    def against(self, mix: Mapping[MediaSet, Fraction]) -> tuple[Fractions, Fractions]:
        """g and f of `mix`, for every reply."""
        places = [self.sets.index(chosen) for chosen in mix]
        weights = np.array(list(mix.values()), dtype=object)
        return exact_dot(self.follower[:, places], weights), exact_dot(
            self.leader[:, places], weights
        )

    def standings(self, mix: Mapping[MediaSet, Fraction]) -> Standings:
        follower, leader = self.against(mix)
        return Standings(self.replies, follower, leader, follower.max() - follower)

    def pure_values(self) -> list[Fraction]:
        """f_BR of each set."""
        columns = zip(self.leader.T, self.follower.T, strict=True)
        return [leader[tied(follower, 0)].max() for leader, follower in columns]

    def play(self, mix: Mapping[MediaSet, Fraction]) -> Solution:
        return self.chances.outcome(mix, self.replies[self.standings(mix).best()])
