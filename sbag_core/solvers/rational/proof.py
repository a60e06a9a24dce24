"""The equilibrium in fractions, with a proof.

HiGHS finds each LP's optimal vertex in floats. That vertex is then solved again in Fractions,
and counts only if it passes the primal and dual checks exactly. If it fails, the whole LP is
solved in Fractions.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.payoff_table import Fractions, PayoffTable, exact_dot, from_0_to_1
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.lp.mixes import best_inducing, widest_lead
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError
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

    reply: MediaSet
    value: Fraction | None
    mix: ExactMix
    multipliers: dict[MediaSet, Fraction]
    shortfall: Fraction = Fraction(0)


def _solve_square(matrix: Fractions, right: Fractions) -> Fractions | None:
    """Gauss-Jordan elimination. None if the matrix is singular."""
    rows = np.column_stack([matrix, right]) + Fraction(0)
    for column in range(len(rows)):
        pivot = next((row for row in range(column, len(rows)) if rows[row, column]), None)
        if pivot is None:
            return None
        rows[[column, pivot]] = rows[[pivot, column]]
        rows[column] = rows[column] / rows[column, column]
        for row in range(len(rows)):
            if row != column and rows[row, column]:
                rows[row] = rows[row] - rows[row, column] * rows[column]
    return np.array(rows[:, -1])


def _exact_vertex(
    program: LinearProgram, gains: Fractions, rows: Fractions
) -> tuple[Fractions, Fractions] | None:
    """The point and the rows' multipliers at the vertex where HiGHS stopped. Row 0 is the sum."""
    basic, tight = program.vertex()
    if len(basic) != len(tight):
        return None
    square = rows[np.ix_(tight, basic)]
    primal = _solve_square(square, np.array([int(row == 0) for row in tight], dtype=object))
    dual = _solve_square(square.T, -gains[basic])
    if primal is None or dual is None:
        return None
    point, prices = np.full(len(gains), Fraction(0)), np.full(len(rows), Fraction(0))
    point[basic], prices[tight] = primal, dual
    return point, prices[1:]


def _combine(weights: Fractions, rows: Fractions) -> Fractions:
    used = np.flatnonzero(weights)
    return exact_dot(weights[used], rows[used])


class Prover:
    def __init__(self, game: PayoffTable) -> None:
        self.game = game
        self._program = LinearProgram()
        self._follower = from_0_to_1(game.follower).astype(float)
        self._leader = from_0_to_1(game.leader).astype(float)

    def cases(self, cancel: Cancel = lambda: False) -> list[Case]:
        """One for each reply. Raises Refusal on `cancel()`, or if the fractions grow too long."""
        cases = []
        for index in range(len(self.game.replies)):
            if cancel():
                raise Refusal(STOPPED)
            cases.append(self.case(index))
        return cases

    def case(self, index: int) -> Case:
        game, float_leads = self.game, self._follower[index] - self._follower
        nearest = int(float_leads.max(axis=1).argmin())
        if (shortfall := (game.follower[nearest] - game.follower[index]).min()) > 0:
            return Case(
                game.replies[index], None, {}, {game.replies[nearest]: Fraction(1)}, shortfall
            )
        leads = game.follower[index] - game.follower
        try:
            case = self._inducible(index, leads, float_leads) or self._beaten(
                index, leads, float_leads
            )
        except LinearProgramError:
            case = None
        return case or self._by_exact_simplex(index, leads)

    def _by_exact_simplex(self, index: int, leads: Fractions) -> Case:
        reply = self.game.replies[index]
        if best := maximise(self.game.leader[index][None], leads):
            multipliers = self._multipliers(best.multipliers)
            return Case(reply, best.value, self.game.mix_of(best.weights), multipliers)
        nearest = maximise(leads, leads[:0])
        assert nearest is not None, "an LP without conditions has an optimum"
        return Case(reply, None, {}, self._multipliers(nearest.blend), -nearest.value)

    def _inducible(self, index: int, leads: Fractions, float_leads: Fractions) -> Case | None:
        gains = self.game.leader[index]
        if not best_inducing(self._program, self._leader[index], float_leads):
            return None
        vertex = _exact_vertex(self._program, gains, np.vstack([0 * gains + 1, leads]))
        if vertex is None or not self._induces(vertex[0], leads) or min(vertex[1]) < 0:
            return None
        value = _combine(vertex[0], gains).item()
        if (gains + _combine(vertex[1], leads)).max() != value:
            return None
        return Case(
            self.game.replies[index],
            value,
            self.game.mix_of(vertex[0]),
            self._multipliers(vertex[1]),
        )

    def _beaten(self, index: int, leads: Fractions, float_leads: Fractions) -> Case | None:
        vertex = self._widest(leads, float_leads)
        if vertex is None or min(vertex[1]) < 0:
            return None
        shortfall = -_combine(vertex[1], leads).max()
        if shortfall <= 0:
            return None
        return Case(self.game.replies[index], None, {}, self._multipliers(vertex[1]), shortfall)

    def _widest(
        self, leads: Fractions, float_leads: Fractions, level: Fractions | None = None
    ) -> tuple[Fractions, Fractions] | None:
        floats = None if level is None else (level / (np.ptp(self.game.leader) or 1)).astype(float)
        if not widest_lead(self._program, float_leads, floats):
            return None
        count = leads.shape[1]
        rows = np.vstack(
            [np.ones((1, count), dtype=object), leads, *([] if level is None else [level])]
        )
        margin = [0, *[-1] * len(leads), 0][: len(rows)]
        gains = np.array([0] * count + [1], dtype=object)
        vertex = _exact_vertex(
            self._program, gains, np.column_stack([rows, np.array(margin, dtype=object)])
        )
        return vertex and (vertex[0][:-1], vertex[1])

    def maximise_margin(self, case: Case) -> ExactMix:
        """Among the case's optima, the one that keeps the follower farthest from switching."""
        index = self.game.replies.index(case.reply)
        leads = self.game.follower[index] - self.game.follower
        moves = np.flatnonzero((leads != 0).any(axis=1))
        level = self.game.leader[index] - case.value
        float_leads = (self._follower[index] - self._follower)[moves]
        try:
            vertex = self._widest(leads[moves], float_leads, level)
        except LinearProgramError:
            return case.mix
        if vertex and self._induces(vertex[0], leads) and _combine(vertex[0], level).item() == 0:
            return self.game.mix_of(vertex[0])
        return case.mix

    @staticmethod
    def _induces(weights: Fractions, leads: Fractions) -> bool:
        return bool(
            min(weights) >= 0 and sum(weights) == 1 and _combine(weights, leads.T).min() >= 0
        )

    def _multipliers(self, prices: Fractions) -> dict[MediaSet, Fraction]:
        return {self.game.replies[place]: prices[place] for place in np.flatnonzero(prices)}


def best_case(cases: list[Case]) -> Case:
    """Return the case with the optimum. Some reply can always be induced."""
    return max(cases, key=lambda case: -math.inf if case.value is None else case.value)


class Proof(NamedTuple):
    """The optimum of a game, with one case for each reply."""

    game: PayoffTable
    cases: list[Case]

    @classmethod
    def of(cls, game: PayoffTable, cancel: Cancel = lambda: False) -> "Proof":
        return cls(game, Prover(game).cases(cancel))

    @property
    def optimum(self) -> Fraction:
        return max(case.value for case in self.cases if case.value is not None)
