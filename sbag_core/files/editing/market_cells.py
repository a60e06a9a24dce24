"""A market as three tables of text, and back. A bad cell is reported, and the rest is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sbag_core.files.editing.cells import Cells, Edited, Problem, Row, final_names, name_refusal
from sbag_core.files.editing.edits import SIDES, edge_name, editable, edited, node_name, read_value
from sbag_core.files.editing.provenance import as_edited
from sbag_core.files.native.json_format import edge_rows
from sbag_core.files.vocabulary import folded
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, stored
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.spread import Spread

COLUMNS = {
    "edges": ("medium", "customer", "p", "p_recapture"),
    "media": ("name", "category"),
    "customers": ("name", "size"),
}
_WAITS = "The row waits until that is mended."


class MarketCells(Cells):
    """The edges, the media or the customers."""

    def __init__(self, name: str) -> None:
        self.name, self.titles = name, COLUMNS[name]

    def rows(self, game: Instance, problems: Sequence[Problem] = ()) -> list[Row]:
        return table_rows(game, self.name, problems)

    def read(self, rows: Sequence[Row], start: Instance, games: Sequence[Any]) -> Edited:
        return Edited(*apply_table(start, self.name, rows, games[-1], games[:-1]))

    def carried_over(self, game: Instance, problems: Sequence[Problem]) -> list[Problem]:
        """A waiting row always remains. A bad cell does unless its row would undo the change."""
        names = {names_in(self.name, cells) for _, cells in self.rows(game)}
        bad_cells = [problem for problem in problems if problem.stands_for in names]
        if apply_table(game, self.name, self.rows(game, bad_cells))[0] != game:
            bad_cells = []
        return [own for own in problems if own.stands_for is None or own in bad_cells]


def names_in(kind: str, cells: Sequence[str]) -> tuple[str, ...]:
    """Return the cells that say which node or edge a row is."""
    return tuple(cells[:2] if kind == "edges" else cells[:1])


def table_rows(instance: Instance, kind: str, unsolved: Sequence[Problem] = ()) -> list[Row]:
    """The market's table, with the rows of `unsolved` as they were typed, so that none is lost."""
    if kind == "edges":
        table = [tuple(map(str, row)) for row in edge_rows(instance)]
    elif kind == "media":
        table = [(medium.name, medium.category or "") for medium in instance.media]
    else:
        table = [(customer.name, str(stored(customer.size))) for customer in instance.customers]
    typed = {problem.stands_for: problem.cells for problem in unsolved}
    rows = [
        Row(place, typed.get(names_in(kind, cells), cells)) for place, cells in enumerate(table)
    ]
    return rows + [Row(None, problem.cells) for problem in unsolved if problem.stands_for is None]


def apply_table(
    instance: Instance,
    kind: str,
    rows: Sequence[Row],
    latest: Instance | None = None,
    earlier: Sequence[Game] = (),
) -> tuple[Instance, list[Problem]]:
    """Return the market with one table replaced, and what was wrong in it.

    A bad cell falls back on the value that the same node or edge has in `latest`, the market
    as of the last good edit, and never on that of whatever row stood in its place. `earlier` are
    the games that can be undone to.
    """
    original = table_rows(instance, kind)
    if list(rows) == original:
        return instance, []
    rows = [row for row in rows if row.place is not None or "".join(row.cells).strip()]
    untouched = set(original)
    last_good = {names_in(kind, cells): cells for _, cells in table_rows(latest or instance, kind)}
    document = editable(instance)
    if kind == "edges":
        problems = _read_edges(document, rows, untouched, last_good)
    else:
        problems = _read_nodes(document, kind, rows, last_good)
    return edited(instance, document, earlier), problems


