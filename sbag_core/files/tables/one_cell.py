"""Several options in one cell. The hard part is a comma that belongs to an option.

Google Sheets joins options with ', ', Qualtrics with a bare comma, and Stack Overflow and the
downloads of Google Forms and Microsoft Forms with a semicolon. None of them quotes an option.
"""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import TypeAlias

from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.vocabulary import is_blank
from sbag_core.model.basics.wording import quote, some

Pieces: TypeAlias = dict[str, list[str]]
"""For each distinct cell, its parts in order."""

# A separator inside brackets does not count, and nor does the comma in 75,000.
_OUTSIDE = r"(?![^()]{0,200}\))"
_COMMA_AND_SPACE = re.compile(rf",\s+{_OUTSIDE}")
_SEPARATORS = (
    re.compile(f";{_OUTSIDE}"),
    re.compile(r"\|"),
    re.compile(r"\n"),
    re.compile(rf"(?:(?<!\d),|,(?!\d{{3}}\b))(?!\s){_OUTSIDE}"),
    _COMMA_AND_SPACE,
)
_ALL_COMMAS = (
    Reading("these commas stand between options", {"commas": "split"}),
    Reading("these commas are part of a name", {"commas": "keep"}),
)
_MOST_COMMAS_OFFERED, _MOST_PIECES_IN_A_NAME = 6, 4


def _cut(cells: Collection[str]) -> tuple[re.Pattern[str], Pieces]:
    """Return the separator that leaves the fewest different pieces, and those pieces."""
    uses = {s: sum(bool(s.search(cell)) for cell in cells) for s in _SEPARATORS}
    cuts = {
        s: {cell: [piece.strip() for piece in s.split(cell) if piece.strip()] for cell in cells}
        for s in [s for s in _SEPARATORS if uses[s]] or [_COMMA_AND_SPACE]
    }
    best = min(cuts, key=lambda separator: len(set().union(*cuts[separator].values())))
    # Where many cells have another separator, a comma is part of a name.
    if best is _COMMA_AND_SPACE:
        best = next((s for s in cuts if 4 * uses[s] > len(cells)), best)
    return best, cuts[best]


def holds_lists(cells: Collection[str]) -> bool:
    """Whether cells list several options each. Options combine freely; parts of names do not.

    >>> holds_lists(["TV, Web", "Web"]), holds_lists(["Smith, Ann", "Smith, Bo"])
    (True, False)
    """
    if not re.search(r"[,;|\n]", "".join(cells)):
        return False
    cells = [cell for cell in cells if not is_blank(cell)]
    if 4 * sum(";" in cell for cell in cells) >= len(cells):
        return True
    listed = set(map(tuple, _cut(cells)[1].values()))
    starts = Counter(cell[:n] for cell in listed for n in _lengths(cell))
    ends = Counter(cell[-n:] for cell in listed for n in _lengths(cell))
    # An option begins one cell and ends another.
    options = {
        run for run in starts.keys() & ends.keys() if starts[run] + ends[run] > 2 * (run in listed)
    }
    combined = [
        any(cell[:n] in options or cell[-n:] in options for n in _lengths(cell))
        for cell in listed
        if len(cell) > 1
    ]
    return any(combined) and 2 * sum(combined) >= len(combined)


def _lengths(cell: tuple[str, ...]) -> range:
    """Return how many of a cell's pieces could make one option."""
    return range(1, min(len(cell), _MOST_PIECES_IN_A_NAME) + 1)


def split_cells(cells: Collection[str], options: ImportOptions) -> Pieces:
    """Return the options in each distinct cell. Asks about a comma that could be part of a name."""
    separator, pieces = _cut(cells)
    if separator is not _COMMA_AND_SPACE:
        return pieces
    names = [options.whole] if isinstance(options.whole, str) else options.whole or []
    inside = {pair for name in names for pair in itertools.pairwise(separator.split(str(name)))}
    phrases, doubtful = _close_pairs(pieces)
    inside |= phrases
    if options.commas == "keep":
        inside |= doubtful
    elif doubtful and not options.commas and not names:
        pairs = sorted(map(", ".join, doubtful))
        each = [
            Reading(f"only {quote(pair)} is one", {"whole": pair}) for pair in pairs if pairs[1:]
        ]
        cause = f"Each of these could be one option or two (--whole NAME keeps one): {some(pairs)}."
        raise Unsure(cause, [*_ALL_COMMAS, *each[:_MOST_COMMAS_OFFERED]])
    for cell, parts in pieces.items():
        pieces[cell] = joined = parts[:1]
        for left, right in itertools.pairwise(parts):
            if (left, right) in inside:
                joined[-1] += f", {right}"
            else:
                joined.append(right)
    return pieces


def _close_pairs(pieces: Pieces) -> tuple[set[tuple[str, str]], set[tuple[str, str]]]:
    """Return neighbouring pieces that are one phrase, as 'News, local' is, and those that may be.

    A pair may be one option if either piece never comes without the other, and the second never
    starts a cell. It is one if both hold, and the second goes on in lower case after a capital.
    """
    before: dict[str, set[str]] = defaultdict(set)
    after: dict[str, set[str]] = defaultdict(set)
    for parts in pieces.values():
        # The empty text stands for either end of the cell.
        for left, right in itertools.pairwise(["", *parts, ""]):
            after[left].add(right)
            before[right].add(left)
    phrases, doubtful = set(), set()
    for left, followers in after.items():
        for right in followers:
            if not left or not right or "" in before[right]:
                continue
            ties = [followers == {right}, before[right] == {left}]
            if all(ties) and left[0].isupper() and right.split()[0].islower():
                phrases.add((left, right))
            elif any(ties):
                doubtful.add((left, right))
    return phrases, doubtful
