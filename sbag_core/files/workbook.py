"""Excel workbooks. SBAG's own have four sheets; in any other, one sheet is read as a table."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.writer.excel import ExcelWriter

from sbag_core.files.escape import require_printable, tidy_name
from sbag_core.files.grids.grid import Grid
from sbag_core.files.grids.reader import choose_sheet
from sbag_core.files.grids.sheets import MOST_SHEET_ROWS, read_sheets
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import EDGE_ROLES, SIDES, ImportOptions
from sbag_core.files.market_or_game import read_table
from sbag_core.files.native.json_format import FORMAT, edge_rows, flatten, read_position, unflatten
from sbag_core.files.tables.layout import read_market
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import find_roles
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import parse_size, stored
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Customer, Instance, Medium

_LONGEST_EXCEL_TEXT = 32_767


def _has_known_header(sheet: Grid) -> bool:
    return any(set(SIDES) <= find_roles(row).keys() for row in sheet.rows(50))


def _texts(sheets: dict[str, Grid], name: str, width: int) -> list[list[str]]:
    """Return the first `width` columns of a sheet; no rows if there is no such sheet."""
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


def _add_nodes(draft: MarketDraft, sheets: dict[str, Grid]) -> None:
    """Take the nodes from their own sheets. One that is met only in an edge goes last."""
    for side, title in (("medium", "Media"), ("customer", "Customers")):
        nodes: list[Any] = []
        for name, more, x, y in (row for row in _texts(sheets, title, 4)[1:] if row[0]):
            place = read_position([x, y] if x or y else None, f"{title}, {quote(name)}")
            if side == "medium":
                nodes.append(Medium(name, more or None, place))
            else:
                nodes.append(
                    Customer(name, parse_size(more or 1, f"The size of {quote(name)}"), place)
                )
        places, ends, listed = {node.name: n for n, node in enumerate(nodes)}, [], len(nodes)
        for node in getattr(draft, title.lower()):
            # A name that is not listed exactly was typed by somebody, so it is tidied as in CSV.
            name = node.name if node.name in places else tidy_name(node.name) or node.name
            ends.append(places.setdefault(name, len(nodes)))
            if ends[-1] == len(nodes):
                nodes.append(node._replace(name=name))
        if added := some(node.name for node in nodes[listed:]):
            draft.cautions.append(
                f"Added by an edge, though the sheet {title} lacks them: {added}."
            )
        setattr(draft, title.lower(), nodes)
        renumbered = np.array(ends, dtype=np.intp)[getattr(draft.table, side)]
        draft.table = replace(draft.table, **{side: renumbered})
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
    if (
        max(map(len, sheets.values())) > MOST_SHEET_ROWS
        or max(map(len, texts)) > _LONGEST_EXCEL_TEXT
    ):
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