def apply_edit(
    instance: Instance, edit: Mapping[str, Any], earlier: Sequence[Game] = ()
) -> tuple[Instance, list[str]]:
    """Return the market after one edit on the canvas, and why any of its values were refused.

    `op` is add, change, move or remove for a node, and link or unlink for an edge.
    """
    document, is_edge = editable(instance), edit["op"] in ("link", "unlink")
    kind = "edges" if is_edge else SIDES[edit["side"]]
    ends = {side: edit[side] for side in SIDES} if is_edge else {edit["side"]: edit["name"]}
    known = [names_in(kind, row.cells) for row in table_rows(instance, kind)]
    if edit["op"] == "add":
        document[kind].append({"name": edit["name"]})
        return edited(instance, document), []
    for side, name in ends.items():
        if all(node["name"] != name for node in document[SIDES[side]]):
            raise SbagError(f"There is no {side} called {quote(name)} any more.")
    if (names := tuple(ends.values())) not in known:
        # A new edge starts as the canvas offers it.
        document[kind].append({**ends, "p": 0.5, "p_recapture": 0.5})
        instance = edited(instance, document)
    rows, place = table_rows(instance, kind), [*known, names].index(names)
    cells = dict(zip(COLUMNS[kind], rows.pop(place).cells, strict=True)) | edit.get("to", edit)
    if edit["op"] not in ("remove", "unlink"):
        typed = tuple(
            "" if cells[column] is None else str(cells[column]) for column in COLUMNS[kind]
        )
        rows.insert(edit.get("place", place), Row(place, typed))
    market, problems = apply_table(instance, kind, rows, earlier=earlier)
    return market, [problem.text for problem in problems]


def _read_edges(
    document: dict[str, Any],
    rows: Sequence[Row],
    untouched: set[Row],
    last_good: Mapping[tuple[str, ...], Sequence[str]],
) -> list[Problem]:
    known = {side: {node["name"] for node in document[key]} for side, key in SIDES.items()}
    spellings = {(side, folded(name)): name for side in SIDES for name in sorted(known[side])}
    edges: dict[tuple[str, ...], dict[str, Any]] = {}
    sources: dict[tuple[str, ...], Row] = {}
    problems: list[Problem] = []
    for row in rows:
        pair = tuple(
            text if text in known[side] else text.strip()
            for side, text in zip(SIDES, row.cells, strict=False)
        )
        if not all(pair):
            if typed := ", ".join(filter(None, row.cells)):
                lacking = " and ".join(s for s, name in zip(SIDES, pair, strict=True) if not name)
                text = f"The row {quote(typed)} has no {lacking}. {_WAITS}"
                problems.append(Problem(text, row.cells, None))
            continue
        new = [
            (side, name) for side, name in zip(SIDES, pair, strict=True) if name not in known[side]
        ]
        if alike := "".join(_look_alike(side, name, spellings) for side, name in new):
            problems.append(Problem(f"{alike}{_WAITS}", row.cells, None))
            continue
        edge = _read_edge(pair, row.cells, None if pair in edges else last_good.get(pair), problems)
        if edge is None:
            continue
        if pair in edges:
            # What was just typed or pasted counts for more than what was there.
            left_out = row
            if sources[pair] in untouched and row.cells != sources[pair].cells:
                left_out, sources[pair], edges[pair] = sources[pair], row, edge
            values = " and ".join(left_out.cells[2:])
            text = f"{edge_name(*pair)} is there twice. The row with {values} is left out."
            problems.append(Problem(text, left_out.cells, None))
            continue
        edges[pair], sources[pair] = edge, row
        for side, key in SIDES.items():
            if edge[side] not in known[side]:
                known[side].add(edge[side])
                document[key].append({"name": edge[side]})
    document["edges"] = list(edges.values())
    return problems


def _look_alike(side: str, name: str, spellings: dict[tuple[str, str], str]) -> str:
    """Return a sentence on another node that a new name could mean, or ''."""
    known = spellings.setdefault((side, folded(name)), name)
    return f"{quote(name)} looks like the {side} {quote(known)}. " if known != name else ""


def _read_edge(
    pair: tuple[str, ...],
    cells: tuple[str, ...],
    old: Sequence[str] | None,
    problems: list[Problem],
) -> dict[str, Any] | None:
    """Return a row's edge. A bad cell falls back on the `old` row; without one, return None."""
    edge: dict[str, Any] = dict(zip(SIDES, pair, strict=True))
    for column, field in enumerate(COLUMNS["edges"][2:], 2):
        try:
            edge[field] = read_value(field, cells[column], edge_name(*pair))
        except SbagError as error:
            if old is None:
                problems.append(Problem(f"{error} {_WAITS}", cells, None))
                return None
            problems.append(Problem(f"{error} It stays {old[column]}.", cells, pair))
            edge[field] = old[column]
    return edge


