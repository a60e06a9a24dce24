"""What every solver, and `evaluate`, returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.frozen import FrozenDict
from sbag_core.model.numbers import Number
from sbag_core.model.strategy import Names, Strategy


class Fate(NamedTuple):
    """Probabilities for one customer; `reached` = `kept` + `recaptured`."""

    name: str
    size: Number
    reached: Number
    kept: Number
    recaptured: Number
    fresh: Number

    @property
    def nobody(self) -> Number:
        return max(1 - self.reached - self.fresh, 0 * self.fresh)


class Totals(NamedTuple):
    """Expected numbers of customers, over the whole market."""

    reached: Number
    kept: Number
    recaptured: Number
    fresh: Number


class Fates(Sequence[Fate]):
    """Every customer's fate, held as one array: a row for each of Fate's five numbers."""

    def __init__(self, names: Names, numbers: NDArray[Any]) -> None:
        self.names, self.numbers = names, numbers
        numbers.setflags(write=False)

    def __len__(self) -> int:
        return len(self.names)

    @overload
    def __getitem__(self, index: int) -> Fate: ...
    @overload
    def __getitem__(self, index: slice) -> list[Fate]: ...
    def __getitem__(self, index: int | slice) -> Fate | list[Fate]:
        if isinstance(index, slice):
            return list(self)[index]
        return Fate(self.names[index], *self.numbers[:, index].tolist())

    def __iter__(self) -> Iterator[Fate]:
        return map(Fate, self.names, *self.numbers.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<fates of {len(self)} customers>"

    def totals(self) -> Totals:
        sizes, chances = self.numbers[0], self.numbers[1:]
        return Totals(*np.dot(chances, sizes).tolist())


@dataclass(frozen=True)
class Step:
    """One recorded step of a solver, in a shape that one page can replay for any solver."""

    text: str
    strategy: Strategy
    """The strategy in hand after this step."""
    bars_title: str = ""
    bars: Mapping[str, float] = field(default_factory=dict)
    """What the solver weighed up, largest first."""
    picked: str = ""
    track: Mapping[str, float] = field(default_factory=dict)
    """Figures that make a line over the steps."""


@dataclass(frozen=True)
class Solution:
    """A strategy with what comes of it. Numbers are Fractions if `exact`, otherwise floats."""

    solver: str
    status: Literal["optimal", "feasible", "stopped"]
    leader_value: Number
    follower_value: Number
    upper_bound: Number | None
    strategy: Strategy
    response: Names
    customers: Fates
    seconds: float = field(default=0.0, compare=False)
    details: Mapping[str, float] = field(default_factory=FrozenDict)
    notes: tuple[str, ...] = ()
    steps: tuple[Step, ...] = field(default=(), repr=False, compare=False)

    @property
    def exact(self) -> bool:
        """Whether the numbers were computed, and any claim proved, in rational arithmetic."""
        return isinstance(self.leader_value, Fraction)

    def to_dict(self) -> dict[str, Any]:
        """The result file's content."""
        document = {
            "format": "sbag-result",
            "version": 1,
            "solver": self.solver,
            "status": self.status,
            **self._numbers(float),
            "response": list(self.response),
            "seconds": self.seconds,
            "details": dict(self.details),
            "notes": list(self.notes),
        }
        return {**document, "fractions": self._numbers(str)} if self.exact else document

    def _numbers(self, write: type[float] | type[str]) -> dict[str, Any]:
        return {
            "leader_value": write(self.leader_value),
            "follower_value": write(self.follower_value),
            "upper_bound": None if self.upper_bound is None else write(self.upper_bound),
            "strategy": [
                {"media": list(names), "probability": write(weight)}
                for names, weight in self.strategy.items()
            ],
            "customers": [
                dict(zip(Fate._fields, (fate.name, *map(write, fate[1:])), strict=True))
                for fate in self.customers
            ],
        }
