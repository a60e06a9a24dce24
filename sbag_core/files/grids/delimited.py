"""Text whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
import pyarrow
import pyarrow.csv

from sbag_core.files import limits
from sbag_core.files.grids.grid import HEAD_ROWS, Grid
from sbag_core.model.basics.errors import SbagError

SEPARATORS = "\t;|,"
"""An earlier one wins a tie, since names and numbers hold commas more often than tabs."""
_CHARACTERS_SAMPLED = 100_000


def split(text: str, separator: str | None = None, spaces: bool = False) -> Grid:
    """Return the text's cells. With `spaces`, those separate cells if nothing else does."""
    separator = {"tab": "\t", "space": " "}.get(separator or "", separator)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):
        text = re.sub(r"\A```.*|```\s*\Z", "", text)
    if stated := re.match(r'"?sep=([^"\n])"?(?=\n)', text):
        separator, text = separator or stated[1], text[stated.end() :]
    separator = separator or _find_separator(text) or (" " if spaces else ",")
    grid = _at_spaces(text) if separator == " " else _at(text, separator)
    limits.check(len(grid), limits.MOST_FILE_ROWS, "rows")
    limits.check(grid.width, limits.MOST_FILE_COLUMNS, "columns")
    limits.check(grid.width * len(grid), limits.MOST_FILE_CELLS, "cells")
    return replace(grid, text=text)


def _find_separator(text: str) -> str | None:
    """The separator that cuts the most rows into the same number of cells, if any cuts one."""
    unquoted = re.sub(r'"[^"]*"', "", text[:_CHARACTERS_SAMPLED])
    lines = [line for line in unquoted.split("\n") if line[:2] not in ("# ", "% ")][:HEAD_ROWS]

    def rows_alike(separator: str) -> int:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        return max(counts.values(), default=0)

    best = max(SEPARATORS, key=rows_alike)
    return best if rows_alike(best) else None


def _rows(text: str, separator: str, skip_spaces: bool = True) -> Iterator[tuple[list[str], int]]:
    """Return each row's cells, and the place in the text at which the next row starts."""
    end, is_exhausted = 0, False

    def lines() -> Iterator[str]:
        nonlocal end, is_exhausted
        for line in re.finditer(r".*\n|.+", text):
            end = line.end()
            yield line[0]
        is_exhausted = True

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=skip_spaces)
    for number in itertools.count(1):
        try:
            row = next(reader, None)
        except csv.Error:
            raise SbagError(f"Row {number:,}: a cell is endless. Is a quote left open?") from None
        if row is None:
            return
        # Only within quotes does the csv module look for a further line before it gives a row.
        if is_exhausted:
            raise SbagError(f"Row {number:,}: a quote is never closed.")
        yield row, end


def _at(text: str, separator: str) -> Grid:
    rows = _rows(text, separator)
    head = list(itertools.islice(rows, HEAD_ROWS))
    top = [row for row, _ in head]
    if len(head) == HEAD_ROWS:
        last_row, end = head[-1]
        rest = _full_rows(text[end:].encode(errors="replace"), separator, len(last_row))
        if rest is not None:
            return Grid(top, rest, separator)
    limits.check(text.count("\n"), limits.MOST_FILE_ROWS, "rows")
    return Grid(top + [row for row, _ in rows], separator=separator)


def _full_rows(data: bytes, separator: str, width: int) -> pd.DataFrame | None:
    """Return a long file's rows as Arrow cuts them, many times as fast as the csv module.

    None if it would not give the same cells: rows differ in length, a quote is left open, or
    spaces follow the separator.
    """
    has_quotes = b'"' in data
    if has_quotes and (data.count(b'"') % 2 or b' "' in data):
        return None
    if b" " in data and (f"{separator} ".encode() in data or b"\n " in b"\n" + data):
        return None
    if not width or not separator.isascii():
        return None
    names = [str(column) for column in range(width)]
    as_text = dict.fromkeys(names, pyarrow.string())
    try:
        table = pyarrow.csv.read_csv(
            pyarrow.py_buffer(data),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, newlines_in_values=has_quotes
            ),
            pyarrow.csv.ConvertOptions(column_types=as_text, check_utf8=False),
        )
    except pyarrow.ArrowInvalid:
        return None
    frame: pd.DataFrame = table.to_pandas(types_mapper=pd.ArrowDtype, use_threads=False)
    return frame


def _at_spaces(text: str) -> Grid:
    """Return the cells between runs of spaces, or single ones if that makes the rows even."""
    limits.check(text.count("\n"), limits.MOST_FILE_ROWS, "rows")
    # R's write.table quotes its names, and leaves out the cell above those of the rows.
    lacks_corner = text.startswith(('"', " "))
    rows = [row for row, _ in _rows(text, " ", skip_spaces=False)]
    body = [row for row in rows[1:] if row]
    is_even = len(set(map(len, body))) == 1 and len(body[0]) > 2 and all(row[0] for row in body)
    if not is_even or not all(rows[0][1:]) or not all(map(any, zip(*body, strict=True))):
        rows = [list(filter(None, row)) for row, _ in _rows(text, " ")]
    if lacks_corner and {len(row) for row in rows[1:] if row} == {len(rows[0]) + 1}:
        rows[0].insert(0, "")
    return Grid(rows, separator=" ")
