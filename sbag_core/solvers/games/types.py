"""The best commitment against several types: a branch and bound over each type's reply.

The LP has the mix x, and a copy of x for each reply of each type. A type's copies sum to x, and
each copy makes its own reply a best one. That is exact once each type has one copy that is not 0.
HiGHS only proposes multipliers. A case is closed by the bound that they give, which holds for any
multipliers, or by an exact LP. docs/games.md derives it.
"""

import heapq
import math
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Flags, Floats, Number
from sbag_core.model.basics.tolerances import PRECISION, ROUNDING, TIE
from sbag_core.model.basics.wording import big
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.strategy import Choice
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.games import replay
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.rational.simplex import (
    ExactOptimum,
    conditions_in_floats,
    gains_in_floats,
    solve_exactly,
)

_MOST_ENTRIES = 1_000_000
"""The corners times the square of a type's replies, over the types."""
_CLOSE = 1e-7
"""A bound this near the best value may be a tie, which only fractions can close."""
_LARGEST_EXACT_BASIS = 400
_FEW_PROFILES = 100
"""A game this small takes plans only from settled cases, so its tree is the textbook's."""


class _Relaxation:
    """The LP, and the bounds that its multipliers prove. Replies are counted through all types."""

    def __init__(self, game: LinearGame, run: Run) -> None:
        counts = list(map(len, game.leader))
        self.owner = np.repeat(np.arange(len(counts)), counts)
        self.starts, self._corners = np.cumsum([0, *counts[:-1]]), len(game.corners)
        blocks = [np.vstack([row - own, game.limits]) for own in game.follower for row in own]
        # A condition that no corner breaks holds everywhere.
        blocks = [block[block.min(axis=1) < 0] for block in blocks]
        self._reply_of = np.repeat(np.arange(len(blocks)), list(map(len, blocks)))
        self._exact = np.vstack(game.leader), np.vstack(blocks)
        self.gains, self._middle, self._unit = gains_in_floats(self._exact[0])
        conditions = conditions_in_floats(self._exact[1])
        # Raised by more than a sum of floats can lose, so that a bound made of them is safe.
        room = PRECISION * (max(map(len, blocks)) + len(counts) + 10)
        self._safe = [part + room * np.abs(part) + 1e-300 for part in (self.gains, conditions)]
        self.program = LinearProgram(run.deadline, run.tick)
        self._build(conditions)

    def _build(self, conditions: Floats) -> None:
        program, count = self.program, self._corners
        program.add_columns(np.concatenate([np.zeros(count), self.gains.ravel()]), 0, math.inf)
        program.add_rows(np.ones((1, count)), 1, 1)
        # Row r of this has the columns of copy r, where copy 0 is x itself.
        columns = np.arange((1 + len(self.owner)) * count).reshape(-1, count)
        for kind in range(len(self.starts)):
            own = columns[[0, *(1 + np.flatnonzero(self.owner == kind))]].T
            program.add_rows(np.where(own < count, -1.0, 1.0), 0, 0, columns=own)
        self._first_condition = 1 + len(self.starts) * count
        program.add_rows(conditions, 0, columns=columns[1 + self._reply_of])

    def unscaled(self, bound: float) -> Fraction:
        return Fraction(bound) * self._unit + len(self.starts) * self._middle

    def scaled(self, value: Fraction) -> float:
        """Return a float that is no more than `value` on the scale of the bounds."""
        exact = (value - len(self.starts) * self._middle) / self._unit
        return math.nextafter(float(max(exact, Fraction(-(10**300)))), -math.inf)

    def _most(self, allowed: Flags, gains: Any, conditions: Any, multipliers: Any) -> Any:
        """Return the most that gains plus multiplied conditions can be, in floats or exactly.

        No condition of a reply that is played is below 0, so adding them lowers no value. And no
        mix gets more of the total than the best corner does, with each type's best reply for it.
        """
        used, totals = np.flatnonzero(multipliers > 0), gains.copy()
        np.add.at(totals, self._reply_of[used], multipliers[used, None] * conditions[used])
        totals[~allowed] = -math.inf
        return np.maximum.reduceat(totals, self.starts).sum(axis=0).max()

    def first_bound(self) -> float:
        every, none = np.ones(len(self.owner), dtype=bool), np.zeros(len(self._reply_of))
        return float(self._most(every, self._safe[0], self._safe[1], none))

    def solve(self, allowed: Flags) -> tuple[float, Floats | None]:
        """Return a proved bound on a case, and the LP's x and copies, if HiGHS found them."""
        program, (gains, conditions) = self.program, self._safe
        program.set_ceilings(np.repeat(np.where([True, *allowed], math.inf, 0), self._corners))
        try:
            found = program.solve()
        except LinearProgramError:
            return math.inf, None
        if found is None:
            ray = program.ray()[self._first_condition :]
            is_impossible = self._most(allowed, 0 * gains, conditions, ray) < 0
            return -math.inf if is_impossible else math.inf, None
        bound = self._most(allowed, gains, conditions, found.prices[self._first_condition :])
        return float(bound), found.point.reshape(-1, self._corners)

    def exact_bound(self, allowed: Flags) -> Number:
        """Return the bound that the last LP's basis gives when it is solved in whole numbers."""
        (columns, rows), (gains, conditions) = self.program.vertex(), self._exact
        if len(rows) > _LARGEST_EXACT_BASIS or len(rows) != len(columns):
            return math.inf
        copy, corner = np.divmod(columns, self._corners)
        is_x, reply = copy == 0, copy - 1

        def entries(row: int) -> Any:
            if row >= self._first_condition:
                place = row - self._first_condition
                return np.where(reply == self._reply_of[place], conditions[place, corner], 0)
            kind, own_corner = divmod(row - 1, self._corners)
            sums_copies = np.where(is_x, -1, self.owner[reply] == kind) * (corner == own_corner)
            return (sums_copies if row else is_x.astype(int)).astype(object)

        square = np.array([entries(row) for row in rows.tolist()], dtype=object)
        try:
            prices, scale = solve_exactly(square.T, np.where(is_x, 0, -gains[reply, corner]))
        except ZeroDivisionError:
            return math.inf
        multipliers = np.zeros(self._first_condition + len(conditions), dtype=object)
        multipliers[rows] = prices
        own = multipliers[self._first_condition :]
        return Fraction(self._most(allowed, gains * scale, conditions, own), scale)


