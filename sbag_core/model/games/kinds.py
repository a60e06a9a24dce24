"""Games other than the market: payoff tables and security games, with one follower type or more.

In both, the leader's plan is a list of numbers, and every payoff is linear in it. In a table the
numbers are the weights of the rows. In a security game they are the coverage of the targets.
"""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, TypeAlias, cast

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import parse_count, stored
from sbag_core.model.basics.wording import big, counted, quote
from sbag_core.model.market.instance import Instance, check_names, describe, parse_slack
from sbag_core.model.payoff_table import Fractions, exact_dot
from sbag_core.model.strategy import Names

Row: TypeAlias = tuple[Fraction, ...]
MOST_CELLS = 25_000
"""Pairs of payoffs in a table game, over all its types."""
MOST_TARGETS = 1_000
MOST_TYPES = 50


class TableType(NamedTuple):
    """One kind of follower in a table game. Both tables are shaped rows x columns."""

    name: str
    prior: Fraction
    columns: Names
    leader: tuple[Row, ...]
    follower: tuple[Row, ...]


class AttackerType(NamedTuple):
    """One kind of follower in a security game, with what an attack on each target pays."""

    name: str
    prior: Fraction
    leader_covered: Row
    leader_uncovered: Row
    follower_covered: Row
    follower_uncovered: Row


