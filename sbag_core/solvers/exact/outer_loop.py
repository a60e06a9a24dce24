"""The exact method for any market: bound every reply, and grow an LP only for those left open.

docs/exact-solver.md derives it. Every bound is computed from multipliers, so none rests on an
LP being right, and `run.bound` is proved at every moment.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from sbag_core.model.basics.numbers import Ints
from sbag_core.model.basics.tolerances import GAP, IMPROVEMENT, ROUNDING
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.exact.closing import AT_ONCE, ReplyCloser
from sbag_core.solvers.exact.pricing import Pricer
from sbag_core.solvers.exact.reply_bounds import QuickBound, ReplyBounds
from sbag_core.solvers.exact.tightening import Tightening
from sbag_core.solvers.follower.dominance import list_replies
from sbag_core.solvers.lp.mixes import as_mix, distinct, widest_lead
from sbag_core.solvers.lp.program import LinearProgramError

_BLOCK_CELLS = 1_000_000
"""Replies are bounded a block at a time, to keep their payoffs small in memory."""
_WEAK, _MANY_SETS, _SCOUTED = 1.1, 100_000, 30
# Effort is counted in nodes of the set search, and not by the clock, so that runs repeat.
_FIRST_LOOK, _LONG_PROOF, _LONGEST_TIGHTENING = 300, 40_000, 400_000
_TIGHTENING_PER_PROOF, _TIGHTENING_SHARE = 10, 0.1


class _ScoutFirst(Exception):
    """Leaves a proof that has turned out long, to come back to it after some scouting."""


class ExactSolver:
    def __init__(
        self,
        game: MarketArrays,
        run: MarketRun,
        make_pricer: Callable[[MarketArrays, Callable[[], None]], Pricer] = Pricer,
    ) -> None:
        self._game, self._run = game, run
        self._pricer = make_pricer(game, self._tick)
        self._closer = ReplyCloser(game, run, self._pricer)
        self._quick_bound = QuickBound(game, run, self._pricer.bounds)
        self._replies = np.zeros((0, 0), dtype=np.intp)
        """The replies that could be best, one a row."""
        self._known = np.zeros(0)
        """A proved bound for each of them. Minus infinity once it has had its LP."""
        self._unproved = -np.inf
        """The highest bound among the replies that their LPs could not close."""
        self._useful: deque[DualCertificate] = deque(maxlen=4)
        """The last multipliers that closed other replies, to try on the next block."""
        self._scouted: list[DualCertificate] = []
        self._tightening: Tightening | None = None
        self._next_look = float(_FIRST_LOOK)
        self._programs = 0
        """How many replies have had their LP."""
        self._is_proving = False

    def solve(self) -> None:
        game, run = self._game, self._run
        self._start_from_greedy()
        self._replies = list_replies(game, tick=run.tick)
        self._known = np.full(len(self._replies), run.bound)
        replay.exact_start(run, self._replies)
        size = max(1, _BLOCK_CELLS // max(*game.p.shape, 1))
        self._put_promising_first(size)
        for start in range(0, len(self._replies), size):
            block = slice(start, start + size)
            run.tick()
            bounds = ReplyBounds(
                game, run, self._quick_bound, self._replies[block], self._known[block]
            )
            for certificate in reversed(self._useful):
                bounds.tighten(certificate)
            while bounds.open.any():
                self._update_bound()
                run.done = (start + int((~bounds.open).sum())) / len(self._replies)
                self._close_next(bounds)
        run.bound = max(run.value, self._unproved)
        with suppress(LinearProgramError):
            _maximise_margin(run, self._closer)
        replay.exact_end(run)

    def _start_from_greedy(self) -> None:
        """A first strategy, and a first bound: the leader keeps no more than it can reach."""
        game, run = self._game, self._run
        first = self._pricer.guess(game.share)
        run.mix = {first: 1.0}
        run.bound = float(self._quick_bound(game.share))
        self._closer.start_from(first)
        is_weak = run.bound > _WEAK * (game.share @ self._closer.reach)
        if is_weak and game.leader.count() > _MANY_SETS:
            point = self._pricer.bounds.tangent_point(game.share, game.leader)
            self._quick_bound.tangent_point = point
            self._useful.append(DualCertificate.empty(len(game.share)))
            run.bound = float(self._quick_bound(game.share))

    def _put_promising_first(self, block_size: int) -> None:
        """Put the most tempting replies first, so that an early stop has a good strategy."""
        is_long = self._quick_bound.tangent_point is not None
        if len(self._replies) > block_size or is_long:
            appeal = self._game.appeal(self._closer.reach)[self._replies].sum(axis=1)
            self._replies = self._replies[np.argsort(-appeal, kind="stable")]
        if is_long:
            self._scout(self._replies)

    def _scout(self, replies: Ints) -> None:
        """Good strategies and multipliers for the first few of `replies`, without proofs."""
        scouted = [self._closer.scout(tuple(reply)) for reply in replies[:_SCOUTED].tolist()]
        self._scouted = [certificate for certificate in scouted if certificate]
        self._scouted = self._scouted or [DualCertificate.empty(len(self._game.share))]

    def _close_next(self, bounds: ReplyBounds) -> None:
        """Give one open reply its LP, and let its multipliers bound the others."""
        run, before = self._run, self._run.value
        index = bounds.most_tempting(self._closer.reach, bounds.open)
        reply = tuple(bounds.replies[index].tolist())
        self._programs += 1
        self._is_proving = True
        try:
            closed = self._closer.close(reply, float(bounds.values[index]))
        except _ScoutFirst:
            self._is_proving = False
            self._scout(self._replies[self._known > run.value + GAP])
            return
        self._is_proving = False
        if closed.certificate is None:
            self._unproved = max(self._unproved, closed.bound)
        bounds.values[index] = -np.inf
        others = bounds.share(closed.certificate)
        if closed.certificate and others:
            self._useful.append(closed.certificate)
        self._update_bound()
        replay.exact_reply(run, reply, before, others, bounds.replies, bounds.values)

    def _update_bound(self) -> None:
        run = self._run
        run.bound = max(min(run.bound, float(self._known.max())), self._unproved, run.value)

    def _tick(self) -> None:
        """Between the steps of a proof. If it looks very long, the tightening gets its turn."""
        self._run.tick()
        effort = self._pricer.search.effort
        if not self._is_proving or effort < self._next_look:
            return
        each = min(effort / self._programs, 2 * self._pricer.search.table_cost)
        ahead = each * int((self._known > self._run.value + GAP).sum())
        if ahead >= _LONG_PROOF and not self._scouted:
            raise _ScoutFirst
        self._next_look = 1.25 * effort
        if ahead < _LONG_PROOF:
            return
        # The tightening's own steps come through here too.
        self._is_proving = False
        if self._tightening is None:
            self._tightening = Tightening(
                self._game, self._run, self._replies, self._known, self._scouted
            )
            self._tightening.start(self._pricer.bounds)
        allowed = min(
            _TIGHTENING_PER_PROOF * effort, _TIGHTENING_SHARE * ahead, _LONGEST_TIGHTENING
        )
        self._tightening.go_on(allowed, self._unproved)
        self._is_proving = True


def _maximise_margin(run: MarketRun, closer: ReplyCloser) -> None:
    """Of the optima over the pool's sets, take the one with the widest least lead."""
    reach, own = closer.pool.reach, closer.payoffs.of(closer.response)
    surplus = reach @ own.leader_slope[0] - run.value
    if len(run.mix) == 1 and (surplus > -ROUNDING).sum() == 1 and surplus.max() < ROUNDING:
        # No other set is as good, so there is nothing to choose from.
        return
    mix, mix_reach, competing = run.mix, closer.reach, [closer.response]
    while True:
        leading = closer.follower.leading(mix_reach, 2 * AT_ONCE)
        new = [reply for reply, _ in leading if reply not in competing]
        if not new:
            break
        competing += new
        slopes, constants = closer.payoffs.follower_terms(competing)
        leads = (own.follower_slope - slopes) @ reach.T
        leads += (own.follower_constant - constants)[:, None]
        widest = widest_lead(closer.program, distinct(leads), surplus)
        if widest is None:
            return
        mix = as_mix(closer.pool.sets, widest.point)
        mix_reach = run.arrays.reach(mix)
    if closer.follower.best(mix_reach).leader >= run.value - IMPROVEMENT:
        run.mix = mix
