"""The best commitment in any game: the search for the reply of each type that is worth most.

With one type, that is one LP for each reply (Conitzer and Sandholm, 2006). With several it is
NP-hard, and a branch and bound. docs/games.md derives both.
"""

import heapq
import itertools
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.basics.tolerances import LP_SCALE, ROUNDING, TIE
from sbag_core.model.basics.wording import big
from sbag_core.model.games.kinds import OwnGame, TableGame
from sbag_core.solvers.follower.best_response import choose
from sbag_core.solvers.games.linear import LinearGame, ReplyProfile
from sbag_core.solvers.lp.mixes import best_inducing
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError
from sbag_core.solvers.rational.simplex import ExactOptimum

MOST_ENTRIES = 1_000_000
"""The leader's options times the square of a type's replies, over the types."""
_MOST_CLOSE_CASES = 400
"""How many cases whose bound is within rounding of the best value are settled in fractions."""


def check_size(game: OwnGame) -> None:
    """Refuse, before any work, a game whose LPs would be too large."""
    squares = sum(len(game.replies(kind)) ** 2 for kind in range(len(game.types)))
    is_one_table = isinstance(game, TableGame) and len(game.types) == 1
    if not is_one_table and (entries := squares * len(game.options)) > MOST_ENTRIES:
        raise Refusal(
            f"This game needs an LP of {big(entries)} entries, and the limit is {MOST_ENTRIES:,}. "
            "Use fewer types or fewer replies."
        )


