"""An instance as the dense arrays that solvers work on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.tolerances import ROUNDING
from sbag_core.model.basics.wording import big
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet
from sbag_core.model.market.instance import Instance, sizes_of, total_size_of

Mix: TypeAlias = Mapping[MediaSet, float]

MOST_ARRAY_CELLS = 30_000_000


@dataclass(frozen=True, eq=False)
class MarketArrays:
    """Payoffs here are shares of `total`. Columns are merged customers (see `of`)."""

    instance: Instance
    exact_total: Fraction
    """The number of customers that a share of 1 stands for: all whom somebody can win."""
    share: Floats
    """For each column, its size over the total."""
    p: Floats
    """media x columns: the chance to win a customer who is free."""
    p_recapture: Floats
    """media x columns: the chance to steal one whom the leader has reached."""
    leader: BudgetConstraint
    follower: BudgetConstraint

    @classmethod
    def of(cls, instance: Instance) -> "MarketArrays":
        """Drop customers without edges, and merge those who see just one and the same medium.

        Such customers enter both payoffs only through the sums of size*p, size*p*p and
        size*p*p_recapture, and one stand-in customer can match all three.
        """
        table, count = instance.table, len(instance.media)
        p, recapture = table.p.floats, table.p_recapture.floats
        leader, follower = instance.constraints
        # Customers whom nobody can win must not widen the tolerances, which are shares.
        winning = (leader.addable(()) | follower.addable(()))[table.medium] & (p > 0)
        winnable = np.zeros(len(instance.customers), dtype=bool)
        winnable[table.customer[winning]] = True
        total = total_size_of(instance, winnable) or Fraction(1)
        share = sizes_of(instance, total) * winnable
        degree = np.bincount(table.customer, minlength=len(share))
        alone = degree[table.customer] == 1

        only_medium, only_p = table.medium[alone], p[alone]
        mass = share[table.customer[alone]] * only_p
        reach, repeat, stolen = (
            np.bincount(only_medium, weights, count)
            for weights in (mass, mass * only_p, mass * recapture[alone])
        )
        owners = np.flatnonzero(repeat > 0)
        shared = degree > 1
        width = int(shared.sum()) + len(owners)
        if count * width > MOST_ARRAY_CELLS:
            raise Refusal(
                f"{big(count)} media by {big(width)} customers is more than the limit of "
                f"{big(MOST_ARRAY_CELLS)} pairs. Keep fewer media, for example with --top-media."
            )
        dense = np.zeros((2, count, width))
        if shared.any():
            edges = np.flatnonzero(~alone)
            column = (np.cumsum(shared) - 1)[table.customer[edges]]
            dense[:, table.medium[edges], column] = p[edges], recapture[edges]
        reach, repeat, stolen = reach[owners], repeat[owners], stolen[owners]
        merged = np.arange(width - len(owners), width)
        dense[:, owners, merged] = np.minimum(np.array([repeat, stolen]) / reach, 1.0)
        return cls(
            instance,
            total,
            np.concatenate([share[shared], reach * (reach / repeat)]),
            dense[0],
            dense[1],
            leader,
            follower,
        )

    @cached_property
    def total(self) -> float:
        return float(self.exact_total)

    def appeal(self, reach: Floats) -> Floats:
        """For each medium, what it would earn the follower on its own against `reach`."""
        return self.p_recapture @ (self.share * reach) + self.p @ (self.share * (1 - reach))

    def reach(self, mix: Mix) -> Floats:
        """P_v(x) for every column."""
        reach = np.zeros(len(self.share))
        for chosen, weight in mix.items():
            reach += weight * (1 - missed(self.p, chosen))
        return reach


def padded(game: MarketArrays, sets: Sequence[MediaSet]) -> Ints:
    """Return the sets as an array, one a row. Short rows are filled with the number of media."""
    rows = np.full((len(sets), max(map(len, sets), default=0)), len(game.p), dtype=np.intp)
    for row, chosen in zip(rows, sets, strict=True):
        row[: len(chosen)] = chosen
    return rows


def missed(chance: Floats, chosen: MediaSet | list[int] | Ints) -> Floats:
    """Per column, the probability that every chosen medium fails."""
    return np.asarray((1 - chance[list(chosen)]).prod(axis=0))


def missed_by_each(chance: Floats, sets: Ints) -> Floats:
    """`missed` for each row of padded `sets`: sets x columns."""
    if not sets.size or not len(chance):
        return np.ones((len(sets), chance.shape[1]))

    def fails(media: Ints) -> Floats:
        rows = chance.take(media, axis=0, mode="clip")
        rows[media == len(chance)] = 0
        return np.subtract(1, rows, out=rows)

    product = fails(sets[:, 0])
    for place in range(1, sets.shape[1]):
        product *= fails(sets[:, place])
    return product


def first_best(values: Floats) -> int:
    """The first index of the maximum, so that file order and not rounding settles a draw."""
    return int(np.argmax(values >= values.max() - ROUNDING))
