"""Lists typed by a user, such as '4-9' or 'Daily,Podcast'."""

import csv
import re
from collections.abc import Container, Sequence

_LONGEST_RANGE = 100_000
_MOST_PIECES = 8


def expand(spec: str | Sequence[str | int], known: Container[str]) -> list[str]:
    """Split at commas and spell out ranges, except where the text is a known name."""
    if isinstance(spec, str):
        line = " ".join(spec.splitlines())
        pieces = [spec] if spec in known else next(csv.reader([line], skipinitialspace=True), [])
        spec = _rejoined(pieces, known)
    items: list[str] = []
    for item in map(str, spec):
        ends = re.fullmatch(r"\s*(\d{1,9})\s*(?:-|\.\.)\s*(\d{1,9})\s*", item)
        if ends and item not in known and 0 <= int(ends[2]) - int(ends[1]) < _LONGEST_RANGE:
            items += map(str, range(int(ends[1]), int(ends[2]) + 1))
        else:
            items.append(item if item in known else _unquoted(item.strip(), known))
    return list(dict.fromkeys(items))


def _rejoined(pieces: list[str], known: Container[str]) -> list[str]:
    """Put a known name that holds commas together again, unless its pieces are names too."""

    def is_known(text: str) -> bool:
        return _unquoted(text.strip(), known) in known

    items = []
    start = 0
    while start < len(pieces):
        end = start + 1
        for longer in range(start + 2, min(start + _MOST_PIECES, len(pieces)) + 1):
            run = pieces[start:longer]
            if is_known(", ".join(run)) and not all(map(is_known, run)):
                end = longer
        items.append(", ".join(pieces[start:end]))
        start = end
    return items


def _unquoted(item: str, known: Container[str]) -> str:
    """Messages list names in single quotes, and get pasted back."""
    return item[1:-1] if item not in known and re.fullmatch("'.+'", item) else item