class _AnyGame:
    """What both kinds of game have."""

    name: str
    types: tuple[Any, ...]
    # Given by `sbag_core.api`, since the pictures are on a higher floor.
    _repr_html_: ClassVar[Callable[[Any], str]]

    @property
    def kinds(self) -> tuple[TableType | AttackerType, ...]:
        """`types`, for code that takes either kind of game."""
        return self.types

    @property
    def type_names(self) -> Names:
        return tuple(kind.name for kind in self.types)

    @property
    def priors(self) -> tuple[Fraction, ...]:
        return tuple(kind.prior for kind in self.types)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal games: a key for caches."""
        return hashlib.sha256(repr(astuple(cast(Any, self))).encode()).hexdigest()

    @cached_property
    def game_fingerprint(self) -> str:
        """Names the game in a result file: all that payoffs depend on. It is a stored format."""
        fields = astuple(replace(cast(Any, self), name="", description=""))
        return hashlib.sha256(json.dumps(fields, default=str).encode()).hexdigest()[:16]

    def __repr__(self) -> str:
        name = f" {quote(self.name)}" if self.name else ""
        return f"<{type(self).__name__}{name}: {describe_game(cast(Any, self))}>"


@dataclass(frozen=True, repr=False)
class TableGame(_AnyGame):
    """The leader mixes over the rows, and each type of follower picks one of its columns."""

    rows: Names
    types: tuple[TableType, ...]
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        _check_types(self.types)
        check_cells(len(self.rows) * sum(len(kind.columns) for kind in self.types))
        _check_choices("row", self.rows)
        for kind in self.types:
            _check_choices("column", kind.columns)

    @property
    def options(self) -> Names:
        """What the plan has a number for."""
        return self.rows

    def replies(self, kind: int) -> Names:
        return self.types[kind].columns

    def against(self, kind: int, plan: Sequence[Fraction]) -> tuple[Fractions, Fractions]:
        """Return g and f for each reply of the type at place `kind`."""
        used = [row for row, weight in enumerate(plan) if weight]
        weights = np.array([plan[row] for row in used], dtype=object)
        follower, leader = (
            exact_dot(weights, np.array([table[row] for row in used], dtype=object))
            for table in (self.types[kind].follower, self.types[kind].leader)
        )
        return follower, leader

    def follower_payoffs(self) -> Iterator[Fraction]:
        return (payoff for kind in self.types for row in kind.follower for payoff in row)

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


@dataclass(frozen=True, repr=False)
class SecurityGame(_AnyGame):
    """The leader posts at most `guards` guards, one to a target, and the follower attacks one."""

    targets: Names
    guards: int
    types: tuple[AttackerType, ...]
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        _check_types(self.types)
        if len(self.targets) > MOST_TARGETS:
            raise Refusal(
                f"{counted(len(self.targets), 'target')} are more than the limit of "
                f"{MOST_TARGETS:,}."
            )
        _check_choices("target", self.targets)
        object.__setattr__(self, "guards", parse_count(self.guards, "guards"))

    @property
    def options(self) -> Names:
        """What the plan has a number for."""
        return self.targets

    def replies(self, kind: int) -> Names:
        return self.targets

    def against(self, kind: int, plan: Sequence[Fraction]) -> tuple[Fractions, Fractions]:
        """Return g and f for an attack on each target by the type at place `kind`."""
        coverage, attacker = np.array(plan, dtype=object), self.types[kind]

        def mean(covered: Row, uncovered: Row) -> Fractions:
            bare: Fractions = np.array(uncovered)
            return np.asarray(bare + coverage * (np.array(covered) - bare))

        return (
            mean(attacker.follower_covered, attacker.follower_uncovered),
            mean(attacker.leader_covered, attacker.leader_uncovered),
        )

    def follower_payoffs(self) -> Iterator[Fraction]:
        return (
            n for kind in self.types for n in (*kind.follower_covered, *kind.follower_uncovered)
        )


OwnGame: TypeAlias = TableGame | SecurityGame
AnyGame: TypeAlias = Instance | OwnGame


def describe_game(game: AnyGame) -> str:
    """Return its kind and size in a few words."""
    if isinstance(game, Instance):
        return describe(game)
    types = f", {len(game.types)} follower types" if len(game.types) > 1 else ""
    if isinstance(game, SecurityGame):
        return f"{counted(len(game.targets), 'target')}, {counted(game.guards, 'guard')}{types}"
    widths = {len(kind.columns) for kind in game.types}
    columns = ("up to " if len(widths) > 1 else "") + counted(max(widths), "column")
    return f"{counted(len(game.rows), 'row')}, {columns}{types}"


def with_kinds(game: OwnGame, kinds: Iterable[Any]) -> OwnGame:
    """Return the game with other follower types, which must be of its own kind."""
    changed: OwnGame = replace(cast(Any, game), types=tuple(kinds))
    return changed


def only_type(game: OwnGame, kind: int) -> OwnGame:
    """Return the game in which the follower is known to be of that type."""
    return with_kinds(game, [game.types[kind]._replace(prior=Fraction(1))])


def game_slack(game: OwnGame, slack: object) -> Fraction:
    """Return the slack in payoff. A share such as '0.1%' is of the follower's range of payoffs."""
    if isinstance(slack, str) and slack.strip().endswith("%"):
        payoffs = list(game.follower_payoffs())
        return parse_slack(slack) * (max(payoffs) - min(payoffs) or 1)
    return parse_slack(slack)


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise Refusal(f"{big(count)} pairs of payoffs are more than the limit of {MOST_CELLS:,}.")


def _check_choices(what: str, names: Names) -> None:
    if not names:
        raise SbagError(f"A game needs at least one {what}.")
    check_names(what, names)


def _check_types(types: Sequence[TableType | AttackerType]) -> None:
    if len(types) > MOST_TYPES:
        raise Refusal(f"{counted(len(types), 'follower type')} are more than {MOST_TYPES}.")
    _check_choices("follower type", tuple(kind.name for kind in types))
    for kind in types:
        if not 0 < kind.prior <= 1:
            raise SbagError(
                f"The prior of {quote(kind.name)} must be above 0 and at most 1, "
                f"not {stored(kind.prior)}."
            )
    total = sum((kind.prior for kind in types), Fraction(0))
    if total != 1:
        priors = ", ".join(f"{quote(kind.name)} has {stored(kind.prior)}" for kind in types)
        raise SbagError(f"The priors sum to {stored(total)}, not 1: {priors}.")
