"""The exact method for any market: bound every reply, and grow an LP only for those left open.

docs/exact-solver.md derives it. Every bound is computed from multipliers, so none rests on an
LP being right, and `run.bound` is proved at every moment.
"""

from collections import deque
from contextlib import suppress

import numpy as np

from sbag_core.follower.listing import list_replies
from sbag_core.lp.program import LinearProgramError
from sbag_core.model.numbers import Ints
from sbag_core.model.payoffs import Game
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.exact import replay
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.exact.closing import ReplyCloser
from sbag_core.solvers.exact.margin import maximise_margin
from sbag_core.solvers.exact.pricing import Pricer
from sbag_core.solvers.exact.reply_bounds import QuickBound, ReplyBounds

_BLOCK_CELLS = 1_000_000
"""Replies are bounded a block at a time, to keep their payoffs small in memory."""
_WEAK, _MANY_SETS, _SCOUTED = 1.1, 100_000, 30


class ExactSolver:
    def __init__(self, game: Game, run: Run, pricer: Pricer) -> None:
        self._game, self._run, self._pricer = game, run, pricer
        self._closer = ReplyCloser(game, run, pricer)
        self._quick_bound = QuickBound(game, run, pricer.bounds)
        self._useful: deque[DualCertificate] = deque(maxlen=4)
        """The last multipliers that closed other replies, to try on the next block."""
        self._unproved = -np.inf
        """The highest bound among the replies that their LPs could not close."""

    def solve(self) -> None:
        game, run = self._game, self._run
        self._start_from_greedy()
        replies = list_replies(game)
        replay.started(run, replies)
        size = max(1, _BLOCK_CELLS // max(*game.p.shape, 1))
        replies = self._promising_first(replies, size)
        first_bound = run.bound
        for start in range(0, len(replies), size):
            bounds = ReplyBounds(game, run, self._quick_bound, replies[start : start + size])
            for certificate in reversed(self._useful):
                bounds.tighten(certificate)
            later = first_bound if start + size < len(replies) else -np.inf
            while bounds.open.any():
                run.bound = max(float(bounds.values.max()), later, self._unproved)
                run.done = (start + int((~bounds.open).sum())) / len(replies)
                self._close_next(bounds, later)
        run.bound = max(run.value, self._unproved)
        with suppress(LinearProgramError):
            maximise_margin(run, self._closer)
        replay.finished(run)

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

    def _promising_first(self, replies: Ints, block_size: int) -> Ints:
        """For speed, and so that an early stop has a good strategy to return."""
        is_long = self._quick_bound.tangent_point is not None
        if len(replies) > block_size or is_long:
            appeal = self._game.appeal(self._closer.reach)[replies].sum(axis=1)
            replies = replies[np.argsort(-appeal, kind="stable")]
        if is_long:
            for reply in replies[:_SCOUTED].tolist():
                self._closer.scout(tuple(reply))
        return replies

    def _close_next(self, bounds: ReplyBounds, later: float) -> None:
        """Give one open reply its LP, and let its multipliers bound the others."""
        run, before = self._run, self._run.value
        index = bounds.most_tempting(self._closer.reach, bounds.open)
        reply = tuple(bounds.replies[index].tolist())
        closed = self._closer.close(reply, float(bounds.values[index]))
        if closed.certificate is None:
            self._unproved = max(self._unproved, closed.bound)
        bounds.values[index] = -np.inf
        others = bounds.share(closed.certificate)
        if closed.certificate and others:
            self._useful.append(closed.certificate)
        run.bound = max(float(bounds.values.max()), later, self._unproved, run.value)
        replay.closed(run, bounds, reply, before, others)
