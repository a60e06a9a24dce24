"""Where a table starts, and which of its rows are headers."""

import re
from collections import Counter
from typing import NamedTuple, TypeAlias

from sbag_core.files import vocabulary
from sbag_core.files.detection.profile import Profile
from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.vocabulary import (
    COMMENT,
    RULE,
    TIME,
    TOTAL,
    find_roles,
    is_fraction,
    is_question,
    role_of,
    side_hint,
    tick,
)

Rows: TypeAlias = list[list[str]]
_HEADER_WITHIN = 50
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")
_QUESTION_CODE = re.compile(r"(Q|QID|V)\d|StartDate$")
_TO_THE_READER = re.compile(r"^(Wh|How)\w* .*\byour?\b.*\?")
"""A question to a respondent. A film's title would write You with a capital."""
_PLACEHOLDERS = ("", "response", "open-ended response")


class Header(NamedTuple):
    top: int
    """The table's first row, from 0."""
    start: int
    """The first row of data, from 0."""
    names: list[str]
    """One for each column; empty texts if the table has no header."""
    known: bool = False
    """Whether it has our words for a medium and a customer."""
    topics: list[str] | None = None
    """SurveyMonkey's upper row: a question stands over the first of its options."""
    codes: list[str] | None = None
    """Qualtrics's upper row, such as Q1_1."""
    shifted: bool = False
    """Whether it is one cell short, as R writes it."""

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


def profiles(names: list[str], body: Rows) -> list[Profile]:
    columns = zip(*body, strict=True) if body else [()] * len(names)
    return [Profile(name, cells) for name, cells in zip(names, columns, strict=True)]


def find_header(rows: Rows, options: ImportOptions) -> Header:
    """`rows` are the table's first rows, trimmed and all of one width."""
    top = _table_start(rows)
    absent = Header(top, top, [""] * len(rows[top]))
    if options.header is False:
        return absent
    if qualtrics := _qualtrics(rows, top):
        return qualtrics
    if options.wanted_layout() in (None, "edges") and (known := _known_header(rows, top, options)):
        return known
    first, body = rows[top], list(filter(is_data, rows[top + 1 :]))
    columns = profiles(first, body)
    used = [c for c, column in enumerate(columns) if column.header or any(column.cells)]
    asked = options.header or options.wanted_layout() in ("matrix", "survey")
    headed = asked or _looks_like_header([columns[c] for c in used])
    if _is_one_short(first, columns, known=False) and (
        headed or not _are_values(first) or all(columns[c].is_boxes for c in used[1:])
    ):
        return Header(top, top + 1, ["", *first[:-1]], shifted=True)
    below = rows[top + 1] if top + 1 < len(rows) else []
    may_be_survey = bool(below) and options.layout not in ("edges", "lists")
    if may_be_survey and _holds_options(first, below, used) and not _is_respondent(rows[top:]):
        names = [
            upper if lower.casefold() in _PLACEHOLDERS else lower
            for upper, lower in zip(first, below, strict=True)
        ]
        return Header(top, top + 2, names, topics=first)
    return Header(top, top + 1, first) if headed else absent


def _are_values(row: list[str]) -> bool:
    return all(tick(cell) is not None for cell in row)


