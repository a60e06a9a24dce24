"""networkx graphs, in both directions."""

import re
from collections.abc import Hashable, Iterator, Mapping
from typing import Any, TypeAlias

import networkx as nx

from sbag_core.files.grids.grid import cell_text
from sbag_core.files.importing.market_draft import MarketDraft, told_apart
from sbag_core.files.importing.options import CHANCES, ImportOptions
from sbag_core.files.native.json_format import (
    SETTINGS,
    edge_rows,
    flatten,
    read_position,
    unflatten,
)
from sbag_core.files.vocabulary import find_roles, is_blank, role_of
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_size, quick_probability, stored
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium

Graph: TypeAlias = "nx.Graph[Any]"
_SIDE_KEYS = ("side", "bipartite", "type", "kind", "mode", "partition")
ONE_ID_EACH = (
    "If a medium and a customer share an id, give them different ones, such as m1 and c1. Or save "
    "the edges as CSV, where the same id on both sides is two nodes."
)


def to_networkx(instance: Instance) -> "nx.DiGraph[str]":
    """Return the market as a graph. Its nodes are m0, c0 and so on, as sides may share a name."""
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


def _name(graph: Graph, node: Hashable) -> str:
    data = graph.nodes[node]
    return cell_text(data.get("label")) or cell_text(data.get("name")) or cell_text(node)


def _edge_name(graph: Graph, start: Hashable, end: Hashable) -> str:
    return f"The edge from {quote(_name(graph, start))} to {quote(_name(graph, end))}"


def _offence(graph: Graph, start: Hashable, end: Hashable, why: str) -> SbagError:
    edge = _edge_name(graph, start, end)
    return SbagError(f"{edge} {why}, so the graph is not bipartite. {ONE_ID_EACH}")


def _plain(key: object) -> str:
    """Return an attribute's name without the capitals and underscores that programs change."""
    return re.sub(r"[ _]", "", str(key)).casefold()


def _side_keys(graph: Graph) -> list[Any]:
    """The node attributes that may mark the sides: those with exactly our names come first."""
    keys = dict.fromkeys(key for _, data in graph.nodes(data=True) for key in data)
    alike = [key for key in keys if _plain(key) in (*_SIDE_KEYS, "group", "nodetype", "role")]
    return list(dict.fromkeys([*_SIDE_KEYS, *alike]))


def _marked_media(graph: Graph, notes: list[str]) -> set[Hashable] | None:
    for key in _side_keys(graph):
        marks = {node: cell_text(data.get(key)).casefold() for node, data in graph.nodes(data=True)}
        values = sorted(set(marks.values()))
        if "" in values or len(values) > 2 or (len(values) < 2 and key != "bipartite"):
            continue
        ranks = {
            value: {"medium": -1, "customer": 1}.get(role_of(value) or "", 0) for value in values
        }
        if key not in _SIDE_KEYS and _plain(key) != "bipartite" and not any(ranks.values()):
            continue
        values.sort(key=ranks.__getitem__)
        first = "0" if values in ([], ["1"]) else values[0]
        for start, end in graph.edges():
            if marks[start] == marks[end]:
                raise _offence(graph, start, end, f"joins two nodes with {key} = {marks[end]}")
        notes.append(f"The media are the nodes with {key} = {first}.")
        return {node for node, mark in marks.items() if mark == first}
    return None


def _media(graph: Graph, notes: list[str]) -> set[Hashable]:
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
            steps = nx.single_source_shortest_path_length(plain, root)
            colour |= {node: n % 2 == 0 and len(steps) > 1 for node, n in steps.items()}
    for start, end in graph.edges():
        if colour[start] == colour[end]:
            raise _offence(graph, start, end, "closes a cycle of odd length")
    where = f"in each of its {parts:,} separate parts, " if parts > 1 else ""
    notes.append(f"The graph marks no sides, so {where}the first node is taken as a medium.")
    return {node for node, is_medium in colour.items() if is_medium}


