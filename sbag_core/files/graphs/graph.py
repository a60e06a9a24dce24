"""networkx graphs, in both directions."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx

from sbag_core.files.grids.grid import cell_text
from sbag_core.files.importing.draft import SETTINGS, Draft
from sbag_core.files.importing.options import CHANCES, SIDES, ImportOptions
from sbag_core.files.importing.settings import flatten, unflatten
from sbag_core.files.json_format import edge_rows, read_position
from sbag_core.files.vocabulary import find_roles, is_blank, role_of
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, parse_size, quick_probability, stored
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium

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
    for number, ((start, end), (*_, p, recapture)) in enumerate(
        zip(ends, edge_rows(instance), strict=True)
    ):
        graph.add_edge(f"m{start}", f"c{end}", p=p, p_recapture=recapture, order=number)
    return graph


def _name(graph: "nx.Graph[Any]", node: Hashable) -> str:
    data = graph.nodes[node]
    return cell_text(data.get("label")) or cell_text(data.get("name")) or cell_text(node)


def _offence(graph: "nx.Graph[Any]", start: Hashable, end: Hashable, why: str) -> SbagError:
    return SbagError(
        f"The graph is not bipartite: the edge from {quote(_name(graph, start))} to "
        f"{quote(_name(graph, end))} {why}."
    )


def _plain(key: object) -> str:
    """Gephi capitalises an attribute's name, and igraph drops its underscores."""
    return re.sub(r"[ _]", "", str(key)).casefold()


def _side_keys(graph: "nx.Graph[Any]") -> list[Any]:
    """The node attributes that may mark the sides: those with exactly our names come first."""
    keys = dict.fromkeys(key for _, data in graph.nodes(data=True) for key in data)
    alike = [key for key in keys if _plain(key) in (*_SIDE_KEYS, "group", "nodetype", "role")]
    return list(dict.fromkeys([*_SIDE_KEYS, *alike]))


def _side(mark: str) -> str | None:
    """'medium' or 'customer', if the mark is a known word for that side."""
    role = role_of(mark)
    return role if role in SIDES else None


def _marked_media(graph: "nx.Graph[Any]", notes: list[str]) -> set[Hashable] | None:
    for key in _side_keys(graph):
        marks = {node: cell_text(data.get(key)).casefold() for node, data in graph.nodes(data=True)}
        values = sorted(set(marks.values()))
        if "" in values or len(values) > 2 or (len(values) < 2 and key != "bipartite"):
            continue
        if key not in _SIDE_KEYS and _plain(key) != "bipartite" and not any(map(_side, values)):
            continue
        order = {"medium": 0, None: 1, "customer": 2}
        values.sort(key=lambda value: order[_side(value)])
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
        starts = {start for start, _ in graph.edges()}
        ends = {end for _, end in graph.edges()}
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
    where = f"in each of its {parts:,} separate parts, " if parts > 1 else ""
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


def _defaults(graph: "nx.Graph[Any]", owner: str) -> Mapping[str, Any]:
    defaults = graph.graph.get(f"{owner}_default")
    return defaults if isinstance(defaults, Mapping) else {}


def _with_node_defaults(graph: "nx.Graph[Any]") -> "nx.Graph[Any]":
    if not (defaults := _defaults(graph, "node")):
        return graph
    graph = graph.copy()
    for _, data in graph.nodes(data=True):
        data.update({key: value for key, value in defaults.items() if data.get(key, "") == ""})
    return graph


class _Link(NamedTuple):
    start: Hashable
    end: Hashable
    data: dict[Any, Any]


def _edges(
    graph: "nx.Graph[Any]",
    media: list[Hashable],
    customers: list[Hashable],
    options: ImportOptions,
    notes: list[str],
) -> EdgeTable:
    defaults = _defaults(graph, "edge")
    links = [_Link(start, end, {**defaults, **data}) for start, end, data in graph.edges(data=True)]
    if all(isinstance(link.data.get("order"), int) for link in links):
        links.sort(key=lambda link: link.data["order"])
    keys = list(dict.fromkeys(key for link in links for key in link.data))
    found = {role: keys[places[0]] for role, places in find_roles(list(map(str, keys))).items()}
    if options.values == "p":
        found["p"] = "weight"
    chosen = {role: options.column(role) or found.get(role) for role in CHANCES}
    if unused := [str(key) for key in keys if key not in (*chosen.values(), "id", "order")]:
        notes.append(f"Edge attributes not used: {some(unused)}.")

    def chance(role: str, link: _Link) -> Number | None:
        text = cell_text(link.data.get(chosen[role]))
        try:
            return None if is_blank(text) else quick_probability(text, role)
        except SbagError as error:
            start, end = (quote(_name(graph, node)) for node in (link.start, link.end))
            raise SbagError(f"The edge from {start} to {end}, {error}") from None

    medium_at = {node: place for place, node in enumerate(media)}
    customer_at = {node: place for place, node in enumerate(customers)}
    rows = []
    for link in links:
        medium, customer = link.start, link.end
        if medium not in medium_at:
            medium, customer = customer, medium
        p, recapture = (chance(role, link) for role in CHANCES)
        rows.append((medium_at[medium], customer_at[customer], p, recapture))
    return EdgeTable.of(rows)


def _size_key(
    graph: "nx.Graph[Any]", customers: list[Hashable], options: ImportOptions, notes: list[str]
) -> Any:
    keys = dict.fromkeys(key for node in customers for key in graph.nodes[node])
    wanted = str(options.size_column or "customer_size")
    # Drawing programs use a plain "size" for a node's radius, so that one has to be asked for.
    if wanted != "size" and "size" in keys:
        notes.append(
            "The node attribute 'size' is not used, as it may be a drawing size (--size-column "
            "size)."
        )
    alike = (key for key in keys if _plain(key) == _plain(wanted))
    return wanted if wanted in keys else next(alike, wanted)


def read(graph: "nx.Graph[Any]", options: ImportOptions, kind: str = "a graph") -> Draft:
    notes: list[str] = []
    graph = _with_node_defaults(graph)
    marked = _media(graph, notes)
    medium_nodes = [node for node in graph if node in marked]
    customer_nodes = [node for node in graph if node not in marked]
    table = _edges(graph, medium_nodes, customer_nodes, options, notes)
    size_key = _size_key(graph, customer_nodes, options, notes)

    def position(node: Hashable) -> tuple[float, float] | None:
        data = graph.nodes[node]
        placed = cell_text(data.get("x")) and cell_text(data.get("y"))
        return read_position(data if placed else None, quote(_name(graph, node)))

    def customer(node: Hashable, name: str) -> Customer:
        size = graph.nodes[node].get(size_key)
        size = size if cell_text(size) else 1
        return Customer(name, parse_size(size, f"The size of {quote(name)}"), position(node))

    media = [
        Medium(name, cell_text(graph.nodes[node].get("category")) or None, position(node))
        for node, name in zip(medium_nodes, _names(graph, medium_nodes), strict=True)
    ]
    customers = list(map(customer, customer_nodes, _names(graph, customer_nodes)))
    known = {_plain(key): key for key in SETTINGS}
    settings = {known.get(_plain(key), key): value for key, value in graph.graph.items()}
    return Draft(kind, media, customers, table, notes, unflatten(settings))
