"""A market from two matrices of media by customers."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, parse_probability, parse_size
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.games.making import aligned, first_given, items_of, labels_of
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium


def _matrix(given: Any, what: str) -> NDArray[Any]:
    """Return the probabilities as an array: of floats if those are exact, else of Fractions."""
    try:
        array = np.asarray(given.toarray() if hasattr(given, "toarray") else given)
    except ValueError:
        raise SbagError(f"{what}: the rows are not all of one length.") from None
    if array.ndim != 2 and (array.ndim or what == "p"):
        raise SbagError(
            f"{what} must have a row for each medium and a column for each customer, but its "
            f"shape is {array.shape}."
        )

    def exact(place: tuple[int, ...]) -> object:
        where = f"{what}[{', '.join(map(str, place))}]" if place else what
        return parse_probability(array[place], where)

    if array.dtype.kind not in "biuf":
        return np.array(list(map(exact, np.ndindex(array.shape))), object).reshape(array.shape)
    # Through its digits, since a float32's 0.1 would otherwise become 0.10000000149.
    is_short = array.dtype.kind == "f" and array.itemsize < 8
    floats = (array.astype(str) if is_short else array).astype(float)
    for place in np.argwhere(~((floats == 0) | ((floats >= 1e-99) & (floats <= 1)))).tolist():
        exact(tuple(place))
    return floats


def _listed(given: Any, count: int, what: str, each: str) -> list[Any]:
    if len(items := items_of(given, what)) != count:
        entries = counted(len(items), "entry", "entries")
        raise SbagError(f"{what} has {entries}, but p has {counted(count, each)}.")
    return items


def from_arrays(
    p: Any,
    p_recapture: Any,
    *,
    like: Instance | None = None,
    leader_budget: int | None = None,
    follower_budget: int | None = None,
    media: Iterable[object] | None = None,
    customers: Iterable[object] | None = None,
    sizes: Iterable[object] | None = None,
    name: str | None = None,
) -> Instance:
    """Return a market from matrices with a row for each medium and a column for each customer.

    There is an edge wherever either is above 0. `p_recapture` may be one number, for every edge
    that `p` has. The names are `media` and `customers`, or a data frame's labels, or u1, v1, ...

    The matrices hold nothing else. Sizes and budgets are 1, unless they are given, or are taken
    with the names and the caps from the market `like`.

    >>> market = from_arrays([[0.8, 0], [0.5, "1/3"]], 0.5, media=["TV", "Web"], sizes=[10, 30])
    >>> market.edges[-1]
    Edge(medium='Web', customer='v2', p=Fraction(1, 3), p_recapture=Fraction(1, 2))
    >>> from_arrays(*market.to_arrays(), like=market) == market
    True
    """
    if like is not None:
        p = aligned(p, [like.media_names, like.customer_names], "like and p")
    reach, index, header = _matrix(p, "p"), labels_of(p, 0), labels_of(p, 1)
    steal = _matrix(aligned(p_recapture, [index, header], "p_recapture and p"), "p_recapture")
    if not steal.ndim:
        steal = np.where(reach > 0, steal, 0)
    if steal.shape != reach.shape:
        raise SbagError(f"p has the shape {reach.shape}, but p_recapture has {steal.shape}.")
    market = like or Instance(
        tuple(Medium(f"u{number + 1}") for number in range(reach.shape[0])),
        tuple(Customer(f"v{number + 1}") for number in range(reach.shape[1])),
    )
    rows, columns = len(market.media), len(market.customers)
    if reach.shape != (rows, columns):
        raise SbagError(f"p has the shape {reach.shape}, but like has {market.describe()}.")
    own_sizes: list[Any] = [customer.size for customer in market.customers]
    if sizes is not None:
        own_sizes = _listed(aligned(sizes, [header], "sizes and p"), columns, "sizes", "column")
    media = _listed(first_given(media, index, market.media_names), rows, "media", "row")
    customers = first_given(customers, header, market.customer_names)
    named = zip(
        market.customers, _listed(customers, columns, "customers", "column"), own_sizes, strict=True
    )
    return replace(
        market,
        media=tuple(m._replace(name=str(own)) for m, own in zip(market.media, media, strict=True)),
        customers=tuple(
            Customer(str(own), parse_size(size, f"The size of {quote(own)}"), customer.position)
            for customer, own, size in named
        ),
        table=_edges(reach, steal, market.table),
        name=market.name if name is None else str(name),
    ).with_budgets(leader_budget, follower_budget)


def _edges(reach: NDArray[Any], steal: NDArray[Any], old: EdgeTable) -> EdgeTable:
    """Return the matrices' edges. The `old` ones keep their order, and a 1/3 stays a third."""
    is_edge = (reach > 0) | (steal > 0)
    was_idle = (old.p.floats == 0) & (old.p_recapture.floats == 0)
    kept = old.take(np.flatnonzero(is_edge[old.medium, old.customer] | was_idle))
    is_edge[kept.medium, kept.customer] = False
    new_media, new_customers = np.nonzero(is_edge)
    ends = np.append(kept.medium, new_media), np.append(kept.customer, new_customers)

    def column(values: NDArray[Any], before: Column) -> Column:
        if values.dtype == object:
            return Column.of(values)
        return Column(values, {row: n for row, n in before.odd.items() if values[row] == float(n)})

    return EdgeTable(*ends, column(reach[ends], kept.p), column(steal[ends], kept.p_recapture))
