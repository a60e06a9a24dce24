"""A market from two matrices of media by customers."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.numbers import Column, parse_probability, parse_size
from sbag_core.model.wording import counted, quote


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


def _names(given: Any, labels: Any, letter: str, count: int, what: str, each: str) -> list[str]:
    """`labels` are a data frame's, and count unless they only number its rows or columns."""
    if given is None and labels is not None and list(labels) != list(range(count)):
        given = labels
    if given is None:
        return [f"{letter}{number + 1}" for number in range(count)]
    return list(map(str, _listed(given, count, what, each)))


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
    leader_budget: int = 1,
    follower_budget: int = 1,
    media: Iterable[object] | None = None,
    customers: Iterable[object] | None = None,
    sizes: Iterable[object] | None = None,
    name: str = "",
) -> Instance:
    """A market from matrices with a row for each medium and a column for each customer.

    There is an edge wherever either is above 0. `p_recapture` may be one number, for every edge
    that `p` has. The names are `media` and `customers`, or a data frame's labels, or u1, v1, ...

    >>> market = from_arrays([[0.8, 0], [0.5, "1/3"]], 0.5, media=["TV", "Web"], sizes=[10, 30])
    >>> market.edges[-1]
    Edge(medium='Web', customer='v2', p=Fraction(1, 3), p_recapture=Fraction(1, 2))
    """
    reach = _matrix(p, "p")
    index, header = getattr(p, "axes", (None, None))
    steal = _matrix(_aligned(p_recapture, [index, header], "p_recapture"), "p_recapture")
    if not steal.ndim:
        steal = np.where(reach > 0, steal, 0)
    if steal.shape != reach.shape:
        raise SbagError(f"p has the shape {reach.shape}, but p_recapture has {steal.shape}.")
    rows, columns = reach.shape
    weights = [1] * columns
    if sizes is not None:
        weights = _listed(_aligned(sizes, [header], "sizes"), columns, "sizes", "column")
    names = _names(customers, header, "v", columns, "customers", "column")
    edges = np.nonzero((reach > 0) | (steal > 0))
    chances = (
        Column.of(values) if values.dtype == object else Column(values)
        for values in (reach[edges], steal[edges])
    )
    return Instance(
        tuple(map(Medium, _names(media, index, "u", rows, "media", "row"))),
        tuple(
            Customer(own, parse_size(size, f"The size of {quote(own)}"))
            for own, size in zip(names, weights, strict=True)
        ),
        EdgeTable(edges[0], edges[1], *chances),
        leader_budget,
        follower_budget,
        name=str(name),
    )
