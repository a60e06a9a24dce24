"""A table game or a security game as cells to edit. A bad cell keeps its last good value."""

import itertools
from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from sbag_core.files.editing.cells import Cells, Edited, Problem, Row, final_names, name_refusal
from sbag_core.files.games.pairs import could_be_thousands, parse_pair
from sbag_core.files.grids.grid import Rows
from sbag_core.files.vocabulary import TARGET_TITLES
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_count, parse_probability, stored
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import FOLLOWER, Game
from sbag_core.model.games.making import parse_payoff, security_game, table_game, with_types
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import TypedGame, check_cells
from sbag_core.model.market.instance import Instance


def blank_table() -> TableGame:
    return table_game([[0, 0]] * 2, [[0, 0]] * 2)


def blank_security_game() -> SecurityGame:
    return security_game([0] * 3, [-1] * 3, [0] * 3, [1] * 3)


Refused: TypeAlias = dict[tuple[int, int], str]
"""For the row and column of each typed cell that the game did not take, the reason."""


class _GameCells(Cells):
    """The first cell names its row. A problem is one cell, known by that name and its column."""

    takes_rows = False

    @abstractmethod
    def texts(self, game: TypedGame) -> Rows: ...

    @abstractmethod
    def taken(self, game: TypedGame, typed: Rows) -> tuple[TypedGame, Refused]: ...

    def rows(self, game: TypedGame, problems: Sequence[Problem] = ()) -> list[Row]:
        typed = {problem.stands_for: problem.cells[0] for problem in problems}
        return [
            Row(None, tuple(typed.get((row[0], str(n)), cell) for n, cell in enumerate(row)))
            for row in self.texts(game)
        ]

    def read(self, rows: Sequence[Row], start: TypedGame, games: Sequence[Any]) -> Edited:
        typed = [list(row.cells) for row in rows]
        game, refused = self.taken(games[-1], typed)
        names = [row[0] for row in self.texts(game)]
        problems = [
            Problem(reason, (typed[row][column],), (names[row], str(column)))
            for (row, column), reason in refused.items()
        ]
        return Edited(game, problems)

    def carried_over(self, game: TypedGame, problems: Sequence[Problem]) -> list[Problem]:
        cells = {(row[0], str(n)) for row in self.texts(game) for n in range(len(row))}
        return [problem for problem in problems if problem.stands_for in cells]

    def grown(self, rows: Sequence[Row], height: int, width: int) -> list[Row]:
        return list(rows)


def _take_names(
    what: str, places: list[tuple[int, int]], typed: Rows, good: Rows, refused: Refused
) -> None:
    """Copy the names at those places from `typed` to `good`, unless they are empty or taken."""
    names = final_names(*([cells[r][c] for r, c in places] for cells in (typed, good)))
    for (row, column), name in zip(places, names, strict=True):
        text, good[row][column] = typed[row][column], str(name)
        if name not in (text, text.strip()):
            refused[row, column] = f"{name_refusal(what, text)} It stays {quote(name)}."


