"""A table game or a security game as cells to edit. Every change gives a whole, checked game."""

import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sbag_core.files.games.pairs import could_be_thousands, parse_pair
from sbag_core.files.grids.grid import Rows
from sbag_core.files.grids.reader import read_grid
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_count, parse_probability, stored
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import FOLLOWER, Game
from sbag_core.model.games.making import security_game, table_game, with_types
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import TypedGame, check_cells
from sbag_core.model.market.instance import Instance

NO_PAYOFFS = "0, 0"


def blank_table() -> TableGame:
    return table_game([[0, 0]] * 2, [[0, 0]] * 2)


def blank_security_game() -> SecurityGame:
    return security_game([0] * 3, [-1] * 3, [0] * 3, [1] * 3)


def payoff_rows(game: TypedGame, kind: int) -> Rows:
    """Return one type's payoffs after their names. A table's first row names its columns."""
    if isinstance(game, SecurityGame):
        targets = zip(game.targets, *game.types[kind][2:], strict=True)
        return [[name, *(str(stored(payoff)) for payoff in row)] for name, *row in targets]
    own = game.types[kind]
    rows = [
        [name, *(f"{stored(f)}, {stored(g)}" for f, g in zip(leader, follower, strict=True))]
        for name, leader, follower in zip(game.options, own.leader, own.follower, strict=True)
    ]
    return [["", *own.columns], *rows]


def with_payoff_rows(game: TypedGame, kind: int, rows: Rows) -> TypedGame:
    """Return the game with such rows for one type. The others follow a change in their number."""
    is_table = isinstance(game, TableGame)
    names, kinds = [row[0] for row in rows[is_table:]], []
    for place, old in enumerate(game.types):
        own = resized(payoff_rows(game, place), len(rows), is_table=is_table)
        own = rows if place == kind else own
        payoffs: Any = list(zip(*own, strict=True))[1:]
        made = _table(names, own) if is_table else security_game(*payoffs, targets=names)
        kinds.append(made.types[0]._replace(name=old.name, prior=old.prior))
    return game.changed(**{"rows" if is_table else "targets": made.options}, types=tuple(kinds))


def _table(names: list[str], rows: Rows) -> TableGame:
    columns, pairs = rows[0][1:], [list[tuple[str, str]]() for _ in names]
    for name, row, found in zip(names, rows[1:], pairs, strict=True):
        for column, cell in zip(columns, row[1:], strict=True):
            place = f"{quote(name)} against {quote(column)}"
            found.append(pair := parse_pair(cell, place))
            if could_be_thousands(cell):
                raise SbagError(
                    f"{place}: {quote(cell)} could be the pair ({', '.join(pair)}) or the one "
                    f"number {''.join(pair)}. Write a pair with a space after its comma."
                )
    leader, follower = ([[pair[player] for pair in row] for row in pairs] for player in (0, 1))
    return table_game(leader, follower, rows=names, columns=columns)


def resized(rows: Rows, height: int, width: int | None = None, *, is_table: bool) -> Rows:
    """Return the cells cut or filled to that size, with a fresh name for each new row or column."""
    width = width or len(rows[0])
    check_cells(height * width // 2)
    word, filler = ("Row", NO_PAYOFFS) if is_table else ("Target", "0")
    grown = [[*row, *[filler] * width][:width] for row in rows[:height]]
    for column in range(len(rows[0]), width):
        grown[0][column] = _fresh("Column", column, grown[0])
    while len(grown) < height:
        name = _fresh(word, len(grown) + (not is_table), [row[0] for row in grown])
        grown.append([name, *[filler] * (width - 1)])
    return grown


def _fresh(word: str, number: int, taken: Sequence[str]) -> str:
    return next(f"{word} {n}" for n in itertools.count(number) if f"{word} {n}" not in taken)


def with_block(rows: Rows, top: int, left: int, text: str, *, is_table: bool) -> Rows:
    """Return the cells with a spreadsheet's block pasted from that cell on. They grow to fit it."""
    block = read_grid(text, separator="\t").rows()
    width = max(len(rows[0]), left + max(map(len, block))) if is_table else len(rows[0])
    grown = resized(rows, max(len(rows), top + len(block)), width, is_table=is_table)
    for row, line in zip(grown[top:], block, strict=False):
        row[left : left + len(line)] = line
    return [row[:width] for row in grown]


def type_rows(game: TypedGame) -> Rows:
    return [[kind.name, str(stored(kind.prior))] for kind in game.types]


def with_type_rows(game: TypedGame, rows: Rows) -> TypedGame:
    """Return the game with each type's name and prior from these rows."""
    return game.with_types(
        kind._replace(name=name.strip(), prior=parse_probability(p, f"The prior of {quote(name)}"))
        for kind, (name, p) in zip(game.types, rows, strict=False)
    )


def with_new_type(game: TypedGame, like: int) -> TypedGame:
    """Return the game with a copy of one type. It gets an equal share, and the others make room."""
    share = Fraction(1, len(game.types) + 1)
    name = _fresh("Type", len(game.types) + 1, game.type_names)
    kinds = [kind._replace(prior=kind.prior * (1 - share)) for kind in game.types]
    if game.type_names == (FOLLOWER,):
        kinds = [kinds[0]._replace(name="Type 1")]
    return game.with_types([*kinds, game.types[like]._replace(name=name, prior=share)])


def without_type(game: TypedGame, gone: int) -> TypedGame:
    """Return the game without one type. The others keep their proportions."""
    left = 1 - game.priors[gone]
    kept = (kind for place, kind in enumerate(game.types) if place != gone)
    return game.with_types([kind._replace(prior=kind.prior / left) for kind in kept])


def with_rival_rows(market: Instance, rows: Rows) -> TypedGame:
    """Return the market's game against rivals, each with a name, a prior and a budget."""
    types: dict[str, tuple[object, Game]] = {}
    for name, prior, budget in filter(any, rows):
        if name in types:
            raise SbagError(f"Two rivals are called {quote(name)}.")
        follower = parse_count(budget, f"The budget of {quote(name)}")
        types[name] = prior, market.with_budgets(follower=follower)
    return with_types(types, name=f"{market.name or 'A market'}, with an unknown rival")
