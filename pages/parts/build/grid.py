"""The one editable grid. What a game does not take stays on screen as it was typed."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.state.memory import GridMemory
from pages.parts.state.visitor import Visitor, current_visitor
from pages.parts.widgets import controls, say
from sbag_core.files import Cells, Problem, Row
from sbag_core.model import SbagError, counted

_UNCHANGED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_MOST_ROWS_IN_SIGHT = 9
_MOST_PROBLEMS = 5


def editor(
    table: Cells, hint: str, offer: Callable[[int, Problem], None] | None = None
) -> list[tuple[str, ...]]:
    """Draw a table of the current game, and return its cells. `offer` may help with a problem."""
    visitor = current_visitor()
    grid = _memory(visitor, table)
    # The grid's toolbar comes up beside this, where it can cover no button.
    with st.container(key=f"above-grid-{table.name}"):
        say.small(hint)
    width = len(grid.handed[0].cells) if grid.handed else len(table.titles)
    titles = [*table.titles, *map(str, range(len(table.titles), width))]
    columns = {str(n): st.column_config.TextColumn(title) for n, title in enumerate(titles)}
    in_sight = max(len(grid.handed) + 3, 5) if table.takes_rows else len(grid.handed)
    with st.container(key=f"cells-{table.name}"):
        st.data_editor(
            pd.DataFrame([row.cells for row in grid.handed], columns=list(columns), dtype="str"),
            key=grid.key,
            on_change=controls.when_changed(
                grid.key, _UNCHANGED, partial(take_changes, visitor, grid, grid.handed)
            ),
            num_rows="dynamic" if table.takes_rows else "fixed",
            hide_index=True,
            height=38 + 35 * min(in_sight, _MOST_ROWS_IN_SIGHT),
            placeholder="",
            column_config=columns,
        )
    problems = list({problem.text: problem for problem in grid.problems if problem.text}.values())
    with st.container():
        for number, problem in enumerate(problems[:_MOST_PROBLEMS]):
            say.warning(problem.text)
            if offer:
                offer(number, problem)
        if len(problems) > _MOST_PROBLEMS:
            say.small(f"And {len(problems) - _MOST_PROBLEMS:,} more.")
        if problems:
            st.button(
                "Discard what was not taken",
                key=f"discard-{table.name}",
                on_click=lambda: visitor.change(visitor.game, {table.name: []}),
            )
    return [row.cells for row in grid.rows]


def _memory(visitor: Visitor, table: Cells) -> GridMemory:
    """The widget is held still while its rows hold, so that it keeps its scroll and its cursor."""
    grid, game = visitor.grids.get(table.name), visitor.game
    waiting = visitor.waiting.get(table.name, [])
    if grid is None or grid.produced != game or grid.problems != waiting:
        # Something else has changed the game, such as Undo or another table.
        problems = table.carried_over(game, waiting)
        if problems != waiting:
            visitor.waiting = visitor.waiting_with({table.name: problems})
        rows = table.rows(game, problems)
        if grid is None or grid.rows != rows:
            grid = visitor.grids[table.name] = GridMemory(table, game, game, rows, rows, problems)
        grid.start, grid.produced, grid.problems = game, game, problems
    if not grid.key or grid.key not in st.session_state:
        _hand_out(visitor, grid)
    return grid


def _hand_out(visitor: Visitor, grid: GridMemory) -> None:
    visitor.grid_count += 1
    grid.handed, grid.key = grid.rows, f"grid-{visitor.grid_count}"


def take_changes(
    visitor: Visitor, grid: GridMemory, handed: list[Row], changes: Mapping[str, Any]
) -> None:
    """`handed` is what the reporting widget began with. A newer widget may be on its way."""
    table = grid.table
    rows, blocks = _reported(table, handed, changes)
    try:
        for block in blocks:
            rows, cut = table.pasted(rows, *block)
            if cut:
                visitor.notices.append(f"The table has no room for {counted(cut, 'pasted cell')}.")
        games = [*(version.game for version in visitor.past), grid.produced]
        grid.produced, grid.problems = table.read(rows, grid.start, games)
    except SbagError as error:
        visitor.notices.append(f"{error} That change was not made.")
        _hand_out(visitor, grid)
        return
    grid.rows = rows
    if blocks or handed is not grid.handed:
        _hand_out(visitor, grid)
    visitor.change(grid.produced, {table.name: grid.problems})


def _reported(
    table: Cells, handed: list[Row], changes: Mapping[str, Any]
) -> tuple[list[Row], list[tuple[int, int, str]]]:
    """Return the rows with the widget's changes, and each block that was pasted into one cell."""
    edits = {int(number): cells for number, cells in changes["edited_rows"].items()}
    edits |= dict(enumerate(changes["added_rows"], len(handed)))
    deleted = set(changes["deleted_rows"])
    rows: list[Row] = []
    blocks = []
    for number, row in enumerate(table.grown(handed, len(handed) + len(changes["added_rows"]), 0)):
        if number in deleted:
            continue
        cells = list(row.cells)
        for column, typed in edits.get(number, {}).items():
            text, left = str(typed or ""), int(column)
            if text != cells[left] and ("\t" in text or "\n" in text):
                blocks.append((len(rows), left, text))
            else:
                cells[left] = text
        rows.append(row._replace(cells=tuple(cells)))
    return rows, blocks
