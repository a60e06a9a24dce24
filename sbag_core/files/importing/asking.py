"""What a reader says when a file could mean several things, and what it shows of a table."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import plain_weight, read_with_mark
from sbag_core.model.basics.wording import quote, some

_MOST_READINGS_LISTED = 40
_CLEARLY_LONGER = 3


class Reading(NamedTuple):
    """One way to read a file, and the ImportOptions that choose it."""

    title: str
    options: Mapping[str, Any]
    outcome: str = ""
    """The market that it would give, or what it would ask next."""

    def flags(self) -> str:
        return " ".join(_flag(name, value) for name, value in self.options.items())


HEADER_OR_DATA = (
    Reading("it is a header", {"header": True}),
    Reading("it is data", {"header": False}),
)


def _flag(name: str, value: object) -> str:
    name = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    return f"--{name} {value}" if re.fullmatch(r"[\w,.-]+", str(value)) else f'--{name} "{value}"'


@dataclass
class TableView:
    """A table as the preview shows it, whether or not it could be read."""

    headers: Sequence[str] = ()
    """One for each column; empty texts if the table has no header."""
    first_rows: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """The first rows below the header as the file has them, by their number from 1."""
    roles: dict[int, str] = field(default_factory=dict)
    """What each column that is read was taken for: one of ROLES, or 'ticks'."""
    layout: str = ""
    """The kind of table, once that is known."""
    row_side: str | None = None
    """Whether a matrix's or a survey's rows are the 'media' or the 'customers'."""
    answers: Mapping[str, int] = field(default_factory=dict)
    """How often each answer was given, if the user must say which of them are edges."""


class TableError(SbagError):
    """An error that carries its table, so that the app can show it and let its columns be named."""

    def __init__(
        self, cause: str, readings: Sequence[Reading] = (), view: TableView | None = None
    ) -> None:
        super().__init__(cause)
        self.cause, self.readings, self.view = cause, tuple(readings), view


class Unsure(TableError):
    """The file fits several readings, or none well. The message lists them with their flags."""

    def __str__(self) -> str:
        lines = [
            f"  {r.flags()}: {r.title} ({r.outcome})".removesuffix(" ()") for r in self.readings
        ]
        if len(lines) > _MOST_READINGS_LISTED:
            lines[_MOST_READINGS_LISTED:] = [f"  and {len(lines) - _MOST_READINGS_LISTED:,} more"]
        return "\n".join([self.cause, *lines])


def ask(question: str, option: str, titles: Mapping[Any, str]) -> Unsure:
    """Return the question which value one option has. `titles` says what each would mean."""
    return Unsure(question, [Reading(title, {option: value}) for value, title in titles.items()])


def rows_are_media(rows: int, columns: int, said: str | None) -> bool:
    """Return whether a matrix's rows are the media, as the user `said`, or by a clear shape."""
    if said:
        return said == "media"
    if max(rows, columns) >= _CLEARLY_LONGER * min(rows, columns):
        return rows < columns
    sides = {side: f"the rows are {side}" for side in ("media", "customers")}
    raise ask("Nothing in this matrix says which side its rows are. Choose one:", "rows", sides)


def decimal_mark(numbers: Sequence[str], separator: str, beside: Sequence[str] = ()) -> str:
    """Return the decimal mark of a table's numbers. Asks if it matters and none of them shows it.

    It matters for 1,200, and for 1.200 between the separators that go with decimal commas.
    """
    marks = ".," if separator in (";", "\t") else ","
    shown, open_cells = set[str](), []
    for place, cell in enumerate([*numbers, *beside]):
        values = {mark: read_with_mark(cell, mark) for mark in ".,"}
        readings = {mark: value for mark, value in values.items() if value is not None}
        if len(readings) == 1:
            shown |= readings.keys()
        elif place < len(numbers) and readings and any(mark in cell for mark in marks):
            open_cells.append((cell, {mark: plain_weight(n) for mark, n in readings.items()}))
    if len(shown) == 1 or not open_cells:
        return "," if shown == {","} else "."
    cell, meanings = open_cells[0]
    question = f"{quote(cell)} could be {' or '.join(meanings.values())}. Say which it is:"
    raise ask(question, "decimal", meanings)


def merges_look_alikes(what: str, names: Iterable[str], said: str | None) -> bool:
    """Return whether names such as 'RADIO' and 'Radio' are one, as the user `said`. Else asks."""
    if said:
        return said == "merge"
    question = f"These {what} differ only in case, spacing or a full stop: {some(names)}."
    raise ask(question, "look_alikes", {"merge": "they are the same", "keep": "they are different"})
