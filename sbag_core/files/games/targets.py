"""A security game as a table with a row for each target and four payoffs."""

import re
from typing import Any

from sbag_core.files.games.pairs import PLAYERS
from sbag_core.files.importing.asking import Reading, TableView, Unsure, ask
from sbag_core.files.importing.draft import GameDraft
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import TARGET_TITLES, is_number
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_number
from sbag_core.model.games.making import security_game
from sbag_core.model.games.security import PAYOFF_FIELDS

TARGETS = Reading("a security game, with a row for each target", {"layout": "targets"})
_COVERED = re.compile(r"(un|not ?|non-?)?(?:covered|guarded|protected|defended)|(bare)")


def _payoff_of(title: str) -> int | None:
    """Return which of the four payoffs a column's title names, if it names one."""
    words = " ".join(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", title).casefold().split())
    players = [player for player, pattern in enumerate(PLAYERS) if pattern.search(words)]
    if len(players) != 1:
        return None
    if state := _COVERED.search(words):
        return 2 * players[0] + bool(state[1] or state[2])
    # A guard rewards the defender, and its absence the attacker.
    if state := re.search("reward|(penalty)", words):
        return 2 * players[0] + (bool(state[1]) != bool(players[0]))
    return None


def titled_columns(table: DataTable) -> list[int]:
    """Return the columns of the four payoffs in their order, if each title stands just once."""
    places, player = [], ""
    for topic, header in zip(table.header.topics or table.headers, table.headers, strict=True):
        # In a header of two rows, a player's name stands over the first of its columns.
        player = topic or player
        places.append(_payoff_of(f"{player} {header}") if header else None)
    is_titled = all(places.count(place) == 1 for place in range(len(PAYOFF_FIELDS)))
    return [places.index(place) for place in range(len(PAYOFF_FIELDS))] if is_titled else []


def _payoff_columns(table: DataTable) -> list[int]:
    said = table.options.columns
    if len(columns := table.find_all(said) if said else titled_columns(table)) == len(
        PAYOFF_FIELDS
    ):
        return columns
    numeric = [c + 1 for c in table.free(()) if all(map(is_number, table.columns[c].cells.texts))]
    order = ", ".join(TARGET_TITLES[1:]).lower()
    if said or len(numeric) != len(PAYOFF_FIELDS):
        raise SbagError(f"A table of targets needs four payoffs: {order} (--columns 2-5).")
    question = "The header does not name the payoffs. Give their order (--columns):"
    raise ask(question, "columns", {",".join(map(str, numeric)): f"they are {order}"})


def read(table: DataTable) -> GameDraft:
    """Return the security game. The first column of words names the targets."""
    columns = _payoff_columns(table)
    table.settle_rows()
    table.grid.require_calculated(columns)
    table.view.roles = dict.fromkeys(columns, "payoff")
    others = [c for c in table.used if c not in columns]
    names = [c for c in others if table.columns[c].is_words][:1] or others[:1]
    targets = table.columns[names[0]].cells.listed() if names else None
    payoffs: Any = [
        [n if n is not None else "" for n in table.numbers(c, parse_number)] for c in columns
    ]
    game, view = security_game(*payoffs, targets=targets), TableView(layout="targets")
    if table.options.guards is None:
        raise Unsure("This is a security game. Say how many guards it has (--guards K).", view=view)
    named = (f"{key} = {table.name(c)}" for key, c in zip(PAYOFF_FIELDS, columns, strict=True))
    table.notes.append(f"Columns: {', '.join(named)}.")
    return GameDraft("a security game", game, view=view, **table.account(names + columns))
