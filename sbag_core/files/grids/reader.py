"""The one way from a file or pasted text to a grid."""

from dataclasses import replace

from sbag_core.files import limits
from sbag_core.files.grids import delimited
from sbag_core.files.grids.grid import Grid
from sbag_core.files.storage import archive
from sbag_core.files.storage.text import decode
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, some, suggest


def read_grid(
    source: bytes | str, *, encoding: str | None = None, separator: str | None = None
) -> Grid:
    """Return the cells of a CSV file, of a workbook's longest sheet, or of pasted text.

    Every cell is text, so 007 stays 007. Whatever is None is detected.

    >>> grid = read_grid("id;name\\n007;Bond, James")
    >>> grid.rows(), grid.separator
    ([['id', 'name'], ['007', 'Bond, James']], ';')
    """
    limits.check(len(source), limits.MOST_FILE_BYTES, "bytes")
    if isinstance(source, str):
        return delimited.split(source, separator)
    if archive.is_workbook(source):
        # Imported late, since openpyxl is slow to load.
        from sbag_core.files.grids.sheets import read_sheets

        return choose_sheet(*read_sheets(source), None)
    notes: list[str] = []
    return replace(delimited.split(decode(source, notes, encoding), separator), notes=notes)


def choose_sheet(sheets: dict[str, Grid], hidden: set[str], name: str | None) -> Grid:
    """The sheet with this name, or else the longest visible one, with a note that says which."""
    if name is None:
        name = max(sheets, key=lambda title: (title not in hidden, len(sheets[title])))
    if name not in sheets:
        raise SbagError(f"The workbook has no filled sheet {quote(name)}.{suggest(name, sheets)}")
    if len(sheets) > 1:
        titles = [f"{title} (hidden)" if title in hidden else title for title in sheets]
        sheets[name].notes.append(f"Read the sheet {quote(name)}, of {some(titles)} (--sheet).")
    return sheets[name]
