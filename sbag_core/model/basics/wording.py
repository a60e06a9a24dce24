"""Small pieces of wording that messages everywhere share."""

import difflib
import os
import re
import reprlib
from collections.abc import Iterable, Sequence

_RIGHT_TO_LEFT = (
    "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
_RIGHT_TO_LEFT_WORDS = re.compile(rf"{_RIGHT_TO_LEFT}+(?:[ \d\u200c\u200d-]+{_RIGHT_TO_LEFT}+)*")
_DIRECTION_CONTROLS = re.compile("[\u200e\u200f\u202a-\u202e\u2066-\u2069]")


def quote(value: object) -> str:
    """A user's value as it appears in a message: quoted, on one line and short."""
    write = (
        repr if isinstance(value, str) else reprlib.repr if isinstance(value, list | dict) else str
    )
    text: str = write(value)
    return text if len(text) <= 70 else text[:67] + "..."


def some(names: Iterable[str], most: int = 6) -> str:
    """Return the first few names, quoted, and how many more there are."""
    listed = list(names)
    more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return ", ".join(map(quote, listed[:most])) + more


def suggest(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' for the nearest known word, or nothing."""
    by_folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word.casefold()[:200], list(by_folded)[:5000], 1, 0.5)
    return f" Did you mean {quote(by_folded[near[0]])}?" if near else ""


def big(count: int) -> str:
    """A count that may have hundreds of digits."""
    return f"{count:,}" if count < 10**13 else f"about 10^{int(count.bit_length() * 0.30103)}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{big(count)} {one if count == 1 else many or one + 's'}"


def brief(name: str, most: int = 40) -> str:
    """A name that is short enough to stand in a sentence. Both ends stay, to tell names apart.

    >>> brief("The Sunday Morning Chronicle", 16)
    'The Sunday…nicle'
    """
    if len(name) <= most:
        return name
    tail = most // 3
    return name[: most - tail - 1] + "…" + name[-tail:]


def shortened(names: Sequence[str], most: int = 24) -> list[str]:
    """Return short names. They lose the words that all start with, then their end or middle."""
    start = 0
    if len(set(names)) > 1 and max(map(len, names)) > most:
        start = os.path.commonprefix(list(names)).rfind(" ") + 1  # noqa: RUF071
    whole = [" ".join(name[start:].split()) or name for name in names]
    cut = [name if len(name) <= most else name[: most - 1].rstrip() + "…" for name in whole]
    return cut if len(set(cut)) == len(set(whole)) else [brief(name, most) for name in whole]


def isolated(text: str, start: str = "\u2068", end: str = "\u2069") -> str:
    """Return the text with its right-to-left words fenced, so that they reorder nothing.

    Unfenced, two Hebrew names in a list swap places and take the number after them along.

    >>> isolated("{שלום, u2}: 0.5", "<", ">")
    '{<שלום>, u2}: 0.5'
    """
    text = _DIRECTION_CONTROLS.sub("", text)
    return _RIGHT_TO_LEFT_WORDS.sub(lambda words: start + words[0] + end, text)


def joined(parts: Sequence[str]) -> str:
    """Return 'a, b and c'."""
    if len(parts) > 1:
        return f"{', '.join(parts[:-1])} and {parts[-1]}"
    return parts[0] if parts else "nothing"
