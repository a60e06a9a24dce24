"""Tables with one edge a row. A row with one side empty is a node on its own."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

import numpy as np
import pandas as pd

from sbag_core.files.detection.header import extent
from sbag_core.files.detection.layout import Layout
from sbag_core.files.escape import csv_bytes, read_cell, require_printable
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import CHANCES, EDGE_ROLES, SIDES, ImportOptions
from sbag_core.files.json_format import edge_rows
from sbag_core.files.tables import melted
from sbag_core.files.tables.grid import Cells, Grid, check_no_overflow, unambiguous
from sbag_core.files.vocabulary import COMMENT, RULE, TOTAL, is_blank
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.numbers import Column, Flags, Ints, parse_size, quick_probability, stored
from sbag_core.model.wording import counted, quote, some

Value = TypeVar("Value")
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?P<separator>[.,])\d{3}(?P<more>(?:\1\d{3})*(?:(?!\1)[.,]\d+)?)"
)


def parse_cells(
    cells: Cells, rows: Ints, what: str, parse: Callable[[str, str], Value]
) -> tuple[list[Value | None], Ints]:
    """Each distinct text parsed once (None if blank), and each cell's index into those.

    `rows` holds the file's row number for each cell; it and the indices have shape (cells,).
    """
    cells = cells.distinct(str.strip)
    values: list[Value | None] = []
    for code, text in enumerate(cells.texts):
        try:
            values.append(None if is_blank(text) else parse(text, ""))
        except SbagError as error:
            raise SbagError(
                f"Row {rows[np.argmax(cells.codes == code)]:,}, {what}{error}"
            ) from None
    return values, cells.codes


def probabilities(cells: Cells, rows: Ints, what: str) -> Column:
    if "%" in what:
        cells = Cells(cells.codes, [t if is_blank(t) or "%" in t else t + "%" for t in cells.texts])
    values, codes = parse_cells(cells, rows, what, quick_probability)
    return Column.of(values).take(codes)


def size_reader(mark: str | None) -> Callable[[str, str], Fraction]:
    """Reads sizes with thousands separators, given the file's decimal mark if that is known."""

    def read(text: str, where: str) -> Fraction:
        text = re.sub(r"(?<=\d)[ '’\xa0\u202f](?=\d{3})", "", text)
        if grouped := _GROUPED.fullmatch(text):
            separator, more = grouped["separator"], grouped["more"]
            if not more and mark is None:
                raise SbagError(
                    f"{where}: {quote(text)} could be {text.replace(separator, '')} or a "
                    "decimal. Say which decimal mark the file uses (--decimal)."
                )
            if more or mark != separator:
                text = text.replace(separator, "")
        return parse_size(text, where)

    return read


def _decimal_mark(columns: dict[str, Cells], grid: Grid) -> str | None:
    texts = [text for key in CHANCES if key in columns for text in columns[key].texts[:999]]
    marks = {mark for text in texts for mark in re.findall(r"\d([.,])\d", text)}
    if len(marks) == 1:
        return str(marks.pop())
    return "." if grid.separator in (",", "") and not marks else None


def _is_empty(text: str) -> bool:
    return not text.strip()


def _data_rows(columns: dict[str, Cells], layout: Layout, notes: list[str]) -> Flags:
    """False for comments, rules, totals and repeats of the header."""
    sides = sorted(SIDES, key=layout.roles.__getitem__)
    first, second = (columns[side] for side in sides)
    junk = first.where(COMMENT.match)
    # Each second test looks at every name, so it waits until the first has found something.
    if (lone := second.where(_is_empty)).any():
        junk |= lone & first.where(lambda t: RULE.match(t) or TOTAL.match(t) or t.startswith("#"))
    if (ruled := first.where(RULE.match)).any():
        junk |= ruled & second.where(RULE.match)
    if (lone := first.where(_is_empty)).any():
        junk |= lone & second.where(TOTAL.match)
    first_header, second_header = (layout.headers[layout.roles[side]] for side in sides)
    if first_header and second_header:
        repeat = first.where(lambda text: text.strip() == first_header)
        if repeat.any():
            repeat &= second.where(lambda text: text.strip() == second_header)
        if repeat.any() and "p" in columns:
            repeat &= columns["p"].where(
                lambda text: text.strip() == layout.headers[layout.roles["p"]]
            )
        junk |= repeat
    if junk.any():
        notes.append(
            f"Dropped {counted(int(junk.sum()), 'row')} of comments, totals or headers, first "
            f"row {layout.start + 1 + int(junk.argmax()):,}."
        )
    return ~junk


def _per_node(
    nodes: Cells, cells: Cells | None, rows: Ints, what: str, parse: Callable[[str, str], Value]
) -> dict[str, Value]:
    """A column that describes one side's nodes: its rows must agree about each of them."""
    if cells is None:
        return {}
    values, codes = parse_cells(cells, rows, what, parse)
    found: dict[str, Value] = {}
    _, first_of_each_pair = np.unique(nodes.codes * len(values) + codes, return_index=True)
    for row in np.sort(first_of_each_pair).tolist():
        name, value = nodes.texts[nodes.codes[row]], values[codes[row]]
        if name and value is not None and found.setdefault(name, value) != value:
            raise SbagError(
                f"Row {rows[row]:,}: {what} of {quote(name)} is {quote(value)}, but an earlier "
                f"row says {quote(found[name])}."
            )
    return found


