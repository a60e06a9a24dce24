"""A table game in a grid: one table of pairs, a table for each player, or a zero-sum matrix."""

import itertools
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

import pandas as pd

from sbag_core.files.games.pairs import (
    PLAYERS,
    could_be_thousands,
    parse_pair,
    payoff_cells,
    split_pair,
)
from sbag_core.files.grids.grid import Grid, Rows, extent
from sbag_core.files.importing.asking import HEADER_OR_DATA, Reading, Unsure, decimal_mark
from sbag_core.files.importing.draft import GameDraft
from sbag_core.files.importing.fates import EMPTY, HEADER, TITLE, settle_doubts, sort_rows
from sbag_core.files.importing.options import CHOICES, ImportOptions
from sbag_core.files.vocabulary import has_number, is_number
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_number, read_number
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.games.making import table_game
from sbag_core.model.games.typed import MOST_PAYOFF_PAIRS, check_cells

PAIRS = Reading("a game with a pair of payoffs in each cell", {"layout": "pairs"})
ZERO_SUM = Reading("a zero-sum game, with the leader's payoffs", {"layout": "zero-sum"})
TWO_TABLES = tuple(
    Reading(f"a game of two tables, with the leader's {which}", {"leader_table": which})
    for which in CHOICES["leader_table"]
)
_Lines: TypeAlias = list[tuple[int, list[str]]]
"""Rows with their numbers."""


class _Table(NamedTuple):
    caption: str
    rows: list[str] | None
    columns: list[str] | None
    cells: Rows


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


