"""Tables with one node a row and one a column: matrices, and surveys."""

import re
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.files.detection.layout import Layout
from sbag_core.files.escape import read_cell
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.surveys.one_cell import read_options
from sbag_core.files.surveys.previews import preview_notes
from sbag_core.files.surveys.ticks import decide_ticks
from sbag_core.files.tables.edge_list import parse_cells, probabilities, size_reader
from sbag_core.files.tables.grid import Cells, Grid
from sbag_core.files.vocabulary import COMMENT, TOTAL, is_blank, role_of, tick
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Customer, EdgeTable, Medium
from sbag_core.model.numbers import Column, Ints, read_number
from sbag_core.model.wording import counted, quote, some

_NO_MEDIUM = re.compile(r"none of|no answer|prefer not|(i )?do(n.t| not) (know|use)", re.IGNORECASE)


class _Marks(NamedTuple):
    """The cells that are edges, column by column. The arrays have shape (edges,)."""

    names: list[str]
    """The node that each column stands for."""
    column: Ints
    """The place in `names` of each edge's column."""
    row: Ints
    """The place among the filled rows of each edge's row."""
    p: Column


def read(grid: Grid, layout: Layout, options: ImportOptions) -> Draft:
    is_survey = layout.kind == "survey"
    corner, sized = layout.corner, layout.roles.get("size")
    layout.options = {
        column: name
        for column, name in layout.options.items()
        if (is_survey or column != sized) and not TOTAL.match(name)
    }
    if not layout.options:
        raise SbagError("Found no columns of ticks. Choose one column per option (--columns 4-9).")
    wanted = list(dict.fromkeys(c for c in (*layout.options, corner, sized) if c is not None))
    body = dict(zip(wanted, grid.body(layout.start, wanted), strict=True))
    filled = np.any([cells.where(str.strip) for cells in body.values()], axis=0)
    if corner is not None:
        filled &= ~body[corner].where(lambda text: TOTAL.match(text) or COMMENT.match(text))
    rows = np.flatnonzero(filled) + layout.start + 1
    body = {column: cells.take(filled) for column, cells in body.items()}

    notes: list[str] = []
    down = _row_names(None if corner is None else body[corner], rows, is_survey, notes)
    marks = _marks(body, rows, layout, options, notes)
    sizes = [1] * len(down) if sized is None else _sizes(body[sized], rows, options)
    if is_survey or _rows_are_customers(layout, len(down), len(marks.names)):
        notes.insert(0, f"Each row is a customer; the media are {some(marks.names)}.")
        kept = np.unique(marks.row) if is_survey else np.arange(len(down))
        if len(kept) < len(down):
            notes.append(f"Dropped {counted(len(down) - len(kept), 'respondent')} who ticked none.")
        notes += preview_notes(grid, layout, rows[kept])
        media, medium, customer = marks.names, marks.column, np.searchsorted(kept, marks.row)
        customers = [Customer(down[row], sizes[row]) for row in kept.tolist()]
    else:
        notes.insert(0, f"Each column is a customer; the media are {some(down)}.")
        media, medium, customer = down, marks.row, marks.column
        customers = list(map(Customer, marks.names))
    if is_survey and (odd := list(filter(_NO_MEDIUM.match, media))):
        notes.append(f"Kept as media, unless you choose the others (--media): {some(odd)}.")
    table = EdgeTable(medium, customer, marks.p, Column.unknown(len(medium)))
    draft = Draft(
        f"a {layout.kind}", list(map(Medium, media)), customers, table, notes, rows=rows[marks.row]
    )
    draft.keep_edges(np.argsort(table.medium, kind="stable"))
    return draft


def _rows_are_customers(layout: Layout, rows: int, columns: int) -> bool:
    """By the corner cell, as in 'customer\\medium'; otherwise the longer side is the customers."""
    if "size" in layout.roles or (layout.corner is None and layout.header.present):
        return True
    corner = "" if layout.corner is None else layout.headers[layout.corner]
    side = role_of(re.split(r"[\\/]", corner)[0])
    if side in ("medium", "customer"):
        return side == "customer"
    return bool(layout.answers) or rows >= columns


