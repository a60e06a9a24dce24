"""The numbers in a table's cells: probabilities and sizes."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

import numpy as np

from sbag_core.files.grids.grid import Cells, unambiguous
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import is_blank
from sbag_core.model.basics import numbers
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Ints, parse_size, quick_probability
from sbag_core.model.basics.wording import quote

Value = TypeVar("Value")
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?P<separator>[.,])\d{3}(?P<more>(?:\1\d{3})*(?:(?!\1)[.,]\d+)?)"
)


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
    mark = table.options.decimal or _decimal_mark(table)
    values = _parsed(cells, table.rows, "the size", lambda t, where: read_size(t, where, mark))
    return values, cells.codes


def _decimal_mark(table: DataTable) -> str | None:
    """The mark in the table's probabilities. Without any, a point if commas separate the cells."""
    chances = [c for c, role in table.roles.items() if role in ("p", "p_recapture")]
    texts = " ".join(text for c in chances for text in table.columns[c].cells.texts[:999])
    marks: set[str] = set(re.findall(r"\d([.,])\d", texts))
    if len(marks) == 1:
        return marks.pop()
    return "." if table.grid.separator in (",", "") and not marks else None


def read_size(text: str, where: str, mark: str | None) -> Fraction:
    """A size that may hold thousands separators. `mark` is the decimal mark, if it is known."""
    text = re.sub(r"(?<=\d)[ '’\xa0\u202f](?=\d{3})", "", text)
    if grouped := _GROUPED.fullmatch(text):
        separator, more = grouped["separator"], grouped["more"]
        if not more and mark is None:
            raise SbagError(
                f"{where}: {quote(text)} could be {text.replace(separator, '')} or a "
                "decimal. Say which decimal mark the file uses (--decimal)."
            )
        if more or mark != separator:
            text = text.replace(separator, "")
    return parse_size(text, where)
