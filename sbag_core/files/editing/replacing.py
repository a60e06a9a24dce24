"""A market with some of its numbers changed."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.files.editing.provenance import as_edited
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Ints, parse_probability, parse_size
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import place_of
from sbag_core.model.market.instance import EdgeTable, Instance


def replaced(
    market: Instance,
    *,
    p: object = None,
    p_recapture: object = None,
    sizes: Mapping[str, object] | None = None,
    leader_budget: int | None = None,
    follower_budget: int | None = None,
) -> Instance:
    """Return the market with these numbers in place of its own.

    `p` and `p_recapture` are one number for every edge, or a mapping. Its keys are (medium,
    customer) for one edge, or a medium for all of its edges. An edge that is missing is added.
    """
    table = _with_edges(market, [p, p_recapture])
    columns: dict[str, Any] = {
        name: _with_chances(market, table, name, given)
        for name, given in (("p", p), ("p_recapture", p_recapture))
        if given is not None
    }
    if sizes is not None and not hasattr(sizes, "items"):
        raise SbagError(f"sizes must be a mapping from names to numbers, not {quote(sizes)}.")
    customers = list(market.customers)
    for name, size in () if sizes is None else sizes.items():
        place = place_of(name, market.customer_names, "customer")
        customers[place] = customers[place]._replace(
            size=parse_size(size, f"The size of {quote(name)}")
        )
    changed = replace(market, table=replace(table, **columns), customers=tuple(customers))
    return as_edited(market, changed).with_budgets(leader_budget, follower_budget)


def _ends(market: Instance, edge: tuple[object, ...]) -> tuple[int, int]:
    if len(edge) != 2:
        raise SbagError(f"An edge is (medium, customer), not {quote(edge)}.")
    medium = place_of(edge[0], market.media_names, "medium")
    return medium, place_of(edge[1], market.customer_names, "customer")


def _rows_of(table: EdgeTable, medium: int, customer: int) -> Ints:
    return np.flatnonzero((table.medium == medium) & (table.customer == customer))


def _with_edges(market: Instance, changes: list[Any]) -> EdgeTable:
    """Return the edges with those that the changes name added, at probabilities of 0."""
    table = market.table
    keys = (key for given in changes if hasattr(given, "items") for key, _ in given.items())
    named = dict.fromkeys(_ends(market, key) for key in keys if isinstance(key, tuple))
    missing = [(*ends, 0.0, 0.0) for ends in named if not len(_rows_of(table, *ends))]
    if not missing:
        return table
    rows = [
        (int(table.medium[row]), int(table.customer[row]), table.p[row], table.p_recapture[row])
        for row in range(len(table))
    ]
    return EdgeTable.of([*rows, *missing])


def _with_chances(market: Instance, table: EdgeTable, name: str, given: Any) -> Column:
    column: Column = getattr(table, name)
    if not hasattr(given, "items"):
        return _with_value(column, np.arange(len(table)), parse_probability(given, name))
    # Whole media first, so that one edge can be an exception.
    for key, value in sorted(given.items(), key=lambda item: isinstance(item[0], tuple)):
        if isinstance(key, tuple):
            rows = _rows_of(table, *_ends(market, key))
        else:
            rows = np.flatnonzero(table.medium == place_of(key, market.media_names, "medium"))
        column = _with_value(column, rows, parse_probability(value, f"{name} of {quote(key)}"))
    return column


def _with_value(column: Column, rows: Ints, value: Fraction) -> Column:
    floats, places = column.floats.copy(), set(rows.tolist())
    floats[rows] = float(value)
    odd = {row: number for row, number in column.odd.items() if row not in places}
    return Column(floats, odd | dict.fromkeys(places if Column.of([value]).odd else (), value))
