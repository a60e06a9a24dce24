"""A table game in a grid of cells: one table of pairs, or a plain table for each player."""

import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from sbag_core.files.escape import read_cell
from sbag_core.files.grids.grid import Grid
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.tables.header import Rows
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import read_small_number, stored
from sbag_core.model.basics.wording import counted, quote, some
from sbag_core.model.games.kinds import OwnGame, TableGame, check_cells
from sbag_core.model.games.listing import listed_game
from sbag_core.model.games.making import table_game

_ONE = r"[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?"
_PAIR = re.compile(rf"[(\[]?\s*({_ONE})\s*[,;| ]\s*({_ONE})\s*[)\]]?")
_PAIR_WITH_DECIMAL_COMMAS = re.compile(r"[(\[]?\s*([-+−\d,]+)\s*[;|]\s*([-+−\d,]+)\s*[)\]]?")
_WRITE_A_PAIR = "Write the leader's payoff, then the follower's: 2, 1"


def split_pair(cell: str) -> tuple[str, str] | None:
    """Return the two payoffs in a cell such as '2, 1', '(2;1)' or '0,5; -1'."""
    match = _PAIR.fullmatch(cell.strip()) or _PAIR_WITH_DECIMAL_COMMAS.fullmatch(cell.strip())
    return (match[1], match[2]) if match else None


def write_pair(leader: Fraction, follower: Fraction) -> str:
    """In brackets, since a spreadsheet takes a leading minus for a formula."""
    return f"({stored(leader)}, {stored(follower)})"


def cells_of(grid: Grid, most: int | None = None) -> Rows:
    """Return rows of equal length. A pair in brackets that a comma cut in two is one cell again."""
    rows = []
    for cells in grid.rows(most):
        row: list[str] = []
        for cell in (read_cell(cell).strip() for cell in cells):
            if row and re.fullmatch(r"\([^()]*", row[-1]) and split_pair(f"{row[-1]}, {cell}"):
                row[-1] += f", {cell}"
            else:
                row.append(cell)
        rows.append(row)
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def holds_pairs(rows: Rows) -> bool:
    """Whether pairs fill most of a block of at least two rows and two columns.

    Probabilities with a decimal comma, such as 0,5, are no pairs.
    """
    places = [
        (r, c) for r, row in enumerate(rows) for c, cell in enumerate(row) if split_pair(cell)
    ]
    down, across = {r for r, _ in places}, {c for _, c in places}
    if len(down) < 2 or len(across) < 2:
        return False
    block = [cell for row in rows[min(down) :] if any(row) for cell in row[min(across) :]]
    pairs = {rows[r][c] for r, c in places}
    are_chances = all(re.fullmatch(r"0,\d+|1,0+", pair) for pair in pairs)
    return 2 * len(places) > len(block) and (not are_chances or pairs <= {"0,0", "0,1", "1,0"})


def game_of_pairs(rows: Rows) -> TableGame:
    """The payoffs start at the first row and column with a pair. The names are just before them."""
    numbered = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    top = next(place for place, (_, row) in enumerate(numbered) if any(map(split_pair, row)))
    body = numbered[top:]
    left = min(c for _, row in body for c, cell in enumerate(row) if split_pair(cell))
    right = max(c for _, row in numbered[max(top - 1, 0) :] for c, cell in enumerate(row) if cell)
    check_cells(len(body) * (right + 1 - left))

    # Beyond the names there may be a title, or a player's name, but no more payoffs.
    if any(sum(map(bool, row[left:])) > 1 for _, row in numbered[: max(top - 1, 0)]):
        raise _bad_cell(*numbered[top - 1], left)
    if any(len({row[c] for _, row in body} - {""}) > 1 for c in range(left - 1)):
        raise _bad_cell(*body[0], left - 1)
    pairs = []
    for number, row in body:
        pairs.append([split_pair(cell) or ("", "") for cell in row[left : right + 1]])
        if ("", "") in pairs[-1]:
            raise _bad_cell(number, row, left + pairs[-1].index(("", "")))

    columns = numbered[top - 1][1][left : right + 1] if top else []
    if top and left == 1 and numbered[top - 1][1][0] and not columns[-1]:
        # The header has no corner cell.
        columns = numbered[top - 1][1][:right]
    if sum(map(bool, columns)) < min(2, len(columns)):
        columns = []
    leader, follower = ([[pair[player] for pair in row] for row in pairs] for player in (0, 1))
    names = [row[left - 1].removesuffix(":") for _, row in body] if left else []
    return table_game(leader, follower, rows=names if any(names) else None, columns=columns or None)


