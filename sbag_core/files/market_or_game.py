"""Whether a table is a market or a game. One that reads as a game is always offered as that."""

import itertools
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from sbag_core.files.games import payoffs, targets
from sbag_core.files.games.pairs import PLAYERS, pairs_in
from sbag_core.files.grids.grid import HEAD_ROWS, Grid
from sbag_core.files.importing.asking import Reading, TableError, Unsure, ask
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.tables.layout import read_market
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import find_roles, has_number, is_number
from sbag_core.model.basics.errors import SbagError

Sheets: TypeAlias = Mapping[str, Grid]
_MOST_READINGS_TRIED = 12
_MOST_CELLS_TRIED = 100_000


def read_table(grid: Grid, options: ImportOptions, sheets: Sheets | None = None) -> Draft:
    """Return what the grid holds. A workbook's `sheets` may hold a table for each player.

    Raises Unsure if that is left open, with each candidate and what it would give.
    """
    try:
        return _read(grid, sheets or {"": grid}, options)
    except Unsure as question:
        first = question.readings[:_MOST_READINGS_TRIED]
        rest = question.readings[len(first) :]
        question.readings = (*_tried(grid, sheets or {"": grid}, options, first), *rest) or first
        raise


def _tried(
    grid: Grid, sheets: Sheets, options: ImportOptions, readings: Sequence[Reading]
) -> list[Reading]:
    """Return those of the readings that work, each with what it gives."""
    tried, scope = [], ""
    if len(grid) * grid.width > _MOST_CELLS_TRIED and len(grid) > HEAD_ROWS:
        grid = Grid(grid.rows(HEAD_ROWS), separator=grid.separator)
        sheets, scope = {"": grid}, f"in the first {HEAD_ROWS} rows, "
    for reading in readings:
        changed = replace(options, **reading.options)
        try:
            draft = _read(grid, sheets, changed)
            draft.adjust(ImportOptions(swap=changed.swap, look_alikes="keep"))
            tried.append(reading._replace(outcome=scope + "; the ".join(draft.outcome())))
        except Unsure:
            tried.append(reading._replace(outcome="one more question follows"))
        except SbagError:
            continue
    return tried


def _read(grid: Grid, sheets: Sheets, options: ImportOptions) -> Draft:
    """Read it as the options say, or else as the game that it plainly is, or else as a market."""
    if options.layout == "targets" or options.guards is not None:
        return targets.read(DataTable(grid, options))
    if options.layout == "zero-sum":
        return payoffs.read_zero_sum(grid, options)
    if options.leader_table:
        return payoffs.read_two_tables(sheets, options)
    if options.says_market():
        return read_market(DataTable(grid, options))

    # A pair such as 2,1 could also be one number. Any other is a sure sign of a game.
    pairs = {title: found for title in sheets if (found := pairs_in(sheets[title], options.layout))}
    if options.layout == "pairs" or not all(map(is_number, itertools.chain(*pairs.values()))):
        if len(pairs) > 1:
            raise ask("Several sheets hold a game. Choose one:", "sheet", {t: t for t in pairs})
        return payoffs.read_pairs(next((sheets[title] for title in pairs), grid), options)
    if targets.titled_columns(table := DataTable(grid, options)):
        return targets.read(table)
    is_named = find_roles(table.headers).keys() >= set(SIDES)
    if (is_named or len(grid) * grid.width > _MOST_CELLS_TRIED) and not options.layout:
        return read_market(table)
    with suppress(SbagError):
        return payoffs.read_two_tables(sheets, options)
    rivals = _tried(grid, sheets, options, (payoffs.PAIRS, *payoffs.TWO_TABLES))
    # Any matrix of numbers makes a zero-sum game, so that alone is no reason to ask.
    others = _tried(grid, sheets, options, (payoffs.ZERO_SUM, targets.TARGETS))
    headings = (row for row, below in itertools.pairwise(table.head) if has_number(below))
    corners = " ".join(row[0] for row in headings if not has_number(row))
    if options.layout != "game" and not all(player.search(corners) for player in PLAYERS):
        return _market_unless_game(table, rivals, others)
    if [rival.title for rival in rivals] == [payoffs.PAIRS.title] and options.decimal != ",":
        return payoffs.read_pairs(grid, options)
    if rivals or others:
        raise Unsure("Say which game it is:", rivals + others)
    return payoffs.read_two_tables(sheets, options)


def _market_unless_game(table: DataTable, rivals: list[Reading], others: list[Reading]) -> Draft:
    """Return the table's market. Asks if it is in doubt, or reads as one of the `rivals` too."""
    try:
        draft = read_market(table)
    except TableError as error:
        if not rivals and not others:
            raise
        cause = f"This could be a game. As a market: {error.cause}" if rivals else error.cause
        raise Unsure(cause, [*rivals, *error.readings, *others], error.view) from None
    # Probabilities with a decimal comma, such as 0,5, are no pairs.
    if rivals and ("p" in draft.lacking() or len(rivals) > 1):
        market = Reading(f"a market, as {draft.kind}", {"layout": table.view.layout})
        raise Unsure("This could be a game or a market. Choose one:", [*rivals, *others, market])
    if table.view.layout != "survey":
        draft.other_readings += rivals + others
    return draft
