"""Sums written out with the numbers in, from the edge probabilities up to f and g.

Each number that comes from edges says which, so that pointing at it can light them.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.strategy import ExactMix, label
from sbag_core.views.documents.blocks import Sum
from sbag_core.views.documents.maths import Edge
from sbag_core.views.explain.number_style import Given, NumberStyle, Operand

MOST_CUSTOMERS_SUMMED = 3_000
"""Past this, a reply's totals are not written out."""
_MOST_TERMS = 24


class _Shares(NamedTuple):
    """One customer's chances against one reply."""

    reached: Given
    stolen: Given
    """If reached."""
    fresh: Given
    """If not reached."""

    @property
    def missed(self) -> Given:
        return Given(1 - self.reached.value, self.reached.edges)

    @property
    def kept(self) -> Given:
        value = self.reached.value * (1 - self.stolen.value)
        return Given(value, _edges_of([self.reached, self.stolen]))

    @property
    def won(self) -> Given:
        value = self.reached.value * self.stolen.value + self.missed.value * self.fresh.value
        return Given(value, _edges_of([self.reached, self.stolen, self.fresh]))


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


def _follower_formula(shares: _Shares) -> str:
    """Return the follower's formula, without a term that the numbers leave out for being 0."""
    steals = shares.reached.value * shares.stolen.value
    wins = shares.missed.value * shares.fresh.value
    if steals and not wins:
        return "reached * stolen"
    if wins and not steals:
        return "missed * won"
    return "reached * stolen + missed * won"


def _edges_of(numbers: Iterable[Given]) -> tuple[Edge, ...]:
    return tuple(sorted({edge for number in numbers for edge in number.edges}))


def _at_least_one_of(chances: Sequence[Given]) -> Given:
    all_fail = math.prod((1 - chance.value for chance in chances), start=Fraction(1))
    return Given(1 - all_fail, _edges_of(chances))


class Sums:
    """Always computed in Fractions; the style decides how they are shown."""

    def __init__(self, instance: Instance, mix: ExactMix, style: NumberStyle) -> None:
        self._instance, self._mix, self._style = instance, mix, style
        self._edges: dict[int, dict[int, int]] = {}
        self._reached: dict[int, Given] = {}

    def _chances(self, customer: int, chosen: MediaSet, recapture: bool = False) -> list[Given]:
        table = self._instance.table
        if customer not in self._edges:
            rows = np.flatnonzero(table.customer == customer)
            self._edges[customer] = dict(
                zip(table.medium[rows].tolist(), rows.tolist(), strict=True)
            )
        column, edges = table.p_recapture if recapture else table.p, self._edges[customer]
        return [
            Given(column[edges[medium]], ((medium, customer),))
            for medium in chosen
            if medium in edges
        ]

    def _reach_terms(self, customer: int) -> list[tuple[Fraction, Given]]:
        """Each set's weight, and its chance to reach the customer."""
        return [
            (weight, _at_least_one_of(self._chances(customer, chosen)))
            for chosen, weight in self._mix.items()
        ]

    def _shares(self, customer: int, reply: MediaSet) -> _Shares:
        if customer not in self._reached:
            terms = self._reach_terms(customer)
            total = sum((weight * chance.value for weight, chance in terms), Fraction(0))
            self._reached[customer] = Given(total, _edges_of(chance for _, chance in terms))
        stolen = _at_least_one_of(self._chances(customer, reply, recapture=True))
        fresh = _at_least_one_of(self._chances(customer, reply))
        return _Shares(self._reached[customer], stolen, fresh)

    def _label(self, chosen: MediaSet) -> str:
        return label(self._instance.names(chosen))

    def _at_least_one(self, about: str, word: str, chances: list[Given]) -> Sum:
        """Return the sum for the chance that any of them works, which `word` names."""
        result = _at_least_one_of(chances)
        chances = [chance for chance in chances if chance.value]
        if len(chances) < 2:
            return self._style.sum(about, "{}", [result], result)
        template = "1 - " + " * ".join("(1 - {})" for _ in chances)
        formula = template.format(*(f"{word}_{place + 1}" for place in range(len(chances))))
        return self._style.sum(about, template, chances, result, formula)

    def reach(self, customer: int) -> list[Sum]:
        name = self._instance.customer_names[customer]
        lines = [
            self._at_least_one(
                f"{self._label(chosen)} reaches {name}", "reach", self._chances(customer, chosen)
            )
            for chosen in self._mix
        ]
        if len(self._mix) > 1:
            lines = [line for line in lines if line.result != "0"]
            terms, reached = self._reach_terms(customer), self._shares(customer, ()).reached
            about = f"The mix reaches {name}"
            lines.append(self._style.products(about, terms, reached, "sum weight * reach"))
        return lines

    def contest(self, customer: int, reply: MediaSet) -> Contest:
        name, reply_name = self._instance.customer_names[customer], self._label(reply)
        shares, style = self._shares(customer, reply), self._style
        return Contest(
            self._at_least_one(
                f"{reply_name} steals {name}, if reached",
                "recapture",
                self._chances(customer, reply, recapture=True),
            ),
            self._at_least_one(
                f"{reply_name} wins {name}, if missed", "reach", self._chances(customer, reply)
            ),
            style.products(
                f"The follower gets {name}",
                [(shares.reached, shares.stolen), (shares.missed, shares.fresh)],
                shares.won,
                _follower_formula(shares),
            ),
            style.sum(
                f"The leader keeps {name}",
                "{} * (1 - {})",
                (shares.reached, shares.stolen),
                shares.kept,
                "reached * (1 - stolen)",
            ),
        )

    def customer(self, customer: int, reply: MediaSet) -> list[Sum]:
        return [*self.reach(customer), *self.contest(customer, reply)]

    def _total(self, about: str, word: str, parts: list[Given]) -> Sum:
        """Return the sum of size times chance over the customers. `word` names the chances."""
        terms: list[list[Operand]] = []
        values = []
        for customer, part in zip(self._instance.customers, parts, strict=True):
            if part.value:
                terms.append([part] if customer.size == 1 else [Fraction(customer.size), part])
                values.append(Fraction(customer.size) * part.value)
        sized = any(len(term) > 1 for term in terms)
        if len(terms) > _MOST_TERMS:
            shown = _MOST_TERMS // 2
            about += f" (the last term gathers {len(terms) - shown:,} customers)"
            terms[shown:] = [[sum(values[shown:], Fraction(0))]]
        formula = f"sum size * {word}" if sized else f"sum {word}"
        return self._style.products(about, terms, sum(values, Fraction(0)), formula)

    def _all_shares(self, reply: MediaSet) -> list[_Shares]:
        return [self._shares(customer, reply) for customer in range(len(self._instance.customers))]

    def values(self, reply: MediaSet) -> Values:
        """g and f against `reply`."""
        shares, name = self._all_shares(reply), self._label(reply)
        return Values(
            self._total(
                f"g, the follower's value with {name}", "gets", [share.won for share in shares]
            ),
            self._total(
                f"f, the leader's value against {name}", "keeps", [share.kept for share in shares]
            ),
        )

    def totals(self, reply: MediaSet, brief: bool = False) -> list[Sum]:
        """`values`, after each customer's two terms unless `brief` or there are too many."""
        if brief or len(self._instance.customers) > _MOST_TERMS:
            return list(self.values(reply))
        shares = list(enumerate(self._all_shares(reply)))
        return [
            *(self.contest(c, reply).follower_gets for c, share in shares if share.won.value),
            *(self.contest(c, reply).leader_keeps for c, share in shares if share.reached.value),
            *self.values(reply),
        ]
