"""What a sheet needs to know of its kind of game, and the sums that all kinds share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

import numpy as np

from sbag_core.model.game import Game
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.solvers.follower.best_response import reply_payoffs
from sbag_core.teaching.homework.exercises.exercise import Ask, Exercise
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Block, Formula, Table
from sbag_core.views.explain.number_style import NumberStyle

STYLE = NumberStyle(fractions=True)
Working: TypeAlias = Callable[[Exercise], list[Block]]


class Variations(Protocol):
    def candidates(self, random: np.random.Generator) -> Iterator[Game]: ...

    def fits(self, exercise: Exercise) -> bool:
        """Return whether its answer is round, and of the same kind as the model's."""


class Paper(ABC):
    """How one kind of game is set and solved on paper."""

    game: Game
    variations: Callable[[Any], Variations]
    choice: str
    """What one pure strategy is called."""
    choices: str
    """What a strategy gives weights to."""
    form: str
    """How a strategy is handed in. It has letters for names, so that it is nobody's answer."""
    hint: str
    """For the optimal strategy."""

    @abstractmethod
    def too_large(self) -> str:
        """Return why the game does not fit on a sheet, or nothing if it does."""

    @abstractmethod
    def numbers(self, style: NumberStyle) -> list[Block]:
        """Return the game's numbers, with nothing marked that gives an answer away."""

    @abstractmethod
    def rules(self) -> list[Block]: ...

    def picture(self, fractions: bool) -> list[Block]:
        return []

    def steps(self, kind: str, ask: Ask) -> dict[str, Working]:
        """Return questions that lead up to the parts and earn no points, each with its working."""
        return {}

    @abstractmethod
    def reply_sums(self, exercise: Exercise, played: Solution) -> list[Block]:
        """Return the sums that show which reply is best against a mix."""

    @abstractmethod
    def working(self, exercise: Exercise) -> list[Block]:
        """Return how a person finds the optimum, and why nothing does better."""


def pure_table(table: PayoffTable) -> Table:
    """Return each of the leader's choices with its best response, and both values."""
    rows, labels = [], [table.reply_labels[reply] for reply in table.replies]
    for choice in table.choices:
        own = reply_payoffs(table, {choice: Fraction(1)})
        best = own.best()
        ties = [labels[other] for other in np.flatnonzero(own.behind == 0) if other != best]
        reply = labels[best] + (f", tied with {', '.join(ties)}" if ties else "")
        f, g = STYLE(own.leader[best]), STYLE(own.follower[best])
        rows.append([table.choice_labels[choice], reply, f, g])
    return Table(["Leader", "Best response", "f", "g"], rows)


def tie_equation(about: str, one: Sequence[Fraction], other: Sequence[Fraction]) -> Formula:
    """Return the equation for the weight q at which two pairs of payoffs have the same mean."""
    q = Fraction(other[1] - one[1]) / (one[0] - one[1] - other[0] + other[1])
    notation = "{} * q + {} * (1 - q) = {} * q + {} * (1 - q), {} q = {}"
    numbers = list(map(STYLE.token, [*one, *other, q]))
    return Formula(about, maths.parse(notation, *numbers[:4], "\xa0so\xa0", numbers[4]))
