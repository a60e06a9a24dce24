"""The usual names of columns and attributes, and the usual ways to tick a box."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from sbag_core.model.numbers import read_number

# Within a role, an earlier word wins over a later one.
_ROLE_WORDS = {
    "medium": (
        "medium media source item movie film channel outlet keyword phrase product event from u"
    ),
    "customer": (
        "customer target user account respondent person segment audience viewer reader to v"
    ),
    "p": "p puv probability prob pactivation activationprobability preach reachprobability",
    "p_recapture": "precapture pf pfuv recapture recaptureprobability probrecapture pfollower",
    "size": "size customersize segmentsize",
    "category": "category mediumcategory mediacategory",
}
_SURE_RANKS = 4


class _Meaning(NamedTuple):
    role: str
    rank: int


_MEANINGS = {
    word: _Meaning(role, rank)
    for role, words in _ROLE_WORDS.items()
    for rank, word in enumerate(words.split())
}
# These could also be a node's name, so they only tip the balance.
_SIDE_HINTS = {
    "medium": re.compile(
        r"(news)?paper|magazine|publication|station|platform|(web)?site|programm?e?|show|book"
        r"|title|brand|app|variable|zeitung|journal|medio"
    ),
    "customer": re.compile(
        r"household|client|consumer|subscriber|listener|member|participant|student|buyer|people"
        r"|visitor|kunde|haushalt|cliente"
    ),
}
_ID = re.compile(r"(response|respondent|record|case|participant|subject)?(id|no|nr|number)|name")
_INDEX = re.compile(r"|unnamed0|index|x|1|rownames?|row")
_GENERIC = re.compile(r"(var|v|x|col|column|node|vertex|id)[12]")
_BOOKKEEPING = re.compile(
    r"gender|sex|(fe)?male|finished|completed?|consent|status|progress|collectorid|responsetype"
    r"|comments?|remarks?|notes?"
)
_METADATA = re.compile(
    r"status|progress|finished|duration|(ip|email)address|response(id|set|type)|collectorid"
    r"|recipient\w+|external(data)?reference|location(latitude|longitude|accuracy)"
    r"|distributionchannel|userlanguage"
)
_DISPLAY_ORDER = re.compile(r"_DO(_|$)|^DO-|Display Order")
_BACKGROUND = re.compile(
    r"age(group|range|band)?|(birth)?year|(household)?income|weight|zip(code)?|postcode|duration"
    r"|town|city|region|country|state|education|occupation|timestamp|(start|end|recorded)?date"
    r"|(start|completion)time|ipaddress|score"
)
_AMOUNT = re.compile(r"freq|frequency|count|n|weight|times|visits")
_ANSWER = re.compile(r"value|use[sd]?|answer|response")
_QUESTION = re.compile(
    r"[?¿？]|^\W*(\d+\W+)?(which|what|how|where|select|please|choose|check|tick) |all that apply"  # noqa: RUF001
    r"|^\W*(\d+\W+)?(do|did|have|are|were|would|will|can|could) you ",
    re.IGNORECASE,
)
TIME = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?![\d.])|\d\d?:\d\d(?!\d)|\w{3} \d\d?, \d{4}")
TOTAL = re.compile(r"\s*(grand |sub)?(totals?|sum):?\s*$", re.IGNORECASE)
COMMENT = re.compile(r"\s*(#|%|//)(\s|$)")
RULE = re.compile(r"\s*[-=_:*]{3,}\s*$")
DENIAL = re.compile(r"(never|not?|none|don.?t|do not|nie|jamais|nunca)\b", re.IGNORECASE)
_YES = re.compile(r"x|y|yes|true|checked|selected|mentioned|on|ja|oui|s[ií]|sim|wahr|vrai|[✓✔☑✅×]")
_NO = re.compile(
    r"n|no|false|(un|not )(checked|selected|mentioned)|no answer|off|nein|non|não|falsch|faux|☐"
)
_BLANK = frozenset(["", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"])


def _word(header: str) -> str:
    """A header without case, punctuation or a remark in brackets."""
    text = unicodedata.normalize("NFKC", header[:80]).casefold()
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", text)


def _stem(word: str) -> str:
    return re.sub(r"(id|name|title)?s?$", "", word)


def _meaning(header: str) -> _Meaning | None:
    word = _word(header)
    if word not in _MEANINGS and len(stem := _stem(word)) > 2:
        word = stem
    return _MEANINGS.get(word)


def role_of(header: str, sure: bool = False) -> str | None:
    """With `sure`, only for words that would hardly be a node's name.

    >>> role_of("movieId"), role_of("Film"), role_of("Film", sure=True)
    ('medium', 'medium', None)
    """
    meaning = _meaning(header)
    if meaning is None or (sure and meaning.rank >= _SURE_RANKS):
        return None
    return meaning.role


def find_roles(headers: Sequence[str]) -> dict[str, list[int]]:
    """Per role, the columns with its best word: more than one if that is ambiguous."""
    columns: dict[_Meaning, list[int]] = {}
    for column, header in enumerate(headers):
        if meaning := _meaning(header):
            columns.setdefault(meaning, []).append(column)
    best_last = sorted(columns, reverse=True)
    return {meaning.role: columns[meaning] for meaning in best_last}


def side_hint(header: str) -> str | None:
    """'medium' or 'customer', if the header leans that way."""
    if (role := role_of(header)) in _SIDE_HINTS:
        return role
    stem = _stem(_word(header)) or _word(header)
    return next((side for side, words in _SIDE_HINTS.items() if words.fullmatch(stem)), None)


def names_an_id(header: str) -> bool:
    return bool(_ID.fullmatch(_word(header)))


def names_an_index(header: str) -> bool:
    """What R and pandas call the column of row numbers."""
    return bool(_INDEX.fullmatch(_word(header)))


def is_generic(header: str) -> bool:
    return bool(_GENERIC.fullmatch(_word(header)))


def names_bookkeeping(header: str) -> bool:
    """A column that is no medium even if it holds only yes and no."""
    return bool(_BOOKKEEPING.fullmatch(_word(header)))


def names_metadata(header: str) -> bool:
    """A column that the survey tool fills in, and not the respondent."""
    return bool(_METADATA.fullmatch(_word(header)) or _DISPLAY_ORDER.search(header))


def names_background(header: str) -> bool:
    """A column about the respondent, unless it holds ticks: Time and The Age are media too."""
    return bool(_BACKGROUND.fullmatch(_word(header)))


def names_an_amount(header: str) -> bool:
    return bool(_AMOUNT.fullmatch(_word(header)))


def names_a_count(header: str) -> bool:
    """A column in which 0 means no edge."""
    return names_an_amount(header) or bool(_ANSWER.fullmatch(_word(header)))


def folded(name: str) -> str:
    """The same text for names that look alike, such as 'Daily' and 'DAILY.'."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).strip(" .")


def is_question(header: str) -> bool:
    return bool(_QUESTION.search(header))


def is_blank(cell: str) -> bool:
    """For cells that hold a number or a tick. In a name, 'NA' is a name."""
    return cell.strip().casefold() in _BLANK


def tick(cell: str) -> bool | None:
    """Whether a cell says yes or no, in words or by a number; None if it says neither.

    >>> tick("X"), tick("Not selected"), tick("3"), tick("Weekly")
    (True, False, True, None)
    """
    word = cell.strip().casefold()
    return _short_tick(word) if len(word) < 30 else _number_tick(word)


@lru_cache(maxsize=4096)
def _short_tick(word: str) -> bool | None:
    if _YES.fullmatch(word):
        return True
    if word in _BLANK or _NO.fullmatch(word):
        return False
    return _number_tick(word)


def _number_tick(word: str) -> bool | None:
    number = read_number(word)
    return None if number is None else number != 0


def is_box(cell: str) -> bool:
    """Yes, no, 1 or 0, as opposed to a rating or any other word."""
    return tick(cell) is not None and read_number(cell) in (None, 0, 1)


def is_fraction(cell: str) -> bool:
    number = None if cell.isdigit() else read_number(cell)
    return number is not None and number.denominator > 1
