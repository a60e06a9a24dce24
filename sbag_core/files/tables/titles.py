"""MovieLens's lists of titles: u.item, movies.dat and movies.csv."""

from sbag_core.files.escape import read_cell
from sbag_core.files.tables.grid import TextGrid
from sbag_core.files.text import decode
from sbag_core.model.errors import SbagError


def read_titles(data: bytes) -> dict[str, str]:
    """From the first column, an id, to the second, its title."""
    try:
        text = decode(data, [])
        first = text.lstrip().partition("\n")[0]
        grid = TextGrid(text, "|" if first.partition("|")[0].isdigit() and "|" in first else None)
        if len(grid.head[0]) < 2:
            raise SbagError("It needs two columns: the id, then the title.")
        columns = [cells.distinct(read_cell) for cells in grid.body(0, [0, 1])]
    except SbagError as error:
        raise SbagError(f"The titles file: {error}") from None
    ids, titles = (cells.listed() for cells in columns)
    return dict(zip(ids, titles, strict=True))
