"""One change to a market, as the canvas reports it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sbag_core.errors import SbagError
from sbag_core.formats.json_format import from_dict, to_dict
from sbag_core.formats.samples import sample, sample_names
from sbag_core.model.instance import Instance
from sbag_core.wording import quote

SIDES = {"medium": "media", "customer": "customers"}


def editable(instance: Instance) -> dict[str, Any]:
    """The instance's document, with every node as an object."""
    document = to_dict(instance)
    for key in SIDES.values():
        document[key] = [
            node if isinstance(node, dict) else {"name": node} for node in document[key]
        ]
    return document


def as_edited(instance: Instance) -> Instance:
    """A sample's name and description were true of the sample only. A user's own are kept."""
    if all(instance.name != sample(name).name for name in sample_names()):
        return replace(instance, published_strategy="")
    name = instance.name.partition(":")[0] + ", edited"
    return replace(instance, name=name, description="", published_strategy="")


def edited(document: dict[str, Any]) -> Instance:
    """The changed document as an instance, without caps on categories that are gone."""
    categories = {medium.get("category") for medium in document["media"]}
    for key in ("leader_caps", "follower_caps"):
        document[key] = {
            name: cap for name, cap in document.get(key, {}).items() if name in categories
        }
    return as_edited(from_dict(document))


def apply_edit(instance: Instance, edit: Mapping[str, Any]) -> Instance:
    """`op` is add, change, move or remove for a node; link or unlink for an edge."""
    document = editable(instance)
    if edit["op"] in ("link", "unlink"):
        _edit_edge(document["edges"], edit)
    else:
        _edit_node(document, edit)
    return instance if document == editable(instance) else edited(document)


def _edit_edge(edges: list[dict[str, Any]], edit: Mapping[str, Any]) -> None:
    old = next((edge for edge in edges if all(edge[side] == edit[side] for side in SIDES)), None)
    new = {key: edit[key] for key in (*SIDES, "p", "p_recapture") if key in edit}
    if edit["op"] == "unlink":
        edges[:] = [edge for edge in edges if edge is not old]
    elif old:
        old.update(new)
    else:
        edges.append(new)


def _edit_node(document: dict[str, Any], edit: Mapping[str, Any]) -> None:
    side, name = edit["side"], edit["name"]
    nodes = document[SIDES[side]]
    if edit["op"] == "add":
        nodes.append({"name": name})
        return
    node = next((node for node in nodes if node["name"] == name), None)
    if node is None:
        raise SbagError(f"There is no {side} called {quote(name)} any more.")
    if edit["op"] == "change":
        node.update({key: value or None for key, value in edit["to"].items()})
        for edge in document["edges"]:
            if edge[side] == name:
                edge[side] = node["name"]
        return
    nodes.remove(node)
    if edit["op"] == "move":
        nodes.insert(edit["place"], node)
    else:
        document["edges"] = [edge for edge in document["edges"] if edge[side] != name]
