"""Tables that list edges: one a row, or all of one node's in a row."""

import itertools
from typing import Any

import numpy as np
import pandas as pd

from sbag_core.files.escape import all_names, csv_bytes, require_printable
from sbag_core.files.grids.grid import Cells, unambiguous
from sbag_core.files.importing.fates import ASKED
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import CHANCES, ROLES, SIDES
from sbag_core.files.native.json_format import edge_rows
from sbag_core.files.tables.table import DataTable, probabilities
from sbag_core.files.tables.ticks import ask_for_ticks, chosen_ticks
from sbag_core.files.vocabulary import COUNT, is_blank, plain, tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Flags, Ints, parse_size, stored
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium

_OWNERS = {"size": "customer", "category": "medium"}


def read(table: DataTable, roles: dict[str, int], source: str = "") -> MarketDraft:
    """Return the market with one edge a row. A row with one side empty is a node on its own.

    `roles` gives the column of each role, and `source` names a published data set's layout.
    """
    table.view.roles = {column: role for role, column in sorted(roles.items(), key=lambda r: r[1])}
    named = ", ".join(f"{role} = {table.name(column)}" for column, role in table.view.roles.items())
    table.notes.append(f"Columns: {named}.")
    table.view.layout = "edges"
    medium, media = _numbered(table.columns[roles["medium"]].cells)
    customer, customers = _numbered(table.columns[roles["customer"]].cells)
    has_both = (medium >= 0) & (customer >= 0)
    if not table.header.present:
        table.notes.append(f"There is no header, so row {table.rows[0]:,} is the first edge.")
    if not has_both.any() and len(table.used) > len(roles):
        raise SbagError("No row has both a medium and a customer. Check which column is which.")
    table.fates.mark(table.rows[(medium < 0) & (customer < 0)], "no medium and no customer")
    sides_are_full = has_both.sum() == len(media) * len(customers) > max(len(media), len(customers))
    is_edge = has_both if source else _without_zeros(table, has_both, sides_are_full)

    chances = []
    for key in CHANCES:
        column = _chances(table, roles[key]) if key in roles else Column.unknown(len(is_edge))
        if len(orphans := np.flatnonzero(~has_both & ~np.isnan(column.floats))):
            side = "medium" if medium[orphans[0]] < 0 else "customer"
            raise SbagError(f"Row {table.rows[orphans[0]]:,} has a probability but no {side}.")
        chances.append(column)
    edges = EdgeTable(medium, customer, *chances)
    if not is_edge.all():
        edges = edges.take(np.flatnonzero(is_edge))

    sizes, categories = (_per_node(table, roles, *pair) for pair in _OWNERS.items())
    if "size" in roles and (unsized := [name for name in customers if name not in sizes]):
        table.cautions.append(f"A size that is blank was taken as 1: {some(unsized)}.")
    for side, names in zip(SIDES, (media, customers), strict=True):
        alone = np.flatnonzero(np.bincount(getattr(edges, side), minlength=len(names)) == 0)
        if len(alone) and not table.verbatim:
            table.notes.append(f"Kept as a {side} without edges: {some(names[n] for n in alone)}.")
    return MarketDraft(
        source or "an edge list",
        [Medium(name, categories.get(name)) for name in media],
        [Customer(name, sizes.get(name, 1)) for name in customers],
        edges,
        rows=table.rows[is_edge],
        **table.account(table.view.roles),
    )


def _numbered(cells: Cells) -> tuple[Ints, list[str]]:
    """Return each row's node, with -1 for an empty cell, and the nodes' names."""
    if all(cells.texts):
        return cells
    numbers, names = pd.factorize(np.array([text or None for text in cells.texts], dtype=object))
    return numbers[cells.codes], list(names)


def _chances(table: DataTable, column: int) -> Column:
    chances = probabilities(table.columns[column].cells, table.rows, table.name(column))
    is_tiny = (chances.floats > 0).any() and not (chances.floats > 0.01).any()
    if "%" in table.headers[column] and is_tiny:
        table.cautions.append(
            f"Under {table.name(column)}, numbers are percentages, so none is above 0.01."
        )
    return chances


