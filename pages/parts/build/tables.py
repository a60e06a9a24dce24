"""The market as editable tables."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts import scripts
from pages.parts.build.preview import ask_reading
from pages.parts.state import settings
from pages.parts.state.memory import GridMemory
from pages.parts.state.visitor import Waiting, current_visitor
from pages.parts.widgets import controls, say
from sbag_core.files import (
    COLUMNS,
    ImportOptions,
    Problem,
    Row,
    Unsure,
    guard_cell,
    market_cells,
    pasting,
)
from sbag_core.model import Instance, SbagError, counted, isolated

_MOST_ROWS = 20_000
_UNCHANGED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_MOST_PROBLEMS = 5
_MOST_CHANGES_SHOWN = 200
_KEPT_ROWS, _MOST_KEPT = "waiting", 20
"""The setting that takes waiting rows through a reload, and how many of a table it holds."""
_ROWS_TEXT, _ANSWERS = "rows-to-paste", "paste-answers"
PASTE_SCRIPT = scripts.source(Path(__file__).parent, "paste.js")


def show() -> None:
    visitor = current_visitor()
    market = visitor.market
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = controls.switch("Table", settings.TABLE, {name: name.title() for name in COLUMNS})
        st.space("stretch")
        st.button("Undo", key="table-undo", on_click=visitor.undo, disabled=not visitor.past)
        st.button("Redo", key="table-redo", on_click=visitor.redo, disabled=not visitor.future)
    if len(market.table) + len(market.customers) > _MOST_ROWS:
        say.info(
            f"Tables are edited here up to {_MOST_ROWS:,} rows. Save this one as CSV or Excel, "
            "edit it there and load it again."
        )
    else:
        _editor(kind)
        with st.expander("Paste rows"):
            _paste_box(kind)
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
                    market_cells.set_all_edges(market, specs, seed, place - 1 if place else None)
                )
            except SbagError as error:
                say.error(error)
            else:
                st.rerun()


def _hand_out(grid: GridMemory) -> None:
    visitor = current_visitor()
    visitor.grid_count += 1
    grid.handed, grid.key = grid.rows, f"editor-{visitor.grid_count}"


def _with_problems(kind: str, problems: list[Problem]) -> Waiting:
    tables = current_visitor().waiting | {kind: problems}
    return {name: rows for name, rows in tables.items() if rows}


def keep_waiting_rows() -> None:
    """Copy the waiting rows to the settings, or in a new session take them from there."""
    visitor = current_visitor()
    kept = visitor.settings.pop(_KEPT_ROWS, None)
    if not st.session_state.get("waiting-rows-taken") and isinstance(kept, list):
        # A link can hold anything.
        for row in kept:
            kind, _, rest = str(row).partition("\t")
            text, *cells = rest.split("\t")
            if kind in COLUMNS and len(cells) == len(COLUMNS[kind]):
                visitor.waiting.setdefault(kind, []).append(Problem(text, tuple(cells), None))
    st.session_state["waiting-rows-taken"] = True
    if rows := [
        "\t".join([kind, problem.text, *problem.cells])
        for kind, problems in visitor.waiting.items()
        for problem in problems[:_MOST_KEPT]
        if problem.stands_for is None
    ]:
        visitor.settings[_KEPT_ROWS] = rows


def _grid(kind: str) -> GridMemory:
    """The table is held still while it is edited, so that it keeps its scroll and its cursor."""
    visitor = current_visitor()
    grid, market = visitor.grids.get(kind), visitor.market
    waiting = visitor.waiting.get(kind, [])
    if grid is None or grid.produced != market or grid.problems != waiting:
        # Something else has changed the market, such as Undo or another table.
        problems = market_cells.carried_over(market, kind, waiting)
        visitor.waiting = _with_problems(kind, problems)
        rows = market_cells.table_rows(market, kind, problems)
        grid = visitor.grids[kind] = GridMemory(market, market, rows, rows, problems)
    if not grid.key or grid.key not in st.session_state:
        _hand_out(grid)
    return grid


def _reported(kind: str, handed: list[Row], changes: Mapping[str, Any]) -> tuple[list[Row], bool]:
    """The handed rows with the widget's changes, and whether a block was pasted into one cell."""
    columns, deleted = COLUMNS[kind], set(changes["deleted_rows"])
    edits = {int(number): cells for number, cells in changes["edited_rows"].items()}
    edits |= dict(enumerate(changes["added_rows"], len(handed)))
    all_rows = handed + [Row(None, ("",) * len(columns))] * len(changes["added_rows"])
    rows: list[Row] = []
    blocks = []
    for number, row in enumerate(all_rows):
        if number in deleted:
            continue
        typed = {name: str(text or "") for name, text in edits.get(number, {}).items()}
        cells = tuple(typed.get(name, old) for name, old in zip(columns, row.cells, strict=True))
        for left, (text, old) in enumerate(zip(cells, row.cells, strict=True)):
            if text != old and ("\t" in text or "\n" in text):
                blocks.append((len(rows), left, text))
        rows.append(row._replace(cells=cells))
    for top, left, text in blocks:
        rows = pasting.paste_block(rows, top, left, text, len(columns))
    return rows, bool(blocks)


