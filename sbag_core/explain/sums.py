"""Sums written out with the numbers in, from the edge probabilities up to f and g."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.explain.document import NumberStyle, Sum
from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.strategy import ExactMix, label, names_of

MOST_CUSTOMERS = 3_000
"""Past this, a reply's totals are not written out."""
_MOST_TERMS = 24


class _Shares(NamedTuple):
    reached: Fraction
    stolen: Fraction
    fresh: Fraction

    @property
    def kept(self) -> Fraction:
        return self.reached * (1 - self.stolen)

    @property
    def won(self) -> Fraction:
        return self.reached * self.stolen + (1 - self.reached) * self.fresh


class Contest(NamedTuple):
    """The sums for one customer against one reply."""

    if_reached: Sum
    if_missed: Sum
    follower_gets: Sum
    leader_keeps: Sum


class Values(NamedTuple):
    """The sums over all customers for one reply."""

    follower: Sum
    leader: Sum


def _at_least_one_of(chances: Sequence[Fraction]) -> Fraction:
    return 1 - math.prod((1 - chance for chance in chances), start=Fraction(1))


class Sums:
    """Always computed in Fractions; the style decides how they are shown."""

    def __init__(self, instance: Instance, mix: ExactMix, style: NumberStyle) -> None:
        self._instance, self._mix, self._style = instance, mix, style
        self._edges: dict[int, dict[int, int]] = {}
        self._reached: dict[int, Fraction] = {}

    def _chances(self, customer: int, chosen: MediaSet, recapture: bool = False) -> list[Fraction]:
        table = self._instance.table
        if customer not in self._edges:
            rows = np.flatnonzero(table.customer == customer)
            self._edges[customer] = dict(
                zip(table.medium[rows].tolist(), rows.tolist(), strict=True)
            )
        column, edges = table.p_recapture if recapture else table.p, self._edges[customer]
        return [column[edges[medium]] for medium in chosen if medium in edges]

    def _shares(self, customer: int, reply: MediaSet) -> _Shares:
        if customer not in self._reached:
            terms = (
                w * _at_least_one_of(self._chances(customer, chosen))
                for chosen, w in self._mix.items()
            )
            self._reached[customer] = sum(terms, Fraction(0))
        stolen = _at_least_one_of(self._chances(customer, reply, recapture=True))
        fresh = _at_least_one_of(self._chances(customer, reply))
        return _Shares(self._reached[customer], stolen, fresh)

    def _label(self, chosen: MediaSet) -> str:
        return label(names_of(self._instance, chosen))

    def _at_least_one(self, about: str, chances: list[Fraction]) -> Sum:
        if len(chances) > 1:
            template = "1 - " + " * ".join("(1 - {})" for _ in chances)
        else:
            template = "{}" if chances else "0"
        return self._style.sum(about, template, chances, _at_least_one_of(chances))

    def reach(self, customer: int) -> list[Sum]:
        name, mix = self._instance.customer_names[customer], self._mix
        chances = {chosen: self._chances(customer, chosen) for chosen in mix}
        lines = [
            self._at_least_one(f"{self._label(s)} reaches {name}", c) for s, c in chances.items()
        ]
        if len(mix) > 1:
            terms = [(weight, _at_least_one_of(chances[chosen])) for chosen, weight in mix.items()]
            lines.append(
                self._style.products(
                    f"The mix reaches {name}", terms, self._shares(customer, ()).reached
                )
            )
        return lines

    def contest(self, customer: int, reply: MediaSet) -> Contest:
        name, reply_name = self._instance.customer_names[customer], self._label(reply)
        shares, style = self._shares(customer, reply), self._style
        terms = [(shares.reached, shares.stolen), (1 - shares.reached, shares.fresh)]
        return Contest(
            self._at_least_one(
                f"{reply_name} steals {name}, if reached",
                self._chances(customer, reply, recapture=True),
            ),
            self._at_least_one(
                f"{reply_name} wins {name}, if not reached", self._chances(customer, reply)
            ),
            style.products(f"The follower gets {name}", terms, shares.won),
            style.sum(
                f"The leader keeps {name}",
                "{} * (1 - {})",
                (shares.reached, shares.stolen),
                shares.kept,
            ),
        )

    def customer(self, customer: int, reply: MediaSet) -> list[Sum]:
        return [*self.reach(customer), *self.contest(customer, reply)]

    def _total(self, about: str, parts: list[Fraction]) -> Sum:
        terms = [
            [part] if customer.size == 1 else [Fraction(customer.size), part]
            for customer, part in zip(self._instance.customers, parts, strict=True)
            if part
        ]
        values = [math.prod(term, start=Fraction(1)) for term in terms]
        if len(terms) > _MOST_TERMS:
            shown = _MOST_TERMS // 2
            about += f" (the last term gathers {len(terms) - shown:,} customers)"
            terms[shown:] = [[sum(values[shown:], Fraction(0))]]
        return self._style.products(about, terms, sum(values, Fraction(0)))

    def _all_shares(self, reply: MediaSet) -> list[_Shares]:
        return [self._shares(customer, reply) for customer in range(len(self._instance.customers))]

    def values(self, reply: MediaSet) -> Values:
        """g and f against `reply`."""
        shares, name = self._all_shares(reply), self._label(reply)
        return Values(
            self._total(f"g, the follower's value with {name}", [share.won for share in shares]),
            self._total(f"f, the leader's value against {name}", [share.kept for share in shares]),
        )

    def totals(self, reply: MediaSet, brief: bool = False) -> list[Sum]:
        """`values`, after each customer's two terms unless `brief` or there are too many."""
        if brief or len(self._instance.customers) > _MOST_TERMS:
            return list(self.values(reply))
        shares = list(enumerate(self._all_shares(reply)))
        return [
            *(self.contest(c, reply).follower_gets for c, share in shares if share.won),
            *(self.contest(c, reply).leader_keeps for c, share in shares if share.reached),
            *self.values(reply),
        ]
