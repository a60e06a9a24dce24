"""One reply's LP in the exact solver, over the sets and rivals that it has needed so far."""

import functools
import math
from typing import NamedTuple

import numpy as np

from sbag_core.follower.response import LinearPayoffs
from sbag_core.lp.program import SCALE, LinearProgram, LinearProgramError
from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Floats
from sbag_core.model.payoffs import Game, missed

FIRST_PENALTY = 4.0


class Pool:
    """The leader sets met so far, with their reach. All replies share it."""

    def __init__(self, game: Game) -> None:
        self._chance = game.p
        self._reach = np.zeros((16, len(game.share)))
        self._places: dict[MediaSet, int] = {}
        self.sets: list[MediaSet] = []

    @property
    def reach(self) -> Floats:
        return self._reach[: len(self.sets)]

    def add(self, chosen: MediaSet) -> int:
        if chosen not in self._places:
            if len(self.sets) == len(self._reach):
                self._reach = np.vstack([self._reach, self._reach])
            self._reach[len(self.sets)] = 1 - missed(self._chance, chosen)
            self._places[chosen] = len(self.sets)
            self.sets.append(chosen)
        return self._places[chosen]


class DualCertificate(NamedTuple):
    """Rivals weighted by multipliers >= 0. For any reply y and strategy that induces it,

    f <= f + strength * g_y - (base + swing @ P),

    and the right side is linear in P, so its maximum over single sets bounds f.
    """

    strength: float
    base: float
    swing: Floats

    def weights(self, keep: Floats, swing: Floats) -> Floats:
        return keep + self.strength * swing - self.swing


class MasterSolution(NamedTuple):
    value: float
    """The objective, penalty included."""
    weights: Floats
    slack: float
    threat: DualCertificate


class PayoffCache:
    """Each reply's payoff terms, worked out once while it keeps coming up."""

    def __init__(self, game: Game) -> None:
        def work_out(reply: MediaSet) -> LinearPayoffs:
            return LinearPayoffs.of(game, np.array([reply], dtype=np.intp))

        self.of = functools.lru_cache(maxsize=64)(work_out)

    def stacked(self, replies: list[MediaSet]) -> tuple[Floats, Floats]:
        """Their swings and bases."""
        terms = [self.of(reply) for reply in replies]
        return np.concatenate([t.swing for t in terms]), np.concatenate([t.base for t in terms])


class ReplyProgram:
    """max f - penalty * slack, such that g_reply - g_rival + slack >= 0 for each rival."""

    def __init__(
        self, terms: PayoffCache, pool: Pool, program: LinearProgram, reply: MediaSet
    ) -> None:
        self._terms, self._pool, self._program = terms, pool, program
        own = terms.of(reply)
        self.reply, self.keep, self.swing, self.base = reply, own.keep[0], own.swing[0], own.base[0]
        self.columns: list[int] = []
        self.rivals: list[MediaSet] = []
        self.binding: list[MediaSet] = []
        self._rival_swing, self._rival_base = own.swing[:0], own.base[:0]
        self.penalty = FIRST_PENALTY
        program.clear()
        program.add_columns(np.array([-self.penalty]), 0, math.inf)
        program.add_rows(np.zeros((1, 1)), 1, 1)

    def leads(self, reach: Floats, start: int = 0) -> Floats:
        """g_reply - g_rival: rivals from `start` on x rows of `reach`."""
        swing, base = self.swing - self._rival_swing[start:], self.base - self._rival_base[start:]
        return np.asarray(swing @ reach.T + base[:, None])

    def add_sets(self, places: list[int]) -> bool:
        """Add sets by their place in the pool. False if none was new."""
        new = [place for place in dict.fromkeys(places) if place not in self.columns]
        if new:
            reach = self._pool.reach[new]
            entries = np.ones((len(new), len(self.rivals) + 1))
            entries[:, 1:] = SCALE * self.leads(reach).T
            self._program.add_columns(SCALE * (reach @ self.keep), 0, math.inf, entries)
            self.columns += new
        return bool(new)

    def add_rivals(self, rivals: list[MediaSet]) -> bool:
        """False if none was new."""
        new = [y for y in dict.fromkeys(rivals) if y != self.reply and y not in self.rivals]
        if new:
            swing, base = self._terms.stacked(new)
            self._rival_swing = np.concatenate([self._rival_swing, swing])
            self._rival_base = np.concatenate([self._rival_base, base])
            entries = np.ones((len(new), len(self.columns) + 1))
            entries[:, 1:] = SCALE * self.leads(self._pool.reach[self.columns], len(self.rivals))
            self._program.add_rows(entries, 0)
            self.rivals += new
        return bool(new)

    def raise_penalty(self) -> None:
        self.penalty *= 16
        self._program.set_gain(0, -self.penalty)

    def solve(self) -> MasterSolution:
        best = self._program.solve()
        if best is None:
            raise LinearProgramError("The LP solver found no solution where one exists.")
        prices = np.maximum(best.prices[1:], 0)
        self.binding = [y for y, price in zip(self.rivals, prices, strict=True) if price > 0]
        threat = DualCertificate(
            float(prices.sum()), float(prices @ self._rival_base), prices @ self._rival_swing
        )
        return MasterSolution(
            best.value / SCALE, best.point[1:], float(best.point[0]) / SCALE, threat
        )