def _take_changes(
    grid: GridMemory, kind: str, handed: list[Row], changes: Mapping[str, Any]
) -> None:
    """`handed` is what the reporting widget began with. A newer widget may be on its way."""
    visitor = current_visitor()
    grid.rows, has_block = _reported(kind, handed, changes)
    if has_block or handed is not grid.handed:
        _hand_out(grid)
    try:
        grid.produced, grid.problems = market_cells.apply_table(
            grid.base, kind, grid.rows, grid.produced, visitor.past_markets
        )
    except SbagError as error:
        visitor.notices.append(str(error))
        return
    visitor.change(grid.produced, _with_problems(kind, grid.problems))


def _paste_box(kind: str) -> None:
    visitor, text = current_visitor(), st.session_state.get(_ROWS_TEXT, "")

    def keep(typed: str) -> None:
        st.session_state[_ROWS_TEXT], st.session_state[_ANSWERS] = typed, {}

    controls.tied(
        st.text_area,
        "Rows with names, with or without a header",
        "paste-rows",
        text,
        keep,
        placeholder=", ".join(COLUMNS[kind]),
    )
    if not text.strip():
        st.button("Show the changes")
        return
    options, pasted = ImportOptions(), None
    while pasted is None:
        try:
            pasted = pasting.paste_rows(visitor.market, kind, text, options)
        except Unsure as question:
            answers = st.session_state.setdefault(_ANSWERS, {})
            if not (answer := ask_reading(question.cause, question.readings, answers)):
                return
            options = replace(options, **answer)
        except SbagError as error:
            say.error(error)
            st.button("Show the changes")
            return
    say.small(" ".join([pasted.fates.summary(), *pasted.notes]))
    for warning in pasted.fates.warnings():
        say.warning(warning)
    if not pasted.changes:
        say.info("These rows change nothing.")
        return
    with st.container(height=180 if len(pasted.changes) > 6 else "content", gap="xxsmall"):
        for change in pasted.changes[:_MOST_CHANGES_SHOWN]:
            say.small(change)
        if len(pasted.changes) > _MOST_CHANGES_SHOWN:
            say.small(f"And {len(pasted.changes) - _MOST_CHANGES_SHOWN:,} more.")
    # The key follows the result, so that a click counts only for the changes that were shown.
    label, key = f"Make {counted(len(pasted.changes), 'change')}", pasted.market.fingerprint
    if st.button(label, type="primary", key=f"paste-{key}"):
        visitor.change(pasted.market)
        keep("")
        st.rerun()


def _ask_about_look_alike(kind: str, number: int, problem: Problem) -> None:
    """Offer both ways on for a row that waits because it says RADIO where there is a Radio."""
    visitor = current_visitor()

    def taken(look_alikes: str | None) -> Instance:
        text = "\t".join(guard_cell(cell.strip()) for cell in problem.cells)
        return pasting.paste_rows(
            visitor.market, kind, text, ImportOptions(look_alikes=look_alikes)
        ).market

    def settle(look_alikes: str) -> None:
        others = [other for other in visitor.waiting.get(kind, []) if other != problem]
        try:
            visitor.change(taken(look_alikes), _with_problems(kind, others))
        except SbagError as error:
            visitor.notices.append(str(error))

    if problem.stands_for is None:
        with suppress(SbagError):
            try:
                taken(None)
            except Unsure:
                with st.container(horizontal=True):
                    for label, answer in (("It is the same", "merge"), ("It is another", "keep")):
                        st.button(label, key=f"{answer}-{number}", on_click=settle, args=(answer,))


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
            height=360,
            placeholder="",
            column_config={name: st.column_config.TextColumn() for name in columns},
        )
    with st.container(key="table-problems"):
        for number, problem in enumerate(grid.problems[:_MOST_PROBLEMS]):
            say.warning(problem.text)
            _ask_about_look_alike(kind, number, problem)
        if len(grid.problems) > _MOST_PROBLEMS:
            say.small(f"And {len(grid.problems) - _MOST_PROBLEMS:,} more.")
    say.small(
        "Cells take 0.25, 1/4 or 25%. A block that you paste overwrites the cells that it lands "
        "on. To match rows by name, or if the grid takes no paste, use Paste rows."
    )
    scripts.run("paste", PASTE_SCRIPT, "paste")
