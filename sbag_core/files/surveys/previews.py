"""Qualtrics exports the author's own previews and tests among the real responses."""

import numpy as np

from sbag_core.files.detection.layout import Layout
from sbag_core.files.tables.grid import Grid
from sbag_core.model.numbers import Ints
from sbag_core.model.wording import counted

# Status comes in words or as a code. The words can be translated; the channel never is.
_WORDS = {"survey preview", "survey test", "survey preview spam", "offline survey preview"}
_STATUS = _WORDS | {"1", "2", "9", "17"}
_MARKS = {"status": _STATUS, "responsetype": _STATUS, "distributionchannel": {"preview", "test"}}


def preview_notes(grid: Grid, layout: Layout, rows: Ints) -> list[str]:
    """`rows` are the customers' rows in the file, from 1; shape (customers,)."""
    columns = {
        name.casefold().replace(" ", ""): column
        for names in (layout.headers, layout.header.codes or [])
        for column, name in enumerate(names)
    }
    is_preview = np.zeros(len(rows), dtype=bool)
    for name, marks in _MARKS.items():
        if name in columns:
            # In any other survey, a status of 1 can mean anything.
            wanted = marks if layout.is_qualtrics else _WORDS
            (cells,) = grid.body(layout.start, [columns[name]])
            cells = cells.take(rows - layout.start - 1)
            is_preview |= cells.distinct(lambda t: t.strip().casefold()).where(wanted.__contains__)
    if not is_preview.any():
        return []
    return [
        f"Kept as customers: {counted(int(is_preview.sum()), 'response')} marked as a preview or "
        f"test, first row {rows[is_preview][0]:,}. To leave them out, delete their rows."
    ]
