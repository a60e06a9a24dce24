"""Any supported file to a market's draft, or to a table game or a security game."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from sbag_core.files import archive, json_format, nfg
from sbag_core.files.game_json import game_from_dict
from sbag_core.files.grids.grid import Grid
from sbag_core.files.grids.reader import choose_sheet, read_grid
from sbag_core.files.importing.asking import NotAMarket, Reading, Unsure
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.reader import read_draft
from sbag_core.files.tables import payoffs
from sbag_core.files.text import decode
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import read_small_number
from sbag_core.model.games.kinds import MOST_CELLS, OwnGame, SecurityGame, TableGame, check_cells

_OF_MARKETS = ("leader_budget", "follower_budget", "top_media", "media", "p", "p_recapture")


def read_any(data: bytes, name: str, options: ImportOptions) -> Draft | OwnGame:
    """Return a market's draft, unless the file holds a game or the layout 'game' says so."""
    if options.layout != "game":
        with suppress(NotAMarket):
            return read_draft(data, name, options)
    game = with_options(_read_game(data, options), options)
    # A game file was saved whole, so a missing name is meant.
    if game.name or name.lower().endswith(".json"):
        return game
    return replace(game, name=PurePath(name).name.encode(errors="replace").decode())


def with_options(game: OwnGame, options: ImportOptions) -> OwnGame:
    """Return the game with its players swapped if that is asked. A market's options are refused."""
    for option in _OF_MARKETS:
        if getattr(options, option) is not None:
            raise SbagError(f"--{option.replace('_', '-')} is for a market, and this is a game.")
    if not options.swap:
        return game
    if isinstance(game, SecurityGame):
        raise SbagError("In a security game the guards lead, so the players cannot swap.")
    return game.swapped()


def _read_game(data: bytes, options: ImportOptions) -> OwnGame:
    if archive.is_workbook(data):
        # Imported late, since openpyxl is slow to load.
        from sbag_core.files.grids.sheets import read_sheets

        sheets, hidden = read_sheets(data)
        if options.sheet:
            return _from_grids({"": choose_sheet(sheets, hidden, options.sheet)}, options)
        return _from_grids({t: grid for t, grid in sheets.items() if t not in hidden}, options)
    text = decode(data, [], options.encoding)
    if nfg.is_nfg(text):
        return nfg.read(text)
    if re.match(r'\s*\{\s*"', text):
        return game_from_dict(json_format.parse(text))
    return game_from_text(text, options)


def game_from_text(text: str, options: ImportOptions) -> TableGame:
    """Return the game in a table as it is typed, pasted or saved."""
    separator = options.separator_mark()
    if not separator:
        # A pair holds a comma, so another mark in most lines comes first. So do spaces.
        text = re.sub(r"(?m)^[\s|:+-]*-{3}[\s|:+-]*$", "", text)
        outside = re.sub(r'"[^"]*"|\([^()]*\)', "", text)
        lines = [line for line in outside.splitlines() if line.strip()]
        marks = (mark for mark in "\t|;" if 2 * sum(mark in line for line in lines) > len(lines))
        separator = next(marks, None)
        tight = re.sub(r"(?<=\d), *(?=[-+−.\d])", ",", text)
        spaced = read_grid(tight, separator=" ") if not separator and '"' not in text else None
        if spaced and payoffs.holds_pairs(payoffs.cells_of(spaced)):
            return _from_grids({"": spaced}, options)
    return _from_grids({"": read_grid(text, separator=separator, spaces=True)}, options)


def _from_grids(grids: Mapping[str, Grid], options: ImportOptions) -> TableGame:
    for grid in grids.values():
        # Room for two tables side by side, with their names.
        if len(grid) * grid.width > 5 * MOST_CELLS:
            check_cells(len(grid) * grid.width)
        if refusal := next(iter(grid.unreadable.values()), None):
            raise SbagError(refusal)
    sheets = {title: payoffs.cells_of(grid) for title, grid in grids.items()}
    with_pairs = [
        title
        for title, rows in sheets.items()
        if any(
            payoffs.split_pair(cell) and read_small_number(cell) is None
            for row in rows
            for cell in row
        )
        or (payoffs.holds_pairs(rows) and options.decimal != ",")
    ]
    if len(with_pairs) > 1:
        readings = [Reading(f"the sheet {title}", {"sheet": title}) for title in with_pairs]
        raise Unsure("Several sheets hold a game. Choose one:", readings)
    if with_pairs:
        return payoffs.game_of_pairs(sheets[with_pairs[0]])
    return payoffs.game_of_two_tables(sheets, options.header)