class TypeSearch:
    """Throughout, `best` is exact and the run's bound is proved, so the search can be stopped."""

    def __init__(self, game: TypedGame, linear: LinearGame, run: Run) -> None:
        entries = len(linear.corners) * sum(len(own) ** 2 for own in linear.leader)
        if entries > _MOST_ENTRIES:
            raise Refusal(
                f"This game needs an LP of {big(entries)} entries, and the limit is "
                f"{_MOST_ENTRIES:,}. Use fewer types or fewer replies."
            )
        self._linear, self._run, self._lp = linear, run, _Relaxation(linear, run)
        self._follower = np.vstack([gains_in_floats(own)[0] for own in linear.follower])
        self._tree = replay.Tree(game, run)
        self._is_large = game.count_profiles() > _FEW_PROFILES
        self._tried: set[Choice] = set()
        self._floor = -math.inf
        """The best value so far, on the scale of the bounds."""
        self.best: tuple[Choice, ExactOptimum] | None = None

    def search(self) -> None:
        """A case allows each type some of its replies. The one with the highest bound is next."""
        lp, run, tree = self._lp, self._run, self._tree
        every = np.ones(len(lp.owner), dtype=bool)
        first = lp.first_bound()
        cases = [(-first, tree.add(None, self._in_payoff(first)), every, lp.program.basis())]
        while cases and -cases[0][0] > self._floor:
            run.bound = max(self._in_payoff(-cases[0][0]), run.value)
            run.tick()
            priority, number, allowed, basis = heapq.heappop(cases)
            # The last LP may be from a far branch. Its parent's is only a few pivots away.
            lp.program.start_from(basis)
            before = run.value
            bound, split = self._explore(allowed, -priority)
            shown = self._in_payoff(bound) if run.recording else bound
            if split is not None:
                kind, basis = int(lp.owner[split]), lp.program.basis()
                plays, does_not = allowed & (lp.owner != kind), allowed.copy()
                plays[split], does_not[split] = True, False
                for case in (plays, does_not):
                    claim = kind, split - int(lp.starts[kind]), case is plays
                    child = tree.add(number, shown, claim)
                    heapq.heappush(cases, (-bound, child, case, basis))
            tree.explored(number, shown, split is not None, before)
        run.bound = run.value

    def _in_payoff(self, bound: float) -> Number:
        return bound if math.isinf(bound) else self._linear.payoff(self._lp.unscaled(bound))

    def _explore(self, allowed: Flags, bound: float) -> tuple[float, int | None]:
        """Return a case's bound, and the reply to split it on, unless it is closed."""
        lp = self._lp
        undecided = allowed & (np.bincount(lp.owner, allowed) > 1)[lp.owner]
        proved, point = lp.solve(allowed)
        bound = min(bound, proved)
        if bound > self._floor and point is not None and self._is_large:
            self._play(point[0])
        if bound <= self._floor:
            return bound, None
        if not undecided.any():
            found = self._try(tuple((np.flatnonzero(allowed) - lp.starts).tolist()))
            return bound if found else -math.inf, None
        is_close = bound - self._floor < _CLOSE * (1 + abs(bound)) and point is not None
        if is_close and self.best and lp.exact_bound(allowed) <= self.best[1].value:
            return bound, None

        # Split on the type that the LP divides most: it plays its main reply, or it does not.
        shares = np.where(undecided, 0 if point is None else point[1:].sum(axis=1), -math.inf)
        largest = np.maximum.reduceat(shares, lp.starts)
        stakes = np.maximum.reduceat(lp.gains.max(axis=1), lp.starts) - lp.gains.min() + 1
        divided = np.where(np.isfinite(largest), stakes * (1 - largest.clip(0, 1)), -1)
        return bound, int(np.where(lp.owner == divided.argmax(), shares, -math.inf).argmax())

    def _play(self, weights: Floats) -> None:
        """The types' replies to the LP's x may be worth more than the best so far."""
        lp = self._lp
        follower = self._follower @ weights
        is_best = follower >= np.maximum.reduceat(follower, lp.starts)[lp.owner] - TIE
        values = np.where(is_best, lp.gains @ weights, -math.inf)
        if np.maximum.reduceat(values, lp.starts).sum() > self._floor + ROUNDING:
            profile = tuple(int(own.argmax()) for own in np.split(values, lp.starts[1:]))
            if profile not in self._tried:
                self._try(profile)

    def _try(self, profile: Choice) -> bool:
        """Solve one choice of replies exactly. Return whether any mix induces it."""
        self._tried.add(profile)
        linear = self._linear
        found = linear.induce(profile, self._run.tick)
        if found and (self.best is None or found.value > self.best[1].value):
            self.best, self._floor = (profile, found), self._lp.scaled(found.value)
            self._run.offer(linear.mix(found.weights), linear.payoff(found.value))
        return found is not None
