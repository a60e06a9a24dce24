"""A market and the two players' budgets."""

import hashlib
import json
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
    read_number,
)
from sbag_core.model.basics.wording import counted, quote, suggest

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
class Instance:
    """An immutable, validated game. Get one from `load`, `from_dict` or `generate`."""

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
        _check_text("".join([self.name, self.description, self.published_strategy, *categories]))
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
        name = f" {quote(self.name)}" if self.name else ""
        budgets = f"budgets {self.leader_budget} and {self.follower_budget}"
        return f"<Instance{name}: {describe(self)}; {budgets}>"

    # Given by `sbag_core.api`, since pictures and edits are on a higher floor.
    _repr_html_: ClassVar[Callable[[Any], str]]
    replace: ClassVar[Callable[..., "Instance"]]

    def to_arrays(self) -> tuple[Floats, Floats]:
        """Return p and p_recapture, with a row for each medium and a column for each customer.

        They hold no sizes, budgets, caps or names: `from_arrays(..., like=market)` restores those.
        """
        table, shape = self.table, (len(self.media), len(self.customers))
        if shape[0] * shape[1] > _MOST_ARRAY_CELLS:
            raise Refusal(f"A market of {describe(self)} is too large for arrays. Use its edges.")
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
        """Names the game in a result file: all that payoffs depend on. It is a stored format."""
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
        """Equal for equal instances: a key for caches."""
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


def total_size_of(instance: Instance, customers: Flags | slice) -> Fraction:
    sizes, codes = instance._sizes
    return Fraction(sum(map(operator.mul, sizes, np.bincount(codes[customers]).tolist())))


USUAL_SLACK = "0.1%"


def parse_slack(slack: object) -> Fraction:
    number = read_number(slack)
    if number is None or not 0 <= number <= 1e100:
        raise SbagError(
            "The slack must be 0 or more customers, such as 0.5, or a share of the total size, "
            f"such as 0.1%, not {quote(slack)}."
        )
    return number


def read_slack(instance: Instance, slack: object) -> Fraction:
    """In customers, from a number of them or from a share such as '0.1%'."""
    if isinstance(slack, str) and slack.strip().endswith("%"):
        # A market without customers has nothing to take a share of, and any slack will do.
        return parse_slack(slack) * (instance.total_size or 1)
    return parse_slack(slack)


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


def describe(instance: Instance) -> str:
    distinct_sizes, _ = instance._sizes
    total_size = None if set(distinct_sizes) <= {1} else instance.total_size
    return shape_of(len(instance.media), len(instance.customers), len(instance.table), total_size)


def check_names(side: str, names: Sequence[str]) -> None:
    distinct = set(names)
    if "" in distinct:
        raise SbagError(f"The name of {side} {names.index('') + 1} is empty.")
    if len(distinct) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise SbagError(f"The {side} name {quote(repeated)} is used twice; names must be unique.")
    _check_text("".join(names))


def _check_text(text: str) -> None:
    try:
        text.encode()
    except UnicodeEncodeError as error:
        near = text[max(0, error.start - 10) : error.end + 10]
        raise SbagError(f"The text near {quote(near)} is not valid Unicode.") from None