def _per_node(table: DataTable, roles: dict[str, int], what: str, owner: str) -> dict[str, Any]:
    """Return each node's value in a column that describes it. Its rows must agree."""
    if what not in roles:
        return {}
    names, texts = (table.columns[roles[role]].cells.listed() for role in (owner, what))
    values = table.numbers(roles[what], parse_size) if what == "size" else texts
    found: dict[str, Any] = {}
    for row, name, value in zip(table.rows.tolist(), names, values, strict=True):
        if name and value and found.setdefault(name, value) != value:
            raise SbagError(
                f"Row {row:,}: the {what} of {quote(name)} is {quote(value)}, but an earlier row "
                f"says {quote(found[name])}."
            )
    return found


def _without_zeros(table: DataTable, has_both: Flags, every_pair: bool) -> Flags:
    """Return which rows are edges. A melted matrix has a column that says 0 or no for the rest.

    `every_pair` says that the table lists each pair of a medium and a customer.
    """
    options = table.options
    unused = [c for c in table.used if c not in table.view.roles and c != table.index]
    counts = [c for c in unused if COUNT.fullmatch(plain(table.headers[c]))]
    is_settled = options.ticks is None and ("p" in table.view.roles.values() or options.values)
    if is_settled or not (counts or len(unused) == 1):
        return has_both
    number = (counts or unused)[0]
    column, is_melted = table.columns[number], bool(counts) or every_pair
    has_words = any(tick(text) is None for text in column.answers) and not column.is_times
    has_grades = has_words and 1 < len(column.answers) < column.answers.total()
    has_codes = every_pair and column.answers.keys() == {"1", "2"}
    if options.ticks is not None:
        ticks, fate = chosen_ticks(table, column.answers), ASKED
    elif (has_grades or has_codes) if is_melted else column.positives != column.answers.keys():
        raise ask_for_ticks(table, column.answers, "every row is an edge")
    else:
        # A blank among weights is a weight not known, but in a melted matrix it is an empty cell.
        ticks = set(column.positives)
        if not every_pair or not column.answers or has_words:
            ticks.update(filter(is_blank, column.cells.texts))
        fate = f"{table.name(number)} is zero, no or empty (--values ticks keeps them)"
    is_edge = has_both & column.cells.where(ticks.__contains__)
    if len(absent := table.rows[has_both & ~is_edge]):
        table.view.roles[number] = "ticks"
        table.fates.mark(absent, fate)
    return is_edge


def read_lists(table: DataTable, are_baskets: bool) -> MarketDraft:
    """Return the market whose rows list a medium and its customers, or one customer's media."""
    columns = [c for c in table.used if c != table.index]
    table.view.roles = dict.fromkeys(columns, "medium" if are_baskets else "customer")
    if not are_baskets:
        table.view.roles[columns[0]] = "medium"
    body = [table.columns[c].cells.listed() for c in columns]
    media: dict[str, int] = {}
    customers: dict[str, int] = {}
    edges, rows = [], []
    for row, first, *others in zip(table.rows.tolist(), *body, strict=True):
        if are_baskets:
            pairs = [(medium, f"row {row}") for medium in (first, *others) if medium]
        elif first:
            media.setdefault(first, len(media))
            pairs = [(first, customer) for customer in others if customer]
        else:
            raise SbagError(f"Row {row:,} has customers but no medium.")
        for medium, customer in pairs:
            start = media.setdefault(medium, len(media))
            edges.append((start, customers.setdefault(customer, len(customers)), None, None))
            rows.append(row)
    return MarketDraft(
        "baskets" if are_baskets else "an adjacency list",
        list(map(Medium, media)),
        list(map(Customer, customers)),
        EdgeTable.of(edges),
        rows=np.array(rows, dtype=np.intp),
        **table.account(columns),
    )


def write(instance: Instance) -> bytes:
    require_printable(all_names(instance), "CSV")
    sizes = {customer.name: unambiguous(stored(customer.size)) for customer in instance.customers}
    categories = {medium.name: medium.category or "" for medium in instance.media}
    rows: list[tuple[str, str, object, object]] = []
    # A side gets rows of its own only if the edges alone would lose a node or the order.
    if pd.unique(instance.table.medium).tolist() != list(range(len(categories))):
        rows += [(name, "", "", "") for name in categories]
    if pd.unique(instance.table.customer).tolist() != list(range(len(sizes))):
        rows += [("", name, "", "") for name in sizes]
    rows += edge_rows(instance)
    table = [[*row, sizes.get(row[1], ""), categories.get(row[0], "")] for row in rows]
    is_needed = (*[True] * 4, any(size != "1" for size in sizes.values()), any(categories.values()))
    return csv_bytes([list(itertools.compress(row, is_needed)) for row in (ROLES, *table)])
