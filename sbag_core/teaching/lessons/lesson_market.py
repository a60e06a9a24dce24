"""One market with its board, and shorthand for writing steps about it."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_reply, read_strategy
from sbag_core.model.numbers import Number
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, Names, StrategyLike, names_of
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.teaching.lessons.step import Option
from sbag_core.views.board.scene import Scene, ValueMark
from sbag_core.views.board.tables import market_board
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sums import Sums


class LessonMarket:
    """Everything is played in fractions, and shown in the learner's choice of numbers."""

    def __init__(self, market: Instance, fractions: bool) -> None:
        self.market, self.style = market, NumberStyle(fractions)
        self.board = market_board(market, fractions)

    def say(self, number: Number) -> str:
        return self.style(Fraction(number))

    def play(self, strategy: StrategyLike, response: str | Sequence[str] | None = None) -> Solution:
        return evaluate(self.market, strategy, response=response, fractions=True)

    @cached_property
    def optimum(self) -> Solution:
        return solve(self.market, fractions=True)

    @cached_property
    def best_pure(self) -> Solution:
        return solve(self.market, "best-pure", fractions=True)

    @property
    def marks(self) -> tuple[ValueMark, ValueMark]:
        return (
            ValueMark("best pure", self.best_pure.leader_value),
            ValueMark("optimum", self.optimum.leader_value),
        )

    def mix(self, strategy: StrategyLike, among: Iterable[str] = ()) -> ExactMix:
        """The sets `among` come first, and have the weight 0 unless the strategy gives them one."""
        unused = {next(iter(read_strategy(self.market, text))): Fraction(0) for text in among}
        return unused | read_strategy(self.market, strategy)

    def scene(
        self,
        strategy: StrategyLike,
        among: Iterable[str] = (),
        reply: str | None = None,
        **more: Any,
    ) -> Scene:
        forced = None if reply is None else read_reply(self.market, reply)
        return Scene(self.board, self.mix(strategy, among), forced=forced, **more)

    def sums(self, strategy: StrategyLike) -> Sums:
        return Sums(self.market, read_strategy(self.market, strategy), self.style)

    def reply(self, text: str | Names) -> MediaSet:
        return read_reply(self.market, text)

    def by_names(self, hint: Callable[[Names], str]) -> Callable[[MediaSet], str]:
        return lambda reply: hint(names_of(self.market, reply))

    def guesses(self, answer: Number, decoys: dict[Number, str]) -> list[Option]:
        """Numbers to choose from. Each decoy comes with the slip that leads to it."""
        return [
            Option(self.say(value), value == answer, "" if value == answer else decoys[value])
            for value in sorted({answer, *decoys})
        ]
