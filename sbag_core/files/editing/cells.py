"""Reading one typed value, in the same way on the canvas and in the tables."""

from typing import TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_size, quick_probability, stored
from sbag_core.model.basics.wording import quote

Stored: TypeAlias = int | float | str
"""A number as an instance file holds it."""


def read_value(field: str, text: str, owner: str) -> Stored:
    """A size, p or p_recapture. `owner` names the node or edge in an error.

    >>> read_value("size", "25 000", "Ana"), read_value("p", "25%", "The edge")
    (25000, 0.25)
    """
    where = f"{owner}, {field}"
    if not text.strip():
        if field == "size":
            return 1
        raise SbagError(f"{where} is empty.")
    number = (parse_size if field == "size" else quick_probability)(text.strip(), where)
    return number if isinstance(number, float) else stored(number)


def edge_title(medium: str, customer: str) -> str:
    return f"The edge from {quote(medium)} to {quote(customer)}"


def node_title(side: str, name: str) -> str:
    return f"The {side} {quote(name)}"
