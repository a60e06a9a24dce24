"""The market as editable tables."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.state import settings
from pages.parts.state.memory import GridMemory
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say, scripts
from sbag_core.files.editing.editable_tables import (
    COLUMNS,
    Row,
    apply_table,
    set_all_edges,
    table_rows,
)
from sbag_core.files.editing.pasting import settle_paste
from sbag_core.model.errors import SbagError
from sbag_core.model.wording import isolated

_MOST_ROWS = 20_000
_UNCHANGED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_MOST_PROBLEMS = 5
_PASTE_SCRIPT = scripts.source(Path(__file__).parent, "paste.js")


def show() -> None:
    market = current_visitor().market
    kind = controls.switch("Table", settings.TABLE, {name: name.title() for name in COLUMNS})
    if len(market.table) + len(market.customers) > _MOST_ROWS:
        say.info(
            f"Tables are edited here up to {_MOST_ROWS:,} rows. Save this one as CSV or Excel, "
            "edit it there and load it again."
        )
    else:
        _editor(kind)
    with st.expander("Set all edges"), st.form("set-all", border=False):
        with st.container(horizontal=True):
            names = ["Every medium", *map(isolated, market.media_names)]
            place = st.selectbox("Edges of", range(len(names)), format_func=names.__getitem__)
            specs = {
                key: st.text_input(f"All {key}", placeholder="1/4, or 0..0.2")
                for key in COLUMNS["edges"][2:]
            }
            seed = st.number_input("Seed", 0)
        if st.form_submit_button("Set"):
            try:
                current_visitor().change(
                    set_all_edges(market, specs, seed, place - 1 if place else None)
                )
            except SbagError as error:
                say.error(error)
            else:
                st.rerun()


def _hand_out(grid: GridMemory) -> None:
    visitor = current_visitor()
    visitor.grid_count += 1
    grid.handed, grid.key = grid.rows, f"editor-{visitor.grid_count}"


def _grid(kind: str) -> GridMemory:
    """The table is held still while it is edited, so that it keeps its scroll and its cursor."""
    visitor = current_visitor()
    grid, market = visitor.grids.get(kind), visitor.market
    if grid is None or grid.produced != market:
        # Something else changed the market. The rows that still need mending are carried over.
        rows = table_rows(market, kind, grid.problems if grid else [])
        produced, problems = apply_table(market, kind, rows)
        if produced != market:
            rows, problems = table_rows(market, kind), []
        grid = visitor.grids[kind] = GridMemory(market, market, rows, rows, problems)
    if not grid.key or grid.key not in st.session_state:
        _hand_out(grid)
    return grid


def _reported(kind: str, handed: list[Row], changes: Mapping[str, Any]) -> list[Row]:
    """The handed rows, with all the changes that the widget has made to them."""
    columns = COLUMNS[kind]

    def changed(row: Row, new: Mapping[str, object]) -> Row:
        cells = dict(zip(columns, row.cells, strict=True)) | dict(new)
        return row._replace(cells=tuple(str(cells[name] or "") for name in columns))

    edits = {int(number): cells for number, cells in changes["edited_rows"].items()}
    deleted, blank = set(changes["deleted_rows"]), Row(None, ("",) * len(columns))
    return [
        changed(row, edits[number]) if number in edits else row
        for number, row in enumerate(handed)
        if number not in deleted
    ] + [changed(blank, cells) for cells in changes["added_rows"]]


def _take_changes(
    grid: GridMemory, kind: str, handed: list[Row], changes: Mapping[str, Any]
) -> None:
    """`handed` is what the reporting widget began with. A newer widget may be on its way."""
    visitor, reported = current_visitor(), _reported(kind, handed, changes)
    grid.rows = settle_paste(kind, grid.rows, reported)
    if grid.rows != reported or handed is not grid.handed:
        _hand_out(grid)
    try:
        grid.produced, grid.problems = apply_table(grid.base, kind, grid.rows, grid.produced)
    except SbagError as error:
        visitor.notices.append(str(error))
        return
    visitor.change(grid.produced)


def _editor(kind: str) -> None:
    grid, columns = _grid(kind), list(COLUMNS[kind])
    take = partial(_take_changes, grid, kind, grid.handed)
    with st.container():
        st.data_editor(
            pd.DataFrame([row.cells for row in grid.handed], columns=columns, dtype="str"),
            key=grid.key,
            on_change=controls.when_changed(grid.key, _UNCHANGED, take),
            num_rows="dynamic",
            hide_index=True,
            height=400,
            placeholder="",
            column_config={name: st.column_config.TextColumn() for name in columns},
        )
    with st.container(key="table-problems"):
        for problem in grid.problems[:_MOST_PROBLEMS]:
            say.warning(problem.text)
        if len(grid.problems) > _MOST_PROBLEMS:
            say.small(f"And {len(grid.problems) - _MOST_PROBLEMS:,} more.")
    say.small(
        "Cells take 0.25, 1/4 or 25%. Paste from a spreadsheet: rows are matched by name, and a "
        "new name in the edges makes a new node."
    )
    scripts.run("paste", _PASTE_SCRIPT, "paste")
