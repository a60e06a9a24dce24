"""Reading one typed value, in the same way on the canvas and in the tables."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from sbag_core.files.tables.values import read_size
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import quick_probability, stored
from sbag_core.model.basics.wording import quote

Stored: TypeAlias = int | float | str
"""A number as an instance file holds it."""

# The app prints a point as the decimal mark, so that is how it reads: 25,000 is 25000.
_READERS: dict[str, Callable[[str, str], Any]] = {
    "size": partial(read_size, mark="."),
    "p": quick_probability,
    "p_recapture": quick_probability,
}


def read_value(field: str, text: str, owner: str) -> Stored:
    """A size, p or p_recapture. `owner` names the node or edge in an error.

    >>> read_value("size", "25,000", "Ana"), read_value("p", "25%", "The edge")
    (25000, 0.25)
    """
    where = f"{owner}, {field}"
    if not text.strip():
        if field == "size":
            return 1
        raise SbagError(f"{where} is empty.")
    number = _READERS[field](text.strip(), where)
    return number if isinstance(number, float) else stored(number)


def edge_title(medium: str, customer: str) -> str:
    return f"The edge from {quote(medium)} to {quote(customer)}"


def node_title(side: str, name: str) -> str:
    return f"The {side} {quote(name)}"