def _bad_cell(number: int, row: list[str], column: int) -> SbagError:
    return not_a_pair(f"Row {number}, column {column + 1}", row[column])


def not_a_pair(place: str, cell: str) -> SbagError:
    if not cell:
        return SbagError(f"{place} is empty, but every row needs a pair in every column.")
    what = "only half a pair" if read_small_number(cell) is not None else "not a pair"
    return SbagError(f"{place}: {quote(cell)} is {what}. {_WRITE_A_PAIR}")


class _Block(NamedTuple):
    """One plain table, without empty rows or columns."""

    caption: str
    cells: Rows


def _runs(lines: Iterable[Sequence[str]]) -> list[Rows]:
    """Return the groups of lines that empty ones separate."""
    return [list(map(list, run)) for filled, run in itertools.groupby(lines, any) if filled]


def _is_words(cell: str) -> bool:
    return bool(cell) and read_small_number(cell) is None


def _blocks(title: str, rows: Rows) -> list[_Block]:
    """Tables end at an empty row or column, and where words follow rows of numbers."""
    stacked: list[Rows] = []
    for run in _runs(rows):
        stacked.append([])
        for row in run:
            has_numbers = [any(c and not _is_words(c) for c in r) for r in (*stacked[-1], row)]
            if any(has_numbers[:-1]) and not has_numbers[-1]:
                stacked.append([])
            stacked[-1].append(row)
    blocks = []
    for columns in (run for table in stacked for run in _runs(zip(*table, strict=True))):
        cells = [row for run in _runs(zip(*columns, strict=True)) for row in run]
        while cells and _is_words(cells[0][0]) and not any(cells[0][1:]):
            title = cells.pop(0)[0]
        if cells:
            blocks.append(_Block(title, cells))
    return blocks


def game_of_two_tables(sheets: Mapping[str, Rows], header: bool | None = None) -> TableGame:
    """The first table is the leader's, unless a caption or a sheet calls it the follower's."""
    blocks = [block for title, rows in sheets.items() for block in _blocks(title, rows)]
    if len(blocks) != 2:
        raise SbagError(
            "A game is one table of pairs such as '2, 1', or two plain tables, one for each "
            "player, with an empty row or column between them. This has "
            f"{counted(len(blocks), 'table')} and no pairs."
        )
    first, second = (f"{block.caption} {block.cells[0][0]}".lower() for block in blocks)
    if "follower" in first and "follower" not in second:
        blocks.reverse()
    tables = [block.cells for block in blocks]
    first_rows = [table[0] for table in tables]
    corner, *others = first_rows[0]
    if header is None:
        header = not corner or any(map(_is_words, others))
        if not header and _is_words(corner) and others == first_rows[1][1:]:
            raise Unsure(
                f"Both tables start with the numbers {some(others)}.",
                [
                    Reading("they name the columns", {"layout": "game", "header": True}),
                    Reading("they are payoffs", {"layout": "game", "header": False}),
                ],
            )
    sides = [[row[0] for row in table[header:]] for table in tables]
    is_short = header and not first_rows[0][-1]
    has_names = not corner or any(map(_is_words, sides[0]))
    if header and not has_names and sides[0] == sides[1]:
        raise SbagError(
            f"Both tables have {some(sides[0])} under {quote(corner)}. If those are the rows' "
            "names, leave the corner cell empty. If they are payoffs, add a column of names."
        )
    frames = []
    for table, side in zip(tables, sides, strict=True):
        columns = (table[0][:-1] if is_short else table[0][has_names:]) if header else None
        payoffs = [row[has_names:] for row in table[header:]]
        frames.append(pd.DataFrame(payoffs, side if has_names else None, columns))
    return table_game(*frames)


def pair_rows(game: OwnGame) -> Rows:
    """Return the game as a table of pairs, with the names in its first row and column."""
    table = listed_game(game)
    rows = [
        [name, *map(write_pair, table.leader[:, place], table.follower[:, place])]
        for place, name in enumerate(table.choice_labels.values())
    ]
    return [["", *table.reply_labels.values()], *rows]
