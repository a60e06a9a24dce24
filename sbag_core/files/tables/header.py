"""Where a table starts, and which of its rows are headers."""

import re
from typing import NamedTuple, TypeAlias

from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.vocabulary import (
    COMMENT,
    ID,
    RULE,
    TIME,
    TOTAL,
    find_roles,
    is_blank,
    is_fraction,
    is_question,
    plain,
    role_of,
    tick,
)

Rows: TypeAlias = list[list[str]]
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


def extent(row: list[str]) -> int:
    """How many cells a row has, up to its last filled one."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell), 0)


def is_data(row: list[str]) -> bool:
    """False for an empty row, a comment, a rule or a total."""
    first = next(filter(None, row), "")
    if not first or COMMENT.match(first) or RULE.match(first) or TOTAL.match(first):
        return False
    return not first.startswith("#") or any(row[1:])


def find_header(rows: Rows, options: ImportOptions) -> Header:
    """`rows` are the table's first rows, trimmed and all of one width."""
    layout = options.wanted_layout()
    is_list = layout in ("lists", "baskets")
    top = _table_start(rows, skip_lone_cells=not is_list)
    absent = Header(top, top, [""] * len(rows[top]))
    if options.header is False or (is_list and not options.header):
        return absent
    if survey := _qualtrics(rows, top) or _survey_monkey(rows, top):
        return survey
    for number, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        is_below_titles = all(extent(above) < extent(row) for above in rows[top:number])
        if (is_below_titles or not any(rows[number - 1])) and _names_both_sides(row, options):
            return Header(number, number + 1, row)
    if options.header or layout == "survey":
        return Header(top, top + 1, rows[top])
    is_header = _is_header(
        rows[top], [row for row in rows[top:] if is_data(row) and row != rows[top]]
    )
    if is_header:
        return Header(top, top + 1, rows[top])
    return absent._replace(in_doubt=is_header is None)


def _table_start(rows: Rows, skip_lone_cells: bool) -> int:
    """The first row after comments, lone titles, and shorter lines that an empty row sets off."""
    start = 0
    for number in range(1, min(len(rows) - 1, 15)):
        if not any(rows[number]):
            above = [row for row in rows[:number] if is_data(row)]
            is_shorter = all(extent(row) < extent(rows[number + 1]) for row in above)
            if is_shorter and (skip_lone_cells or len(above) <= 2):
                start = number + 1
    filled = [n for n in range(start, len(rows)) if any(rows[n]) and not COMMENT.match(rows[n][0])]
    wide = [n for n in filled if extent(rows[n]) > 1 and skip_lone_cells]
    return (wide or filled or [0])[0]


def _names_both_sides(row: list[str], options: ImportOptions) -> bool:
    """Whether the row names a medium and a customer, in our words or the user's."""
    roles, cells = find_roles(row), [cell.casefold() for cell in row]
    for side in SIDES:
        chosen = str(options.column(side) or "").casefold()
        if side not in roles and (not chosen or chosen.isdigit() or chosen not in cells):
            return False
    return True


def _is_header(first: list[str], body: Rows) -> bool | None:
    """Whether the first row is a header, by how it differs from the rows below. None if unsure."""
    if any(map(is_fraction, first)):
        return False
    columns = [(cell, {row[c] for row in body}) for c, cell in enumerate(first)]
    columns = [(cell, below) for cell, below in columns if cell or any(below)]
    if not columns[0][0] or ID.fullmatch(plain(columns[0][0])):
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
    has_number = any(cell[:1].isdigit() and _is_value(cell) for cell in first)
    is_numbered = first[:2] == ["0", "1"] and not all(map(_is_value, columns[0][1]))
    return False if has_number and not is_numbered else None


def _is_value(cell: str) -> bool:
    """A number, a tick, a blank or a time, as opposed to a name."""
    return tick(cell) is not None or bool(TIME.match(cell))


def _qualtrics(rows: Rows, top: int) -> Header | None:
    """Codes, then the questions in words, then (in CSV only) a row of ImportIds."""
    filled = [number for number in range(top, len(rows)) if any(rows[number])]
    for place, number in enumerate(filled[1:5], 1):
        if any(map(_IMPORT_ID.match, rows[number])):
            first = filled[max(place - 2, 0)]
            return Header(first, number + 1, rows[filled[place - 1]], codes=rows[first])
    if len(filled) < 3 or not any(map(_QUALTRICS_CODE.match, rows[top])):
        return None
    words = rows[filled[1]]
    if any(cell[:1].isdigit() and _is_value(cell) for cell in words):
        return None
    if any(is_question(cell) or plain(cell) in ("startdate", "responseid") for cell in words):
        return Header(top, filled[1] + 1, words, codes=rows[top])
    return None


def _survey_monkey(rows: Rows, top: int) -> Header | None:
    """Questions in one row, each over its first option, and the options in the next.

    The second row is empty under the ids, and has an option where the first row is empty.
    """
    filled = [number for number in range(top, len(rows)) if any(rows[number])]
    if len(filled) < 3:
        return None
    upper, lower = rows[top], rows[filled[1]]
    first = next(c for c, cell in enumerate(upper) if cell)
    pairs = list(zip(upper, lower, strict=True))
    has_options = any(not above and not is_blank(below) for above, below in pairs[first:])
    if lower[first] or not (has_options or "Response" in lower):
        return None
    names = [above if below.casefold() in _PLACEHOLDERS else below for above, below in pairs]
    return Header(top, filled[1] + 1, names, topics=upper)
