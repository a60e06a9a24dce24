"""A payoff table: the leader mixes over the rows, and each type of follower picks a column."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.wording import counted
from sbag_core.model.game import FOLLOWER, Size, place_of
from sbag_core.model.games.typed import (
    PayoffPlace,
    Plan,
    Row,
    TypedGame,
    check_cells,
    check_choices,
)
from sbag_core.model.grammar import NOTHING
from sbag_core.model.payoff_table import Fractions, PayoffTable, as_array, exact_dot
from sbag_core.model.strategy import Choice, ExactMix, Names


class TableType(NamedTuple):
    """One kind of follower. Both tables are shaped rows x columns."""

    name: str
    prior: Fraction
    columns: Names
    leader: tuple[Row, ...]
    follower: tuple[Row, ...]


@dataclass(frozen=True, repr=False)
class TableGame(TypedGame):
    rows: Names
    types: tuple[TableType, ...]
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        self.check_types()
        check_cells(self.size.items)
        check_choices("row", self.rows)
        for kind in self.types:
            check_choices("column", kind.columns)

    @classmethod
    def of(cls, table: PayoffTable) -> "TableGame":
        """Return the game of a payoff table, with its rows and columns named by their places."""
        rows, columns = (tuple(map(str, range(count))) for count in table.leader.T.shape)
        leader, follower = (tuple(map(tuple, own.T)) for own in (table.leader, table.follower))
        return cls(rows, (TableType(FOLLOWER, Fraction(1), columns, leader, follower),))

    @property
    def options(self) -> Names:
        return self.rows

    def replies(self, kind: int) -> Names:
        return self.types[kind].columns

    @property
    def size(self) -> Size:
        columns = sum(len(kind.columns) for kind in self.types)
        return Size(len(self.rows), self.count_profiles(), len(self.rows) * columns)

    def describe(self) -> str:
        widths = {len(kind.columns) for kind in self.types}
        columns = ("up to " if len(widths) > 1 else "") + counted(max(widths), "column")
        return f"{counted(len(self.rows), 'row')}, {columns}{self.types_words()}"

    def payoff_places(self, player: str, kind: int) -> Iterator[PayoffPlace]:
        for row, name in enumerate(self.rows):
            for column, reply in enumerate(self.replies(kind)):
                yield PayoffPlace(f"{name} against {reply}", player, (row, column))

    @property
    def corners(self) -> list[Choice]:
        return [(row,) for row in range(len(self.rows))]

    def corner_payoffs(self, kind: int) -> tuple[Fractions, Fractions]:
        own = self.types[kind]
        return as_array(own.leader).T, as_array(own.follower).T

    def against(self, kind: int, plan: Plan) -> tuple[Fractions, Fractions]:
        used, own = [row for row, weight in enumerate(plan) if weight], self.types[kind]
        weights = np.array([plan[row] for row in used], dtype=object)
        follower, leader = (
            exact_dot(weights, as_array([table[row] for row in used]))
            for table in (own.follower, own.leader)
        )
        return follower, leader

    def plan_of(self, mix: Mapping[Choice, Number]) -> Plan:
        plan = [Fraction(0)] * len(self.rows)
        for (row,), weight in mix.items():
            plan[row] = Fraction(weight)
        return tuple(plan)

    def mix_of(self, plan: Plan) -> ExactMix:
        return {(row,): weight for row, weight in enumerate(plan) if weight}

    def pure_mixes(self) -> Iterator[tuple[Choice, ExactMix]]:
        return ((row, {row: Fraction(1)}) for row in self.corners)

    def choice_label(self, choice: Choice) -> str:
        return self.rows[choice[0]]

    def named(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        return {self.rows[row]: weight for (row,), weight in mix.items() if weight}

    def read_choice(self, names: str | Iterable[str]) -> Choice:
        # A market's row, such as u1+u4, may be typed with spaces or braces.
        name = names if isinstance(names, str) else "+".join(map(str, names)) or NOTHING
        return (place_of(name, self.rows, "row"),)

    def swapped(self) -> "TableGame":
        """Return the game in which the other player leads."""
        if len(self.types) > 1:
            raise SbagError("The players cannot swap roles, since the follower has several types.")
        kind = self.types[0]
        leader, follower = (
            tuple(zip(*table, strict=True)) for table in (kind.follower, kind.leader)
        )
        other = kind._replace(columns=self.rows, leader=leader, follower=follower)
        return replace(self, rows=kind.columns, types=(other,))
