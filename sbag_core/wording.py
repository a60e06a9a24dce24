"""Small pieces of wording that messages everywhere share."""

import difflib
import reprlib
from collections.abc import Iterable


def quote(value: object) -> str:
    """A user's value as it appears in a message: quoted, on one line and short."""
    write = (
        repr if isinstance(value, str) else reprlib.repr if isinstance(value, list | dict) else str
    )
    text: str = write(value)
    return text if len(text) <= 70 else text[:67] + "..."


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
