"""GEXF in any version.

networkx knows three of its namespaces, and stops at colours, types and mixed edges that Gephi
writes. A market needs none of those, so this goes by the tags' own names, as Gephi does.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import networkx as nx

from sbag_core.model.basics.errors import SbagError

_WHOLE = ("integer", "int", "long", "short", "byte", "biginteger")


class _Attribute(NamedTuple):
    title: str
    kind: str

    def value(self, text: str) -> object:
        if self.kind in _WHOLE and text.isdecimal():
            return int(text)
        if self.kind in ("float", "double"):
            return float(text)
        return text


def _declared(graph: Element, owner: str) -> tuple[dict[str, _Attribute], dict[str, object]]:
    """The attributes of nodes or of edges by their id, and their defaults by title."""
    attributes, defaults = {}, {}
    for element in graph.iterfind(f"attributes[@class='{owner}']/attribute"):
        key = element.get("id", "")
        attribute = _Attribute(element.get("title", key), element.get("type", "").lower())
        attributes[key] = attribute
        if default := element.findtext("default") or element.get("default"):
            defaults[attribute.title] = attribute.value(default.strip())
    return attributes, defaults


def _values(element: Element, attributes: dict[str, _Attribute]) -> dict[str, object]:
    values: dict[str, object] = {}
    for given in element.iterfind("attvalues/attvalue"):
        key = given.get("for") or given.get("id", "")  # GEXF 1.0 says id.
        attribute = attributes.get(key) or _Attribute(key, "")
        value = attribute.value(given.get("value", ""))
        if values.setdefault(attribute.title, value) != value:
            values[attribute.title] = "a value that changes over time"
    return values | {key: element.get(key) for key in ("label", "weight") if element.get(key)}


def _nodes(parent: Element) -> Iterator[Element]:
    for node in parent.iterfind("nodes/node"):
        yield from _nodes(node)
        yield node


def parse(text: str) -> "nx.MultiGraph[Any]":
    root = ElementTree.fromstring(text)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[-1]
    if (graph := root.find("graph")) is None:
        raise SbagError("The GEXF file has no <graph>.")
    edges = graph.findall(".//edges/edge")
    usual = graph.get("defaultedgetype", "undirected")
    directed = all(edge.get("type", usual) == "directed" for edge in edges)
    network: nx.MultiGraph[Any] = nx.MultiDiGraph() if directed else nx.MultiGraph()
    network.graph["name"] = graph.get("name", "")
    node_attributes, network.graph["node_default"] = _declared(graph, "node")
    edge_attributes, network.graph["edge_default"] = _declared(graph, "edge")
    network.add_nodes_from((n.attrib["id"], _values(n, node_attributes)) for n in _nodes(graph))
    network.add_edges_from(
        (edge.attrib["source"], edge.attrib["target"], _values(edge, edge_attributes))
        for edge in edges
    )
    # A node that only holds others is a group.
    groups = {node.get("id") for node in _nodes(graph) if node.find("nodes/node") is not None}
    groups |= {node.get("pid") for node in _nodes(graph)}
    network.remove_nodes_from([n for n in groups if n in network and not network.degree(n)])
    return network
