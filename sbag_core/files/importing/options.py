"""What a user may say about a file. Whatever is left as None is worked out from the file."""

import csv
import re
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, suggest

MARKET_LAYOUTS = ("edges", "matrix", "survey", "lists", "baskets")
CHOICES = {
    "layout": (*MARKET_LAYOUTS, "game", "pairs", "zero-sum", "targets"),
    "leader_table": ("first", "second"),
    "doubtful_rows": ("keep", "skip"),
    "look_alikes": ("merge", "keep"),
    "rows": ("media", "customers"),
    "untitled": ("first", "last"),
    "separator": (",", ";", "|", "tab", "space"),
    "values": ("p", "ticks"),
    "decimal": (".", ","),
    "commas": ("split", "keep"),
}
SIDES = ("medium", "customer")
CHANCES = ("p", "p_recapture")
EDGE_ROLES = (*SIDES, *CHANCES)
ROLES = (*EDGE_ROLES, "size", "category")
_LISTS = ("columns", "media", "ticks", "whole")
_LONGEST_RANGE = 100_000


@dataclass(frozen=True)
class ImportOptions:
    """What a user says about a file. A column is a name, a number from 1, or '' for none."""

    layout: str | None = None
    header: bool | None = None
    sheet: str | None = None
    decimal: str | None = None
    medium_column: str | int | None = None
    customer_column: str | int | None = None
    p_column: str | int | None = None
    p_recapture_column: str | int | None = None
    size_column: str | int | None = None
    category_column: str | int | None = None
    columns: str | Sequence[str | int] | None = None
    values: str | None = None
    swap: bool = False
    top_media: int | None = None
    media: str | Sequence[str | int] | None = None
    titles: bytes | None = None
    p: str | float | None = None
    p_recapture: str | float | None = None
    seed: int = 0
    leader_budget: int | None = None
    follower_budget: int | None = None
    question: str | int | None = None
    ticks: str | Sequence[str] | None = None
    commas: str | None = None
    whole: str | Sequence[str] | None = None
    rows: str | None = None
    untitled: str | None = None
    encoding: str | None = None
    separator: str | None = None
    doubtful_rows: str | None = None
    look_alikes: str | None = None
    leader_table: str | None = None
    guards: int | str | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.name in _LISTS and value is not None and not isinstance(value, str):
                items = tuple(value) if isinstance(value, Iterable) else (value,)
                object.__setattr__(self, field.name, items)
            elif isinstance(value, Collection) and not isinstance(value, str | bytes):
                raise SbagError(f"{field.name} must be a single value, not {quote(value)}.")
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                wanted = " or ".join(map(quote, choices))
                raise SbagError(f"{name} must be {wanted}, not {quote(value)}.")
        for name in ("sheet", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                raise SbagError(f"{name} must be a name, not {quote(value)}.")
        if self.titles is not None and not isinstance(self.titles, bytes):
            raise SbagError(f"titles must be a file's path, not {quote(self.titles)}.")

    @classmethod
    def of(cls, given: dict[str, Any]) -> "ImportOptions":
        known = [field.name for field in fields(cls)]
        for name in given:
            if name not in known:
                raise SbagError(f"There is no option {quote(name)}.{suggest(name, known)}")
        return cls(**given)

    def wanted_layout(self) -> str | None:
        """Return the kind of table that these options state or imply."""
        if self.layout:
            return self.layout
        if self.columns is not None or self.question is not None:
            return "survey"
        return "matrix" if self.rows else None

    def says_market(self) -> bool:
        """Return whether these options say how to read a table as a market."""
        said = (self.values, self.ticks, *map(self.column, ROLES))
        return self.wanted_layout() in MARKET_LAYOUTS or (any(said) and not self.layout)

    def column(self, role: str) -> str | int | None:
        chosen: str | int | None = getattr(self, f"{role}_column")
        return chosen


def expand(spec: str | Sequence[str | int], known: Container[str]) -> list[str]:
    """The items of a typed list, such as '4-9' or 'Daily,Podcast'. A `known` name stays whole."""
    if isinstance(spec, str):
        spec = [spec]
    items: list[str] = []
    for item in (piece for typed in spec for piece in _at_commas(str(typed), known)):
        ends = re.fullmatch(r"\s*(\d{1,9})\s*(?:-|\.\.)\s*(\d{1,9})\s*", item)
        if ends and item not in known and 0 <= int(ends[2]) - int(ends[1]) < _LONGEST_RANGE:
            items += map(str, range(int(ends[1]), int(ends[2]) + 1))
        else:
            items.append(item if item in known else item.strip())
    return list(dict.fromkeys(items))


def _at_commas(typed: str, known: Container[str]) -> list[str]:
    """Return the pieces between commas. Messages list names in single quotes, so those count."""
    line, mark = " ".join(typed.splitlines()), "'" if typed.startswith("'") else '"'
    return (
        [typed]
        if typed in known
        else next(csv.reader([line], quotechar=mark, skipinitialspace=True), [])
    )
