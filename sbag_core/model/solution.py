"""What every solver, and `evaluate`, returns."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, Self, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Number, show
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT
from sbag_core.model.basics.wording import brief, counted
from sbag_core.model.market.instance import Instance
from sbag_core.model.strategy import Names, Strategy, label

if TYPE_CHECKING:
    import pandas as pd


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
    method: tuple[str, ...] = ()
    """The solver's pseudocode."""
    line: int = 0
    """The place of the line in it that this step is on."""

    @property
    def is_whole(self) -> bool:
        """Whether the strategy's weights sum to 1. While it is being built, they may not."""
        return abs(float(sum(self.strategy.values())) - 1) <= WEIGHT_DRIFT


class Margin(NamedTuple):
    """The smallest slip by the follower that costs the leader something."""

    size: Number
    """What the follower gives up."""
    response: Names | None
    value: Number | None
    """What the leader is left. A result file may lack it, and the response."""


class Firmness(NamedTuple):
    """docs/firmness.md defines these. A worst value of None is out of reach."""

    slack: Number
    worst_value: Number | None
    worst_response: Names | None
    margin: Margin | None
    """None if no reply leaves the leader less, or if that is not known."""
    margin_is_known: bool = True


class MarketLabel(NamedTuple):
    """Says which market a result belongs to."""

    name: str
    leader_budget: int
    follower_budget: int
    fingerprint: str


Status: TypeAlias = Literal["optimal", "feasible", "stopped"]


@dataclass(frozen=True)
class Result(ABC):
    """What the result of any game has. Numbers are Fractions if `exact`, otherwise floats."""

    solver: str
    status: Status
    leader_value: Number
    follower_value: Number
    upper_bound: Number | None
    _: KW_ONLY
    seconds: float = field(default=0.0, compare=False)
    details: Mapping[str, float] = field(default_factory=FrozenDict)
    notes: tuple[str, ...] = ()
    firmness: Firmness | None = field(default=None, repr=False)
    """None in a result file that was written without it."""
    worst_value_bound: Number | None = None
    is_forced: bool = field(default=False, repr=False, compare=False)
    """Whether the follower was made to play its reply, which then may not be its best."""

    # Given by `sbag_core.api`, since pictures and data frames are on a higher floor.
    _repr_html_: ClassVar[Callable[[Any], str]]
    to_frame: ClassVar[Callable[..., "pd.DataFrame"]]

    @property
    def exact(self) -> bool:
        """Whether the numbers were computed, and any claim proved, in rational arithmetic."""
        return isinstance(self.leader_value, Fraction)

    @property
    def slack(self) -> Number:
        return self.firmness.slack if self.firmness else 0.0

    @property
    def worst_value(self) -> Number | None:
        return self.firmness.worst_value if self.firmness else None

    @property
    def worst_response(self) -> Names | None:
        return self.firmness.worst_response if self.firmness else None

    @property
    def margin(self) -> Number | None:
        return self.firmness.margin.size if self.firmness and self.firmness.margin else None

    @property
    @abstractmethod
    def played(self) -> Names:
        """The follower's reply, in the form that `worst_response` has too."""

    @abstractmethod
    def reply_words(self, reply: Names) -> str:
        """Return such a reply as it stands in a sentence."""

    def _figures_in_floats(self) -> Self:
        firmness = self.firmness
        if firmness:
            firmness = firmness._replace(
                slack=float(firmness.slack), worst_value=written(float, firmness.worst_value)
            )
            if margin := firmness.margin:
                margin = Margin(float(margin.size), margin.response, written(float, margin.value))
                firmness = firmness._replace(margin=margin)
        return replace(
            self,
            leader_value=float(self.leader_value),
            follower_value=float(self.follower_value),
            upper_bound=written(float, self.upper_bound),
            worst_value_bound=written(float, self.worst_value_bound),
            firmness=firmness,
        )

    def _document(self, about: dict[str, Any], replies: dict[str, Any]) -> dict[str, Any]:
        """Return the result file's content, with the parts that depend on the kind of game."""
        document: dict[str, Any] = {"format": "sbag-result", "version": 1, **about}
        document |= {"solver": self.solver, "status": self.status}
        document |= self._numbers(float) | replies
        if self.worst_response is not None:
            document["worst_response"] = list(self.worst_response)
        if self.firmness and self.firmness.margin and self.firmness.margin.response is not None:
            document["margin_response"] = list(self.firmness.margin.response)
        document |= {
            "seconds": self.seconds,
            "details": dict(self.details),
            "notes": list(self.notes),
        }
        if self.exact:
            document["fractions"] = self._numbers(str)
        return document

    def _numbers(self, write: type[float] | type[str]) -> dict[str, Any]:
        numbers: dict[str, Any] = {
            "leader_value": write(self.leader_value),
            "follower_value": write(self.follower_value),
            "upper_bound": written(write, self.upper_bound),
        }
        # A figure that is out of reach is left out.
        if firmness := self.firmness:
            numbers["slack"] = write(firmness.slack)
            if firmness.worst_value is not None:
                numbers["worst_value"] = write(firmness.worst_value)
            if firmness.margin_is_known:
                numbers["margin"] = written(write, self.margin)
            if firmness.margin and firmness.margin.value is not None:
                numbers["margin_value"] = write(firmness.margin.value)
        if self.worst_value_bound is not None:
            numbers["worst_value_bound"] = write(self.worst_value_bound)
        return numbers


@dataclass(frozen=True)
class Solution(Result):
    """A strategy on a market, with what comes of it."""

    strategy: Strategy
    response: Names
    customers: Fates
    _: KW_ONLY
    steps: tuple[Step, ...] = field(default=(), repr=False, compare=False)
    source: Instance | MarketLabel | None = field(default=None, repr=False, compare=False)
    """The market itself, or what a result file says of it."""
    reply_bounds: Mapping[Names, float] = field(
        default_factory=FrozenDict, repr=False, compare=False
    )
    """For each reply that needed an LP, the most that it can leave the leader."""

    @property
    def market(self) -> MarketLabel | None:
        source = self.source
        if not isinstance(source, Instance):
            return source
        budgets = source.leader_budget, source.follower_budget
        return MarketLabel(source.name, *budgets, source.game_fingerprint)

    def __repr__(self) -> str:
        return (
            f"<Solution by {self.solver}, {self.status}: leader {show(self.leader_value)}, "
            f"follower {show(self.follower_value)}; {counted(len(self.strategy), 'set')} against "
            f"{brief(label(self.response), 60)}>"
        )

    @property
    def played(self) -> Names:
        return self.response

    def reply_words(self, reply: Names) -> str:
        return label(reply)

    def in_floats(self) -> "Solution":
        """The same, with every Fraction rounded to a float."""
        return replace(
            self._figures_in_floats(),
            strategy=FrozenDict({names: float(weight) for names, weight in self.strategy.items()}),
            customers=Fates(self.customers.names, self.customers.numbers.astype(float)),
        )

    def to_dict(self) -> dict[str, Any]:
        """The result file's content."""
        about = {"market": self.market._asdict()} if self.market else {}
        return self._document(about, {"response": list(self.response)})

    def _numbers(self, write: type[float] | type[str]) -> dict[str, Any]:
        numbers = super()._numbers(write)
        numbers["strategy"] = [
            {"media": list(names), "probability": write(weight)}
            for names, weight in self.strategy.items()
        ]
        numbers["customers"] = [
            dict(zip(Fate._fields, (fate.name, *map(write, fate[1:])), strict=True))
            for fate in self.customers
        ]
        return numbers


def written(write: type[float] | type[str], number: Number | None) -> Any:
    return None if number is None else write(number)
