"""A market and the two players' budgets."""

import hashlib
import json
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import (
    Column,
    Flags,
    Floats,
    Ints,
    Number,
    decimal,
    parse_count,
)
from sbag_core.model.basics.wording import counted, quote, suggest
from sbag_core.model.game import Game, Size, check_names, check_text, place_of
from sbag_core.model.grammar import read_one_set
from sbag_core.model.market.constraint import BudgetConstraint, Constraints
from sbag_core.model.notation import write_set
from sbag_core.model.strategy import Choice, Names, label, likeliest_first

_MOST_ARRAY_CELLS = 200_000_000


class Medium(NamedTuple):
    name: str
    category: str | None = None
    position: tuple[float, float] | None = None


class Customer(NamedTuple):
    name: str
    size: Fraction | int = 1
    position: tuple[float, float] | None = None


class Edge(NamedTuple):
    medium: str
    customer: str
    p: Fraction
    p_recapture: Fraction


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """Edges by column, so that millions of them stay cheap. Nodes are given by index."""

    medium: Ints
    customer: Ints
    p: Column
    p_recapture: Column

    @classmethod
    def of(cls, rows: Iterable[tuple[int, int, Number | None, Number | None]]) -> "EdgeTable":
        listed = list(rows)
        return cls(
            np.array([row[0] for row in listed], dtype=np.intp),
            np.array([row[1] for row in listed], dtype=np.intp),
            Column.of(row[2] for row in listed),
            Column.of(row[3] for row in listed),
        )

    def __len__(self) -> int:
        return len(self.medium)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, EdgeTable)
            and np.array_equal(self.medium, other.medium)
            and np.array_equal(self.customer, other.customer)
            and (self.p, self.p_recapture) == (other.p, other.p_recapture)
        )

    def take(self, rows: Ints) -> "EdgeTable":
        return EdgeTable(
            self.medium[rows], self.customer[rows], self.p.take(rows), self.p_recapture.take(rows)
        )