def _numbered(cells: Cells) -> tuple[Ints, list[str]]:
    """Node numbers with -1 for an empty cell, and the names."""
    if all(cells.texts):
        return cells
    named = np.array([bool(text) for text in cells.texts], dtype=bool)
    numbers = np.where(named, np.cumsum(named) - 1, -1)
    return numbers[cells.codes], [text for text in cells.texts if text]


def _read_columns(
    grid: Grid, layout: Layout, roles: dict[str, int], notes: list[str]
) -> tuple[dict[str, Cells], Ints]:
    """Each role's cells in the rows of data, and those rows' numbers from 1; shape (rows,)."""
    # In a text file, a cell to the right of the header means that a name held the separator.
    width = extent(layout.headers) if grid.separator else 0
    placed = {*layout.roles.values(), layout.index}
    beyond = [c for c in layout.used if 0 < width <= c and c not in placed]
    body = grid.body(layout.start, [*roles.values(), *beyond])
    columns = dict(zip(roles, body, strict=False))
    is_data = np.ones(len(columns["medium"].codes), dtype=bool)
    if grid.tidy:
        is_data = _data_rows(columns, layout, notes)
    for cells in body[len(columns) :]:
        spare = Cells(np.where(is_data, cells.codes, -1), [*cells.texts, ""])
        check_no_overflow(spare, layout.start)
    if not is_data.all():
        columns = {role: cells.take(is_data) for role, cells in columns.items()}
    return columns, np.flatnonzero(is_data) + layout.start + 1


def read(grid: Grid, layout: Layout, options: ImportOptions) -> Draft:
    notes: list[str] = []
    roles = dict(layout.roles)
    if (value := melted.value_column(layout, options)) is not None:
        roles["value"] = value
    columns, rows = _read_columns(grid, layout, roles, notes)
    tidy = read_cell if grid.tidy else str
    sides = {side: columns[side].distinct(tidy) for side in SIDES}
    (medium, media), (customer, customers) = map(_numbered, sides.values())
    if not media and not customers and grid.tidy:
        raise SbagError("The table has a header but no rows.")

    has_both = (medium >= 0) & (customer >= 0)
    if not has_both.any() and len(layout.used) > len(layout.roles):
        raise SbagError("No row has both a medium and a customer. Check which column is which.")
    is_edge = has_both.copy()
    if value is not None:
        every_pair = min(len(media), len(customers)) > 1
        every_pair &= int(has_both.sum()) == len(media) * len(customers)
        values = columns["value"].take(has_both)
        is_edge[has_both] = melted.edge_rows(values, value, every_pair, layout, options, notes)
    chances = []
    for key in CHANCES:
        if key not in columns:
            chances.append(Column.unknown(int(is_edge.sum())))
            continue
        column = probabilities(columns[key], rows, layout.name(layout.roles[key]))
        header = layout.headers[layout.roles[key]]
        if "%" in header and not (column.floats > 0.01).any() and (column.floats > 0).any():
            notes.append(f"Under {quote(header)}, numbers are percentages, so none is above 0.01.")
        if len(orphans := np.flatnonzero(~has_both & ~np.isnan(column.floats))):
            side = "medium" if medium[orphans[0]] < 0 else "customer"
            raise SbagError(f"Row {rows[orphans[0]]:,} has a probability but no {side}.")
        chances.append(column.take(np.flatnonzero(is_edge)))
    table = EdgeTable(medium[is_edge], customer[is_edge], *chances)
    if value is not None and len(table) < has_both.sum():
        layout.options = {value: layout.headers[value]}

    mark = options.decimal or _decimal_mark(columns, grid)
    sizes = _per_node(sides["customer"], columns.get("size"), rows, "the size", size_reader(mark))
    categories = _categories(sides["medium"], columns.get("category"), rows, tidy)
    if grid.tidy:
        notes += _lone_nodes(media, table.medium, "media")
        notes += _lone_nodes(customers, table.customer, "customers")
    return Draft(
        layout.source or "an edge list",
        [Medium(name, categories.get(name)) for name in media],
        [Customer(name, sizes.get(name, 1)) for name in customers],
        table,
        notes,
        rows=rows[is_edge],
    )


def _categories(
    media: Cells, cells: Cells | None, rows: Ints, tidy: Callable[[str], str]
) -> dict[str, str]:
    if cells is None:
        return {}
    # Categories are names, so 'NA' and 'none' count: parse their numbers, not their texts.
    texts = [tidy(text) for text in cells.texts]
    numbered = Cells(cells.codes, [str(code) if text else "" for code, text in enumerate(texts)])
    return _per_node(media, numbered, rows, "the category", lambda code, _: texts[int(code)])


def _lone_nodes(names: list[str], ends: Ints, side: str) -> list[str]:
    notes = []
    if len(alone := np.flatnonzero(np.bincount(ends, minlength=len(names)) == 0)):
        notes.append(f"Kept as {side} without edges: {some(names[place] for place in alone)}.")
    return notes


def all_names(instance: Instance) -> list[str]:
    return [
        *instance.media_names,
        *instance.customer_names,
        *(m.category or "" for m in instance.media),
    ]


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
