"""What a reader says when a file could mean several things, and what it shows of a table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sbag_core.model.errors import SbagError

_MOST_LISTED = 40


class Reading(NamedTuple):
    """One way to read a file, and the ImportOptions that choose it."""

    title: str
    options: Mapping[str, Any]

    def flags(self) -> str:
        return " ".join(_flag(name, value) for name, value in self.options.items())


LISTS = (
    Reading("each row names a medium, then all its customers", {"layout": "lists"}),
    Reading("each row names a customer, then all its media", {"layout": "lists", "swap": True}),
)


def _flag(name: str, value: object) -> str:
    name = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    if re.fullmatch(r"[\w,.-]+", str(value)):
        return f"--{name} {value}"
    return f'--{name} "{value}"'


@dataclass
class TableView:
    """A table as the preview shows it, whether or not it could be read."""

    headers: Sequence[str] = ()
    """One for each column; empty texts if the table has no header."""
    first_rows: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """The first rows of data as the file has them, by their number from 1."""
    read_columns: Sequence[int] = ()
    """The columns that the reading uses, from 0."""
    questions: Mapping[int, str] = field(default_factory=dict)
    """A survey's questions, by the number from 1 of their first column."""
    answers: Mapping[str, int] = field(default_factory=dict)
    """How often each answer was given, if the user has a say in which of them are edges."""
    understood: dict[str, Any] = field(default_factory=dict)
    """The ImportOptions that were worked out."""


class TableError(SbagError):
    """Carries the table, so that the app can still show it and offer to choose its columns."""

    view: TableView | None = None


class Unsure(TableError):
    """The file fits several readings, or none well. The message lists them with their flags."""

    def __init__(self, cause: str, readings: Sequence[Reading] = ()) -> None:
        super().__init__(cause)
        self.cause, self.readings = cause, tuple(readings)

    def __str__(self) -> str:
        lines = [f"  {reading.flags()}: {reading.title}" for reading in self.readings]
        if len(lines) > _MOST_LISTED:
            lines[_MOST_LISTED:] = [f"  and {len(lines) - _MOST_LISTED:,} more"]
        return "\n".join([self.cause, *lines])