def _row_names(cells: Cells | None, rows: Ints, is_survey: bool, notes: list[str]) -> list[str]:
    if cells is not None:
        cells = cells.distinct(read_cell)
        names = cells.listed()
        if "" not in cells.texts and len(cells.texts) == len(names):
            return names
        if not is_survey:
            place = next(n for n, name in enumerate(names) if not name or cells.codes[n] != n)
            cause = f"repeats the name {quote(names[place])}" if names[place] else "has no name"
            raise SbagError(f"Row {rows[place]:,} {cause}. In a matrix each row is one node.")
    if is_survey:
        notes.append("Respondents are named by their row, as their ids repeat or are missing.")
    return [f"row {row}" for row in rows.tolist()]


def _marks(
    body: dict[int, Cells], rows: Ints, layout: Layout, options: ImportOptions, notes: list[str]
) -> _Marks:
    columns = {column: body[column].distinct(str.strip) for column in layout.options}
    if layout.question and layout.question.kind == "cell":
        holds = read_options(columns[min(columns)], layout, options, notes)
        column_of, row_of = np.nonzero(np.array(list(holds.values())))
        return _Marks(list(holds), column_of, row_of, Column.unknown(len(row_of)))
    if layout.kind == "matrix" and options.ticks is None:
        _check_cells(columns, rows, layout)
    elif layout.kind == "survey" and options.columns is None:
        columns = _answered(columns, layout, notes)
    names = [read_cell(layout.options[c]) or f"column {c + 1}" for c in columns]
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise SbagError(f"More than one column is called {some(repeated)}.")
    cells = list(columns.values())
    ticks = decide_ticks(cells, layout, options, notes)
    column_of, row_of = np.nonzero(np.array([c.where(ticks.__contains__) for c in cells]))
    p = _values(cells, column_of, row_of, rows, options, notes)
    return _Marks(names, column_of, row_of, p)


def _check_cells(columns: dict[int, Cells], rows: Ints, layout: Layout) -> None:
    """One word among numbers is a slip. Columns of words are answers, to be asked about."""
    for column, cells in columns.items():
        if layout.columns[column].is_words:
            continue
        for code, text in enumerate(cells.texts):
            if tick(text) is None:
                raise SbagError(
                    f"Row {rows[np.argmax(cells.codes == code)]:,}, {layout.name(column)}: "
                    f"{quote(text)} is neither a number nor a tick. Correct it, or say which "
                    "answers count as an edge (--ticks)."
                )


def _answered(columns: dict[int, Cells], layout: Layout, notes: list[str]) -> dict[int, Cells]:
    empty = [c for c, cells in columns.items() if all(map(is_blank, cells.texts))]
    if len(empty) == len(columns):
        raise SbagError("Nobody answered this question.")
    if empty:
        notes.append(f"Left out, as all is blank there: {some(layout.options[c] for c in empty)}.")
    return {column: cells for column, cells in columns.items() if column not in empty}


def _values(
    body: list[Cells],
    column_of: Ints,
    row_of: Ints,
    rows: Ints,
    options: ImportOptions,
    notes: list[str],
) -> Column:
    """The ticked cells as p, if they are probabilities and not just ticks or ratings."""
    # All columns' texts go in one list; `starts` holds where each column's begin.
    starts = np.cumsum([0, *(len(cells.texts) for cells in body)])
    codes = np.array([cells.codes for cells in body], dtype=np.intp)[column_of, row_of]
    texts = [text for cells in body for text in cells.texts]
    ticked = Cells(codes + starts[column_of], texts).distinct(str.strip)
    numbers = [read_number(text) for text in ticked.texts]
    plausible = all(n is not None and 0 <= n <= 1 for n in numbers) and any(n != 1 for n in numbers)
    if options.values == "p" or (options.values is None and options.ticks is None and plausible):
        notes.append("The cells were read as p.")
        return probabilities(ticked, rows[row_of], "p")
    if options.ticks is None and any(number not in (None, 1) for number in numbers):
        notes.append("The numbers only mark edges: a rating or weight is not a probability.")
    return Column.unknown(len(row_of))


def _sizes(cells: Cells, rows: Ints, options: ImportOptions) -> list[Fraction | int]:
    values, codes = parse_cells(cells, rows, "the size", size_reader(options.decimal))
    return [values[code] or 1 for code in codes.tolist()]
