"""Excel workbooks. SBAG's own have four sheets; in any other, one sheet is read as a table."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.writer.excel import ExcelWriter

from sbag_core.files.escape import require_printable, tidy_name
from sbag_core.files.grids.grid import Grid
from sbag_core.files.grids.reader import choose_sheet
from sbag_core.files.grids.sheets import MOST_ROWS, read_sheets
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import EDGE_ROLES, SIDES, ImportOptions
from sbag_core.files.json_format import FORMAT, edge_rows, flatten, read_position, unflatten
from sbag_core.files.market_or_game import read_table
from sbag_core.files.tables.layout import read_market
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import find_roles
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Ints, parse_size, stored
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Customer, Instance, Medium

Node = TypeVar("Node", Medium, Customer)
_LONGEST_CELL = 32_767


def _has_known_header(sheet: Grid) -> bool:
    return any(set(SIDES) <= find_roles(row).keys() for row in sheet.rows(50))


def _texts(sheets: dict[str, Grid], name: str, width: int) -> list[list[str]]:
    """The first `width` columns of a sheet; no rows if there is no such sheet."""
    sheet = sheets.get(name, Grid([]))
    sheet.require_calculated(range(width))
    return [[*row, *[""] * width][:width] for row in sheet.rows()]


def read(data: bytes, options: ImportOptions) -> Draft:
    sheets, hidden = read_sheets(data)
    settings = [row[:2] for row in sheets["Settings"].rows()] if "Settings" in sheets else []
    if ["format", FORMAT] in settings and "Edges" in sheets and options.sheet is None:
        draft = read_market(DataTable(sheets["Edges"], options, verbatim=True))
        draft.settings = unflatten({row[0]: row[1] for row in _texts(sheets, "Settings", 2)})
        _add_nodes(draft, sheets)
        return draft
    known = (name for name in sheets if name not in hidden and _has_known_header(sheets[name]))
    name = options.sheet or next(known, None)
    visible = {title: grid for title, grid in sheets.items() if not name and title not in hidden}
    return read_table(choose_sheet(sheets, hidden, name), options, visible)


def _merged(
    listed: list[Node], met: list[Node], sheet: str, notes: list[str]
) -> tuple[list[Node], Ints]:
    """All nodes of one side, and the place among them of each node `met` in an edge.

    A name that is not listed exactly is tidied as in CSV, since somebody typed it.
    """
    nodes = list(listed)
    exact = {node.name: place for place, node in enumerate(nodes)}
    tidied = {tidy_name(name): place for name, place in reversed(exact.items())}
    places = []
    for node in met:
        name = tidy_name(node.name) or node.name
        if node.name not in exact and name not in tidied:
            tidied[name] = len(nodes)
            nodes.append(node._replace(name=name))
        places.append(exact[node.name] if node.name in exact else tidied[name])
    if added := [node.name for node in nodes[len(listed) :]]:
        notes.append(f"Added by an edge, though the sheet {sheet} lacks them: {some(added)}.")
    return nodes, np.array(places, dtype=np.intp)


def _add_nodes(draft: MarketDraft, sheets: dict[str, Grid]) -> None:
    """The node sheets give the order and attributes; nodes met only in edges go last."""

    def rows(sheet: str) -> list[tuple[str, str, tuple[float, float] | None]]:
        return [
            (name, extra, read_position([x, y] if x or y else None, f"{sheet}, {quote(name)}"))
            for name, extra, x, y in _texts(sheets, sheet, 4)[1:]
            if name
        ]

    media = [Medium(name, category or None, place) for name, category, place in rows("Media")]
    customers = [
        Customer(name, parse_size(size or 1, f"The size of {quote(name)}"), place)
        for name, size, place in rows("Customers")
    ]
    draft.media, medium = _merged(media, draft.media, "Media", draft.cautions)
    draft.customers, customer = _merged(customers, draft.customers, "Customers", draft.cautions)
    table = draft.table
    draft.table = replace(table, medium=medium[table.medium], customer=customer[table.customer])
    draft.kind = "an SBAG workbook"


def market_sheets(instance: Instance) -> dict[str, list[Sequence[Any]]]:
    """Return the rows of each sheet of a market's workbook."""
    media = ((m.name, m.category, *(m.position or ())) for m in instance.media)
    customers = ((c.name, stored(c.size), *(c.position or ())) for c in instance.customers)
    return {
        "Edges": [EDGE_ROLES, *edge_rows(instance)],
        "Media": [("name", "category", "x", "y"), *media],
        "Customers": [("name", "size", "x", "y"), *customers],
        "Settings": list(flatten(instance).items()),
    }


def write(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """Return the workbook with these sheets, in which text stays text and no number is rounded."""
    texts = [c for rows in sheets.values() for row in rows for c in row if isinstance(c, str)]
    require_printable(texts, "Excel")
    if max(map(len, sheets.values())) > MOST_ROWS or max(map(len, texts)) > _LONGEST_CELL:
        raise Refusal("Excel holds 1,048,576 rows and 32,767 characters a cell. Save as JSON.")
    book, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    try:
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for column in "AB":
                sheet.column_dimensions[column].width = 24
            for row in rows:
                sheet.append([_cell(sheet, value) for value in row])
        # Workbook.save would leave the archive open if it failed.
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            ExcelWriter(book, archive).write_data()
    except OSError as error:
        # openpyxl builds each sheet in a temporary file. One left open fails again at exit.
        for left_open in book.worksheets:
            _abandon(left_open)
        raise SbagError(f"Cannot write the workbook's temporary files: {error.strerror}.") from None
    return out.getvalue()


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, int | float) and float(f"{value:.15g}") != value:
        value = repr(value)  # Excel would round it to 15 digits.
    if not isinstance(value, str):
        return value
    text = WriteOnlyCell(sheet, value)
    text.data_type, text.number_format = "s", "@"
    return text


def _abandon(sheet: Any) -> None:
    for stream in (sheet._rows, sheet._writer):
        with suppress(Exception):
            stream.close()