class Search:
    """`best` is exact and `bound` is proved at every moment, so the search can be stopped."""

    def __init__(self, game: LinearGame, deadline: float, tick: Callable[["Search"], None]) -> None:
        self._game, self._tick = game, tick
        self._program = LinearProgram(deadline)
        self._leader = [table.astype(float) for table in game.leader]
        self._follower = [table.astype(float) for table in game.follower]
        self._limits = game.limits.astype(float)
        self._tried: set[ReplyProfile] = set()
        self.best: ExactOptimum | None = None
        self.profile: ReplyProfile = ()
        self.bound = sum(float(table.max()) for table in self._leader) + TIE

    @property
    def value(self) -> float:
        return float(self.best.value) if self.best else -math.inf

    def run(self) -> bool:
        """Return whether `best` is proved to be the optimum."""
        return self._each_reply() if len(self._leader) == 1 else self._branch_and_bound()

    def _try(self, profile: ReplyProfile) -> None:
        """Solve one choice of replies in fractions, so that no tolerance decides what is best."""
        if profile not in self._tried:
            self._tried.add(profile)
            found = self._game.induce(profile)
            if found and (self.best is None or found.value > self.best.value):
                self.best, self.profile = found, profile

    def _each_reply(self) -> bool:
        leader, follower = self._leader[0], self._follower[0]
        # Each reply's best cell bounds it, until its LP in floats gives a closer bound.
        bounds, has_lp = leader.max(axis=1), np.zeros(len(leader), dtype=bool)
        while bounds[reply := int(bounds.argmax())] >= max(self.value, 0) - TIE:
            self.bound = max(float(bounds[reply]), self.value) + TIE
            self._tick(self)
            if has_lp[reply]:
                self._try((reply,))
                bounds[reply] = -math.inf
                continue
            has_lp[reply] = True
            conditions = np.vstack([follower[reply] - follower, self._limits])
            with suppress(LinearProgramError):
                rough = best_inducing(self._program, leader[reply], conditions + ROUNDING)
                bounds[reply] = rough.value / LP_SCALE if rough else -math.inf
        return True

    def _branch_and_bound(self) -> bool:
        """A case allows each type some of its replies. The one with the highest bound is next."""
        self._build_relaxation()
        owner = np.repeat(np.arange(len(self._leader)), list(map(len, self._leader)))
        order, close_cases = itertools.count(), 0
        cases = [(-self.bound, next(order), np.ones(len(owner), dtype=bool), self._program.basis())]
        while cases and -cases[0][0] >= self.value - TIE:
            self.bound = max(-cases[0][0], self.value) + TIE
            self._tick(self)
            if -cases[0][0] <= self.value + TIE:
                close_cases += 1
            if close_cases > _MOST_CLOSE_CASES:
                return self._rounding_is_harmless()
            *_, allowed, basis = heapq.heappop(cases)
            # The last LP may be from a far branch. Its parent's is only a few pivots away.
            self._program.start_from(basis)
            relaxed = self._relax(allowed)
            if relaxed is None or relaxed[0] < self.value - TIE:
                continue
            bound, weights, shares = relaxed
            self._play(weights)

            # Branch on the type that the LP splits most: it plays its main reply, or it does not.
            open_replies = allowed & (np.bincount(owner, allowed) > 1)[owner]
            if not open_replies.any():
                self._try(tuple(self._reply_of(owner, allowed)))
                continue
            reply = self._branching_reply(owner, shares, open_replies)
            plays, does_not = allowed & (owner != owner[reply]), allowed.copy()
            plays[reply], does_not[reply] = True, False
            basis = self._program.basis()
            for case in (plays, does_not):
                heapq.heappush(cases, (-bound, next(order), case, basis))
        return True

    def _build_relaxation(self) -> None:
        """The columns are the weights x, and then a copy of x for each reply of each type.

        A type's copies sum to x, and each makes its own reply a best one. The LP is an upper
        bound, and is exact once each type has one copy that is not zero.
        """
        program, count = self._program, len(self._game.corners)
        gains = np.concatenate([np.zeros(count), *(table.ravel() for table in self._leader)])
        program.add_columns(LP_SCALE * gains, 0, math.inf)
        program.add_rows(np.ones((1, count)), 1, 1)
        first = count
        for follower in self._follower:
            between = np.zeros((count, first - count))
            copies = np.tile(np.eye(count), len(follower))
            program.add_rows(np.hstack([-np.eye(count), between, copies]), 0, 0)
            for own in follower:
                conditions = np.vstack([own - follower, self._limits])
                # A condition that no corner breaks holds everywhere.
                conditions = conditions[conditions.min(axis=1) < 0]
                program.add_rows(LP_SCALE * conditions, 0, first_column=first)
                first += count

    def _relax(self, allowed: Flags) -> tuple[float, Floats, Floats] | None:
        """Return a case's bound, its x, and each reply's share. None if the case is impossible."""
        count = len(self._game.corners)
        self._program.set_ceilings(np.repeat(np.where([True, *allowed], math.inf, 0), count))
        found = self._program.solve()
        if found is None:
            return None
        weights, *copies = found.point.reshape(-1, count)
        return found.value / LP_SCALE, weights, np.sum(copies, axis=1)

    def _play(self, weights: Floats) -> None:
        """The types' replies to the LP's x may be worth more than the best so far."""
        profile, value = [], 0.0
        for leader, follower in zip(self._leader, self._follower, strict=True):
            profile.append(int(choose(follower @ weights, leader @ weights)))
            value += leader[profile[-1]] @ weights
        if value > self.value + ROUNDING:
            self._try(tuple(profile))

    def _branching_reply(self, owner: Ints, shares: Floats, open_replies: Flags) -> int:
        shares = np.where(open_replies, shares, -math.inf)
        largest = np.full(len(self._leader), -math.inf)
        np.maximum.at(largest, owner, shares)
        weights = np.array([table.max() + TIE for table in self._leader])
        split = np.where(np.isfinite(largest), weights * (1 - np.maximum(largest, 0)), -math.inf)
        return int(np.where(owner == split.argmax(), shares, -math.inf).argmax())

    @staticmethod
    def _reply_of(owner: Ints, allowed: Flags) -> list[int]:
        """Return each type's only allowed reply, as a place among its own."""
        places = np.flatnonzero(allowed)
        replies: list[int] = (places - np.searchsorted(owner, owner[places])).tolist()
        return replies

    def _rounding_is_harmless(self) -> bool:
        """Whether what floats cannot see is far below any gap between the leader's payoffs."""
        gaps = [np.diff(np.unique(table)).min(initial=1) for table in self._game.leader]
        return bool(min(gaps) * 1e-3 >= TIE)
