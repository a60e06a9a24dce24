"""The usual names of columns and attributes, and the usual ways to tick a box."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from sbag_core.model.basics.numbers import read_small_number

# Of two columns with words for one role, the one with the earlier word has it.
_ROLE_WORDS = {
    "medium": (
        "medium media source item movie film channel outlet keyword phrase product event from u "
        "newspaper paper magazine publication station platform website site"
    ),
    "customer": (
        "customer target user account respondent person segment audience viewer reader to v "
        "household client consumer subscriber listener participant buyer visitor"
    ),
    "p": "p puv probability prob pactivation activationprobability preach reachprobability",
    "p_recapture": "precapture pf pfuv recapture recaptureprobability probrecapture pfollower",
    "size": "size customersize segmentsize",
    "category": "category mediumcategory mediacategory",
}
_RANKED_ROLES = {
    word: (rank, role)
    for role, words in _ROLE_WORDS.items()
    for rank, word in enumerate(words.split())
}

TARGET_TITLES = (
    "Target",
    "Leader covered",
    "Leader uncovered",
    "Follower covered",
    "Follower uncovered",
)

# Other known headers. Each is matched against `plain(header)`.
_ID = re.compile(r"(response|respondent|record|case|participant|subject)?(id|no|nr|number)")
INDEX = re.compile(r"|unnamed0|index|x|rownames?|row")
"""What R and pandas call the column of row numbers."""
COUNT = re.compile(r"freq|frequency|count|n|weight|times|visits|value|use[sd]?|answer|response")
"""A column of an edge list in which 0 means no edge."""
BOOKKEEPING = re.compile(
    r"status|progress|finished|duration|(ip|email)address|response(id|set|type)|collectorid"
    r"|recipient\w+|external(data)?reference|location(latitude|longitude|accuracy)"
    r"|distributionchannel|userlanguage|timestamp|(start|end|recorded)?date|(start|completion)time"
    r"|.*displayorder.*|(q|fl)\d+do\w*|age|gender|sex|(fe)?male|consent|comments?|remarks?|notes?"
)
"""A column about the response or the respondent, and so never a medium."""

TIME = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?![\d.])|\d\d?:\d\d(?!\d)|\w{3} \d\d?, \d{4}")
TOTAL = re.compile(r"\s*(grand |sub)?(totals?|sum):?\s*$", re.IGNORECASE)
RULE = re.compile(r"\s*[-=_:*]{3,}\s*$")
_YES = re.compile(r"x|y|yes|true|checked|selected|mentioned|on|ja|oui|s[ií]|sim|wahr|vrai|[✓✔☑✅×]")
_NO = re.compile(
    r"n|no|false|(un|not )(checked|selected|mentioned)|no answer|off|nein|non|não|falsch|faux|☐"
)
_BLANK = frozenset(["", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-99"])
"""Qualtrics writes -99 for a question that was seen and left open."""


def plain(header: str) -> str:
    """Return a header without case, punctuation or a remark in brackets."""
    text = unicodedata.normalize("NFKC", header[:200]).casefold()
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", text)


def _ranked_role(header: str) -> tuple[int, str] | None:
    word = plain(header)
    stem = re.sub(r"(id|name|title)?s?$", "", word)
    if word not in _RANKED_ROLES and len(stem) > 2:
        word = stem
    return _RANKED_ROLES.get(word)


def role_of(header: str) -> str | None:
    """Return what a column with this header holds in an edge list, if the header is known.

    >>> role_of("movieId"), role_of("P_F"), role_of("Club")
    ('medium', 'p_recapture', None)
    """
    ranked = _ranked_role(header)
    return ranked[1] if ranked else None


def find_roles(headers: Sequence[str]) -> dict[str, list[int]]:
    """Return for each role the columns with its best word: more than one if that is ambiguous."""
    columns: dict[tuple[int, str], list[int]] = {}
    for column, header in enumerate(headers):
        if ranked := _ranked_role(header):
            columns.setdefault(ranked, []).append(column)
    return {role: columns[rank, role] for rank, role in sorted(columns, reverse=True)}


def folded(name: str) -> str:
    """Return the same text for names that look alike, such as 'Daily' and 'DAILY.'."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).strip(" .")


def is_id(header: str) -> bool:
    return header == "#" or bool(_ID.fullmatch(plain(header)))


def is_question(header: str) -> bool:
    return any(mark in header for mark in "?\uff1f\u061f")


def is_blank(cell: str) -> bool:
    """Return whether a cell for a number or a tick holds none. In a name, 'NA' is a name."""
    return cell.strip().casefold() in _BLANK


@lru_cache(maxsize=4096)
def tick(cell: str) -> bool | None:
    """Return whether a cell says yes or no, in words or by a number; None if it says neither.

    >>> tick("X"), tick("Not selected"), tick("3"), tick("Weekly")
    (True, False, True, None)
    """
    word = cell.strip().casefold().replace("\xa0", " ")
    if _YES.fullmatch(word):
        return True
    if word in _BLANK or _NO.fullmatch(word):
        return False
    number = read_small_number(word)
    return None if number is None else number != 0


def is_box(cell: str) -> bool:
    """Return whether a cell says yes, no, 1 or 0, and is no rating or other word."""
    return tick(cell) is False or (bool(tick(cell)) and read_small_number(cell) in (None, 1))


@lru_cache(maxsize=4096)
def is_number(cell: str) -> bool:
    return read_small_number(cell) is not None


def has_number(cells: Iterable[str]) -> bool:
    return any(map(is_number, cells))


def is_fraction(cell: str) -> bool:
    number = None if cell.isdigit() else read_small_number(cell)
    return number is not None and number.denominator > 1
