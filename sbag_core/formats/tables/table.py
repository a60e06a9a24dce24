"""Any table to a draft: detect the layout, then hand over to its reader."""

from sbag_core.errors import SbagError
from sbag_core.formats.importing.draft import Draft
from sbag_core.formats.importing.options import ImportOptions
from sbag_core.formats.tables import edge_list, matrix
from sbag_core.formats.tables.grid import Grid
from sbag_core.formats.tables.layout import Layout, assign, detect
from sbag_core.wording import counted


class TableError(SbagError):
    """Carries the table's columns, so that the app can still offer to choose among them."""

    columns: tuple[str, ...] = ()


def read_table(grid: Grid, options: ImportOptions) -> Draft:
    layout = detect(grid, options)
    try:
        assign(layout, grid.head, options)
        read = edge_list.read if layout.kind == "edges" else matrix.read
        draft = read(grid, layout, options)
    except SbagError as cause:
        error = TableError(str(cause))
        error.columns = tuple(layout.headers)
        raise error from None
    draft.notes[:0] = _notes(layout)
    draft.columns = tuple(layout.headers)
    draft.understood = {
        "layout": layout.kind,
        "columns": [column + 1 for column in layout.options],
        **{f"{role}_column": column + 1 for role, column in layout.roles.items()},
    }
    return draft


def _notes(layout: Layout) -> list[str]:
    notes = []
    if layout.skipped:
        notes.append(f"Skipped {counted(layout.skipped, 'line')} above the table.")
    if layout.kind == "edges":
        roles = sorted(layout.roles.items(), key=lambda item: item[1])
        notes.append(
            "Columns: " + ", ".join(f"{role} = {layout.name(c)}" for role, c in roles) + "."
        )
        if ignored := [layout.name(c) for c in layout.used if c not in layout.roles.values()]:
            notes.append(f"Not used: {', '.join(ignored[:8])}{' and more' * (len(ignored) > 8)}.")
        if not any(layout.headers) and not layout.source:
            notes.append(f"Found no header, so row {layout.start + 1} is the first edge.")
    return notes
