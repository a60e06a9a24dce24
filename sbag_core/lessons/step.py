"""What a lesson is made of."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from sbag_core.analysis.ranking import rank_replies
from sbag_core.api import evaluate
from sbag_core.explain.document import Block, NumberStyle
from sbag_core.figures.bars import replies_chart
from sbag_core.figures.graph import market_chart
from sbag_core.figures.theme import Chart
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike


class Reveal(NamedTuple):
    right: bool
    blocks: list[Block]
    chart: Chart


class LessonStep(NamedTuple):
    """One idea: some words, a question, and a picture that the answer changes."""

    title: str
    text: str
    question: str
    options: Sequence[str]
    reveal: Callable[[int], Reveal]
    """Takes the index of the chosen option."""
    slider: bool = False


class Lesson(NamedTuple):
    market: Instance
    steps: list[LessonStep]


class Stage:
    """One market, played in fractions and shown in the learner's choice of numbers."""

    def __init__(self, market: Instance, fractions: bool) -> None:
        self.market, self.style = market, NumberStyle(fractions)

    def say(self, number: Number) -> str:
        return self.style(Fraction(number))

    def play(self, strategy: StrategyLike, response: str | Sequence[str] | None = None) -> Solution:
        return evaluate(self.market, strategy, response=response, fractions=True)

    def shown(self, number: Number) -> Number:
        return number if self.style.fractions else float(number)

    def _displayed(self, outcome: Solution) -> Solution:
        return evaluate(
            self.market, outcome.strategy, response=outcome.response, fractions=self.style.fractions
        )

    def graph(self, outcome: Solution) -> Chart:
        return market_chart(self.market, self._displayed(outcome), self.style.fractions)

    def replies(self, outcome: Solution) -> Chart:
        ranking = rank_replies(self.market, self._displayed(outcome))
        return replies_chart(self.market, ranking, 380, 7)

    def guess(
        self,
        title: str,
        text: str,
        question: str,
        answer: Number,
        decoys: Sequence[Number],
        blocks: list[Block],
        chart: Callable[[], Chart],
    ) -> LessonStep:
        """A prediction of one number."""
        values = sorted({answer, *decoys})
        options = [self.say(value) for value in values]
        return LessonStep(
            title, text, question, options, lambda k: Reveal(values[k] == answer, blocks, chart())
        )
