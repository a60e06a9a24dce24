"""A market as three tables of text, and back. A bad cell is reported, and the rest is kept."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sbag_core.editing.edits import SIDES, as_edited, editable, edited
from sbag_core.errors import SbagError
from sbag_core.formats.json_format import edge_rows
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import parse_size, quick_probability, stored
from sbag_core.model.spread import Spread
from sbag_core.wording import quote

COLUMNS = {
    "edges": ("medium", "customer", "p", "p_recapture"),
    "media": ("name", "category"),
    "customers": ("name", "size"),
}
Row = tuple[int | None, Sequence[str]]
"""The row's place in the table as it was handed out (None if it is new), and its cells."""


def table_rows(instance: Instance, kind: str) -> list[list[str]]:
    if kind == "edges":
        return [list(map(str, row)) for row in edge_rows(instance)]
    if kind == "media":
        return [[medium.name, medium.category or ""] for medium in instance.media]
    return [[customer.name, str(stored(customer.size))] for customer in instance.customers]


def apply_table(instance: Instance, kind: str, rows: Sequence[Row]) -> tuple[Instance, list[str]]:
    """The market with one table replaced, and what was wrong in it."""
    if [(place, list(cells)) for place, cells in rows] == list(
        enumerate(table_rows(instance, kind))
    ):
        return instance, []
    document = editable(instance)
    problems: list[str] = []
    if kind == "edges":
        _read_edges(document, rows, problems)
    else:
        _read_nodes(document, kind, rows, problems)
    return (instance if document == editable(instance) else edited(document)), problems


def _cell(
    text: str, old: Any, parse: Callable[[str, str], object], where: str, problems: list[str]
) -> Any:
    """The text if it parses; otherwise the old value, which may be None."""
    if text == str(old):
        return old
    try:
        if not text.strip():
            raise SbagError(f"{where} is empty.")
        parse(text, where)
    except SbagError as error:
        problems.append(
            f"{error} " + ("The row waits for it." if old is None else f"It stays {old}.")
        )
        return old
    return text


def _read_edges(document: dict[str, Any], rows: Sequence[Row], problems: list[str]) -> None:
    known = {side: {node["name"] for node in document[key]} for side, key in SIDES.items()}
    edges: dict[tuple[str, ...], dict[str, Any]] = {}
    for number, (place, cells) in enumerate(rows, 1):
        if place is None and not "".join(cells).strip():
            continue
        old: Mapping[str, Any] = {} if place is None else document["edges"][place]
        edge: dict[str, Any] = {}
        for side, text in zip(SIDES, cells, strict=False):
            name = text if text in known[side] else text.strip()
            edge[side] = name or _cell(
                "", old.get(side), str.format, f"Row {number}, {side}", problems
            )
        for key, text in zip(COLUMNS["edges"][2:], cells[2:], strict=True):
            edge[key] = _cell(
                text, old.get(key), quick_probability, f"Row {number}, {key}", problems
            )
        pair = edge["medium"], edge["customer"]
        if pair in edges:
            problems.append(
                f"Row {number} repeats the edge from {quote(pair[0])} to {quote(pair[1])}. It is "
                "left out."
            )
        elif None not in edge.values():
            edges[pair] = edge
            for side, key in SIDES.items():
                if edge[side] not in known[side]:
                    known[side].add(edge[side])
                    document[key].append({"name": edge[side]})
    document["edges"] = list(edges.values())


def _read_nodes(
    document: dict[str, Any], kind: str, rows: Sequence[Row], problems: list[str]
) -> None:
    side, before = "medium" if kind == "media" else "customer", document[kind]
    # Names that stay are reserved first, so that a clash falls on the row that was changed.
    taken = {before[place]["name"] for place, _ in rows if place is not None}
    nodes, renamed = [], {}
    for number, (place, (text, extra)) in enumerate(rows, 1):
        node = {} if place is None else dict(before[place])
        old = node.get("name")
        if text != old and (text + extra).strip() + (old or ""):
            if text.strip() and text.strip() not in taken:
                node["name"] = text.strip()
                taken.add(node["name"])
            else:
                cause = f"{quote(text)} is already in use" if text.strip() else "it is empty"
                problems.append(
                    f"Row {number}, name: {cause}. "
                    + (f"It stays {quote(old)}." if old else "The row waits for it.")
                )
        if "name" not in node:
            continue
        if kind == "media" and extra != node.get("category", ""):
            node["category"] = extra.strip() or None
        elif kind == "customers" and extra != str(node.get("size", 1)):
            node["size"] = _cell(
                extra or "1", node.get("size", 1), parse_size, f"Row {number}, size", problems
            )
        nodes.append(node)
        renamed[old] = node["name"]
    document[kind] = nodes
    document["edges"] = [
        {**edge, side: renamed[edge[side]]} for edge in document["edges"] if edge[side] in renamed
    ]


def set_all_edges(instance: Instance, specs: Mapping[str, str], seed: int) -> Instance:
    """`specs` maps p, p_recapture or both to a value or a range; a blank one changes nothing."""
    random, table = np.random.default_rng(seed), instance.table
    columns: dict[str, Any] = {
        key: Spread.parse(spec, key).draw(len(table), random)
        for key, spec in specs.items()
        if spec.strip()
    }
    if not columns:
        raise SbagError("Give a value for p, for p_recapture or for both.")
    return as_edited(replace(instance, table=replace(table, **columns)))
