"""What every solver, and `evaluate`, returns for every game."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Number, show
from sbag_core.model.basics.version import VERSION
from sbag_core.model.basics.wording import brief, joined
from sbag_core.model.fates import Fate, Fates
from sbag_core.model.game import Game, GameLabel
from sbag_core.model.step import Step
from sbag_core.model.strategy import ExactMix, Names, Strategy, label

if TYPE_CHECKING:
    import pandas as pd

Status: TypeAlias = Literal["optimal", "feasible", "stopped"]
Goal: TypeAlias = Literal["leader_value", "pure_value", "worst_value", "noisy_value"]
"""What a solver is out to raise. The pure value is the leader's, without mixing."""
NO_CUSTOMERS = Fates((), np.zeros((5, 0)))


class TypeResponse(NamedTuple):
    """What one type of follower plays, and what both players then get."""

    type: str
    response: str | Names
    """A column or a target by its name, or a set of media."""
    follower_value: Number
    leader_value: Number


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


@dataclass(frozen=True)
class Solution:
    """A strategy with what comes of it. Numbers are Fractions if `exact`, otherwise floats.

    The two values are means over the follower's types.
    """

    solver: str
    status: Status
    leader_value: Number
    follower_value: Number
    upper_bound: Number | None
    strategy: Strategy
    responses: tuple[TypeResponse, ...]
    _: KW_ONLY
    customers: Fates = field(default_factory=lambda: NO_CUSTOMERS)
    coverage: Mapping[str, Number] | None = None
    """In a security game, how often each target has a guard."""
    firmness: Firmness | None = None
    """None if the reply was forced, or in a result file that was written without it."""
    temperature: float | None = None
    noisy_value: float | None = None
    """The leader's mean value against a logit follower, if a temperature was given."""
    goal: Goal = "leader_value"
    goal_bound: Number | None = None
    """A proved bound on the solver's goal, where that is not the equilibrium's value."""
    details: Mapping[str, float] = field(default_factory=FrozenDict)
    notes: tuple[str, ...] = ()
    options: Mapping[str, Any] = field(default_factory=FrozenDict, compare=False)
    """The solver's own, with their defaults filled in."""
    seconds: float = field(default=0.0, compare=False)
    is_forced: bool = field(default=False, compare=False)
    """Whether the follower was made to play its reply, which then may not be its best."""
    steps: tuple[Step, ...] = field(default=(), compare=False)
    source: Game | GameLabel | None = field(default=None, compare=False)
    """The game itself, or what a result file says of it."""
    mix: ExactMix = field(default_factory=dict, compare=False)
    exact_slack: Fraction = field(default=Fraction(0), compare=False)
    """The strategy by places, and the slack, in fractions even where the rest is in floats."""
    version: str | None = field(default=VERSION, compare=False)
    """Of the SBAG that made it."""

    # Given by `sbag_core.api`, since pictures and data frames are on a higher floor.
    _repr_html_: ClassVar[Callable[[Any], str]]
    to_frame: ClassVar[Callable[..., "pd.DataFrame"]]

    def __repr__(self) -> str:
        return (
            f"<Solution by {self.solver}, {self.status}: leader {show(self.leader_value)}, "
            f"follower {show(self.follower_value)}; against {brief(self.reply_words(), 60)}>"
        )

    @property
    def exact(self) -> bool:
        """Whether the numbers were computed, and any claim proved, in rational arithmetic."""
        return isinstance(self.leader_value, Fraction)

    @property
    def game(self) -> Game:
        if not isinstance(self.source, Game):
            raise SbagError(
                "A result file does not hold its game. Pass both to plot or report, or use "
                "evaluate(game, result.strategy)."
            )
        return self.source

    @property
    def game_label(self) -> GameLabel | None:
        return self.source.label if isinstance(self.source, Game) else self.source

    @property
    def is_of_market(self) -> bool:
        """Whether it has a market's layout. Only the stored formats depend on that."""
        return isinstance(self.responses[0].response, tuple)

    @property
    def market(self) -> GameLabel | None:
        return self.game_label if self.is_of_market else None

    @property
    def response(self) -> Any:
        """The follower's reply, or a name for each type if there are several."""
        return self.responses[0].response if len(self.responses) == 1 else self.played

    @property
    def played(self) -> Names:
        """The names in the reply, in the form that `worst_response` has too."""
        replies = (answer.response for answer in self.responses)
        return tuple(n for reply in replies for n in ([reply] if isinstance(reply, str) else reply))

    def reply_words(self, reply: Names | None = None) -> str:
        """Return a reply as it stands in a sentence: by default, the one that is played."""
        names = self.played if reply is None else reply
        if len(self.responses) == 1:
            return label(names) if self.is_of_market else names[0]
        pairs = zip(self.responses, names, strict=True)
        return joined([f"{name} if it is {answer.type}" for answer, name in pairs])

    @property
    def typed(self) -> Strategy:
        """The numbers that a user would type: the coverage, or else the strategy."""
        covered = {target: odds for target, odds in (self.coverage or {}).items() if odds}
        return covered or self.coverage or self.strategy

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
    def goal_value(self) -> Number | None:
        others = {"worst_value": self.worst_value, "noisy_value": self.noisy_value}
        return others.get(self.goal, self.leader_value)

    @property
    def worst_value_bound(self) -> Number | None:
        return self.goal_bound if self.goal == "worst_value" else None

    @property
    def noisy_value_bound(self) -> Number | None:
        return self.goal_bound if self.goal == "noisy_value" else None

    @property
    def is_proved(self) -> bool:
        """Whether the solver is proved to have found what it sought."""
        if self.goal == "leader_value":
            return self.status == "optimal"
        if self.goal == "noisy_value":
            # A smooth peak has no exact height, so a finished proof leaves a small gap.
            return self.goal_bound is not None and self.status != "stopped"
        return self.goal_bound is not None and self.goal_value == self.goal_bound

    def with_note(self, *notes: str | None) -> "Solution":
        return replace(self, notes=(*self.notes, *filter(None, notes)))

    def in_floats(self) -> "Solution":
        """Return the same, with every Fraction but those of `mix` rounded to a float."""

        def rounded(part: Any) -> Any:
            if isinstance(part, Mapping):
                return FrozenDict({key: float(number) for key, number in part.items()})
            if isinstance(part, Firmness | Margin | TypeResponse):
                return type(part)(*map(rounded, part))
            return float(part) if isinstance(part, Fraction) else part

        names = "leader_value follower_value upper_bound goal_bound strategy coverage firmness"
        return replace(
            self,
            **{name: rounded(getattr(self, name)) for name in names.split()},
            responses=tuple(map(rounded, self.responses)),
            customers=Fates(self.customers.names, self.customers.numbers.astype(float)),
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the result file's content."""
        document: dict[str, Any] = {"format": "sbag-result", "version": 1}
        if self.version:
            document["sbag_version"] = self.version
        if about := self.market:
            document["market"] = about._asdict()
        elif about := self.game_label:
            document["game"] = {"name": about.name, "fingerprint": about.fingerprint}
        if isinstance(self.source, Game) and "seed " in self.source.description:
            document["drawn"] = self.source.description
        document |= {"solver": self.solver, "options": dict(self.options), "status": self.status}
        document |= self._numbers(float)
        if self.temperature is not None:
            document |= {"temperature": self.temperature, "noisy_value": self.noisy_value}
        if self.goal == "noisy_value":
            document["noisy_value_bound"] = (
                None if self.goal_bound is None else float(self.goal_bound)
            )
        margin = self.firmness.margin if self.firmness else None
        replies = {
            "response": self.played if self.is_of_market else None,
            "worst_response": self.worst_response,
            "margin_response": margin.response if margin else None,
        }
        document |= {key: list(names) for key, names in replies.items() if names is not None}
        document |= {"seconds": self.seconds, "details": dict(self.details)}
        document["notes"] = list(self.notes)
        if self.exact:
            document["fractions"] = self._numbers(str)
        return document

    def _numbers(self, write: type[float] | type[str]) -> dict[str, Any]:
        figures = {
            "leader_value": self.leader_value,
            "follower_value": self.follower_value,
            "upper_bound": self.upper_bound,
        }
        # A figure that is out of reach is left out.
        if firmness := self.firmness:
            figures["slack"] = firmness.slack
            if firmness.worst_value is not None:
                figures["worst_value"] = firmness.worst_value
            if firmness.margin_is_known:
                figures["margin"] = self.margin
            if firmness.margin and firmness.margin.value is not None:
                figures["margin_value"] = firmness.margin.value
        if self.goal_bound is not None and self.goal != "noisy_value":
            figures[f"{self.goal}_bound"] = self.goal_bound
        numbers: dict[str, Any] = {k: None if n is None else write(n) for k, n in figures.items()}

        key = "media" if self.is_of_market else "choice"
        numbers["strategy"] = [
            {key: choice if isinstance(choice, str) else list(choice), "probability": write(weight)}
            for choice, weight in self.strategy.items()
        ]
        if self.is_of_market:
            numbers["customers"] = [
                dict(zip(Fate._fields, (fate.name, *map(write, fate[1:])), strict=True))
                for fate in self.customers
            ]
        else:
            numbers["responses"] = [
                dict(zip(TypeResponse._fields, (*own[:2], *map(write, own[2:])), strict=True))
                for own in self.responses
            ]
        if self.coverage is not None:
            numbers["coverage"] = {name: write(odds) for name, odds in self.coverage.items()}
        return numbers
