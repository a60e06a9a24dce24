"""The usual names of columns and attributes, and the usual ways to tick a box."""

import re
import unicodedata
from collections.abc import Sequence

from sbag_core.model.numbers import read_number

# Within a role, an earlier word wins over a later one.
_WORDS = {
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
_ROLES = {
    word: (role, rank) for role, words in _WORDS.items() for rank, word in enumerate(words.split())
}
_SURE_RANKS = 4
TOTAL = re.compile(r"\s*(grand |sub)?(totals?|sum):?\s*$", re.IGNORECASE)
_YES = frozenset(
    [
        "x",
        "y",
        "yes",
        "true",
        "checked",
        "selected",
        "on",
        "ja",
        "oui",
        "si",
        "sí",
        "✓",
        "✔",
        "☑",
        "×",
    ]
)
_NO = frozenset(["n", "no", "false", "unchecked", "off", "nein", "non", "☐"]) | {"not selected"}
_BLANK = frozenset(["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"])


def _word(header: str) -> tuple[str, int] | None:
    text = unicodedata.normalize("NFKC", header[:80]).casefold()
    word = re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", text)
    stem = re.sub(r"(id|name|title)?s?$", "", word)
    return _ROLES.get(word) or (_ROLES.get(stem) if len(stem) > 2 else None)


def role_of(header: str, sure: bool = False) -> str | None:
    """With `sure`, only for words that would hardly be a node's name."""
    found = _word(header)
    return found[0] if found and (found[1] < _SURE_RANKS or not sure) else None


def find_roles(headers: Sequence[str]) -> dict[str, list[int]]:
    """Per role, the columns with its best word: more than one if that is ambiguous."""
    words = [(word, column) for column, header in enumerate(headers) if (word := _word(header))]
    best = {role: rank for (role, rank), _ in sorted(words, reverse=True)}
    return {role: [c for word, c in words if word == (role, rank)] for role, rank in best.items()}


def is_blank(cell: str) -> bool:
    """For cells that hold a number or a tick. In a name, 'NA' is a name."""
    return cell.strip().casefold() in _BLANK


def tick(cell: str) -> bool | None:
    """Whether a cell says yes or no, in words or by a number; None if it says neither."""
    word = cell.strip().casefold()
    if word in _YES or word in _NO or word in _BLANK:
        return word in _YES
    number = read_number(word)
    return None if number is None else number != 0