def _read_nodes(
    document: dict[str, Any],
    kind: str,
    rows: Sequence[Row],
    last_good: Mapping[tuple[str, ...], Sequence[str]],
) -> list[Problem]:
    side = "medium" if kind == "media" else "customer"
    olds: list[dict[str, Any]] = [
        {} if row.place is None else document[kind][row.place] for row in rows
    ]
    names = final_names([row.cells[0] for row in rows], [old.get("name") for old in olds])
    spellings = {(side, folded(n)): n for n, old in zip(names, olds, strict=True) if n and old}
    nodes, renamed = [], {}
    problems: list[Problem] = []
    for row, old, name in zip(rows, olds, names, strict=True):
        typed_name, extra = row.cells
        cause = name_refusal(side, typed_name)
        if name is None:
            problems.append(Problem(f"{cause} {_WAITS}", row.cells, None))
            continue
        if not old and (alike := _look_alike(side, name, spellings)):
            problems.append(Problem(f"{alike}{_WAITS}", row.cells, None))
            continue
        if name not in (typed_name, typed_name.strip()):
            problems.append(Problem(f"{cause} It stays {quote(name)}.", row.cells, (name,)))
        node = {**old, "name": name}
        if kind == "media":
            if extra != old.get("category", ""):
                node["category"] = extra.strip() or None
        else:
            size = last_good[name,][1] if (name,) in last_good else old.get("size")
            # A blank means 1 only where that overwrites no other size.
            typed = "1" if not extra.strip() and size in (None, 1, "1") else extra
            try:
                node["size"] = read_value("size", typed, node_name(side, name))
            except SbagError as error:
                if size is None and not old:
                    problems.append(Problem(f"{error} {_WAITS}", row.cells, None))
                    continue
                node["size"] = size or 1
                problems.append(Problem(f"{error} It stays {node['size']}.", row.cells, (name,)))
        nodes.append(node)
        renamed[old.get("name")] = name
    document[kind] = nodes
    document["edges"] = [
        {**edge, side: renamed[edge[side]]} for edge in document["edges"] if edge[side] in renamed
    ]
    return problems


def set_all_edges(
    instance: Instance,
    unsolved: Sequence[Problem],
    specs: Mapping[str, str],
    seed: int,
    medium: int | None = None,
) -> tuple[Instance, list[Problem]]:
    """Return the market with p, p_recapture or both set to the value or range in `specs`.

    The rows of `unsolved` get them too, and those that are still bad are returned. A blank spec
    changes nothing. With `medium`, only its edges change.
    """
    random, table = np.random.default_rng(seed), instance.table
    is_own = np.full(len(table), True) if medium is None else table.medium == medium
    if not "".join(specs.values()).strip():
        raise SbagError("Give a value for p, for p_recapture or for both.")
    # A row with two bad cells is there twice.
    unsolved = [*{own.stands_for or n: own for n, own in enumerate(unsolved)}.values()]
    typed = [list(problem.cells) for problem in unsolved]
    for key in (key for key, spec in specs.items() if spec.strip()):
        drawn = Spread.parse(specs[key], key).draw(len(table) + len(typed), random)
        odd = {row: n for row, n in drawn.odd.items() if row < len(table) and is_own[row]}
        floats = np.where(is_own, drawn.floats[: len(table)], np.nan)
        own: Any = Column(floats, odd).filled(getattr(table, key))
        table = replace(table, **{key: own})
        for row, cells in enumerate(typed, len(table)):
            if medium is None or cells[0].strip() == instance.media_names[medium]:
                cells[COLUMNS["edges"].index(key)] = str(stored(drawn[row]))
    market = as_edited(instance, replace(instance, table=table))
    if not unsolved:
        return market, []
    filled = [own._replace(cells=tuple(cells)) for own, cells in zip(unsolved, typed, strict=True)]
    return apply_table(market, "edges", table_rows(market, "edges", filled))
