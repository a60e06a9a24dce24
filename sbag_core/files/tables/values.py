"""The numbers in a table's cells: probabilities and sizes."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeVar

import numpy as np

from sbag_core.files.grids.grid import Cells, unambiguous
from sbag_core.files.importing.asking import decimal_mark
from sbag_core.files.importing.options import CHANCES
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import is_blank
from sbag_core.model.basics import numbers
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Ints, parse_size, quick_probability

Value = TypeVar("Value")


def _parsed(
    cells: Cells, rows: Ints, what: str, parse: Callable[[str, str], Value]
) -> list[Value | None]:
    """The value of each of the distinct texts; None for a blank. An error names the row."""
    values: list[Value | None] = []
    for code, text in enumerate(cells.texts):
        try:
            values.append(None if is_blank(text) and text != "-99" else parse(text, ""))
        except SbagError as error:
            row = rows[np.argmax(cells.codes == code)]
            raise SbagError(f"Row {row:,}, {what}{error}") from None
    return values


def probabilities(cells: Cells, rows: Ints, what: str) -> numbers.Column:
    """Each cell's probability, unknown if blank. Under a header with %, 80 means 80%."""
    if "%" in what:
        cells = Cells(cells.codes, [t if is_blank(t) or "%" in t else t + "%" for t in cells.texts])
    return numbers.Column.of(_parsed(cells, rows, what, quick_probability)).take(cells.codes)


def sizes(table: DataTable, column: int) -> tuple[list[Fraction | None], Ints]:
    """The distinct sizes in a column (None for a blank), and each row's index into them."""
    cells = table.spelt(column, unambiguous).distinct(str.strip)
    chances = [table.columns[c] for c, role in table.roles.items() if role in CHANCES]
    beside = [text for column in chances for text in column.cells.texts[:999]]
    mark = table.options.decimal or decimal_mark(cells.texts, table.grid.separator, beside)
    return _parsed(cells, table.rows, "the size", partial(parse_size, mark=mark)), cells.codes
