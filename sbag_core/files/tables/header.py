"""Where a table starts, and which of its rows are headers."""

import re
from typing import NamedTuple

from sbag_core.files.grids.grid import Rows, extent
from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.vocabulary import (
    TIME,
    find_roles,
    is_blank,
    is_fraction,
    is_id,
    is_question,
    plain,
    role_of,
    tick,
)

_MOST_TITLE_ROWS = 50
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")
_QUALTRICS_CODE = re.compile(r"(Q|QID|V)\d|StartDate$", re.IGNORECASE)
_PLACEHOLDERS = ("", "response", "open-ended response")


class Header(NamedTuple):
    top: int
    """The table's first row, from 0. Above it are titles and comments."""
    start: int
    """The first row of data, from 0."""
    names: list[str]
    """One for each column; empty texts if the table has no header."""
    topics: list[str] | None = None
    """SurveyMonkey's upper row: a question stands over the first of its options."""
    codes: list[str] | None = None
    """Qualtrics's upper row, such as Q1_1."""
    in_doubt: bool = False
    """Whether the first row, taken as data here, could just as well be a header."""

    @property
    def present(self) -> bool:
        return self.start > self.top


def find_header(rows: Rows, options: ImportOptions) -> Header:
    """Return the header among a table's first rows, which are trimmed and all of one width."""
    layout = options.wanted_layout()
    is_list = layout in ("lists", "baskets")
    top = _table_start(rows, skip_lone_cells=not is_list)
    absent = Header(top, top, [""] * len(rows[top]))
    if options.header is False or (is_list and not options.header):
        return absent
    filled = [number for number in range(top, len(rows)) if any(rows[number])]
    if len(filled) > 2 and (survey := _qualtrics(rows, filled) or _survey_monkey(rows, filled)):
        return survey
    for number, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        titles = (above for above in rows[top:number] if not above[0].startswith("#"))
        is_below_titles = all(extent(above) < extent(row) for above in titles)
        if (is_below_titles or not any(rows[number - 1])) and _is_named(row, options):
            return Header(number, number + 1, row)
    body = [row for row in rows[top:] if any(row) and row != rows[top]]
    is_header = options.header or layout == "survey" or _is_header(rows[top], body)
    if is_header:
        return Header(top, top + 1, rows[top])
    return absent._replace(in_doubt=is_header is None)


def _table_start(rows: Rows, skip_lone_cells: bool) -> int:
    """Return the first row after lone titles, and shorter lines that an empty row sets off."""
    start = 0
    for number in range(1, min(len(rows) - 1, 15)):
        if not any(rows[number]):
            above = [row for row in rows[:number] if any(row)]
            is_shorter = all(extent(row) < extent(rows[number + 1]) for row in above)
            if is_shorter and (skip_lone_cells or len(above) <= 2):
                start = number + 1
    filled = [n for n in range(start, len(rows)) if any(rows[n])]
    wide = [n for n in filled if extent(rows[n]) > 1 and skip_lone_cells]
    return (wide or filled or [0])[0]


def _is_named(row: list[str], options: ImportOptions) -> bool:
    """Return whether the row has our words for both sides, or the title that the user gave one."""
    titles = {str(options.column(side) or 0).casefold() for side in SIDES}
    is_given = any(cell.casefold() in titles and not cell.isdigit() for cell in row)
    return is_given or find_roles(row).keys() >= set(SIDES)


def _is_header(first: list[str], body: Rows) -> bool | None:
    """Whether the first row is a header, by how it differs from the rows below. None if unsure."""
    if any(map(is_fraction, first)):
        return False
    columns = [(cell, {row[c] for row in body}) for c, cell in enumerate(first)]
    columns = [(cell, below) for cell, below in columns if cell or any(below)]
    if not columns[0][0] or is_id(columns[0][0]):
        return True
    # A matrix whose columns are numbered, as under 'user, 10, 20'.
    if role_of(columns[0][0]) in SIDES and len(columns) > 2 and all(map(_is_value, first[1:])):
        return True
    for cell, below in columns:
        is_word = not _is_value(cell) or (cell == "n" and "1" in below)
        if is_word and any(below) and all(map(_is_value, below)) and cell not in below:
            return True
    # In some surveys a ticked cell repeats its column's header, and any other is empty.
    if sum(below == {cell, ""} for cell, below in columns if cell) > 1:
        return True
    if any(cell in below for cell, below in columns if cell):
        return False
    if any(map(is_question, first)):
        return True
    # A header holds no numbers or times, unless pandas has numbered the columns.
    is_numbered = first[:2] == ["0", "1"] and not all(map(_is_value, columns[0][1]))
    return False if _has_figure(first) and not is_numbered else None


def _has_figure(row: list[str]) -> bool:
    return any(cell[:1].isdigit() and _is_value(cell) for cell in row)


def _is_value(cell: str) -> bool:
    """Return whether a cell is a number, a tick, a blank or a time, and so no name."""
    return tick(cell) is not None or bool(TIME.match(cell))


def _qualtrics(rows: Rows, filled: list[int]) -> Header | None:
    """Return Qualtrics's header: codes, the questions in words, and perhaps ImportIds."""
    for place, number in enumerate(filled[1:5], 1):
        if any(map(_IMPORT_ID.match, rows[number])):
            first = filled[max(place - 2, 0)]
            return Header(first, number + 1, rows[filled[place - 1]], codes=rows[first])
    top, words = filled[0], rows[filled[1]]
    if not any(map(_QUALTRICS_CODE.match, rows[top])) or _has_figure(words):
        return None
    if any(is_question(cell) or plain(cell) in ("startdate", "responseid") for cell in words):
        return Header(top, filled[1] + 1, words, codes=rows[top])
    return None


def _survey_monkey(rows: Rows, filled: list[int]) -> Header | None:
    """Return SurveyMonkey's header: each question over its first option, in two rows.

    The second row is empty under the ids, and has an option where the first row is empty.
    """
    upper, lower = rows[filled[0]], rows[filled[1]]
    first = next(c for c, cell in enumerate(upper) if cell)
    pairs = list(zip(upper, lower, strict=True))
    has_options = any(not above and not is_blank(below) for above, below in pairs[first:])
    if lower[first] or not (has_options or "Response" in lower):
        return None
    names = [above if below.casefold() in _PLACEHOLDERS else below for above, below in pairs]
    return Header(filled[0], filled[1] + 1, names, topics=upper)
