"""networkx graphs, in both directions."""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from sbag_core.errors import SbagError
from sbag_core.formats.importing.draft import Draft, some
from sbag_core.formats.importing.options import ImportOptions
from sbag_core.formats.importing.settings import flatten, unflatten
from sbag_core.formats.json_format import edge_rows, read_position
from sbag_core.formats.tables.grid import cell_text
from sbag_core.formats.tables.vocabulary import find_roles, is_blank, role_of
from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.numbers import Number, parse_size, quick_probability, stored
from sbag_core.wording import quote

_SIDE_KEYS = ("side", "bipartite", "type", "kind", "mode", "partition")


def to_networkx(instance: Instance) -> "nx.DiGraph[str]":
    """Nodes are m0, m1, ... and c0, c1, ..., since the two sides may share a name."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.graph.update(flatten(instance))

    def add(key: str, side: int, node: Medium | Customer, **more: object) -> None:
        place = dict(zip("xy", node.position or (), strict=False))
        graph.add_node(key, label=node.name, bipartite=side, **more, **place)

    for number, medium in enumerate(instance.media):
        add(f"m{number}", 0, medium, **({"category": medium.category} if medium.category else {}))
    for number, customer in enumerate(instance.customers):
        add(f"c{number}", 1, customer, customer_size=stored(customer.size))
    ends = zip(instance.table.medium.tolist(), instance.table.customer.tolist(), strict=True)
    for number, ((start, end), row) in enumerate(zip(ends, edge_rows(instance), strict=True)):
        graph.add_edge(f"m{start}", f"c{end}", p=row[2], p_recapture=row[3], order=number)
    return graph


def _name(graph: "nx.Graph[Any]", node: Hashable) -> str:
    data = graph.nodes[node]
    return cell_text(data.get("label")) or cell_text(data.get("name")) or cell_text(node)


def _offence(graph: "nx.Graph[Any]", start: Hashable, end: Hashable, why: str) -> SbagError:
    return SbagError(
        f"The graph is not bipartite: the edge from {quote(_name(graph, start))} to "
        f"{quote(_name(graph, end))} {why}."
    )


def _marked_media(graph: "nx.Graph[Any]", notes: list[str]) -> set[Hashable] | None:
    for key in _SIDE_KEYS:
        marks = {node: cell_text(data.get(key)).casefold() for node, data in graph.nodes(data=True)}
        values = sorted(set(marks.values()))
        if "" in values or len(values) > 2 or (len(values) < 2 and key != "bipartite"):
            continue
        order = {"medium": 0, None: 1, "customer": 2}
        values.sort(key=lambda value: order.get(role_of(value), 1))
        first = "0" if values in ([], ["1"]) else values[0]
        for start, end in graph.edges():
            if marks[start] == marks[end]:
                raise _offence(graph, start, end, f"joins two nodes with {key} = {marks[end]}")
        notes.append(f"The media are the nodes with {key} = {first}.")
        return {node for node, mark in marks.items() if mark == first}
    return None


def _media(graph: "nx.Graph[Any]", notes: list[str]) -> set[Hashable]:
    if (marked := _marked_media(graph, notes)) is not None:
        return marked
    if graph.is_directed():
        starts, ends = {edge[0] for edge in graph.edges()}, {edge[1] for edge in graph.edges()}
        if not starts & ends:
            notes.append("The media are the nodes where edges start.")
            return starts
    plain = graph.to_undirected(as_view=True)
    colour: dict[Hashable, bool] = {}
    parts = 0
    for root in graph:
        if root not in colour:
            parts += bool(plain[root])
            colour[root] = bool(plain[root])
            for parent, child in nx.bfs_edges(plain, root):
                colour[child] = not colour[parent]
    for start, end in graph.edges():
        if colour[start] == colour[end]:
            raise _offence(graph, start, end, "closes a cycle of odd length")
    where = f"in each of its {parts:,} separate parts, " * (parts > 1)
    notes.append(
        f"The graph does not mark its sides, so {where}the first node is taken as a medium."
    )
    return {node for node, is_medium in colour.items() if is_medium}


def _names(graph: "nx.Graph[Any]", nodes: list[Hashable]) -> list[str]:
    names = [_name(graph, node) for node in nodes]
    uses = Counter(names)
    return [
        name if uses[name] == 1 else f"{name} [{node}]"
        for name, node in zip(names, nodes, strict=True)
    ]


def read(graph: "nx.Graph[Any]", options: ImportOptions, kind: str = "a graph") -> Draft:
    notes: list[str] = []
    marked = _media(graph, notes)
    sides = (
        [node for node in graph if node in marked],
        [node for node in graph if node not in marked],
    )
    places = {node: place for side in sides for place, node in enumerate(side)}
    defaults: Mapping[str, Any] = graph.graph.get("edge_default", {})
    edges = [(start, end, {**defaults, **data}) for start, end, data in graph.edges(data=True)]
    if all(isinstance(edge[2].get("order"), int) for edge in edges):
        edges.sort(key=lambda edge: edge[2]["order"])
    keys = list({key: None for edge in edges for key in edge[2]})
    found = {role: keys[at[0]] for role, at in find_roles(list(map(str, keys))).items()}
    if options.values == "p":
        found["p"] = "weight"
    chosen = {role: options.column(role) or found.get(role) for role in ("p", "p_recapture")}
    if unused := [str(key) for key in keys if key not in (*chosen.values(), "id", "order")]:
        notes.append(f"Edge attributes not used: {some(unused)}.")

    def chance(role: str, start: Hashable, end: Hashable, data: dict[Any, Any]) -> Number | None:
        text = cell_text(data.get(chosen[role]))
        where = f"The edge from {quote(_name(graph, start))} to {quote(_name(graph, end))}, {role}"
        return None if is_blank(text) else quick_probability(text, where)

    rows = []
    for start, end, data in edges:
        medium, customer = (start, end) if start in marked else (end, start)
        p, recapture = (chance(role, start, end, data) for role in chosen)
        rows.append((places[medium], places[customer], p, recapture))

    def position(node: Hashable) -> tuple[float, float] | None:
        data = graph.nodes[node]
        return read_position(
            data if "x" in data and "y" in data else None, quote(_name(graph, node))
        )

    media = [
        Medium(name, cell_text(graph.nodes[node].get("category")) or None, position(node))
        for node, name in zip(sides[0], _names(graph, sides[0]), strict=True)
    ]
    # Drawing programs use a plain "size" for a node's radius, so that one has to be asked for.
    size_key = str(options.size_column or "customer_size")
    if size_key != "size" and any("size" in graph.nodes[node] for node in sides[1]):
        notes.append(
            "The node attribute 'size' is not used, as it may be a drawing size (--size-column "
            "size)."
        )
    customers = [
        Customer(
            name,
            parse_size(graph.nodes[node].get(size_key, 1), f"The size of {quote(name)}"),
            position(node),
        )
        for node, name in zip(sides[1], _names(graph, sides[1]), strict=True)
    ]
    return Draft(kind, media, customers, EdgeTable.of(rows), notes, unflatten(graph.graph))