def _defaults(graph: Graph, owner: str) -> Mapping[str, Any]:
    defaults = graph.graph.get(f"{owner}_default")
    return defaults if isinstance(defaults, Mapping) else {}


def _edges(
    graph: Graph,
    media: list[Hashable],
    customers: list[Hashable],
    options: ImportOptions,
    notes: list[str],
) -> EdgeTable:
    defaults = _defaults(graph, "edge")
    links = [(start, end, {**defaults, **data}) for start, end, data in graph.edges(data=True)]
    if all(str(data.get("order")).isdecimal() for *_, data in links):
        links.sort(key=lambda link: int(link[2]["order"]))
    keys = list(dict.fromkeys(key for *_, data in links for key in data))
    found = {role: keys[places[0]] for role, places in find_roles(list(map(str, keys))).items()}
    if options.values == "p":
        found["p"] = "weight"
    chosen: dict[str, Any] = {role: options.column(role) or found.get(role) for role in CHANCES}
    if unused := [str(key) for key in keys if key not in (*chosen.values(), "id", "order")]:
        notes.append(f"Edge attributes not used: {some(unused)}.")

    medium_at, customer_at = (
        {node: n for n, node in enumerate(side)} for side in (media, customers)
    )
    rows = []
    for start, end, data in links:
        texts = {role: cell_text(data.get(chosen[role])) for role in CHANCES}
        try:
            p, recapture = (
                None if is_blank(t) else quick_probability(t, r) for r, t in texts.items()
            )
        except SbagError as error:
            raise SbagError(f"{_edge_name(graph, start, end)}, {error}") from None
        medium, customer = (start, end) if start in medium_at else (end, start)
        rows.append((medium_at[medium], customer_at[customer], p, recapture))
    return EdgeTable.of(rows)


def _size_key(
    graph: Graph, customers: list[Hashable], options: ImportOptions, notes: list[str]
) -> Any:
    keys = dict.fromkeys(key for node in customers for key in graph.nodes[node])
    wanted = str(options.size_column or "customer_size")
    # Drawing programs use a plain "size" for a node's radius, so that one has to be asked for.
    if wanted != "size" and "size" in keys:
        notes.append("The attribute 'size' is not used: it may be a radius (--size-column size).")
    alike = (key for key in keys if _plain(key) == _plain(wanted))
    return wanted if wanted in keys else next(alike, wanted)


def read(graph: Graph, options: ImportOptions, kind: str = "a graph") -> MarketDraft:
    notes: list[str] = []
    if defaults := _defaults(graph, "node"):
        graph = graph.copy()
        for _, data in graph.nodes(data=True):
            data.update({key: value for key, value in defaults.items() if data.get(key, "") == ""})
    marked = _media(graph, notes)
    medium_nodes = [node for node in graph if node in marked]
    customer_nodes = [node for node in graph if node not in marked]
    table = _edges(graph, medium_nodes, customer_nodes, options, notes)
    size_key = _size_key(graph, customer_nodes, options, notes)

    names = {node: _name(graph, node) for node in graph}

    def fields(nodes: list[Hashable], key: str) -> Iterator[tuple[str, Any, Any]]:
        for node, name in zip(nodes, told_apart({n: names[n] for n in nodes}), strict=True):
            data = graph.nodes[node]
            is_placed = cell_text(data.get("x")) and cell_text(data.get("y"))
            yield (
                name,
                cell_text(data.get(key)),
                read_position(data if is_placed else None, quote(name)),
            )

    media = [
        Medium(name, kind or None, place) for name, kind, place in fields(medium_nodes, "category")
    ]
    customers = [
        Customer(name, parse_size(size or 1, f"The size of {quote(name)}"), place)
        for name, size, place in fields(customer_nodes, size_key)
    ]
    known = {_plain(key): key for key in SETTINGS}
    settings = {known.get(_plain(key), key): value for key, value in graph.graph.items()}
    return MarketDraft(kind, media, customers, table, unflatten(settings), notes=notes)
