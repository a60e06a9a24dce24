"""Node-link JSON, as networkx, D3 and graphology write it."""

from collections.abc import Mapping
from typing import Any

import networkx as nx

from sbag_core.files.graphs import graph
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.native.json_format import list_in
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, suggest

_ID_KEYS = ("id", "key", "name")
_END_KEYS = (("source", "from"), ("target", "to"))


def _fields(item: object, where: str) -> dict[str, Any]:
    if not isinstance(item, Mapping):
        raise SbagError(f"{where} must be an object, not {quote(item)}.")
    nested = item.get("attributes")
    plain = {key: value for key, value in item.items() if key != "attributes"}
    return {**nested, **plain} if isinstance(nested, Mapping) else plain


def _id(fields: Mapping[str, Any]) -> str | None:
    return next((str(fields[key]) for key in _ID_KEYS if fields.get(key) is not None), None)


def _end(link: dict[str, Any], keys: tuple[str, str], where: str) -> object:
    for key in keys:
        if key in link:
            end = link.pop(key)
            # Once D3 has drawn a graph, its links hold the nodes themselves.
            return _id(end) if isinstance(end, Mapping) else end
    raise SbagError(f"{where} lacks the field {quote(keys[0])}.")


def read(document: dict[str, Any], options: ImportOptions) -> MarketDraft:
    directed = document.get("directed", True)
    network: nx.MultiGraph[str] = nx.MultiDiGraph() if directed else nx.MultiGraph()
    if isinstance(document.get("graph"), Mapping):
        network.graph.update(document["graph"])
    nodes = [
        _fields({"id": item} if isinstance(item, str | int) else item, f"Node {number}")
        for number, item in enumerate(list_in(document, "nodes"), 1)
    ]
    listed = list_in({"links": document.get("edges")} | document, "links")
    links = [_fields(item, f"Link {number}") for number, item in enumerate(listed, 1)]
    ends = [
        [_end(link, keys, f"Link {number}") for keys in _END_KEYS]
        for number, link in enumerate(links, 1)
    ]
    ids = [_id(node) or str(place) for place, node in enumerate(nodes)]
    # Older files give a node's place in the list, not its id.
    given = [end for pair in ends for end in pair]
    has_ids = any("id" in node or "key" in node for node in nodes)
    by_place = all(type(end) is int for end in given) and not (
        has_ids and set(map(str, given)) <= set(ids)
    )
    for place, (key, node) in enumerate(zip(ids, nodes, strict=True)):
        if by_place:
            key, node = str(place), {"name": key, **node}
        if key in network:
            raise SbagError(f"Node {place + 1} repeats the id {quote(key)}. {graph.ONE_ID_EACH}")
        network.add_nodes_from([(key, node)])
    for number, (link, pair) in enumerate(zip(links, ends, strict=True), 1):
        start, end = map(str, pair)
        for key in (start, end):
            if key not in network:
                raise SbagError(
                    f"Link {number} names an unknown node, {quote(key)}.{suggest(key, ids)}"
                )
        link.pop("key", None)
        network.add_edges_from([(start, end, link)])
    return graph.read(network, options, "node-link JSON")
