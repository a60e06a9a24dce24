"""One change to a market, as the canvas reports it, and what every kind of edit shares."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sbag_core.files.editing.provenance import as_edited
from sbag_core.files.json_format import from_dict, to_dict
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_size, quick_probability, stored
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance

SIDES = {"medium": "media", "customer": "customers"}
_STARTING_CHANCE = 0.5
"""Both probabilities of a new edge, as the canvas offers them."""


class Edited(NamedTuple):
    market: Instance
    problems: list[str]
    """The values that were refused. The rest of the edit was made."""


def read_value(field: str, text: str, owner: str) -> int | float | str:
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


def editable(instance: Instance) -> dict[str, Any]:
    """The instance's document, with every node as an object."""
    document = to_dict(instance)
    for key in SIDES.values():
        document[key] = [
            node if isinstance(node, dict) else {"name": node} for node in document[key]
        ]
    return document


def edited(
    instance: Instance, document: dict[str, Any], earlier: Sequence[Instance] = ()
) -> Instance:
    """`instance` as its changed document has it. A cap follows its category, or goes with it.

    `earlier` are the markets before, oldest first: a category is renamed one medium at a time.
    """
    categories = {medium.get("category") for medium in document["media"]}
    for key in ("leader_caps", "follower_caps"):
        caps = document.get(key, {})
        document[key] = {name: cap for name, cap in caps.items() if name in categories}
        for old in caps.keys() - categories:
            if new := _new_name(old, document["media"], [*earlier, instance]):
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


def apply_edit(
    instance: Instance, edit: Mapping[str, Any], earlier: Sequence[Instance] = ()
) -> Edited:
    """`op` is add, change, move or remove for a node; link or unlink for an edge."""
    document = editable(instance)
    problems: list[str] = []
    if edit["op"] in ("link", "unlink"):
        _edit_edge(document, edit, problems)
    elif edit["op"] == "add":
        document[SIDES[edit["side"]]].append({"name": edit["name"]})
    else:
        _edit_node(document, edit, problems)
    return Edited(edited(instance, document, earlier), problems)


def _find_node(document: dict[str, Any], side: str, name: str) -> dict[str, Any]:
    nodes: list[dict[str, Any]] = document[SIDES[side]]
    for node in nodes:
        if node["name"] == name:
            return node
    raise SbagError(f"There is no {side} called {quote(name)} any more.")


def _set_value(
    item: dict[str, Any], field: str, text: object, owner: str, problems: list[str]
) -> None:
    try:
        item[field] = read_value(field, str(text), owner)
    except SbagError as error:
        problems.append(f"{error} It stays {item.get(field, 1)}.")


def _edit_edge(document: dict[str, Any], edit: Mapping[str, Any], problems: list[str]) -> None:
    edges = document["edges"]
    edge = next((old for old in edges if all(old[side] == edit[side] for side in SIDES)), None)
    if edit["op"] == "unlink":
        document["edges"] = [other for other in edges if other is not edge]
        return
    if edge is None:
        edge = {side: _find_node(document, side, edit[side])["name"] for side in SIDES}
        edge |= {"p": _STARTING_CHANCE, "p_recapture": _STARTING_CHANCE}
        edges.append(edge)
    for field in ("p", "p_recapture"):
        if field in edit:
            owner = edge_title(edit["medium"], edit["customer"])
            _set_value(edge, field, edit[field], owner, problems)


def _edit_node(document: dict[str, Any], edit: Mapping[str, Any], problems: list[str]) -> None:
    side, name = edit["side"], edit["name"]
    nodes, node = document[SIDES[side]], _find_node(document, side, name)
    if edit["op"] == "change":
        wanted = edit["to"]
        if "category" in wanted:
            node["category"] = wanted["category"] or None
        if "size" in wanted:
            _set_value(node, "size", wanted["size"], node_title(side, name), problems)
        if wanted.get("name", name) != name:
            _rename(document, side, node, wanted["name"], problems)
        return
    nodes.remove(node)
    if edit["op"] == "move":
        nodes.insert(edit["place"], node)
    else:
        document["edges"] = [edge for edge in document["edges"] if edge[side] != name]


def _rename(
    document: dict[str, Any], side: str, node: dict[str, Any], name: str, problems: list[str]
) -> None:
    taken = {other["name"] for other in document[SIDES[side]]}
    if not name or name in taken:
        problems.append(f"{naming_problem(side, name)} It stays {quote(node['name'])}.")
        return
    for edge in document["edges"]:
        if edge[side] == node["name"]:
            edge[side] = name
    node["name"] = name


def naming_problem(side: str, name: str) -> str:
    """Why a name that is empty or taken cannot be used."""
    return f"Another {side} is called {quote(name)} already." if name else f"A {side} needs a name."
