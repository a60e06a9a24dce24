"""What the editable tables of every game share. A bad cell is reported, and the rest counts."""

import csv
import io
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game


class Row(NamedTuple):
    place: int | None
    """In a market's table, the place of the node or edge that the row began as. Else None."""
    cells: tuple[str, ...]


class Problem(NamedTuple):
    """Something that was typed and is not in the game. Browsers hold these: a stored format."""

    text: str
    """What is wrong, or '' if it only waits for something else."""
    cells: tuple[str, ...]
    """As they were typed: a row of a market's table, or one cell of another game's."""
    stands_for: tuple[str, ...] | None
    """Names what the game has in their place; None if it has nothing."""


class Cells(ABC):
    """One editable table. Its methods take a game of the kind that it was made for."""

    name: str
    titles: tuple[str, ...]
    takes_rows = True
    """Whether rows are added and deleted in the table itself."""

    @abstractmethod
    def rows(self, game: Any, problems: Sequence[Problem] = ()) -> list[Row]:
        """Return the game's table, with the cells of `problems` as they were typed."""

    @abstractmethod
    def read(self, rows: Sequence[Row], start: Any, games: Sequence[Any]) -> "Edited":
        """Return the last of `games` with these rows, whose places are those in `start`."""

    def carried_over(self, game: Any, problems: Sequence[Problem]) -> list[Problem]:
        """Return the problems that remain after something else has changed the game."""
        return list(problems)

    def grown(self, rows: Sequence[Row], height: int, width: int) -> list[Row]:
        """Return the rows, filled up to that size as far as this table can grow."""
        return [*rows, *[Row(None, ("",) * len(self.titles))] * (height - len(rows))]

    def pasted(self, rows: Sequence[Row], top: int, left: int, text: str) -> tuple[list[Row], int]:
        """Return the rows with a spreadsheet's block from that cell on, and how many cells of the
        block found no room. A blank cell empties the one under it."""
        try:
            block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
        except csv.Error:
            block = [line.split("\t") for line in text.splitlines()]
        pasted, cut = self.grown(rows, top + len(block), left + max(map(len, block))), 0
        for number, line in enumerate(block, top):
            if number >= len(pasted):
                cut += sum(map(bool, line))
                continue
            cells, width = list(pasted[number].cells), len(pasted[number].cells)
            # The csv module gives no cell at all for an empty line.
            cells[left : left + max(len(line), 1)] = line or [""]
            pasted[number] = pasted[number]._replace(cells=tuple(cells[:width]))
            cut += sum(map(bool, cells[width:]))
        return pasted, cut


class Edited(NamedTuple):
    game: Game
    problems: list[Problem]


@dataclass
class Form(Cells):
    """A table that is no part of the game. All its rows wait, until a button uses them."""

    name: str
    titles: tuple[str, ...]
    usual: list[tuple[str, ...]]

    def rows(self, game: Game, problems: Sequence[Problem] = ()) -> list[Row]:
        return [Row(None, cells) for cells in [own.cells for own in problems] or self.usual]

    def read(self, rows: Sequence[Row], start: Game, games: Sequence[Game]) -> Edited:
        return Edited(games[-1], [Problem("", row.cells, None) for row in rows])


def final_names(typed: Sequence[str], old_names: Sequence[str | None]) -> list[str | None]:
    """Return each row's name. One that is empty or taken gives way to the row's old name, if any.

    >>> final_names(["B", "A", "A", ""], ["A", "B", "C", "D"])
    ['B', 'A', 'C', 'D']
    """
    names = [
        old if new == old else new.strip() or old for new, old in zip(typed, old_names, strict=True)
    ]
    # Going back to an old name can clash with another row that has just taken it, so repeat.
    while max(Counter(filter(None, names)).values(), default=1) > 1:
        taken = {name for name, old in zip(names, old_names, strict=True) if name == old}
        for number, (name, old) in enumerate(zip(names, old_names, strict=True)):
            if name != old and name in taken:
                names[number] = old
            taken.add(name)
    return names


def name_refusal(what: str, typed: str) -> str:
    """Return why `final_names` did not take a name."""
    if typed.strip():
        return f"Another {what} is called {quote(typed.strip())} already."
    return f"A {what} needs a name."
