"""What a referee does. The runner, the analyses and the views know a game's payoffs only so."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, Number
from sbag_core.model.game import Game
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.notation import Printed
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, ExactMix, Names, StrategyLike
from sbag_core.solvers.common.entry import Solver
from sbag_core.solvers.common.run import Clock, Run
from sbag_core.solvers.follower.logit import logit_chances

MOST_RANKED = 2_000
"""Replies in a table of them."""


class Ranked(NamedTuple):
    """One reply of one type of follower."""

    reply: Names
    """The whole reply, in which any other types play as they did."""
    label: str
    follower: Number
    leader: Number
    is_best: bool
    """Whether it is a best response, ties included."""
    is_played: bool


class Ranking(NamedTuple):
    replies: list[Ranked]
    total: int
    """How many replies there are, listed or not."""


class RoughPayoffs(NamedTuple):
    """What every reply of one type pays against some mixes, in floats: mixes x replies."""

    follower: Floats
    """Only the differences between replies are true, so that a large payoff cannot drown them."""
    leader: Floats


class Referee(ABC):
    game: Game

    @abstractmethod
    def read(
        self, strategy: StrategyLike, exact: bool = True, slack: Fraction = Fraction(0)
    ) -> tuple[ExactMix, str | None]:
        """Return the mix that a strategy stands for, and a note if its weights were rescaled.

        A float counts as the fraction that it was rounded from, so that a third stays on its tie.
        That may be skipped if the mix is not to be played `exact`ly.
        """

    @abstractmethod
    def play(
        self,
        mix: ExactMix,
        reply: Choice | None = None,
        exact: bool = False,
        slack: Fraction = Fraction(0),
    ) -> Solution:
        """Return what comes of `mix` against its best response, or against a forced `reply`."""

    @abstractmethod
    def rank(self, solution: Solution, count: int = 30) -> Ranking:
        """Return each type's `count` best replies, and always the one that it played."""

    @abstractmethod
    def printed(self, solution: Solution) -> Printed:
        """Return the shortest weights that give the same reply and values when typed back."""

    @abstractmethod
    def exactly(self, solution: Solution) -> Solution:
        """Return the same result in fractions, or as it is if no fractions give that result."""

    @abstractmethod
    def is_better(self, one: Solution, other: Solution) -> bool:
        """Return whether `one` leaves the leader more, and not just by rounding."""

    @abstractmethod
    def table(self) -> PayoffTable:
        """Return the whole game as one exact table. Raises a Refusal if it is too large."""

    def rough_table(self) -> PayoffTable:
        """Return that table in floats. Rounded once, at the end, payoffs that tie are equal."""
        table = self.table()
        return replace(
            table, leader=table.leader.astype(float), follower=table.follower.astype(float)
        )

    @abstractmethod
    def listed(self) -> TypedGame:
        """Return the game with all its payoffs listed. Raises a Refusal if it is too large."""

    @abstractmethod
    def rough_payoffs(self, mixes: Sequence[ExactMix]) -> list[RoughPayoffs]:
        """Return them for each type. Raises a Refusal if the replies are too many to list."""

    def noisy_values(self, mixes: Sequence[ExactMix], temperature: float) -> Floats:
        """Return what each mix earns against the logit follower."""
        values = np.zeros(len(mixes))
        for prior, (g, f) in zip(self.game.priors, self.rough_payoffs(mixes), strict=True):
            values += float(prior) * (logit_chances(g, temperature) * f).sum(axis=1)
        return values

    @abstractmethod
    def is_heavy(self, fractions: bool = False) -> bool:
        """Return whether a step that cannot be interrupted may take more than a moment."""

    # ---- Running a solver

    @abstractmethod
    def takes(self, solver: Solver) -> bool:
        """Return whether the solver has a method for this kind of game."""

    def obstacle(self, solver: Solver) -> str | None:
        """Return why a solver that takes the game will not try it, if that is known beforehand."""
        return None

    @abstractmethod
    def new_run(self, clock: Clock) -> Run: ...

    @abstractmethod
    def search(self, solver: Solver, run: Any, options: Mapping[str, Any]) -> None:
        """Run the solver's method, which leaves its strategy in the run."""

    @abstractmethod
    def conclude(self, solver: Solver, run: Any, slack: Fraction, fractions: bool) -> Solution:
        """Return what comes of the run's strategy, with no more claimed than is proved."""


def with_claims_of(solution: Solution, exact: Solution) -> Solution:
    """Return `exact`, the same moves played in fractions, with what the solver said of them."""
    told = "solver status goal upper_bound goal_bound details notes options seconds steps"
    told += " temperature noisy_value"
    exact = replace(exact, **{name: getattr(solution, name) for name in told.split()})
    if solution.status == "optimal":
        exact = replace(exact, upper_bound=exact.leader_value)
    if solution.goal_bound is not None and solution.goal_bound == solution.goal_value:
        exact = replace(exact, goal_bound=exact.goal_value)
    return exact
