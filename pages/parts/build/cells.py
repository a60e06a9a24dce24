"""A small grid of text cells, which keeps what was typed until it makes a good game."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.files import Rows, game_cells
from sbag_core.model import SbagError

_UNCHANGED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_MOST_ROWS_IN_SIGHT = 10


@dataclass
class CellsMemory:
    about: object
    """What the cells show. When something else changes that, they start afresh."""
    rows: Rows
    handed: Rows = field(default_factory=list)
    """The widget reports its changes against these."""
    key: str = ""
    problem: str = ""


def editor(
    name: str,
    about: Callable[[], object],
    rows: Rows,
    header: Sequence[str],
    take: Callable[[Rows], object] = lambda rows: None,
    is_table: bool = False,
) -> Rows:
    """Shows `rows`, gives `take` each edited version, and returns the cells as they now are."""
    visitor = current_visitor()
    memory = st.session_state.get(f"cells-{name}")
    if memory is None or memory.about != about():
        memory = st.session_state[f"cells-{name}"] = CellsMemory(about(), rows)
    if not memory.key or memory.key not in st.session_state:
        visitor.grid_count += 1
        memory.handed, memory.key = memory.rows, f"cells-{visitor.grid_count}"
    handed = memory.handed

    def changed(changes: Mapping[str, Any]) -> None:
        edited = [list(row) for row in handed]
        try:
            for top, cells in changes["edited_rows"].items():
                for left, cell in cells.items():
                    text = str(cell or "")
                    if "\t" in text or "\n" in text.strip():
                        edited = game_cells.with_block(
                            edited, int(top), int(left), text, is_table=is_table
                        )
                        memory.key = ""
                    else:
                        edited[int(top)][int(left)] = text.strip()
            memory.rows, memory.problem = edited, ""
            take(edited)
        except SbagError as error:
            memory.problem = str(error)
        memory.about = about()

    titles = [*header, *map(str, range(len(header), len(handed[0])))]
    st.data_editor(
        pd.DataFrame(handed, columns=list(map(str, range(len(titles)))), dtype="str"),
        key=memory.key,
        on_change=controls.when_changed(memory.key, _UNCHANGED, changed),
        hide_index=True,
        height=38 + 35 * min(len(handed), _MOST_ROWS_IN_SIGHT),
        placeholder="",
        column_config={str(n): st.column_config.TextColumn(t) for n, t in enumerate(titles)},
    )
    with st.container():
        if memory.problem:
            say.warning(f"The game stays as it was until this is mended. {memory.problem}")
    shown: Rows = memory.rows
    return shown
