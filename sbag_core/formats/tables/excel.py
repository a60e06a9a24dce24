"""Excel workbooks. SBAG's own have four sheets; in any other, one sheet is read as a table."""

import io
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.cell import WriteOnlyCell

from sbag_core.errors import Refusal, SbagError
from sbag_core.formats import limits
from sbag_core.formats.escape import require_printable
from sbag_core.formats.importing.draft import Draft, some
from sbag_core.formats.importing.options import ROLES, ImportOptions
from sbag_core.formats.importing.settings import flatten, unflatten
from sbag_core.formats.json_format import FORMAT, edge_rows, read_position
from sbag_core.formats.tables.edge_list import all_names
from sbag_core.formats.tables.grid import FrameGrid, cell_text
from sbag_core.formats.tables.table import read_table
from sbag_core.formats.tables.vocabulary import find_roles
from sbag_core.model.instance import Customer, Instance, Medium
from sbag_core.model.numbers import parse_size, stored
from sbag_core.wording import quote, suggest

Sheet = list[tuple[Any, ...]]
_MOST_ROWS = 1_048_576
_LONGEST_CELL = 32_767


def _sheets(data: bytes) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    cells = 0
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                # The declared size may be wrong, or absurd.
                sheet.reset_dimensions()
                rows = sheets[sheet.title] = []
                for row in sheet.iter_rows(values_only=True):
                    rows.append(tuple(row))
                    cells += len(row)
                    limits.check(len(rows), _MOST_ROWS, "or more rows in a sheet")
                    limits.check(cells, limits.MOST_CELLS // 5, "or more cells")
                limits.check(len(rows) * max(map(len, rows), default=0), limits.MOST_CELLS, "cells")
    except SbagError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip layers raise
        raise SbagError(f"The Excel file is damaged: {quote(error)}.") from None
    return {
        name: rows for name, rows in sheets.items() if any(c is not None for r in rows for c in r)
    }


def _texts(sheet: Sheet, width: int) -> list[list[str]]:
    return [[cell_text(cell) for cell in (*row, *[None] * width)[:width]] for row in sheet]


def read(data: bytes, options: ImportOptions) -> Draft:
    sheets = _sheets(data)
    if not sheets:
        raise SbagError("The workbook is empty.")
    settings = {row[0]: row[1] for row in _texts(sheets.get("Settings", []), 2)}
    own = settings.get("format") == FORMAT and "Edges" in sheets and options.sheet is None

    def promise(name: str) -> tuple[bool, int]:
        roles = (find_roles([cell_text(cell) for cell in row]).keys() for row in sheets[name][:50])
        return any({"medium", "customer"} <= found for found in roles), len(sheets[name])

    best = next((name for name in sheets if promise(name)[0]), max(sheets, key=promise))
    name = "Edges" if own else options.sheet or best
    if name not in sheets:
        raise SbagError(f"The workbook has no filled sheet {quote(name)}.{suggest(name, sheets)}")
    cells = _texts(sheets[name], max(map(len, sheets[name])))
    grid = FrameGrid(pd.DataFrame(cells, dtype=object), tidy=not own)
    draft = read_table(grid, options)
    draft.understood["sheets"] = list(sheets)
    if own:
        draft.settings = unflatten(settings)
        _add_nodes(draft, sheets)
    elif len(sheets) > 1:
        draft.notes.insert(0, f"Read the sheet {quote(name)}, of {some(sheets)}.")
    return draft


def _add_nodes(draft: Draft, sheets: dict[str, Sheet]) -> None:
    """The node sheets give the order and attributes; nodes met only in edges go last."""

    def rows(sheet: str) -> list[tuple[str, str, tuple[float, float] | None]]:
        return [
            (name, extra, read_position([x, y] if x or y else None, f"{sheet}, {quote(name)}"))
            for name, extra, x, y in _texts(sheets.get(sheet, []), 4)[1:]
            if name
        ]

    def merged(listed: list[Any], met: list[Any]) -> tuple[list[Any], Any]:
        names = {node.name for node in listed}
        nodes = listed + [node for node in met if node.name not in names]
        places = {node.name: place for place, node in enumerate(nodes)}
        return nodes, np.array([places[node.name] for node in met], dtype=np.intp)

    media = [Medium(name, category or None, place) for name, category, place in rows("Media")]
    customers = [
        Customer(name, parse_size(size or 1, f"The size of {quote(name)}"), place)
        for name, size, place in rows("Customers")
    ]
    draft.media, medium = merged(media, draft.media)
    draft.customers, customer = merged(customers, draft.customers)
    table = draft.table
    draft.table = replace(table, medium=medium[table.medium], customer=customer[table.customer])
    draft.kind = "an SBAG workbook"


def write(instance: Instance) -> bytes:
    settings = flatten(instance)
    texts = [*all_names(instance), *map(str, settings.values())]
    require_printable(texts, "Excel")
    if len(instance.table) >= _MOST_ROWS or max(map(len, texts)) > _LONGEST_CELL:
        raise Refusal("Excel holds 1,048,576 rows and 32,767 characters a cell. Save as JSON.")
    book = openpyxl.Workbook(write_only=True)

    def add(title: str, rows: Iterable[Sequence[Any]]) -> None:
        sheet = book.create_sheet(title)
        for column in "AB":
            sheet.column_dimensions[column].width = 24

        def cell(value: Any) -> Any:
            if isinstance(value, int | float) and float(f"{value:.15g}") != value:
                value = repr(value)  # Excel would round it to 15 digits.
            if not isinstance(value, str):
                return value
            text = WriteOnlyCell(sheet, value)
            text.data_type, text.number_format = "s", "@"
            return text

        for row in rows:
            sheet.append([cell(value) for value in row])

    add("Edges", [ROLES[:4], *edge_rows(instance)])
    media = ((m.name, m.category, *(m.position or ())) for m in instance.media)
    add("Media", [("name", "category", "x", "y"), *media])
    customers = ((c.name, stored(c.size), *(c.position or ())) for c in instance.customers)
    add("Customers", [("name", "size", "x", "y"), *customers])
    add("Settings", settings.items())
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
