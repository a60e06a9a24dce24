"""Several options in one cell. The hard part is a comma that belongs to an option.

Google Sheets joins options with ', ', Qualtrics with a bare comma, and Stack Overflow and the
downloads of Google Forms and Microsoft Forms with a semicolon. None of them quotes an option.
"""

import itertools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

Link: TypeAlias = tuple[str, str]
"""Two pieces of a cell that have a comma between them."""

# A separator inside brackets does not count, and nor does the comma in 75,000.
_OUTSIDE = r"(?![^()]{0,200}\))"
_COMMA_AND_SPACE = re.compile(rf",\s+{_OUTSIDE}")
_BARE_COMMA = re.compile(rf"(?:(?<!\d),|,(?!\d{{3}}\b))(?!\s){_OUTSIDE}")
_PLAIN_SEPARATORS = (re.compile(f";{_OUTSIDE}"), re.compile(r"\|"), re.compile(r"\n"))
_ENDING = re.compile(r"(The|An?|Inc|Ltd|Jr|L[ae]s?)\.?( \(\d+\))?")
_ENOUGH_MIXING = 0.4
_MANY_RESPONDENTS = 30
_UNLIKELY = 500
"""Two options that coincide by a chance of one in this many are taken to be one option."""


class Split(NamedTuple):
    options: dict[str, list[str]]
    """For each distinct cell, the options that it holds."""
    joined: list[str]
    """Pairs of pieces that were taken as one option, and that the user may have split."""
    phrases: list[str]
    """Pairs such as 'News, local', which stay one option whatever the user says."""
    doubtful: list[str]
    """Pairs of pieces that could be one option or two. They are joined, unless the user said."""


def _pieces(cells: Mapping[str, int], separator: re.Pattern[str]) -> dict[str, list[str]]:
    return {
        cell: [piece.strip() for piece in separator.split(cell) if piece.strip()] for cell in cells
    }


def _mixing(options: Mapping[str, list[str]], cells: Mapping[str, int]) -> float:
    """The share of choices that go to options seen in several places within a cell.

    Options combine freely. The parts of 'Smith, Ann' and of a sentence do not.
    """
    places: dict[str, set[tuple[int, int]]] = defaultdict(set)
    uses: Counter[str] = Counter()
    for cell, pieces in options.items():
        for place, piece in enumerate(pieces):
            places[piece].add((place, len(pieces)))
            uses[piece] += cells[cell]
    return sum(uses[piece] for piece in uses if len(places[piece]) > 1) / max(uses.total(), 1)


def _continues(piece: str) -> bool:
    """Whether it reads like the rest of a phrase: 'but not often', 'The'."""
    return piece.split()[0].islower() or bool(_ENDING.fullmatch(piece))


def _weigh_commas(
    pieces: Mapping[str, list[str]], cells: Mapping[str, int]
) -> tuple[set[Link], set[Link]]:
    """The commas that are surely inside an option, and those that may be."""
    before: dict[str, set[str]] = defaultdict(set)
    after: dict[str, set[str]] = defaultdict(set)
    links: Counter[Link] = Counter()
    for cell, parts in pieces.items():
        # The empty text stands for either end of the cell.
        for left, right in itertools.pairwise(["", *parts, ""]):
            after[left].add(right)
            before[right].add(left)
            links[left, right] += cells[cell]
    respondents = sum(cells.values())
    capitalised = not any(first[:1].islower() for first in after[""]) or (
        sum(first[:1].isupper() for first in after[""]) > len(after[""]) / 2
    )
    tails = {piece for piece in before if piece and "" not in before[piece]}
    phrases = {piece for piece in tails if capitalised and _continues(piece)}
    heads = {piece for piece in after if after[piece] <= phrases}
    inseparable = {tail for tail in tails if all(after[left] == {tail} for left in before[tail])}

    sure, doubtful = set(), set()
    for (left, right), count in links.items():
        is_write_in = count == 1 and respondents >= _MANY_RESPONDENTS
        if right in phrases and left in heads:
            sure.add((left, right))
        elif right in inseparable:
            many = respondents >= _MANY_RESPONDENTS and count < respondents
            if len(before[right]) == 1 and (many or math.comb(respondents, count) >= _UNLIKELY):
                sure.add((left, right))
            else:
                doubtful.add((left, right))
        elif right in phrases and len(before[right]) == 1 and not is_write_in:
            doubtful.add((left, right))
    return sure, doubtful


def _rejoined(parts: list[str], links: set[Link]) -> list[str]:
    options = parts[:1]
    for left, right in itertools.pairwise(parts):
        if (left, right) in links:
            options[-1] += f", {right}"
        else:
            options.append(right)
    return options


def _written(links: set[Link]) -> list[str]:
    return sorted(map(", ".join, links))


def _at_commas(cells: Mapping[str, int], commas: str | None) -> Split:
    pieces = _pieces(cells, _COMMA_AND_SPACE)
    sure, doubtful = _weigh_commas(pieces, cells)
    phrases = {link for link in sure if _continues(link[-1])}
    if commas == "split":
        sure, doubtful = phrases, set()
    elif commas == "keep":
        sure, doubtful = sure | doubtful, set()
    inside = sure | doubtful
    options = {cell: _rejoined(parts, inside) for cell, parts in pieces.items()}
    return Split(options, _written(sure - phrases), _written(phrases), _written(doubtful))


def split_cells(cells: Mapping[str, int], commas: str | None = None) -> Split:
    """Split a column, given how often each distinct cell occurs. `commas` settles the doubts.

    >>> split_cells({"TV, News, local": 1, "News, local": 1, "TV": 1}).options["TV, News, local"]
    ['TV', 'News, local']
    """
    splits = [
        Split(_pieces(cells, separator), joined=[], phrases=[], doubtful=[])
        for separator in (*_PLAIN_SEPARATORS, _BARE_COMMA)
        if any(map(separator.search, cells))
    ]
    splits.append(_at_commas(cells, commas))
    mixed = (split for split in splits if _mixing(split.options, cells) >= _ENOUGH_MIXING)
    return next(mixed, splits[0])


def holds_lists(cells: Mapping[str, int]) -> bool:
    if not re.search(r"[,;|\n]", "".join(cells)):
        return False
    return _mixing(split_cells(cells).options, cells) >= _ENOUGH_MIXING


def may_hold_lists(cells: Mapping[str, int]) -> bool:
    """Too little to go by, but some cell has a separator that names hardly ever hold."""
    return sum(";" in cell for cell in cells) >= max(len(cells) / 4, 1)
