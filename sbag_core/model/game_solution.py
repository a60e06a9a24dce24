"""The result of a table game or a security game."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Number, show
from sbag_core.model.basics.wording import brief, joined
from sbag_core.model.games.kinds import OwnGame
from sbag_core.model.games.plans import Plan
from sbag_core.model.solution import Result, Solution
from sbag_core.model.strategy import Names


class TypeResponse(NamedTuple):
    """What one type of follower plays, and what both players then get."""

    type: str
    response: str
    follower_value: Number
    leader_value: Number


@dataclass(frozen=True)
class GameSolution(Result):
    """A plan with what comes of it. The two values are means over the follower's types."""

    strategy: Mapping[Any, Number]
    """From a row's name, or from a tuple of targets, to its probability."""
    responses: tuple[TypeResponse, ...]
    coverage: Mapping[str, Number] | None = None
    """In a security game, how often each target has a guard."""
    _: KW_ONLY
    source: OwnGame | None = field(default=None, repr=False, compare=False)
    """None if it was read from a result file."""
    plan: Plan = field(default=(), repr=False, compare=False)
    """The exact weights or coverage, even where the other numbers are floats."""

    @property
    def game(self) -> OwnGame:
        if self.source is None:
            raise SbagError("A result file does not hold its game. Pass both to plot or report.")
        return self.source

    @property
    def response(self) -> str | Names:
        """The follower's reply, or each type's if there are several."""
        return self.played[0] if len(self.played) == 1 else self.played

    @property
    def played(self) -> Names:
        return tuple(answer.response for answer in self.responses)

    @property
    def typed(self) -> Mapping[str, Number]:
        """The numbers that a user would type: the coverage, or else the rows' weights."""
        if self.coverage is None:
            return self.strategy
        covered = {target: share for target, share in self.coverage.items() if share}
        return covered or self.coverage

    def reply_words(self, reply: Names) -> str:
        if len(reply) == 1:
            return reply[0]
        pairs = zip(self.responses, reply, strict=True)
        return joined([f"{name} if it is {answer.type}" for answer, name in pairs])

    def __repr__(self) -> str:
        return (
            f"<Solution by {self.solver}, {self.status}: leader {show(self.leader_value)}, "
            f"follower {show(self.follower_value)}; against {brief(', '.join(self.played), 60)}>"
        )

    def in_floats(self) -> "GameSolution":
        """The same, with every Fraction rounded to a float."""

        def floats(numbers: Mapping[Any, Number]) -> FrozenDict[Any, float]:
            return FrozenDict({key: float(number) for key, number in numbers.items()})

        return replace(
            self._figures_in_floats(),
            strategy=floats(self.strategy),
            coverage=None if self.coverage is None else floats(self.coverage),
            responses=tuple(
                TypeResponse(kind, reply, float(g), float(f))
                for kind, reply, g, f in self.responses
            ),
        )

    def to_dict(self) -> dict[str, Any]:
        """The result file's content."""
        game = self.source
        about = {"game": {"name": game.name, "fingerprint": game.game_fingerprint}} if game else {}
        return self._document(about, {})

    def _numbers(self, write: type[float] | type[str]) -> dict[str, Any]:
        numbers = super()._numbers(write)
        numbers["strategy"] = [
            {"choice": choice if isinstance(choice, str) else list(choice), "probability": write(w)}
            for choice, w in self.strategy.items()
        ]
        numbers["responses"] = [
            {"type": kind, "response": reply, "follower_value": write(g), "leader_value": write(f)}
            for kind, reply, g, f in self.responses
        ]
        if self.coverage is not None:
            numbers["coverage"] = {name: write(share) for name, share in self.coverage.items()}
        return numbers


AnySolution: TypeAlias = Solution | GameSolution
