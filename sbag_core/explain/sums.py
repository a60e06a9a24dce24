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


def _any(chances: Sequence[Fraction]) -> Fraction:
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
            terms = (w * _any(self._chances(customer, chosen)) for chosen, w in self._mix.items())
            self._reached[customer] = sum(terms, Fraction(0))
        stolen, fresh = (_any(self._chances(customer, reply, again)) for again in (True, False))
        return _Shares(self._reached[customer], stolen, fresh)

    def _label(self, chosen: MediaSet) -> str:
        return label(names_of(self._instance, chosen))

    def _at_least_one(self, about: str, chances: list[Fraction]) -> Sum:
        template = "1 - " + " * ".join(["(1 - {})"] * len(chances))
        return self._style.sum(
            about, template if chances[1:] else "{}" * len(chances), chances, _any(chances)
        )

    def reach(self, customer: int) -> list[Sum]:
        name, mix = self._instance.customer_names[customer], self._mix
        chances = {chosen: self._chances(customer, chosen) for chosen in mix}
        lines = [
            self._at_least_one(f"{self._label(s)} reaches {name}", c) for s, c in chances.items()
        ]
        if len(mix) > 1:
            terms = [(weight, _any(chances[chosen])) for chosen, weight in mix.items()]
            lines.append(
                self._style.products(
                    f"The mix reaches {name}", terms, self._shares(customer, ()).reached
                )
            )
        return lines

    def contest(self, customer: int, reply: MediaSet) -> list[Sum]:
        name, rival = self._instance.customer_names[customer], self._label(reply)
        shares, style = self._shares(customer, reply), self._style
        terms = [(shares.reached, shares.stolen), (1 - shares.reached, shares.fresh)]
        return [
            self._at_least_one(
                f"{rival} steals {name}, if reached", self._chances(customer, reply, True)
            ),
            self._at_least_one(
                f"{rival} wins {name}, if not reached", self._chances(customer, reply)
            ),
            style.products(f"The follower gets {name}", terms, shares.won),
            style.sum(f"The leader keeps {name}", "{} * (1 - {})", shares[:2], shares.kept),
        ]

    def customer(self, customer: int, reply: MediaSet) -> list[Sum]:
        return self.reach(customer) + self.contest(customer, reply)

    def totals(self, reply: MediaSet, brief: bool = False) -> list[Sum]:
        """g and f against `reply`. Unless `brief`, each customer's two terms come first."""
        customers, style = self._instance.customers, self._style
        shares = [self._shares(customer, reply) for customer in range(len(customers))]
        lines: list[Sum] = []
        if not brief and len(customers) <= _MOST_TERMS:
            lines = [
                line for c, s in enumerate(shares) if s.won for line in self.contest(c, reply)[2:3]
            ]
            lines += [
                line
                for c, s in enumerate(shares)
                if s.reached
                for line in self.contest(c, reply)[3:]
            ]
        for about, parts in (
            (f"g, the follower's value with {self._label(reply)}", [share.won for share in shares]),
            (
                f"f, the leader's value against {self._label(reply)}",
                [share.kept for share in shares],
            ),
        ):
            terms = [
                [part] if customer.size == 1 else [Fraction(customer.size), part]
                for customer, part in zip(customers, parts, strict=True)
                if part
            ]
            values = [math.prod(term, start=Fraction(1)) for term in terms]
            if len(terms) > _MOST_TERMS:
                about += f" (the last term gathers {len(terms) - _MOST_TERMS // 2:,} customers)"
                terms[_MOST_TERMS // 2 :] = [[sum(values[_MOST_TERMS // 2 :], Fraction(0))]]
            lines.append(style.products(about, terms, sum(values, Fraction(0))))
        return lines
