"""The exact method for any market: bound the replies, and grow an LP only for those left."""

from collections import deque
from contextlib import suppress

import numpy as np

from sbag_core.follower.dominance import contenders
from sbag_core.follower.listing import list_replies
from sbag_core.follower.response import TIE, Follower, LinearPayoffs
from sbag_core.lp.mixes import as_mix, distinct, widest_lead
from sbag_core.lp.program import LinearProgram, LinearProgramError
from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.payoffs import ROUNDING, Game
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.exact.master import (
    DualCertificate,
    MasterSolution,
    PayoffCache,
    Pool,
    ReplyProgram,
)
from sbag_core.solvers.exact.pricing import Pricer

GAP = 2e-10
"""A reply is closed once its bound is within this share of the best value."""
_BLOCK_CELLS = 1_000_000
_LAST_PENALTY = 1e11
_AT_ONCE = 6
_WEAK, _MANY_SETS, _SCOUTED = 1.1, 100_000, 30


class BranchAndPrice:
    """Every bound is computed here from multipliers, so none rests on an LP being right."""

    def __init__(self, game: Game, run: Run, pricer: Pricer) -> None:
        self.game, self.run, self.pricer = game, run, pricer
        self.follower = Follower(game, contenders(game), run.tick)
        self.pool, self.terms = Pool(game), PayoffCache(game)
        self.program = LinearProgram(run.deadline)
        self.threats: deque[DualCertificate] = deque(maxlen=4)
        self.rivals: list[MediaSet] = []
        self.columns: list[int] = []
        self.unproved = -np.inf
        """The highest bound that the LPs could not close."""
        self.response: MediaSet = ()
        self.reach = game.reach({})
        self.tangent_point: Floats | None = None
        """Set only where linear bounds are weak, and so the proof is likely to be long."""

    def solve(self) -> None:
        game, run = self.game, self.run
        first = self.pricer.guess(game.share)
        run.mix = {first: 1.0}
        run.bound = ceiling = float(self._ceiling(game.share))
        self.columns = [self.pool.add(first)]
        self._offer(run.mix, self.pool.reach[0])
        self.rivals = [self.response]
        if ceiling > _WEAK * (game.share @ self.reach) and game.leader.count() > _MANY_SETS:
            self.tangent_point = self.pricer.ceilings.tangent_point(game.share, game.leader)
            self.threats.append(DualCertificate(0.0, 0.0, 0 * game.share))
            run.bound = ceiling = float(self._ceiling(game.share))
        replies = list_replies(game)
        if run.recording:
            self._record(
                f"Start from the greedy set. {len(replies):,} replies could be best, and none "
                f"leaves the leader more than it can reach: at most {run.amount(ceiling)}.",
                replies[:100],
                np.full(len(replies[:100]), ceiling),
            )
        size = max(1, _BLOCK_CELLS // max(*game.p.shape, 1))
        if len(replies) > size or self.tangent_point is not None:
            appeal = game.appeal(self.reach)[replies].sum(axis=1)
            replies = replies[np.argsort(-appeal, kind="stable")]
        if self.tangent_point is not None:
            # Good strategies first, without proofs, so that an early stop has one to return.
            for reply in replies[:_SCOUTED].tolist():
                self._close(tuple(reply), ceiling, prove=False)
        for start in range(0, len(replies), size):
            later = ceiling if start + size < len(replies) else -np.inf
            self._close_block(replies[start : start + size], later, start, len(replies))
        run.bound = max(run.value, self.unproved)
        with suppress(LinearProgramError):
            self._maximise_margin()
        if run.recording:
            self._record("Every reply is closed. Of the optima met, take the steadiest.")

    def _ceiling(self, weights: Floats) -> Floats:
        """A quick bound on max over S of weights @ P(S), for each row of `weights`."""
        point = np.zeros(len(self.game.p))
        for chosen, weight in self.run.mix.items():
            point[list(chosen)] += weight
        points = [point] if self.tangent_point is None else [point, self.tangent_point]
        bounds = [bound for near in points for bound in self.pricer.ceilings.bounds(weights, near)]
        return np.asarray(np.min([c + self.game.leader.best_sum(s) for c, s in bounds], axis=0))

    def _close_block(self, sets: Ints, later: float, before: int, total: int) -> None:
        run, replies = self.run, LinearPayoffs.of(self.game, sets)
        bounds = np.full(len(sets), run.bound)

        def tighten(threat: DualCertificate) -> int:
            """Reuse one LP's multipliers on all open replies, and count those that close."""
            run.tick()
            rows = np.flatnonzero(bounds > run.value + GAP)
            if len(rows):
                weights = threat.weights(replies.keep[rows], replies.swing[rows])
                constant = threat.strength * (replies.base[rows] + ROUNDING / 100) - threat.base
                bounds[rows] = np.minimum(bounds[rows], constant + self._ceiling(weights))
            return int((bounds[rows] <= run.value + GAP).sum())

        for earlier in reversed(self.threats):
            tighten(earlier)
        wait = patience = 0
        while (waiting := bounds > run.value + GAP).any():
            run.bound = max(float(bounds.max()), later, self.unproved)
            run.done = (before + len(sets) - int(waiting.sum())) / total
            # The follower's favourite among the open replies is the likeliest to raise the value.
            appeal = replies.swing @ self.reach + replies.base
            index = int(np.where(waiting, appeal, -np.inf).argmax())
            reply = tuple(sets[index].tolist())
            held = run.value
            threat = self._close(reply, float(bounds[index]))
            bounds[index], others = -np.inf, 0
            if threat and wait <= 0:
                others = tighten(threat)
                if others:
                    self.threats.append(threat)
                # Where shared multipliers close nothing, try them ever more rarely.
                wait = patience = 0 if others else 2 * patience + 1
            else:
                wait -= 1
            if run.recording:
                run.bound = max(float(bounds.max()), later, self.unproved, run.value)
                verdict = f"raises the value to {run.amount(run.value)}"
                self._record(
                    f"Inducing {run.label(reply)} "
                    f"{verdict if run.value > held else 'cannot beat the best so far'}. "
                    f"Its LP's multipliers close {others:,} more.",
                    sets,
                    np.where(bounds > run.value + GAP, bounds, -np.inf),
                )

    def _close(self, reply: MediaSet, bound: float, prove: bool = True) -> DualCertificate | None:
        """Grow the reply's LP until it proves that the reply cannot beat the best value."""
        try:
            program = ReplyProgram(self.terms, self.pool, self.program, reply)
            program.add_sets([*self.columns, int((self.pool.reach @ program.keep).argmax())])
            program.add_rivals([*self.rivals, self.response])
            while program.penalty <= _LAST_PENALTY:
                self.run.tick()
                answer = program.solve()
                if self._add_rivals(program, answer):
                    continue
                threat = answer.threat
                weights = threat.weights(program.keep, program.swing)
                constant = threat.strength * program.base - threat.base
                target = max(answer.value, self.run.value) + GAP / 2
                # The LP's own sets can exceed the target only by its rounding.
                known = self.pool.reach @ weights
                floor = max(target - constant, known[program.columns].max() + ROUNDING)
                if self._add_sets(program, weights, known, floor, prove):
                    continue
                if not prove:
                    return None
                bound = min(bound, floor + constant + threat.strength * ROUNDING / 100)
                if bound <= self.run.value + GAP:
                    used = zip(program.columns, answer.weights, strict=True)
                    self.columns = [place for place, weight in used if weight > 0]
                    self.rivals = program.binding
                    return threat
                if answer.slack <= 0:
                    break
                program.raise_penalty()
        except LinearProgramError as error:
            self.run.notes.append(f"The reply {self.run.label(reply)} stays open. {error}")
        if prove:
            self.unproved = max(self.unproved, bound)
        return None

    def _add_rivals(self, program: ReplyProgram, answer: MasterSolution) -> bool:
        """Play the LP's strategy for real. True if that shows rivals that the LP lacks."""
        if answer.value <= self.run.value + GAP / 2:
            return False
        mix = as_mix([self.pool.sets[place] for place in program.columns], answer.weights)
        reach = np.array(list(mix.values())) @ self.pool.reach[[self.pool.add(s) for s in mix]]
        leading = self.follower.leading(reach, _AT_ONCE)
        own = program.base + program.swing @ reach
        if (
            own >= leading[0][1] - TIE
            or self.follower.payoffs(reach, leading[0][0]).leader > self.run.value
        ):
            self._offer(mix, reach)
        return program.add_rivals(
            [y for y, value in leading if value > own + answer.slack + ROUNDING]
        )

    def _add_sets(
        self, program: ReplyProgram, weights: Floats, known: Floats, floor: float, prove: bool
    ) -> bool:
        """True if some set is worth more than `floor`: from the pool if possible."""
        best = np.argsort(-known)[:_AT_ONCE]
        if program.add_sets(best[known[best] > floor].tolist()):
            return True
        found = self.pricer.above(weights, floor, self.pool.sets[best[0]], prove)
        if found and not program.add_sets([self.pool.add(chosen) for chosen in found]):
            raise LinearProgramError("Its LP is too ill-conditioned for floating point.")
        return bool(found)

    def _offer(self, mix: dict[MediaSet, float], reach: Floats) -> None:
        best = self.follower.best(reach)
        if self.run.offer(mix, best.leader):
            self.response, self.reach = best.media, reach
            self.run.answered = mix, best.media

    def _maximise_margin(self) -> None:
        """Among the optima over the pool, keep the follower farthest from switching."""
        run, reach, own = self.run, self.pool.reach, self.terms.of(self.response)
        level = reach @ own.keep[0] - run.value
        if len(run.mix) == 1 and (level > -ROUNDING).sum() == 1 and level.max() < ROUNDING:
            return
        mix, point, rivals = run.mix, self.reach, [self.response]
        while new := [y for y, _ in self.follower.leading(point, 2 * _AT_ONCE) if y not in rivals]:
            rivals += new
            swing, base = self.terms.stacked(rivals)
            leads = (own.swing - swing) @ reach.T + (own.base - base)[:, None]
            steady = widest_lead(self.program, distinct(leads), level)
            if steady is None:
                return
            mix = as_mix(self.pool.sets, steady.point)
            point = self.game.reach(mix)
        if self.follower.best(point).leader >= run.value - 1e-12:
            run.mix = mix

    def _record(self, text: str, sets: Ints | None = None, bounds: Floats | None = None) -> None:
        bars = None
        if sets is not None and bounds is not None:
            bars = "Upper bound of each open reply", [tuple(row) for row in sets.tolist()], bounds
        track = {"best so far": self.run.value, "upper bound": self.run.bound}
        self.run.record(text, bars=bars, track=track)