class _Sheet:
    """A grid's rows as a game has them, with their fates."""

    def __init__(self, grid: Grid, options: ImportOptions, title: str = "") -> None:
        # Room for two tables side by side, with their names.
        if len(grid) * grid.width > 5 * MOST_PAYOFF_PAIRS:
            check_cells(len(grid) * grid.width)
        grid.require_calculated()
        self.title, self.options = title, options
        self.grid = Grid(payoff_cells(grid), separator=grid.separator, notes=grid.notes)
        self.fates = sort_rows(self.grid)
        self.rows = [row + [""] * (self.grid.width - len(row)) for row in self.grid.rows()]
        self.lines = [(n, self.rows[n - 1]) for n in self.fates.rows().tolist()]

    def table(self, lines: _Lines, has_pairs: bool = False) -> _Table:
        """Return the table in these lines. Its names stand just above and left of its payoffs."""
        is_payoff = split_pair if has_pairs else is_number
        holding = [place for place, (_, row) in enumerate(lines) if any(map(is_payoff, row))]
        if not holding:
            raise SbagError("There are no payoffs here. Write a pair in each cell, as in 2, 1.")
        above, body = lines[: holding[0]], lines[holding[0] :]
        while _filled(body[-1][1]) < 2 and not any(map(is_payoff, body[-1][1])):
            self.fates.mark([body.pop()[0]], "a remark below the table")
        left = min(c for _, row in body for c, cell in enumerate(row) if is_payoff(cell))
        (top, first), header = body[0], list[str]()
        if above and _filled(above[-1][1]) >= min(2, _filled(first[left:])):
            top, header = above.pop()
        elif len(body) > 1 and not has_pairs:
            # Numbers name the columns if there is a corner before them, and then the rows too.
            is_corner = not is_number(first[left]) and is_number(body[1][1][left])
            lacks_name = any(body[1][1][:left]) and not any(first[:left])
            if is_corner or lacks_name or self.options.header:
                (top, header), left = body.pop(0), left + is_corner
        right = max(extent(row) for row in (header, *(row for _, row in body)))
        check_cells(len(body) * (right - left))

        # Beyond the names there may be a title or a player's name. Any more is a bad payoff.
        if above and _filled(above[-1][1][left:]) > 1 and self.fates[above[-1][0] + 1] != EMPTY:
            body.insert(0, (top, header or first))
        left -= any(len({row[c] for _, row in body} - {""}) > 1 for c in range(left - 1))
        check = parse_pair if has_pairs else partial(parse_number, mark=".")
        for (number, row), c in itertools.product(body, range(left, right)):
            check(row[c], f"Row {number}, column {c + 1}")

        self.fates.mark([top] if header else [], HEADER)
        self.fates.mark([number for number, _ in above], TITLE)
        names = [row[left - 1].removesuffix(":") for _, row in body] if left else []
        columns, corner = header[left:right], header[:left][-1:]
        if columns and not columns[-1] and any(corner):
            columns, corner = corner + columns[:-1], []
        higher = (row[max(left - 1, 0) : right] for row in reversed(self.rows[: top - 1]))
        title = next(filter(any, higher), [])
        caption = " ".join([self.title, *corner, *(() if has_number(title) else title)])
        cells = [row[left:right] for _, row in body]
        return _Table(caption, names if any(names) else None, columns or None, cells)

    def parts(self) -> list[_Lines]:
        """Return the lines of each plain table. One ends at words, or an empty row or column."""
        lines, columns = self.lines, list(zip(*(row for _, row in self.lines), strict=True))
        holding = [c for c, column in enumerate(columns) if has_number(column)]
        for gap in range(min(holding, default=0), max(holding, default=0)):
            if not any(columns[gap]):
                lefts = [(number, row[:gap]) for number, row in lines]
                return [lefts, [(number, [""] * gap + row[gap:]) for number, row in lines]]
        steps = list(itertools.pairwise(p for p, (_, row) in enumerate(lines) if has_number(row)))
        ends = [place + 1 for place, after in steps if after > place + 1]
        ends = ends or [place + 1 for place, _ in steps if self.fates[lines[place][0] + 1] == EMPTY]
        return [lines[start:end] for start, end in itertools.pairwise([0, *ends, len(lines)])]

    def sized_parts(self) -> list[_Lines]:
        """Return the lines of two matrices under a line with their size, as lrsnash takes them."""
        size, rest = [cell for _, row in self.lines[:1] for cell in row if cell], self.lines[1:]
        if size != [f"{len(rest) / 2:g}", *{str(_filled(row)) for _, row in rest}]:
            return []
        self.fates.mark([self.lines[0][0]], HEADER)
        return [rest[: len(rest) // 2], rest[len(rest) // 2 :]]


def _draft(kind: str, sheets: list[_Sheet], tables: list[_Table], separator: str) -> GameDraft:
    """Return the game of the leader's table and the follower's, which are matched by name."""
    texts = [cell for table in tables for row in table.cells for cell in row]
    mark = sheets[0].options.decimal or decimal_mark(texts, separator)

    def read(cell: str) -> Fraction | None:
        # A workbook's numbers come with a point, whatever mark its text has.
        return read_number(cell, mark if separator or "," in cell else ".")

    frames = [pd.DataFrame([map(read, row) for row in t.cells], t.rows, t.columns) for t in tables]
    game = table_game(frames[0], frames[1] if len(frames) > 1 else -frames[0])
    for sheet in sheets:
        settle_doubts(sheet.grid, sheet.fates, sheet.options.doubtful_rows)
    draft = GameDraft(kind, game, notes=list(sheets[0].grid.notes), fates=sheets[0].fates)
    for sheet in sheets[1:]:
        draft.notes.append(f"The sheet {quote(sheet.title)} has {sheet.fates.summary()}")
        draft.cautions += [f"{quote(sheet.title)}: {words}" for words in sheet.fates.warnings()]
    return draft


def read_pairs(grid: Grid, options: ImportOptions) -> GameDraft:
    """Return the game whose cells each hold the leader's payoff and then the follower's."""
    sheet = _Sheet(grid, options)
    table = sheet.table(sheet.lines, has_pairs=True)
    cells = [cell for row in table.cells for cell in row]
    # Beside 50,50 the cell 100,100 is a pair too.
    tight = list(filter(is_number, cells))
    if tight and all(map(could_be_thousands, tight)) and options.layout != "pairs":
        raise Unsure(f"{quote(tight[0])} could be two payoffs or one number.", [PAIRS, ZERO_SUM])
    halves = [
        table._replace(cells=[[parse_pair(c, "")[player] for c in row] for row in table.cells])
        for player in (0, 1)
    ]
    # Only a semicolon between the two payoffs leaves room for decimal commas.
    return _draft("a table of payoff pairs", [sheet], halves, ";" if ";" in "".join(cells) else "")


def read_zero_sum(grid: Grid, options: ImportOptions) -> GameDraft:
    """Return the game in which the follower loses what one matrix says that the leader gets."""
    sheet = _Sheet(grid, options)
    tables = _without_labels([sheet.table(sheet.lines)], options)
    return _draft("a zero-sum game", [sheet], tables, grid.separator)


def read_two_tables(grids: Mapping[str, Grid], options: ImportOptions) -> GameDraft:
    """Return the game with a plain table for each player. Asks unless the captions say whose."""
    sheets = [_Sheet(grid, options, title) for title, grid in grids.items()]
    sized = sheets[0].sized_parts()
    tables = [sheet.table(lines) for sheet in sheets for lines in sized or sheet.parts()]
    if len(tables) != 2 or len({(len(table.cells), len(table.cells[0])) for table in tables}) > 1:
        raise SbagError(
            "A game is one table of pairs such as '2, 1', or two plain tables of one size, one for "
            "each player, with an empty row or column between them."
        )
    first, second = (
        bool(PLAYERS[0].search(table.caption)) - bool(PLAYERS[1].search(table.caption))
        for table in _without_labels(tables, options)
    )
    # Without empty rows between them, a size and two matrices could as well be an edge list.
    first += bool(sized and len(sheets[0].fates.rows(EMPTY)))
    whose = options.leader_table or ("second" if second > first else "first")
    ordered = tables if whose == "first" else tables[::-1]
    draft = _draft(f"two tables, the leader's {whose}", sheets, ordered, sheets[0].grid.separator)
    if first == second and not options.leader_table:
        raise Unsure("No caption says whose table is whose. Choose one:", TWO_TABLES)
    return draft


def _without_labels(tables: list[_Table], options: ImportOptions) -> list[_Table]:
    """Return the tables, or ask if a first row or column rises, as numbers do that name choices."""

    def could_be_labels(lines: Rows) -> bool:
        numbers = [parse_number(cell, "", ".") for cell in lines[0]]
        return len(numbers) > 1 and numbers == sorted(set(numbers)) and lines[0] == lines[-1]

    _, rows, columns, cells = tables[0]
    tops, sides = [t.cells[0] for t in tables], [[row[0] for row in t.cells] for t in tables]
    if rows and not columns and options.header is None and could_be_labels(tops):
        raise Unsure(f"Row 1 could be a header or payoffs: {some(cells[0])}.", HEADER_OR_DATA)
    if columns and not rows and len(columns) > 2 and could_be_labels(sides):
        raise Unsure(
            f"The rows start with {some(sides[0])} under {quote(columns[0])}. If those are their "
            "names, leave the corner cell empty. If they are payoffs, add a column of names."
        )
    return tables
