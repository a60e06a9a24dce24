"""A market from two matrices of media by customers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, parse_probability, parse_size
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium, describe


def _matrix(given: Any, what: str) -> NDArray[Any]:
    """In floats where they are exact enough, and otherwise in Fractions."""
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
    if isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1:
        raise SbagError(f"{what} must be a list, not {quote(given)}.")
    items = list(given)
    if len(items) != count:
        raise SbagError(
            f"{what} has {counted(len(items), 'entry', 'entries')}, but p has "
            f"{counted(count, each)}."
        )
    return items


def _names(given: Any, labels: Any, usual: Sequence[str], what: str, each: str) -> list[str]:
    """`labels` are a data frame's, and count unless they only number its rows or columns."""
    if given is None and labels is not None and list(labels) != list(range(len(usual))):
        given = labels
    return list(map(str, _listed(usual if given is None else given, len(usual), what, each)))


def _aligned(other: Any, labels: list[Any], what: str) -> Any:
    """pandas goes by labels, not by places, and its users expect that."""
    if not hasattr(other, "axes") or len(other.axes) != len(labels):
        return other
    for axis, wanted in enumerate(labels):
        own = other.axes[axis]
        if wanted is None or own.equals(wanted) or list(own) == list(range(len(own))):
            continue
        if not own.is_unique or set(own) != set(wanted):
            raise SbagError(f"{what} and p have different labels.")
        other = other.reindex(wanted, axis=axis)
    return other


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
    """A market from matrices with a row for each medium and a column for each customer.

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
    if like is not None and hasattr(p, "axes"):
        import pandas as pd

        p = _aligned(p, [pd.Index(like.media_names), pd.Index(like.customer_names)], "like")
    reach = _matrix(p, "p")
    index, header = getattr(p, "axes", (None, None))
    steal = _matrix(_aligned(p_recapture, [index, header], "p_recapture"), "p_recapture")
    if not steal.ndim:
        steal = np.where(reach > 0, steal, 0)
    if steal.shape != reach.shape:
        raise SbagError(f"p has the shape {reach.shape}, but p_recapture has {steal.shape}.")
    market = _blank(reach.shape) if like is None else like
    rows, columns = len(market.media), len(market.customers)
    if reach.shape != (rows, columns):
        raise SbagError(f"p has the shape {reach.shape}, but like has {describe(market)}.")
    own_sizes: list[Any] = [customer.size for customer in market.customers]
    if sizes is not None:
        own_sizes = _listed(_aligned(sizes, [header], "sizes"), columns, "sizes", "column")
    media_names = _names(media, index, market.media_names, "media", "row")
    customer_names = _names(customers, header, market.customer_names, "customers", "column")
    return replace(
        market,
        media=tuple(
            medium._replace(name=own) for medium, own in zip(market.media, media_names, strict=True)
        ),
        customers=tuple(
            Customer(own, parse_size(size, f"The size of {quote(own)}"), customer.position)
            for customer, own, size in zip(market.customers, customer_names, own_sizes, strict=True)
        ),
        table=_edges(reach, steal, market.table),
        name=market.name if name is None else str(name),
    ).with_budgets(leader_budget, follower_budget)


def _blank(shape: tuple[int, ...]) -> Instance:
    """Return a market of that many media and customers, without edges."""
    return Instance(
        tuple(Medium(f"u{number + 1}") for number in range(shape[0])),
        tuple(Customer(f"v{number + 1}") for number in range(shape[1])),
    )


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
