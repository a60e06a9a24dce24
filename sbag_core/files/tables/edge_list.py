"""Tables with one edge a row. A row with one side empty is a node on its own."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from sbag_core.files.escape import all_names, csv_bytes, read_cell, require_printable
from sbag_core.files.grids.grid import Cells, unambiguous
from sbag_core.files.importing.asking import Reading
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import CHANCES, EDGE_ROLES, SIDES
from sbag_core.files.json_format import edge_rows
from sbag_core.files.tables import values
from sbag_core.files.tables.table import DataTable
from sbag_core.files.tables.ticks import ask_for_ticks, chosen_ticks
from sbag_core.files.vocabulary import COUNT, is_blank, plain, tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Flags, Ints, stored
from sbag_core.model.basics.wording import counted, quote, some
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium

Value = TypeVar("Value")


def read(table: DataTable, roles: dict[str, int], source: str = "") -> Draft:
    """`roles` gives the column of each role. `source` names a published data set's layout."""
    table.roles = {column: role for role, column in sorted(roles.items(), key=lambda r: r[1])}
    named = ", ".join(f"{role} = {table.name(column)}" for column, role in table.roles.items())
    table.notes.append(f"Columns: {named}.")
    tidy = str if table.verbatim else read_cell
    sides = {side: table.columns[roles[side]].raw.distinct(tidy) for side in SIDES}
    (medium, media), (customer, customers) = map(_numbered, sides.values())
    has_both = (medium >= 0) & (customer >= 0)
    if not has_both.any() and len(table.used) > len(roles):
        raise SbagError("No row has both a medium and a customer. Check which column is which.")
    is_edge = has_both
    if not source:
        every_pair = has_both.sum() == len(media) * len(customers)
        is_edge = _without_zeros(
            table, has_both, every_pair and min(len(media), len(customers)) > 1
        )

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

    sizes, categories = {}, {}
    if "size" in roles:
        sizes = _per_node(table, sides["customer"], "the size", *values.sizes(table, roles["size"]))
        if unsized := [name for name in customers if name not in sizes]:
            table.cautions.append(f"A size that is blank was taken as 1: {some(unsized)}.")
    if "category" in roles:
        cells = table.columns[roles["category"]].raw.distinct(tidy)
        texts = [text or None for text in cells.texts]
        categories = _per_node(table, sides["medium"], "the category", texts, cells.codes)
    for what, names, ends in (
        ("media", media, edges.medium),
        ("customers", customers, edges.customer),
    ):
        alone = np.flatnonzero(np.bincount(ends, minlength=len(names)) == 0)
        if len(alone) and not table.verbatim:
            table.notes.append(f"Kept as {what} without edges: {some(names[n] for n in alone)}.")
    return Draft(
        source or "an edge list",
        [Medium(name, categories.get(name)) for name in media],
        [Customer(name, sizes.get(name, 1)) for name in customers],
        edges,
        rows=table.rows[is_edge],
    )


def _numbered(cells: Cells) -> tuple[Ints, list[str]]:
    """Node numbers with -1 for an empty cell, and the names."""
    if all(cells.texts):
        return cells
    named = np.array([bool(text) for text in cells.texts], dtype=bool)
    numbers = np.where(named, np.cumsum(named) - 1, -1)
    return numbers[cells.codes], [text for text in cells.texts if text]


def _chances(table: DataTable, column: int) -> Column:
    chances = values.probabilities(table.columns[column].cells, table.rows, table.name(column))
    is_tiny = (chances.floats > 0).any() and not (chances.floats > 0.01).any()
    if "%" in table.headers[column] and is_tiny:
        table.cautions.append(
            f"Under {table.name(column)}, numbers are percentages, so none is above 0.01."
        )
    return chances


def _per_node(
    table: DataTable, nodes: Cells, what: str, distinct: Sequence[Value | None], codes: Ints
) -> dict[str, Value]:
    """Each node's value in a column that describes it. Its rows must agree."""
    found: dict[str, Value] = {}
    _, first_of_each_pair = np.unique(nodes.codes * len(distinct) + codes, return_index=True)
    for row in np.sort(first_of_each_pair).tolist():
        name, value = nodes.texts[nodes.codes[row]], distinct[codes[row]]
        if name and value is not None and found.setdefault(name, value) != value:
            raise SbagError(
                f"Row {table.rows[row]:,}: {what} of {quote(name)} is {quote(value)}, but an "
                f"earlier row says {quote(found[name])}."
            )
    return found


def _without_zeros(table: DataTable, has_both: Flags, every_pair: bool) -> Flags:
    """Which rows are edges; shape (rows,). A melted matrix has a column that says 0 or no.

    `every_pair` says that the table lists each pair of a medium and a customer.
    """
    options = table.options
    unused = [c for c in table.used if c not in table.roles and c != table.index]
    counts = [c for c in unused if COUNT.fullmatch(plain(table.headers[c]))]
    is_settled = options.ticks is None and ("p" in table.roles.values() or options.values)
    if is_settled or not (counts or len(unused) == 1):
        return has_both
    number = (counts or unused)[0]
    column = table.columns[number]
    if options.ticks is not None:
        table.roles[number] = "ticks"
        return has_both & column.cells.where(chosen_ticks(table, column.answers).__contains__)
    is_melted = bool(counts) or every_pair
    has_zeros = len(column.positives) < len(column.answers)
    has_words = any(tick(text) is None for text in column.answers) and not column.is_times
    has_grades = has_words and 1 < len(column.answers) < column.answers.total()
    has_codes = every_pair and column.answers.keys() == {"1", "2"}
    if (has_zeros and not is_melted) or (is_melted and has_grades) or has_codes:
        keep_all = Reading("every row is an edge", {"values": "ticks"})
        raise ask_for_ticks(table, column.answers, [keep_all])
    # A blank among weights is a weight not known, but in a melted matrix it is an empty cell.
    blanks_deny = every_pair and bool(column.answers) and not has_words
    absent = has_both & column.cells.where(
        lambda text: blanks_deny if is_blank(text) else tick(text) is False
    )
    if absent.any():
        table.roles[number] = "ticks"
        table.cautions.append(
            f"Dropped {counted(int(absent.sum()), 'row')} where {table.name(number)} is zero, "
            "no or empty (--values ticks keeps them)."
        )
    return has_both & ~absent


def write(instance: Instance) -> bytes:
    require_printable(all_names(instance), "CSV")
    sizes = {customer.name: stored(customer.size) for customer in instance.customers}
    categories = {medium.name: medium.category or "" for medium in instance.media}
    rows: list[tuple[str, str, object, object]] = []
    # A side gets rows of its own only if the edges alone would lose a node or the order.
    if pd.unique(instance.table.medium).tolist() != list(range(len(categories))):
        rows += [(name, "", "", "") for name in categories]
    if pd.unique(instance.table.customer).tolist() != list(range(len(sizes))):
        rows += [("", name, "", "") for name in sizes]
    rows += edge_rows(instance)
    has_sizes, has_categories = any(size != 1 for size in sizes.values()), any(categories.values())
    header = list(EDGE_ROLES)
    if has_sizes:
        header.append("size")
    if has_categories:
        header.append("category")
    table: list[Sequence[object]] = [header]
    for medium, customer, p, recapture in rows:
        row = [medium, customer, p, recapture]
        if has_sizes:
            size = sizes.get(customer, "")
            row.append(unambiguous(size) if isinstance(size, float) else size)
        if has_categories:
            row.append(categories.get(medium, ""))
        table.append(row)
    return csv_bytes(table)
