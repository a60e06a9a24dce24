"""The market as editable tables."""

import pandas as pd
import streamlit as st

from pages.parts.state import settings
from pages.parts.state.memory import GridMemory
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.editing.editable_tables import COLUMNS, apply_table, set_all_edges, table_rows
from sbag_core.errors import SbagError
from sbag_core.formats.tables.grid import cell_text

_MOST_ROWS = 20_000
_MOST_PROBLEMS = 5
_PLACE = "place"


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
            specs = {
                key: st.text_input(f"All {key}", placeholder="1/4, or 0..0.2")
                for key in COLUMNS["edges"][2:]
            }
            seed = st.number_input("Seed", 0)
        if st.form_submit_button("Set"):
            try:
                current_visitor().change(set_all_edges(market, specs, seed))
            except SbagError as error:
                say.error(error)
            else:
                st.rerun()


def _editor(kind: str) -> None:
    """The grid reports changes against the table that it was given, so that one is held still.

    It is handed out afresh only when the market was changed by something else.
    """
    visitor = current_visitor()
    grid = visitor.grid
    base, number = grid.base, grid.number
    untouched = grid.produced is visitor.market and kind == grid.kind
    if base is None or not untouched or f"editor-{number}" not in st.session_state:
        base, number = visitor.market, number + 1
    frame = pd.DataFrame(table_rows(base, kind), columns=list(COLUMNS[kind]), dtype="str")
    frame[_PLACE] = range(len(frame))
    changed = st.data_editor(
        frame,
        key=f"editor-{number}",
        num_rows="dynamic",
        hide_index=True,
        height=400,
        placeholder="",
        column_config={
            _PLACE: None,
            **{name: st.column_config.TextColumn() for name in COLUMNS[kind]},
        },
    )
    rows = [
        (None if pd.isna(place) else int(place), list(map(cell_text, cells)))
        for *cells, place in changed.itertuples(index=False)
    ]
    market, problems = apply_table(base, kind, rows)
    stale = market != visitor.market
    visitor.change(market)
    visitor.grid = GridMemory(base, visitor.market, kind, number)
    if stale:
        st.rerun()
    with st.container():
        for problem in problems[:_MOST_PROBLEMS]:
            say.warning(problem)
        if len(problems) > _MOST_PROBLEMS:
            say.small(f"And {len(problems) - _MOST_PROBLEMS:,} more.")
    say.small(
        "Cells take 0.25, 1/4 or 25%. Paste from a spreadsheet; a new name in the edges makes a "
        "new node."
    )
