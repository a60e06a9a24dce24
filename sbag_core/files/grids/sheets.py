"""A workbook's sheets as the user sees them: with percentages, merged cells and formulas."""

import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from sbag_core.files import limits
from sbag_core.files.grids.grid import Grid, cell_text
from sbag_core.files.vocabulary import tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote

MOST_SHEET_ROWS = 1_048_576
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)"')
_HAS_FORMULA = re.compile(rb"[<:]f[ >/]")
_FORMULA = re.compile(
    rb"c (?P<attributes>[^<>]*)>\s*<(?:\w+:)?f\b[^<>]*?(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
    rb"(?:<(?:\w+:)?v\b[^<>/]*>(?P<value>[^<]*))?"
)
_PERCENT_STYLE = re.compile(rb'numFmtId="(9|10)"|formatCode="[^"]*%')


def read_sheets(data: bytes) -> tuple[dict[str, Grid], set[str]]:
    """Return the sheets that hold anything, by title, and the titles of the hidden ones."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets, hidden = _all_sheets(data)
    except SbagError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip layers raise
        raise SbagError(f"The Excel file is damaged: {quote(error)}.") from None
    if not sheets:
        raise SbagError("The workbook is empty.")
    return sheets, hidden


def _all_sheets(data: bytes) -> tuple[dict[str, Grid], set[str]]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        styles, settings = (
            archive.read(name) if name in archive.namelist() else b""
            for name in ("xl/styles.xml", "xl/workbook.xml")
        )
    has_percents = bool(_PERCENT_STYLE.search(styles))
    wants_calculating = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
    sheets, cells = {}, 0
    for sheet in book.worksheets:
        source: Any = sheet
        # The declared size may be wrong, or absurd.
        source.reset_dimensions()
        rows: list[list[Any]] = []
        # Bare values are quicker to read than cells with their formats.
        for row in source.iter_rows(values_only=not has_percents):
            rows.append(list(map(_shown, row) if has_percents else row))
            cells += len(row)
            limits.check(len(rows), MOST_SHEET_ROWS, "or more rows in a sheet")
            limits.check(cells, limits.MOST_EXCEL_CELLS, "or more cells")
        width = max(map(len, rows), default=0)
        limits.check(len(rows) * width, limits.MOST_FILE_CELLS, "cells")
        for row in rows:
            row += [None] * (width - len(row))
        # In read-only mode, openpyxl tells neither of merged cells nor of formulas.
        with source._get_source() as file:
            xml = file.read()
        _fill_merged(rows, xml)
        grid = Grid(rows)
        for row_number, column in _uncalculated(xml, wants_calculating):
            grid.unreadable.setdefault(
                column - 1,
                f"Cell {get_column_letter(column)}{row_number} of {quote(sheet.title)} holds a "
                "formula that was never calculated. Open the file in Excel or LibreOffice, "
                "recalculate and save it.",
            )
        if grid.unreadable or any(cell is not None for row in rows for cell in row):
            sheets[sheet.title] = grid
    return sheets, {sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"}


def _shown(cell: Any) -> object:
    """Return a cell's value as it shows: '80%' for 0.8 in a percent format."""
    if type(cell.value) not in (int, float) or "%" not in cell.number_format:
        return cell.value
    # A quoted or escaped % is only printed after the number, and does not scale it.
    if "%" not in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{cell.value}%"
    return f"{Decimal(repr(cell.value)).scaleb(2):f}%"


def _fill_merged(rows: list[list[Any]], xml: bytes) -> None:
    """Copy each merged name or value to all its cells, but not a merged title or question."""
    blocks = []
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = (end or 1 for end in range_boundaries(reference.decode()))
        if top <= len(rows) and left <= len(rows[0]):
            down = range(top - 1, min(bottom, len(rows)))
            across = range(left - 1, min(right, len(rows[0])))
            blocks.append((down, across, rows[top - 1][left - 1]))
    limits.check(
        sum(len(d) * len(a) for d, a, _ in blocks), limits.MOST_EXCEL_CELLS, "merged cells"
    )
    headings = {d.start for d, a, value in blocks if len(a) > 1 and tick(cell_text(value)) is None}
    for down, across, value in blocks:
        if down.start not in headings:
            for row in down:
                rows[row][across.start : across.stop] = [value] * len(across)


def _uncalculated(xml: bytes, wants_calculating: bool) -> list[tuple[int, int]]:
    """Return the row and column, from 1, of each formula whose value was never stored.

    openpyxl stores no value with a formula. XlsxWriter stores 0, and asks Excel to calculate.
    """
    if not _HAS_FORMULA.search(xml):
        return []
    formulas = list(_FORMULA.finditer(xml))
    only_zeros = wants_calculating and all(f["value"] in (None, b"", b"0") for f in formulas)
    places = []
    for formula in formulas:
        gave_empty_text = b't="str"' in formula["attributes"]
        lacks_value = only_zeros if formula["value"] else not gave_empty_text
        if lacks_value and (name := re.search(rb'\br="([A-Z]+\d+)"', formula["attributes"])):
            column, row, *_ = (end or 1 for end in range_boundaries(name[1].decode()))
            places.append((row, column))
    return places
