"""Adjacency lists: each row names a medium, then all its customers."""

import numpy as np

from sbag_core.files.detection.header import is_data
from sbag_core.files.detection.layout import Layout
from sbag_core.files.escape import read_cell
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.tables.grid import Grid
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Customer, EdgeTable, Medium


def read(grid: Grid, layout: Layout, options: ImportOptions) -> Draft:
    # A short first row looks like a title, but here it is a medium with few customers.
    start = layout.start if layout.header.present else _first_list(grid, layout)
    columns = [c for c in range(layout.used[0], len(layout.headers)) if c != layout.index]
    body = [cells.distinct(read_cell).listed() for cells in grid.body(start, columns)]
    media: dict[str, int] = {}
    customers: dict[str, int] = {}
    edges, rows = [], []
    for row, (medium, *listed) in enumerate(zip(*body, strict=True), start + 1):
        if not is_data([medium, *listed]):
            continue
        if not medium:
            raise SbagError(f"Row {row:,} has customers but no medium.")
        place = media.setdefault(medium, len(media))
        for customer in filter(None, listed):
            edges.append((place, customers.setdefault(customer, len(customers)), None, None))
            rows.append(row)
    return Draft(
        "an adjacency list",
        list(map(Medium, media)),
        list(map(Customer, customers)),
        EdgeTable.of(edges),
        rows=np.array(rows, dtype=np.intp),
    )


def _first_list(grid: Grid, layout: Layout) -> int:
    start = layout.start
    while start and sum(map(bool, grid.head[start - 1])) > 1 and is_data(grid.head[start - 1]):
        start -= 1
    layout.header = layout.header._replace(top=start, start=start)
    return start
