"""Making sense of a block that was pasted into a table. This works on the text alone."""

import csv
import io
import itertools
from collections.abc import Sequence

from sbag_core.files.editing.editable_tables import COLUMNS, Row, names_in


def settle_paste(kind: str, before: Sequence[Row], after: Sequence[Row]) -> list[Row]:
    """The rows that the user meant, given the table before and after one edit.

    A block that landed in one cell is spread over its neighbours. A block that names nodes or
    edges which are in other rows goes to those rows, and leaves alone the ones that it landed on.

    >>> before = [Row(0, ("Eva", "1")), Row(1, ("Finn", "1"))]
    >>> settle_paste("customers", before, [Row(0, ("Finn\\t20", "1")), before[1]])
    [Row(place=0, cells=('Eva', '1')), Row(place=1, cells=('Finn', '20'))]
    """
    if len(after) < len(before):
        return list(after)
    blank = Row(None, ("",) * len(COLUMNS[kind]))
    rows = _spread(before, after, blank)
    earlier = [*before, *[blank] * (len(rows) - len(before))]
    changed = [number for number, row in enumerate(rows) if row.cells != earlier[number].cells]
    cells_changed = sum(
        old != new
        for number in changed
        for old, new in zip(earlier[number].cells, rows[number].cells, strict=True)
    )
    # One cell is typing, which means just what it says.
    if cells_changed <= 1:
        return rows
    _put_in_column_order(kind, rows, changed)
    homes = {_names(kind, row): number for number, row in enumerate(before)}
    pasted = [rows[number] for number in changed if not _is_header(kind, rows[number])]
    # If only names were pasted, the cells beside them still belong to the rows underneath.
    width = len(names_in(kind, blank.cells))
    names_only = all(rows[n].cells[width:] == earlier[n].cells[width:] for n in changed)
    strays = any(homes.get(_names(kind, rows[number]), number) != number for number in changed)
    # A node may be renamed in place, but a whole new edge must not wipe out the one it landed on.
    if kind == "edges" and not names_only:
        landed_on = (number for number in changed if earlier[number] != blank)
        strays |= any(_names(kind, rows[n]) != _names(kind, earlier[n]) for n in landed_on)
    if not strays and len(pasted) == len(changed):
        return rows
    merged = list(before)
    for row in pasted:
        home = homes.get(_names(kind, row))
        if home is None:
            cells = row.cells[:width] + blank.cells[width:] if names_only else row.cells
            merged.append(Row(None, cells))
        elif not names_only:
            merged[home] = merged[home]._replace(cells=row.cells)
    return [row for row in merged if row != blank]


def _names(kind: str, row: Row) -> tuple[str, ...]:
    return tuple(name.strip() for name in names_in(kind, row.cells))


def _is_header(kind: str, row: Row) -> bool:
    first, *rest = (cell.strip().casefold() for cell in row.cells)
    titles = (COLUMNS[kind][0], kind, "medium", "customer")
    return first in titles and tuple(rest) == COLUMNS[kind][1:]


def _put_in_column_order(kind: str, rows: list[Row], block: Sequence[int]) -> None:
    """If the rows numbered `block` start with a header, it says which column is which."""
    for order in itertools.permutations(range(len(COLUMNS[kind]))):
        reordered = [
            rows[number]._replace(cells=tuple(rows[number].cells[place] for place in order))
            for number in block
        ]
        if _is_header(kind, reordered[0]):
            for number, row in zip(block, reordered, strict=True):
                rows[number] = row
            return


def _spread(before: Sequence[Row], after: Sequence[Row], blank: Row) -> list[Row]:
    """A new cell with tabs or line breaks in it is a block, whose top left corner it is."""
    rows, old_cells = list(after), {cell for row in before for cell in row.cells}
    for top, row in enumerate(after):
        for left, text in enumerate(row.cells):
            if text in old_cells or not ("\t" in text or "\n" in text):
                continue
            try:
                block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
            except csv.Error:
                block = [line.split("\t") for line in text.splitlines()]
            for number, line in enumerate([line for line in block if any(line)] or [[""]], top):
                if number == len(rows):
                    rows.append(blank)
                cells = list(rows[number].cells)
                cells[left : left + len(line)] = line
                rows[number] = rows[number]._replace(cells=tuple(cells[: len(blank.cells)]))
    return rows
