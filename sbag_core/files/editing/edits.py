"""What every edit of a market shares: reading a typed value, and making the changed market."""

from collections.abc import Sequence
from typing import Any

from sbag_core.files.editing.provenance import as_edited
from sbag_core.files.native.json_format import from_dict, to_dict
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_size, quick_probability, stored
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.market.instance import Instance

SIDES = {"medium": "media", "customer": "customers"}


def read_value(field: str, text: str, owner: str) -> int | float | str:
    """Return a typed size, p or p_recapture as a file holds it. An error names its `owner`.

    >>> read_value("size", "25 000", "Ana"), read_value("p", "25%", "The edge")
    (25000, 0.25)
    """
    where = f"{owner}, {field}"
    if not text.strip():
        raise SbagError(f"{where} is empty.")
    number = (parse_size if field == "size" else quick_probability)(text.strip(), where)
    return number if isinstance(number, float) else stored(number)


def edge_name(medium: str, customer: str) -> str:
    return f"The edge from {quote(medium)} to {quote(customer)}"


def node_name(side: str, name: str) -> str:
    return f"The {side} {quote(name)}"


def editable(instance: Instance) -> dict[str, Any]:
    """Return the instance's document, with every node as an object."""
    document = to_dict(instance)
    for key in SIDES.values():
        nodes = document[key]
        document[key] = [node if isinstance(node, dict) else {"name": node} for node in nodes]
    return document


def edited(instance: Instance, document: dict[str, Any], earlier: Sequence[Game] = ()) -> Instance:
    """Return the market of a changed document. A cap follows its category, or goes with it.

    `earlier` are the games before, oldest first: a category is renamed one medium at a time.
    """
    categories = {medium.get("category") for medium in document["media"]}
    history = [game for game in (*earlier, instance) if isinstance(game, Instance)]
    for key in ("leader_caps", "follower_caps"):
        caps = document.get(key, {})
        document[key] = {name: cap for name, cap in caps.items() if name in categories}
        for old in caps.keys() - categories:
            if new := _new_name(old, document["media"], history):
                document[key].setdefault(new, caps[old])
    return as_edited(instance, from_dict(document))


def _new_name(old: str, media: list[dict[str, Any]], history: list[Instance]) -> str | None:
    """The category that `old` was renamed to: the only one that began with just its media."""

    def former_category(market: Instance, place: int) -> str | None:
        names = market.media_names
        if media[place]["name"] in names:
            return market.media[names.index(media[place]["name"])].category
        # The medium itself was renamed.
        return market.media[place].category if len(names) == len(media) else None

    heirs = []
    for new in {medium["category"] for medium in media if medium.get("category")}:
        without_it = (m for m in reversed(history) if all(u.category != new for u in m.media))
        before = next(without_it, None)
        places = [place for place, medium in enumerate(media) if medium.get("category") == new]
        if before and all(former_category(before, place) == old for place in places):
            heirs.append(new)
    return heirs[0] if len(heirs) == 1 else None
