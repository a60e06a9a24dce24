"""What a user may say about a file. Whatever is left as None is worked out from the file."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from sbag_core.errors import SbagError
from sbag_core.wording import quote, suggest

CHOICES = {"layout": ("edges", "matrix", "survey"), "values": ("p", "ticks"), "decimal": (".", ",")}
ROLES = ("medium", "customer", "p", "p_recapture", "size", "category")


@dataclass(frozen=True)
class ImportOptions:
    """Columns are given by name or by number from 1; '' means that there is none."""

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

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                wanted = " or ".join(map(quote, choices))
                raise SbagError(f"{name} must be {wanted}, not {quote(value)}.")

    @classmethod
    def of(cls, given: dict[str, Any]) -> "ImportOptions":
        known = [field.name for field in fields(cls)]
        for name in given:
            if name not in known:
                raise SbagError(f"There is no option {quote(name)}.{suggest(name, known)}")
        return cls(**given)

    def column(self, role: str) -> str | int | None:
        chosen: str | int | None = getattr(self, f"{role}_column")
        return chosen