@dataclass(frozen=True)
class Instance(Game):
    """A market, immutable and validated. Get one from `load`, `from_dict` or `generate`."""

    media: tuple[Medium, ...] = ()
    customers: tuple[Customer, ...] = ()
    table: EdgeTable = field(default_factory=lambda: EdgeTable.of([]), repr=False)
    leader_budget: int = 1
    follower_budget: int = 1
    leader_caps: Mapping[str, int] = field(default_factory=dict)
    follower_caps: Mapping[str, int] = field(default_factory=dict)
    name: str = ""
    description: str = ""
    published_strategy: str = ""

    def __post_init__(self) -> None:
        check_names("medium", self.media_names)
        check_names("customer", self.customer_names)
        categories = {medium.category for medium in self.media if medium.category}
        check_text("".join([self.name, self.description, self.published_strategy, *categories]))
        for key in ("leader_budget", "follower_budget"):
            object.__setattr__(self, key, parse_count(getattr(self, key), key))
        for key in ("leader_caps", "follower_caps"):
            caps: dict[str, int] = {}
            for category, cap in getattr(self, key).items():
                if category not in categories:
                    raise SbagError(
                        f"{key}: no medium has the category {quote(category)}."
                        + suggest(str(category), categories)
                    )
                caps[category] = parse_count(cap, f"{key}, {quote(category)}")
            object.__setattr__(self, key, FrozenDict(caps))

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return "{}; budgets {} and {}>".format(super().__repr__()[:-1], *self.budgets)

    # Given by `sbag_core.api`, since edits are on a higher floor.
    replace: ClassVar[Callable[..., "Instance"]]

    def to_arrays(self) -> tuple[Floats, Floats]:
        """Return p and p_recapture, with a row for each medium and a column for each customer.

        They hold no sizes, budgets, caps or names: `from_arrays(..., like=market)` restores those.
        """
        table, shape = self.table, (len(self.media), len(self.customers))
        if shape[0] * shape[1] > _MOST_ARRAY_CELLS:
            raise Refusal(f"A market of {self.describe()} is too large for arrays. Use its edges.")
        p, p_recapture = np.zeros(shape), np.zeros(shape)
        p[table.medium, table.customer] = table.p.floats
        p_recapture[table.medium, table.customer] = table.p_recapture.floats
        return p, p_recapture

    def with_budgets(self, leader: int | None = None, follower: int | None = None) -> "Instance":
        """The same market with other budgets. None keeps a budget as it is."""
        return replace(
            self,
            leader_budget=self.leader_budget if leader is None else leader,
            follower_budget=self.follower_budget if follower is None else follower,
        )

    @property
    def budgets(self) -> tuple[int, int]:
        return self.leader_budget, self.follower_budget

    def at_budgets(self, budgets: tuple[int, int]) -> "Instance":
        return self.with_budgets(*budgets)

    @cached_property
    def constraints(self) -> Constraints:
        categories = [medium.category for medium in self.media]
        return Constraints(
            BudgetConstraint.of(categories, self.leader_budget, self.leader_caps),
            BudgetConstraint.of(categories, self.follower_budget, self.follower_caps),
        )

    @property
    def options(self) -> Names:
        return self.media_names

    @cached_property
    def size(self) -> Size:
        leader, follower = self.constraints
        items = len(self.table) + len(self.customers) + len(self.media)
        return Size(leader.count(), follower.count(), items)

    @property
    def follower_range(self) -> tuple[Fraction, Fraction]:
        return Fraction(0), self.total_size

    @property
    def identity(self) -> tuple[object, ...]:
        """The ids of the market's parts. No other object can get them while it is held."""
        texts = self.name, self.description, self.published_strategy
        caps = repr((self.leader_caps, self.follower_caps))
        return id(self.media), id(self.customers), id(self.table), texts, caps

    def describe(self) -> str:
        distinct_sizes, _ = self._sizes
        total_size = None if set(distinct_sizes) <= {1} else self.total_size
        return shape_of(len(self.media), len(self.customers), len(self.table), total_size)

    def check_playable(self) -> None:
        if not (self.media and self.customers):
            raise Refusal("This market needs at least one medium and one customer.")

    def named(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        return {self.names(chosen): weight for chosen, weight in mix.items() if weight}

    def strategy_of(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        return self.named(likeliest_first(mix))

    def read_choice(self, names: str | Iterable[str], player: str = "leader") -> Choice:
        listed = [names] if isinstance(names, str) else list(names)
        chosen = tuple(sorted({place_of(name, self.media_names, "medium") for name in listed}))
        if len(chosen) < len(listed):
            raise SbagError(f"The set {label(listed)} names a medium twice.")
        if len(chosen) > (budget := getattr(self, f"{player}_budget")):
            raise SbagError(
                f"The set {label(listed)} has {counted(len(chosen), 'medium', 'media')}, "
                f"but the {player}'s budget is {budget}."
            )
        for category, cap in getattr(self, f"{player}_caps").items():
            if sum(self.media[medium].category == category for medium in chosen) > cap:
                broken = f"the {player}'s cap of {cap} on {quote(category)}"
                raise SbagError(f"The set {label(listed)} breaks {broken}.")
        return chosen

    def read_reply(self, reply: str | Iterable[str]) -> Choice:
        names = read_one_set(self.media_names, reply) if isinstance(reply, str) else reply
        return self.read_choice(names, "follower")

    def reply_names(self, reply: Choice) -> Names:
        return self.names(reply)

    def write_reply(self, names: Names) -> str:
        return write_set(names)

    @property
    def edges(self) -> tuple[Edge, ...]:
        """Every edge with its exact probabilities."""
        return tuple(self._edges())

    def _edges(self) -> Iterator[Edge]:
        table = self.table
        for row, (medium, customer) in enumerate(zip(table.medium, table.customer, strict=True)):
            names = self.media[medium].name, self.customers[customer].name
            yield Edge(*names, table.p[row], table.p_recapture[row])

    @cached_property
    def media_names(self) -> tuple[str, ...]:
        return tuple(medium.name for medium in self.media)

    @cached_property
    def customer_names(self) -> tuple[str, ...]:
        return tuple(customer.name for customer in self.customers)

    @cached_property
    def total_size(self) -> Fraction:
        return total_size_of(self, slice(None))

    @cached_property
    def _sizes(self) -> tuple[list[Fraction | int], Ints]:
        """The distinct sizes, and each customer's index into them."""
        seen: dict[Fraction | int, int] = {}
        codes = [seen.setdefault(customer.size, len(seen)) for customer in self.customers]
        return list(seen), np.array(codes, dtype=np.intp)

    @cached_property
    def game_fingerprint(self) -> str:
        table = self.table.take(np.lexsort((self.table.customer, self.table.medium)))
        digest = hashlib.sha256()
        for nodes in (table.medium, table.customer):
            digest.update(nodes.astype("<i8").tobytes())
        for column in (table.p, table.p_recapture):
            digest.update(column.floats.astype("<f8").tobytes())
            digest.update(
                json.dumps(sorted((row, str(n)) for row, n in column.odd.items())).encode()
            )
        rest = [
            [[medium.name, medium.category] for medium in self.media],
            [[customer.name, str(customer.size)] for customer in self.customers],
            [self.leader_budget, sorted(self.leader_caps.items())],
            [self.follower_budget, sorted(self.follower_caps.items())],
        ]
        digest.update(json.dumps(rest).encode())
        return digest.hexdigest()[:16]

    @cached_property
    def fingerprint(self) -> str:
        table = self.table
        digest = hashlib.sha256()
        for array in (table.medium, table.customer, table.p.floats, table.p_recapture.floats):
            digest.update(array.tobytes())
        customers = [(name, str(size), position) for name, size, position in self.customers]
        exact: list[Mapping[Any, Any]] = [
            table.p.odd,
            table.p_recapture.odd,
            self.leader_caps,
            self.follower_caps,
        ]
        rest = [self.leader_budget, self.follower_budget, self.name, self.description]
        parts = [self.media, customers, [sorted(part.items()) for part in exact], rest]
        digest.update(repr([*parts, self.published_strategy]).encode())
        return digest.hexdigest()


def as_market(game: Game) -> Instance:
    """Return the game, for a tool whose mathematics is about media and customers."""
    if not isinstance(game, Instance):
        raise Refusal(
            "This works on media and customers, so it needs a market, such as example-4.2."
        )
    return game


def total_size_of(instance: Instance, customers: Flags | slice) -> Fraction:
    sizes, codes = instance._sizes
    return Fraction(sum(map(operator.mul, sizes, np.bincount(codes[customers]).tolist())))


def sizes_of(instance: Instance, unit: Fraction | int = 1) -> Floats:
    """Sizes in multiples of `unit`. The division is exact, so scaling all sizes changes no bit."""
    sizes, codes = instance._sizes
    return np.array([float(Fraction(size) / unit) for size in sizes], dtype=np.float64)[codes]


def shape_of(media: int, customers: int, edges: int, total_size: Fraction | None = None) -> str:
    """Customers with sizes are groups, and their `total_size` is how many people they stand for.

    >>> shape_of(4, 4, 1, Fraction(28))
    '4 media, 28 customers in 4 groups, 1 edge'
    """
    people = counted(customers, "customer")
    if total_size is not None:
        if total_size.denominator == 1:
            people = counted(int(total_size), "customer")
        else:
            people = f"{decimal(total_size)} customers"
        people += f" in {counted(customers, 'group')}"
    return f"{counted(media, 'medium', 'media')}, {people}, {counted(edges, 'edge')}"
