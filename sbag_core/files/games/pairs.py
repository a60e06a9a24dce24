"""A pair of payoffs in one cell, and how to cut text into cells without cutting its pairs."""

import re
import textwrap

from sbag_core.files.escape import read_cell, tidy_name
from sbag_core.files.grids.grid import Grid, Rows
from sbag_core.files.vocabulary import is_number
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import read_with_mark
from sbag_core.model.basics.wording import quote

PLAYERS = (
    re.compile(r"(?i)\b(leader|defender|rows?|player (1|i|one)|first player)\b"),
    re.compile(r"(?i)\b(follower|attacker|columns?|player (2|ii|two)|second player)\b"),
)
"""What a caption calls the leader, who has the rows, and the follower."""
_LINES_SAMPLED = 50
"""Pairs are looked for in this many rows and columns."""
# Spaces that are not inside a pair: not beside its comma, and not within its brackets.
_GAP = re.compile(r"(?<![,;(\[ ])( +)(?![ ,;)\]])(?![^()]{0,60}\))")


def split_pair(cell: str) -> tuple[str, str] | None:
    """Return the two payoffs in a cell such as '2, 1', '$(2;1)$' or '0,5; -1', or else None."""
    text = cell.replace("$", "").strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1]
    for separator in (";", "|", ", ", ",", None):
        parts = text.split(separator)
        if len(parts) == 2 and all(map(is_number, parts)):
            return parts[0].strip(), parts[1].strip()
    return None


def could_be_thousands(cell: str) -> bool:
    """Return whether a pair is also one number as SBAG prints it, such as 1,500."""
    return "," in cell and read_with_mark(cell, ".") is not None


def parse_pair(cell: str, place: str) -> tuple[str, str]:
    """Return `split_pair` of a cell that must hold a pair."""
    if pair := split_pair(cell):
        return pair
    if not cell:
        raise SbagError(f"{place} is empty, but every row needs a pair in every column.")
    what = "only half a pair" if is_number(cell) else "not a pair"
    raise SbagError(
        f"{place}: {quote(cell)} is {what}. Write the leader's payoff, then the follower's: 2, 1"
    )


def pairs_in(grid: Grid, layout: str | None) -> list[str]:
    """Return the first pairs, if they fill most of two rows and columns, or `layout` says so."""
    rows = [row[:_LINES_SAMPLED] for row in payoff_cells(grid, _LINES_SAMPLED)]
    pairs = {
        (r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row) if split_pair(cell)
    }
    down, across = {r for r, _ in pairs}, {c for _, c in pairs}
    if not layout and len(down) > 1 and len(across) > 1:
        block = [cell for row in rows[min(down) :] for cell in row[min(across) :] if cell]
        return list(pairs.values()) if 2 * len(pairs) > len(block) else []
    return list(pairs.values()) if layout else []


def payoff_cells(grid: Grid, most: int | None = None) -> Rows:
    """Return the grid's rows, or the first `most`, with every pair in a cell of its own."""
    if grid.separator in (" ", ",", ";") and grid.text and '"' not in grid.text:
        lines = textwrap.dedent(grid.text[: most and 1000 * most]).splitlines()[:most]
        words = [_GAP.split(tidy_name(line)) for line in lines]
        has_pairs = any(
            len(row) > 2 and split_pair(row[-1]) and split_pair(row[-3]) for row in words
        )
        if has_pairs or grid.separator == " ":
            return _between_spaces(lines, words, has_pairs)
    rows: Rows = [[] for _ in grid.rows(most)]
    for row, cells in zip(rows, grid.rows(most), strict=True):
        for cell in map(read_cell, cells):
            # A pair in brackets needs no quotes, though its comma has cut it in two.
            if row and row[-1].lstrip("$").startswith("(") and split_pair(f"{row[-1]}, {cell}"):
                row[-1] += f", {cell}"
            else:
                row.append(cell)
    return rows


def _between_spaces(lines: list[str], words: Rows, has_pairs: bool) -> Rows:
    """Return the cells of aligned text. `words` has each line's words with the gaps between them.

    A cell is a payoff, or a name, which ends at a run of spaces.
    """
    is_payoff = split_pair if has_pairs else is_number
    rows = []
    for first, *rest in words:
        row = [first] if first else []
        for gap, word in zip(rest[::2], rest[1::2], strict=True):
            is_caption = any(player.fullmatch(f"{row[-1]} {word}") for player in PLAYERS)
            if gap == " " and (is_caption or not (is_payoff(word) or is_payoff(row[-1]))):
                row[-1] += f" {word}"
            else:
                row.append(word)
        rows.append(row)
    width = max(map(len, rows), default=0)
    for line, row, below in zip(lines, rows, [*rows[1:], []], strict=False):
        count, is_indented = sum(map(bool, map(is_payoff, below))), line.startswith(" ")
        # A header with single spaces has a word for each column, and perhaps for the corner.
        is_header = len(row) == 1 and not any(player.search(row[0]) for player in PLAYERS)
        if is_header and count and len(row[0].split()) in (count, count + (not is_indented)):
            row[:] = row[0].split()
        if is_indented:
            row[:0] = [""] * (width - len(row))
    return rows
