"""From a strategy to its payoffs and each customer's fate, on the market as it was given."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Column, Ints, Number
from sbag_core.model.fates import Fates
from sbag_core.model.game import FOLLOWER
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance, sizes_of
from sbag_core.model.solution import Solution, TypeResponse
from sbag_core.model.strategy import likeliest_first, rescaled


class Chances:
    """P_v(S) and PF_v(y) from the edges, in floats or, if `exact`, in Fractions."""

    def __init__(self, instance: Instance, exact: bool = False) -> None:
        self.instance = instance
        self._exact = exact
        self._rows: dict[int, Ints] = {}
        self.sizes: NDArray[Any] = (
            np.array([Fraction(customer.size) for customer in instance.customers], dtype=object)
            if exact
            else sizes_of(instance)
        )

    def _chances(self, column: Column, rows: Ints) -> NDArray[Any]:
        if not self._exact:
            return column.floats[rows]
        return np.array([column[row] for row in rows.tolist()], dtype=object)

    def _any_of(self, column: Column, chosen: MediaSet) -> NDArray[Any]:
        """For each customer, the chance that one of the `chosen` media works."""
        table, result = self.instance.table, np.full_like(self.sizes, Fraction(0))
        for place, medium in enumerate(chosen):
            if medium not in self._rows:
                self._rows[medium] = np.flatnonzero(table.medium == medium)
            rows = self._rows[medium]
            customers = table.customer[rows]
            chances, before = self._chances(column, rows), result[customers]
            result[customers] = before + (1 - before) * chances if place else chances
        return np.asarray(result)

    def reach(self, chosen: MediaSet) -> NDArray[Any]:
        return self._any_of(self.instance.table.p, chosen)

    def steal(self, reply: MediaSet) -> NDArray[Any]:
        return self._any_of(self.instance.table.p_recapture, reply)

    def outcome(self, mix: Mapping[MediaSet, Number], reply: MediaSet) -> Solution:
        """What comes of `mix` against `reply`, whether or not that is a best response."""
        reached = self.sizes * 0
        for chosen, weight in mix.items():
            reached = reached + self.reach(chosen) * np.array(weight)
        reached = np.minimum(reached, self.sizes / self.sizes)
        recaptured = reached * self.steal(reply)
        fresh = (1 - reached) * self.reach(reply)
        numbers = np.array([self.sizes, reached, reached - recaptured, recaptured, fresh])
        fates = Fates(self.instance.customer_names, numbers)
        totals = fates.totals()
        kind = Fraction if self._exact else float
        f, g = kind(totals.kept), kind(totals.recaptured + totals.fresh)
        return Solution(
            "evaluate",
            "feasible",
            leader_value=f,
            follower_value=g,
            upper_bound=None,
            strategy=FrozenDict(self.instance.strategy_of(mix)),
            responses=(TypeResponse(FOLLOWER, self.instance.names(reply), g, f),),
            customers=fates,
            source=self.instance,
            mix=rescaled(likeliest_first(mix)),
        )
