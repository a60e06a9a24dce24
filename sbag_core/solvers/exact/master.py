"""One reply's LP, over the sets and competing replies that it has needed so far.

This is the master LP, equation (3) of docs/exact-solver.md:

    maximise f(x, reply) - penalty * shortfall
    such that g(x, reply) - g(x, y') + shortfall >= 0 for each competing reply y'
"""

import math
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import LP_SCALE
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.exact.pool import PayoffCache, SetPool
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError

SHORTFALL = 0
"""The shortfall's column."""
_FIRST_PENALTY, _PENALTY_STEP, _LAST_PENALTY = 4.0, 16, 1e11


class MasterSolution(NamedTuple):
    value: float
    """The objective, penalty included."""
    weights: Floats
    """One for each of the LP's sets."""
    shortfall: float
    """How far the reply is from being a best response, among the LP's competing replies."""
    certificate: DualCertificate
    binding: list[MediaSet]
    """The competing replies whose multipliers are above 0."""


class MasterProgram:
    """The sets' columns come last. Row 0 sums their weights, and each other row is a lead."""

    def __init__(
        self, payoffs: PayoffCache, pool: SetPool, program: LinearProgram, reply: MediaSet
    ) -> None:
        self._payoffs, self.pool, self._program = payoffs, pool, program
        self.reply, self.own = reply, payoffs.of(reply)
        self.sets: list[int] = []
        """Places in the pool."""
        self.competing: list[MediaSet] = []
        self._slopes = self.own.follower_slope[:0]
        """competing replies x columns"""
        self._constants = self.own.follower_constant[:0]
        self._first_set = SHORTFALL + 1
        self._penalty = _FIRST_PENALTY
        program.clear()
        program.add_columns(np.array([-self._penalty]), 0, math.inf)
        program.add_rows(np.zeros((1, 1)), 1, 1)

    def add_sets(self, places: list[int]) -> bool:
        """Add sets by their place in the pool. False if none was new."""
        new = [place for place in dict.fromkeys(places) if place not in self.sets]
        if new:
            reach = self.pool.reach[new]
            entries = np.ones((len(new), len(self._constants) + 1))
            entries[:, 1:] = LP_SCALE * self._leads(reach).T
            gains = LP_SCALE * (reach @ self.own.leader_slope[0])
            self._program.add_columns(gains, 0, math.inf, entries)
            self.sets += new
        return bool(new)

    def add_competing(self, replies: list[MediaSet]) -> bool:
        """Require that the reply beats these. False if none was new."""
        new = [y for y in dict.fromkeys(replies) if y != self.reply and y not in self.competing]
        if new:
            self._add_rows(*self._payoffs.follower_terms(new), SHORTFALL)
            self.competing += new
        return bool(new)

    def raise_penalty(self) -> bool:
        """Make a broken condition dearer. Return False once floating point can take no more."""
        self._penalty *= _PENALTY_STEP
        self._program.set_gain(SHORTFALL, -self._penalty)
        return self._penalty <= _LAST_PENALTY

    def solve(self) -> MasterSolution:
        best = self._program.solve()
        if best is None:
            raise LinearProgramError("The LP solver found no solution where one exists.")
        multipliers = self._valid(np.maximum(best.prices[1:], 0))
        of_competing = multipliers[len(multipliers) - len(self.competing) :]
        return MasterSolution(
            value=best.value / LP_SCALE,
            weights=best.point[self._first_set :],
            shortfall=float(best.point[SHORTFALL]) / LP_SCALE,
            certificate=DualCertificate.of(multipliers, self._slopes, self._constants),
            binding=[y for y, size in zip(self.competing, of_competing, strict=True) if size > 0],
        )

    def _valid(self, multipliers: Floats) -> Floats:
        """Here any multipliers >= 0 give a valid bound."""
        return multipliers

    def _add_rows(self, slopes: Floats, constants: Floats, relief: int) -> None:
        """g(reply) - (constant + slope @ P) + the column `relief` >= 0, for each of `slopes`."""
        self._slopes = np.concatenate([self._slopes, slopes])
        self._constants = np.concatenate([self._constants, constants])
        entries = np.zeros((len(slopes), self._first_set + len(self.sets)))
        entries[:, relief] = 1
        leads = self._leads(self.pool.reach[self.sets], -len(slopes))
        entries[:, self._first_set :] = LP_SCALE * leads
        self._program.add_rows(entries, 0)

    def _leads(self, reach: Floats, start: int = 0) -> Floats:
        """g(reply) - g(y'): the competing replies from `start` on x the rows of `reach`."""
        slopes = self.own.follower_slope[0] - self._slopes[start:]
        constants = self.own.follower_constant[0] - self._constants[start:]
        return np.asarray(slopes @ reach.T + constants[:, None])
