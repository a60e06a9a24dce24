"""Tables with one node a row and one a column: matrices, and surveys."""

from collections import Counter
from fractions import Fraction

import numpy as np

from sbag_core.errors import SbagError
from sbag_core.formats.escape import read_cell
from sbag_core.formats.importing.draft import Draft, some
from sbag_core.formats.importing.options import ImportOptions
from sbag_core.formats.tables.edge_list import parse_cells, probabilities, size_reader
from sbag_core.formats.tables.grid import Cells, Grid
from sbag_core.formats.tables.layout import Layout
from sbag_core.formats.tables.vocabulary import TOTAL, role_of, tick
from sbag_core.model.instance import Customer, EdgeTable, Medium
from sbag_core.model.numbers import Column, Ints, read_number
from sbag_core.wording import counted, quote


def read(grid: Grid, layout: Layout, options: ImportOptions) -> Draft:
    survey = layout.kind == "survey"
    corner = layout.roles.get("customer", layout.corner)
    if corner is None and tick(grid.head[layout.start][layout.used[0]]) is None:
        corner = layout.used[0]
    if survey and corner in layout.options:
        corner = None
    sized = layout.roles.get("size")
    if sized is None and options.size_column is None:
        sized = next((c for c in layout.used if role_of(layout.headers[c]) == "size"), None)
    columns = (
        layout.options
        if survey
        else [c for c in layout.used if c not in (corner, sized, *layout.remarks)]
    )
    columns = [column for column in columns if not TOTAL.match(layout.headers[column])]
    if not columns:
        raise SbagError("Found no columns of ticks. Choose one column per option (--columns 4-9).")
    wanted = list(dict.fromkeys(c for c in (*columns, corner, sized) if c is not None))
    body = dict(zip(wanted, grid.body(layout.start, wanted), strict=True))
    filled = np.any([cells.where(str.strip) for cells in body.values()], axis=0)
    if corner is not None:
        filled &= ~body[corner].where(TOTAL.match)
    rows = np.flatnonzero(filled) + layout.start + 1
    body = {column: cells.take(filled) for column, cells in body.items()}

    notes = [f"Not used: {layout.name(column)}." for column in layout.remarks]
    down = _row_names(None if corner is None else body[corner], rows, survey, notes)
    across = [read_cell(layout.headers[column]) or f"column {column + 1}" for column in columns]
    if repeated := [name for name, uses in Counter(across).items() if uses > 1]:
        raise SbagError(f"More than one column is called {some(repeated)}.")
    marks = [_ticked(body[column], rows, layout.name(column), survey) for column in columns]
    column_of, row_of = np.nonzero(np.array(marks))
    p = _values([body[column] for column in columns], column_of, row_of, rows, options, notes)
    sizes: list[Fraction | int] = (
        [1] * len(down) if sized is None else _sizes(body[sized], rows, options)
    )

    said = None if corner is None else role_of(layout.headers[corner].split("\\")[0].split("/")[0])
    if (
        survey
        or sized is not None
        or said == "customer"
        or (said != "medium" and len(down) >= len(across))
    ):
        notes.insert(0, f"Each row is a customer; the media are {some(across)}.")
        kept = np.unique(row_of) if survey else np.arange(len(down))
        if len(kept) < len(down):
            notes.append(f"Dropped {counted(len(down) - len(kept), 'respondent')} who ticked none.")
        media, ends = across, (column_of, np.searchsorted(kept, row_of))
        customers = [Customer(down[row], sizes[row]) for row in kept.tolist()]
    else:
        notes.insert(0, f"Each column is a customer; the media are {some(down)}.")
        media, customers, ends = down, list(map(Customer, across)), (row_of, column_of)
    table = EdgeTable(*ends, p, Column.unknown(len(row_of)))
    order = np.argsort(table.medium, kind="stable")
    draft = Draft(
        f"a {layout.kind}", list(map(Medium, media)), customers, table, notes, rows=rows[row_of]
    )
    draft.keep_edges(order)
    return draft


def _row_names(cells: Cells | None, rows: Ints, survey: bool, notes: list[str]) -> list[str]:
    numbered = [f"row {row}" for row in rows.tolist()]
    if cells is None:
        return numbered
    cells = cells.distinct(read_cell)
    names = [cells.texts[code] for code in cells.codes.tolist()]
    if "" not in cells.texts and len(cells.texts) == len(names):
        return names
    if survey:
        notes.append("Respondents are named by their row, as their ids repeat or are missing.")
        return numbered
    place = next(n for n, name in enumerate(names) if not name or cells.codes[n] != n)
    cause = f"repeats the name {quote(names[place])}" if names[place] else "has no name"
    raise SbagError(f"Row {rows[place]:,} {cause}. In a matrix each row is one node.")


def _ticked(cells: Cells, rows: Ints, what: str, survey: bool) -> list[bool]:
    def read_tick(text: str, where: str) -> bool:
        said = tick(text)
        if said is None and not survey:
            raise SbagError(f"{where}: {quote(text)} is neither a number nor a tick.")
        return said is not False

    values, codes = parse_cells(cells, rows, what, read_tick)
    ticked: list[bool] = np.array(list(map(bool, values)), dtype=bool)[codes].tolist()
    return ticked


def _values(
    body: list[Cells],
    column_of: Ints,
    row_of: Ints,
    rows: Ints,
    options: ImportOptions,
    notes: list[str],
) -> Column:
    """The ticked cells as p, if they are probabilities and not just ticks or ratings."""
    starts = np.cumsum([0, *(len(cells.texts) for cells in body)])
    codes = np.array([cells.codes for cells in body], dtype=np.intp)[column_of, row_of]
    texts = [text for cells in body for text in cells.texts]
    ticked = Cells(codes + starts[column_of], texts).distinct(str.strip)
    numbers = [read_number(text) for text in ticked.texts]
    plausible = all(n is not None and 0 <= n <= 1 for n in numbers) and any(n != 1 for n in numbers)
    if options.values == "p" or (options.values is None and plausible):
        notes.append("The cells were read as p.")
        return probabilities(ticked, rows[row_of], "p")
    if any(number not in (None, 1) for number in numbers):
        notes.append("The numbers only mark edges: a rating or weight is not a probability.")
    return Column.unknown(len(row_of))


def _sizes(cells: Cells, rows: Ints, options: ImportOptions) -> list[Fraction | int]:
    values, codes = parse_cells(cells, rows, "the size", size_reader(options.decimal))
    return [values[code] or 1 for code in codes.tolist()]
