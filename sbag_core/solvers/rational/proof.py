"""The equilibrium of a payoff table with its proof: one exact LP for each reply."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.games.table import TableGame
from sbag_core.model.payoff_table import Fractions, PayoffTable
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.rational.simplex import maximise

STOPPED = "The check in fractions was stopped."


@dataclass(frozen=True)
class Case:
    """What one reply is worth to the leader, with the evidence.

    Write lead(S) for the sum over `multipliers` of multiplier * (g(S, reply) - g(S, y')).
    If the reply can be induced, `mix` induces it and gets `value`, and no set S has
    f(S, reply) + lead(S) above `value`. If not, `value` is None and lead(S) is at most
    `-shortfall` for every S.
    """

    reply: Choice
    value: Fraction | None
    mix: ExactMix
    multipliers: dict[Choice, Fraction]
    shortfall: Fraction = Fraction(0)


def _case(table: PayoffTable, linear: LinearGame, place: int, tick: Callable[[], None]) -> Case:
    reply, leads = table.replies[place], linear.conditions((place,))

    def by_reply(multipliers: Fractions) -> dict[Choice, Fraction]:
        return {table.replies[other]: multipliers[other] for other in np.flatnonzero(multipliers)}

    if (better := linear.always_better(0, place)) is not None:
        shortfall = -leads[better].max() * linear.follower_unit
        return Case(reply, None, {}, {table.replies[better]: Fraction(1)}, shortfall)
    if best := maximise(linear.gains((place,))[None], leads, tick):
        multipliers = by_reply(best.multipliers * (linear.leader_unit / linear.follower_unit))
        return Case(reply, linear.payoff(best.value), table.mix_of(best.weights), multipliers)
    nearest = maximise(leads, leads[:0], tick)
    assert nearest is not None, "an LP without conditions has an optimum"
    return Case(reply, None, {}, by_reply(nearest.blend), -nearest.value * linear.follower_unit)


def best_case(cases: list[Case]) -> Case:
    """Return the case with the optimum. Some reply can always be induced."""
    return max(cases, key=lambda case: -math.inf if case.value is None else case.value)


class Proof(NamedTuple):
    """The optimum of a game, with one case for each reply."""

    game: PayoffTable
    cases: list[Case]

    @classmethod
    def of(cls, game: PayoffTable, cancel: Cancel = lambda: False) -> "Proof":
        """Return the table's proof, or refuse: on `cancel()`, or if its fractions are too long."""

        def tick() -> None:
            if cancel():
                raise Refusal(STOPPED)

        linear, cases = LinearGame(TableGame.of(game)), []
        for place in range(len(game.replies)):
            tick()
            cases.append(_case(game, linear, place, tick))
        return cls(game, cases)

    @property
    def optimum(self) -> Fraction:
        return max(case.value for case in self.cases if case.value is not None)