class PayoffCells(_GameCells):
    """One type's payoffs after their names. Each kind of game says what a row and a cell hold."""

    word: str
    """What a row stands for."""
    filler: str
    hint: str
    top = 0
    """How many rows of names stand above the payoffs. Without one, the columns are fixed."""

    def __init__(self, kind: int) -> None:
        self.name, self.kind = f"payoffs-{kind}", kind

    @abstractmethod
    def _check(self, text: str, good: Rows, row: int, column: int) -> None:
        """Refuse a text that cannot stand in that cell."""

    @abstractmethod
    def _made(self, names: list[str], rows: Rows) -> TypedGame:
        """Return the game against this type alone."""

    def taken(self, game: TypedGame, typed: Rows) -> tuple[TypedGame, Refused]:
        good = self._filled(self.texts(game), len(typed), len(typed[0]))
        rows, columns = range(self.top, len(good)), range(1, len(good[0]))
        refused: Refused = {}
        if self.top:
            _take_names("column", [(0, column) for column in columns], typed, good, refused)
            # The corner means nothing to the game.
            refused |= {(0, 0): ""} if typed[0][0] else {}
        _take_names(self.word, [(row, 0) for row in rows], typed, good, refused)
        for row, column in itertools.product(rows, columns):
            text = typed[row][column].strip()
            try:
                self._check(text, good, row, column)
                good[row][column] = text
            except SbagError as error:
                refused[row, column] = f"{str(error).rstrip('.')}. It stays {good[row][column]}."
        return self._game(game, good), refused

    def grown(self, rows: Sequence[Row], height: int, width: int) -> list[Row]:
        size = max(height, len(rows)), max(width * self.top, len(rows[0].cells))
        return [Row(None, tuple(row)) for row in self._filled([r.cells for r in rows], *size)]

    def resized(self, game: TypedGame, rows: int = 0, columns: int = 0) -> TypedGame:
        """Return the game with so many rows or targets, and so many columns. 0 is as it is."""
        texts = self.texts(game)
        height = rows + self.top if rows else len(texts)
        return self._game(game, self._filled(texts, height, columns and columns + 1))

    def _filled(self, rows: Sequence[Sequence[str]], height: int, width: int = 0) -> Rows:
        """Return the cells cut or filled to that size, with a fresh name for what is new."""
        width = width or len(rows[0])
        check_cells(height * width // 2)
        grown = [[*row, *[self.filler] * width][:width] for row in rows[:height]]
        for column in range(len(rows[0]), width):
            grown[0][column] = _fresh("Column", column, grown[0])
        while len(grown) < height:
            name = _fresh(self.word.title(), len(grown) + 1 - self.top, [row[0] for row in grown])
            grown.append([name, *[self.filler] * (width - 1)])
        return grown

    def _game(self, game: TypedGame, rows: Rows) -> TypedGame:
        """Return the game with these good cells. The other types follow their number of rows."""
        names, kinds = [row[0] for row in rows[self.top :]], []
        for kind, old in enumerate(game.types):
            own = rows if kind == self.kind else type(self)(kind).texts(game)
            made = self._made(names, self._filled(own, len(rows)))
            kinds.append(made.types[0]._replace(name=old.name, prior=old.prior))
        return game.changed(**{f"{self.word}s": made.options}, types=tuple(kinds))


class _TableCells(PayoffCells):
    titles, word, filler, top = ("",), "row", "0, 0", 1
    hint = (
        "The leader picks a row, and the follower a column. In each cell, type the leader's payoff "
        "and then the follower's, as in 2, 1. The names can be changed too."
    )

    def texts(self, game: TypedGame) -> Rows:
        own = game.types[self.kind]
        rows = [
            [name, *(f"{stored(f)}, {stored(g)}" for f, g in zip(leader, follower, strict=True))]
            for name, leader, follower in zip(game.options, own.leader, own.follower, strict=True)
        ]
        return [["", *own.columns], *rows]

    def _check(self, text: str, good: Rows, row: int, column: int) -> None:
        _pair(text, f"{quote(good[row][0])} against {quote(good[0][column])}")

    def _made(self, names: list[str], rows: Rows) -> TableGame:
        pairs = [[_pair(cell, row[0]) for cell in row[1:]] for row in rows[1:]]
        leader, follower = ([[pair[player] for pair in row] for row in pairs] for player in (0, 1))
        return table_game(leader, follower, rows=names, columns=rows[0][1:])


class _TargetCells(PayoffCells):
    titles, word, filler = TARGET_TITLES, "target", "0"
    hint = "What an attack on each target pays each player, if it is covered and if not."

    def texts(self, game: TypedGame) -> Rows:
        targets = zip(game.options, *game.types[self.kind][2:], strict=True)
        return [[name, *(str(stored(payoff)) for payoff in row)] for name, *row in targets]

    def _check(self, text: str, good: Rows, row: int, column: int) -> None:
        parse_payoff(text, f"{quote(good[row][0])}, {self.titles[column].lower()}")

    def _made(self, names: list[str], rows: Rows) -> SecurityGame:
        payoffs: Any = list(zip(*rows, strict=True))[1:]
        return security_game(*payoffs, targets=names)


def payoff_cells(game: TypedGame, kind: int) -> PayoffCells:
    return _TableCells(kind) if isinstance(game, TableGame) else _TargetCells(kind)


def _pair(cell: str, place: str) -> list[Fraction]:
    pair = parse_pair(cell, place)
    if could_be_thousands(cell):
        raise SbagError(
            f"{place}: {quote(cell)} could be the pair ({', '.join(pair)}) or the one "
            f"number {''.join(pair)}. Write a pair with a space after its comma."
        )
    return [parse_payoff(payoff, place) for payoff in pair]


def _fresh(word: str, number: int, taken: Sequence[str]) -> str:
    return next(f"{word} {n}" for n in itertools.count(number) if f"{word} {n}" not in taken)


class TypeCells(_GameCells):
    """The names and priors of the follower's types. The priors are taken all together."""

    name, titles = "types", ("Follower type", "Prior")

    def texts(self, game: TypedGame) -> Rows:
        return [[kind.name, str(stored(kind.prior))] for kind in game.types]

    def taken(self, game: TypedGame, typed: Rows) -> tuple[TypedGame, Refused]:
        good, refused = self.texts(game), Refused()
        _take_names("type", [(row, 0) for row in range(len(good))], typed, good, refused)
        named = zip(game.types, good, strict=True)
        game = game.with_types(kind._replace(name=name) for kind, (name, _) in named)
        try:
            game = game.with_types(
                kind._replace(prior=parse_probability(prior, f"The prior of {quote(kind.name)}"))
                for kind, (_, prior) in zip(game.types, typed, strict=True)
            )
        except SbagError as error:
            reason = f"{error} The priors stay as they were."
            refused |= {(n, 1): reason for n, row in enumerate(typed) if row[1] != good[n][1]}
        return game, refused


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


def with_rival_rows(market: Instance, rows: Sequence[Sequence[str]]) -> TypedGame:
    """Return the market's game against rivals, each with a name, a prior and a budget."""
    types: dict[str, tuple[object, Game]] = {}
    for name, prior, budget in filter(any, rows):
        if name in types:
            raise SbagError(f"Two rivals are called {quote(name)}.")
        follower = parse_count(budget, f"The budget of {quote(name)}")
        types[name] = prior, market.with_budgets(follower=follower)
    return with_types(types, name=f"{market.name or 'A market'}, with an unknown rival")
