"""Any table to a draft: work out its layout, then hand over to that layout's reader."""

from sbag_core.files.detection.detect import choose_reading, outline
from sbag_core.files.detection.header import is_data
from sbag_core.files.detection.layout import Layout
from sbag_core.files.importing.asking import TableError, TableView
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.tables import adjacency, edge_list, matrix
from sbag_core.files.tables.grid import Grid
from sbag_core.model.errors import Refusal, SbagError
from sbag_core.model.wording import counted, some

_READERS = {
    "edges": edge_list.read,
    "lists": adjacency.read,
    "matrix": matrix.read,
    "survey": matrix.read,
}
_ROWS_SHOWN = 5
_MOST_NAMED = 8


def read_table(grid: Grid, options: ImportOptions) -> Draft:
    layout = outline(grid, options)
    settled = False
    try:
        choose_reading(layout, grid, options)
        settled = True
        if "size" in layout.roles:
            grid.spell_out_numbers(layout.roles["size"])
        draft = _READERS[layout.kind](grid, layout, options)
    except Refusal:
        raise
    except SbagError as cause:
        error = cause if isinstance(cause, TableError) else TableError(str(cause))
        error.view = _view(grid, layout, settled)
        raise error from None
    draft.notes[:0] = _notes(grid, layout, options)
    draft.view = _view(grid, layout, settled)
    return draft


def _read_columns(layout: Layout) -> list[int]:
    columns = {*layout.roles.values(), *layout.options}
    if layout.kind == "lists":
        return layout.used
    if layout.kind != "edges" and layout.corner is not None:
        columns.add(layout.corner)
    return sorted(columns)


def _view(grid: Grid, layout: Layout, settled: bool) -> TableView:
    numbered = list(enumerate(grid.head, 1))[layout.start :]
    rows = [(number, row) for number, row in numbered[:50] if is_data(row)]
    view = TableView(layout.headers, dict(rows[:_ROWS_SHOWN]), answers=layout.answers)
    if settled:
        view.read_columns = _read_columns(layout)
        view.understood = {
            "layout": layout.kind,
            "header": layout.header.present,
            "columns": [column + 1 for column in layout.options],
            **{f"{role}_column": column + 1 for role, column in layout.roles.items()},
        }
    if settled and layout.question:
        view.questions = {question.number: question.describe() for question in layout.questions}
        view.understood["question"] = layout.question.number
    return view


def _notes(grid: Grid, layout: Layout, options: ImportOptions) -> list[str]:
    notes = []
    header = layout.header
    if skipped := sum(any(map(str.strip, row)) for row in grid.head[: header.top]):
        notes.append(f"Skipped {counted(skipped, 'line')} above the table.")
    if header.shifted:
        notes.append("The header is one cell short, so the first column names the rows.")
    if layout.kind == "edges":
        roles = sorted(layout.roles, key=layout.roles.__getitem__)
        named = ", ".join(f"{role} = {layout.name(layout.roles[role])}" for role in roles)
        notes.append(f"Columns: {named}.")
    if layout.question and not layout.question.loose:
        notes.append(f"Read the question {layout.question.describe()}.")
    others = [q for q in layout.questions if layout.question and q != layout.question]
    if others := [q for q in others if not q.loose]:
        notes.append(f"Other questions (--question): {some(q.title for q in others)}.")
    mentioned = {*_read_columns(layout), *(c for question in others for c in question.options)}
    if unused := [layout.name(c) for c in layout.used if c not in mentioned]:
        if len(unused) > _MOST_NAMED:
            unused[_MOST_NAMED:] = [f"{len(unused) - _MOST_NAMED:,} more"]
        notes.append(f"Not used: {', '.join(unused)}.")
    if layout.kind == "edges" and not header.present and not layout.source:
        advice = " If it is a header, say so (--header)." if options.header is None else ""
        notes.append(f"Found no header, so row {layout.start + 1} is the first edge.{advice}")
    return notes