def _table_start(rows: Rows) -> int:
    """The first row after any titles, comments and 'key, value' lines."""
    extents = [0 if _is_comment(row) else extent(row) for row in rows]
    is_wide = [sum(map(bool, row)) > 1 for row in rows]
    widths = Counter(width for width, wide in zip(extents, is_wide, strict=True) if wide)
    usual = max(widths, key=widths.__getitem__, default=1)
    start = 0
    for number in range(1, min(len(rows) - 1, 15)):
        if not any(rows[number]) and max(extents[:number]) < extents[number + 1]:
            start = number + 1
    enough = min(usual, max(usual // 2 + 1, 2))
    for number in range(start, len(rows)):
        if extents[number] >= enough and (is_wide[number] or not rows[number][0] or not widths):
            return number - 1 if number and _asks_over(rows[number - 1], rows[number]) else number
    return next(number for number, row in enumerate(rows) if any(row))


def _asks_over(upper: list[str], lower: list[str]) -> bool:
    """A row of questions can be as short as a title, since it stops at the first option."""
    if lower[0] or not upper[0] or extent(upper) < 2:
        return False
    return vocabulary.names_an_id(upper[0]) or any(map(is_question, upper[1:]))


def _is_comment(row: list[str]) -> bool:
    return bool(re.match(r"[#%](\s|$)", row[0])) and tick(row[0][1:]) is None


def _qualtrics(rows: Rows, top: int) -> Header | None:
    """Codes, then the questions in words, then (in CSV only) a row of ImportIds."""
    filled = [number for number in range(top, len(rows)) if any(rows[number])]
    for place, number in enumerate(filled[1:5], 1):
        if any(map(_IMPORT_ID.match, rows[number])):
            first = filled[max(place - 2, 0)]
            return Header(first, number + 1, rows[filled[place - 1]], codes=rows[first])
    if len(filled) < 3 or not any(map(_QUESTION_CODE.match, rows[top])):
        return None
    codes, words, *body = (rows[number] for number in filled)
    if any(TIME.match(cell) or tick(cell) for cell in words) or not words[0]:
        return None
    if any(is_question(cell) or cell in ("Start Date", "ResponseID") for cell in words) or any(
        " - " in column.header and column.header not in column.cells and column.is_values
        for column in profiles(words, body)
    ):
        return Header(top, filled[1] + 1, words, codes=codes)
    return None


def _known_header(rows: Rows, top: int, options: ImportOptions) -> Header | None:
    """The first row that names a medium and a customer, in our words or the user's."""
    named = {side: str(options.column(side) or "").casefold() for side in SIDES}
    for number, row in enumerate(rows[:_HEADER_WITHIN]):
        folded, roles = [cell.casefold() for cell in row], find_roles(row)
        if not all(
            side in roles or (name and name in folded and not name.isdigit())
            for side, name in named.items()
        ):
            continue
        columns = profiles(row, list(filter(is_data, rows[number + 1 :])))
        if _is_one_short(row, columns, known=True):
            return Header(number, number + 1, ["", *row[:-1]], known=True, shifted=True)
        if "p" in roles or options.layout or any(named.values()):
            return Header(number, number + 1, row, known=True)
        if _is_an_answer(rows[top:number], row) or _heads_ticks(columns, roles):
            return None
        return Header(number, number + 1, row, known=True)
    return None


def _is_an_answer(above: Rows, row: list[str]) -> bool:
    """A respondent may answer 'Film' and 'Reader'. Then the rows above are as wide, not titles."""
    if not above or extent(row) < 3 or any(extent(other) < extent(row) for other in above):
        return False
    return len(above) > 2 or any(map(is_question, above[0])) or any(map(tick, row))


def _heads_ticks(columns: list[Profile], roles: dict[str, list[int]]) -> bool:
    """In 'user, Film, Radio' over ticks, Film is one medium and not the column of media."""
    medium, customer = (columns[roles[side][0]] for side in SIDES)
    if medium.positives == {medium.header} and not all(medium.cells):
        return True
    if not customer.is_unique or customer.header.casefold() in ("to", "target"):
        return False
    others = [
        column
        for column in columns
        if column not in (medium, customer)
        and not vocabulary.names_a_count(column.header)
        and column.header.casefold() != "rating"
    ]
    given = medium.answers.keys()
    alike = any(len(given & column.answers.keys()) > len(given) / 2 for column in others)
    if alike and len(given) < len(medium.cells):
        return True
    if role_of(medium.header, sure=True):
        return False
    if medium.is_boxes and any(column.is_boxes and not column.is_unique for column in others):
        return True
    is_rated = any(given & column.answers.keys() for column in others) or not all(medium.cells)
    return medium.is_values and (medium.has_fractions or is_rated)


def _is_one_short(first: list[str], columns: list[Profile], known: bool) -> bool:
    """R's write.table gives the row names no header, so each header stands one cell early."""
    width = max((c + 1 for c, column in enumerate(columns) if any(column.cells)), default=1)
    if extent(first) != width - 1:
        return False
    first, (names, *values) = first[:width], columns[:width]
    if len(values) < 2 or not all(first[:-1]) or not names.cells:
        return False
    # A header of numbers holds ids: whole, and each only once.
    ids = {cell for cell in first if cell.isdecimal()}
    if not names.is_unique or (_are_values(first) and len(ids) < len(values)):
        return False
    if known:
        # 0,5 in a comma-separated file also makes every row one cell longer.
        return names.is_integers and all(values[-1].cells) and set(values[-2].cells) != {"0"}
    if all(column.is_values for column in values):
        return any(values[-1].cells)
    ends_in_values = len(values) > 2 and values[-1].is_values and not tick(first[-2])
    return (names.is_integers or ends_in_values) and all(values[-1].cells)


def _holds_options(upper: list[str], lower: list[str], used: list[int]) -> bool:
    """Survey tools put the question in one row and its options in the next."""
    if not upper[used[0]] and all(upper[column] for column in used[1:]):
        return False
    words = sum(tick(lower[column]) is None for column in used)
    under_question = any(map(is_question, upper)) and not all(upper[column] for column in used)
    return not lower[used[0]] and (words > 1 or (words == 1 and under_question))


def _is_respondent(rows: Rows) -> bool:
    """Whether the second row answers as the later ones do, though it leaves a question open."""
    upper, lower, *body = rows
    for above, column in zip(upper, profiles(lower, list(filter(is_data, body))), strict=True):
        if tick(column.header) is not None:
            continue
        if column.positives <= {column.header}:
            # A tick may repeat its option's name. This is one if the row above has the name too.
            is_answer = _ends_with_option(above, column.header)
        elif column.is_times:
            is_answer = bool(TIME.match(column.header))
        elif column.is_lists:
            is_answer = not _is_no_option(column)
        else:
            is_answer = column.header in column.answers
        if is_answer:
            return True
    return False


def _looks_like_header(columns: list[Profile]) -> bool:
    """Each profile has the first row's cell as its header, and the other rows as its cells."""
    if not columns[0].header:
        return True
    # A header does not hold 0.25, so beside such a cell a word is just a bad value.
    beside_data = any(is_fraction(column.header) for column in columns)
    new = [column for column in columns if column.header and column.header not in column.cells]
    for column in new:
        is_word = tick(column.header) is None or (column.header == "n" and column.is_integers)
        over_values = is_word and any(column.cells) and column.is_values
        if role_of(column.header, sure=True) or (over_values and not beside_data):
            return True
        if column.is_times and not TIME.match(column.header):
            return True
    if sum(map(_repeats_its_header, columns)) > 1:
        return True
    if len(new) < 2 or len(new) < sum(bool(column.header) for column in columns) or beside_data:
        return False
    if not columns[0].cells:
        return any(is_question(c.header) or vocabulary.names_an_id(c.header) for c in new)
    if any(column.is_lists and _is_no_option(column) for column in new):
        return True
    return _has_header_words(new) or _differs_in_style(new) or _heads_answers(new)


def _ends_with_option(header: str, option: str) -> bool:
    """As 'Radio', 'Which? - Radio' and 'Which? [Radio]' do."""
    return header == option or header.removesuffix("]").endswith(
        tuple(mark + option for mark in " [/")
    )


def _repeats_its_header(column: Profile) -> bool:
    """In some surveys a ticked cell holds its option's name, and any other is empty."""
    ticks = set(column.cells) - {""}
    return len(ticks) == 1 and "" in column.cells and _ends_with_option(column.header, min(ticks))


def _is_no_option(column: Profile) -> bool:
    first, *_ = re.split("[,;|]", column.header)
    return not any(first in cell for cell in column.answers)


def _has_header_words(columns: list[Profile]) -> bool:
    headers = [column.header for column in columns]
    if headers == [str(number) for number in range(len(headers))]:
        return columns[0].is_words and columns[1].is_words  # pandas numbers unnamed columns.
    hints = set(map(side_hint, headers))
    return (
        hints >= set(SIDES)
        or all(map(vocabulary.is_generic, headers[:2]))
        or vocabulary.names_an_id(headers[0])
        or any(_TO_THE_READER.search(header) for header in headers)
        or any(is_question(header) and columns[0].is_unique for header in headers[1:])
    )


def _differs_in_style(columns: list[Profile]) -> bool:
    """'newspaper, household' over 'Gazette, Ana', or 'shop, home' over 's1, h1'."""

    def differs(column: Profile) -> bool:
        cells = [cell for cell in column.cells if cell]
        if column.header.islower() and not any(cell.islower() for cell in cells):
            return True
        numbered = all(re.search(r"\d", cell) for cell in cells)
        return numbered and not re.search(r"\d", column.header)

    return len(columns[0].cells) > 2 and all(map(differs, columns[:2]))


def _heads_answers(columns: list[Profile]) -> bool:
    """Options over a few answers that the columns share, such as Daily and Never."""
    answers = [set(column.answers) for column in columns[1:]]
    given = set().union(*answers)
    shared = len(given) < sum(map(len, answers))
    return shared and columns[0].is_unique and not any(c.header in given for c in columns)
