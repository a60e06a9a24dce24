"""GEXF in any version.

networkx knows three of its namespaces, and stops at colours, types and mixed edges that Gephi
writes. A market needs none of those, so this goes by the tags' own names, as Gephi does.
"""

from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import networkx as nx

from sbag_core.model.basics.errors import SbagError


def _declared(graph: Element, owner: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return the titles of the nodes' or the edges' attributes by id, and their defaults."""
    titles, defaults = {}, {}
    for element in graph.iterfind(f"attributes[@class='{owner}']/attribute"):
        key = element.get("id", "")
        titles[key] = element.get("title", key)
        if default := element.findtext("default") or element.get("default"):
            defaults[titles[key]] = default.strip()
    return titles, defaults


def _values(element: Element, titles: dict[str, str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for given in element.iterfind("attvalues/attvalue"):
        key = given.get("for") or given.get("id", "")  # GEXF 1.0 says id.
        title, value = titles.get(key, key), given.get("value", "")
        if values.setdefault(title, value) != value:
            values[title] = "a value that changes over time"
    return values | {key: element.attrib[key] for key in ("label", "weight") if element.get(key)}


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
