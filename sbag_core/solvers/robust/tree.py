"""The robust solver: branch on each reply that could hurt, the node with the best bound first.

Throughout, `run.value` is the worst value of `run.mix`, and `run.goal_bound` is proved.
"""

import heapq
import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.tolerances import DOMINANCE, GAP, ROUNDING
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MOST_ARRAY_CELLS, MarketArrays, Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.closing import AT_ONCE, price, strategy_of
from sbag_core.solvers.exact.master import MasterSolution
from sbag_core.solvers.exact.pool import PayoffCache, SetPool
from sbag_core.solvers.exact.pricing import Pricer
from sbag_core.solvers.exact.reply_bounds import QuickBound, ReplyBounds
from sbag_core.solvers.follower.dominance import contenders, count_replies, list_replies
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError
from sbag_core.solvers.robust.node import NodeProgram, RobustNode


def obstacle(game: MarketArrays) -> str | None:
    return _too_many(game, count_replies(game))


def _too_many(game: MarketArrays, replies: int) -> str | None:
    if replies * (len(game.share) + 10) > MOST_ARRAY_CELLS:
        return f"it keeps a row for each of {counted(replies, 'reply', 'replies')}"
    return None


def solve(game: MarketArrays, run: MarketRun, slack: Fraction) -> None:
    """Maximise the worst value over all mixes. Not in the paper; the value is Gan et al.'s."""
    share = float(slack / game.exact_total)
    media = contenders(game, share, run.tick)
    if reason := _too_many(game, game.follower.among(media).count(maximal=True)):
        raise Refusal(f"robust cannot solve this market: {reason}. Lower the slack or the budget.")
    # Floats cannot tell a smaller slack from a tie. A larger one errs on the safe side.
    run.goal_bound = math.inf
    _Tree(game, run, max(share, DOMINANCE), list_replies(game, media), share < DOMINANCE).search()


class _Waiting(NamedTuple):
    priority: float
    """Minus a proved bound on the node's value."""
    order: int
    node: RobustNode


class _Played(NamedTuple):
    """A strategy against every listed reply."""

    follower: Floats
    """g, for each reply."""
    worst: int
    """The place of the reply within the slack that leaves the leader least."""
    worst_value: float


class _Tree:
    def __init__(
        self, game: MarketArrays, run: MarketRun, slack: float, replies: Ints, is_widened: bool
    ) -> None:
        self._game, self._run, self._slack, self._is_widened = game, run, slack, is_widened
        self._pricer, self._program = Pricer(game, run.tick), LinearProgram(run.deadline)
        self._pool, self._payoffs = SetPool(game), PayoffCache(game)
        quick_bound = QuickBound(game, run, self._pricer.bounds)
        run.mix = {self._pricer.guess(game.share): 1.0}
        run.bound = float(quick_bound(game.share))
        # The strong equilibrium's bounds on a reply hold here too.
        self._unopened = ReplyBounds(
            game, run, quick_bound, replies, np.full(len(replies), run.bound)
        )
        self._waiting: list[_Waiting] = []
        self._order = itertools.count()
        self._last_root = RobustNode((), sets=(self._pool.add(next(iter(run.mix))),))
        self._reach = self._pool.reach[0]
        self._highest_root = self._unproved = -math.inf

    def search(self) -> None:
        run, unopened = self._run, self._unopened
        self._play(run.mix, self._reach)
        self._update_bounds()
        if run.recording:
            replay.robust_start(run, unopened.replies, self._open_bounds())
        while True:
            top = -self._waiting[0].priority if self._waiting else -math.inf
            ahead = unopened.values > max(top, run.value + GAP)
            if ahead.any():
                self._open_reply(unopened.most_tempting(self._reach, ahead))
            elif top > run.value + GAP:
                self._explore(heapq.heappop(self._waiting).node, top)
            else:
                break
            self._update_bounds()

    def _open_reply(self, index: int) -> None:
        """A root: the LP that the exact solver would give this reply."""
        unopened = self._unopened
        root = self._last_root._replace(best=self._reply(index))
        bound, solution = self._explore(root, float(unopened.values[index]))
        self._highest_root = max(self._highest_root, bound)
        unopened.values[index] = -math.inf
        if solution:
            unopened.share(solution.certificate)

    def _explore(self, node: RobustNode, bound: float) -> tuple[float, MasterSolution | None]:
        """Solve the node's LP, and branch if its strategy falls short of the LP's value."""
        run, before = self._run, self._run.value
        try:
            master = NodeProgram(self._payoffs, self._pool, self._program, node, self._slack)
            master.add_sets(list(node.sets))
            master.add_competing(list(node.competing))
            while True:
                solution, played, proved = self._grow(master)
                bound = min(bound, proved)
                if bound <= run.value + GAP or solution.shortfall <= 0:
                    break
                if not master.raise_penalty():
                    raise LinearProgramError("Its LP is too ill-conditioned for floating point.")
        except LinearProgramError as error:
            run.notes.append(f"The reply {run.label(node.best)} stays open. {error}")
            self._unproved = max(self._unproved, bound)
            return bound, None

        used = zip(master.sets, solution.weights, strict=True)
        sets = tuple(place for place, weight in used if weight > 0)
        node = node._replace(sets=sets, competing=tuple(solution.binding))
        if not node.deterred and not node.harmless:
            self._last_root = node
        threat = self._reply(played.worst) if played and bound > run.value + GAP else None
        if threat is not None:
            self._branch(node, threat, bound)
        elif bound > run.value + GAP:
            self._unproved = max(self._unproved, bound)
        if run.recording:
            case, replies = (node.best, node.deterred, node.harmless), self._unopened.replies
            replay.robust_case(run, case, bound, before, threat, replies, self._open_bounds())
        return bound, solution

    def _grow(self, master: NodeProgram) -> tuple[MasterSolution, _Played | None, float]:
        """Solve until no competing reply and no set is missing. Returns the bound as well."""
        run = self._run
        while True:
            run.tick()
            solution, played = master.solve(), None
            if solution.value > run.value + GAP / 2:
                mix, reach = strategy_of(master, solution)
                played = self._play(mix, reach)
                own = master.own.follower(reach)[0] + solution.shortfall + ROUNDING
                leading = np.argsort(-played.follower)[:AT_ONCE]
                ahead = leading[played.follower[leading] > own].tolist()
                if master.add_competing([self._reply(index) for index in ahead]):
                    continue
            target = max(solution.value, run.value) + GAP / 2
            bound = price(master, solution, self._pricer, target, prove=True)
            if bound is not None:
                return solution, played, bound

    def _play(self, mix: Mix, reach: Floats) -> _Played:
        """Offer an LP's strategy to the run, at its worst value."""
        payoffs = self._unopened.payoffs
        follower = payoffs.follower(reach)
        # An LP leaves a deterred reply exactly at the edge, give or take its rounding.
        within = np.flatnonzero(follower > follower.max() - self._slack + GAP / 2)
        leader = payoffs.leader_slope[within] @ reach
        played = _Played(follower, int(within[leader.argmin()]), float(leader.min()))
        if self._run.offer(mix, played.worst_value):
            self._reach = reach
        return played

    def _branch(self, node: RobustNode, threat: MediaSet, bound: float) -> None:
        if threat in (node.best, *node.deterred, *node.harmless):
            # Only rounding keeps the node from its value, and branching again would not end.
            self._unproved = max(self._unproved, bound)
            return
        deter = node._replace(deterred=(*node.deterred, threat))
        tolerate = node._replace(harmless=(*node.harmless, threat))
        for child in (deter, tolerate):
            heapq.heappush(self._waiting, _Waiting(-bound, next(self._order), child))

    def _reply(self, index: int) -> MediaSet:
        return tuple(self._unopened.replies[index].tolist())

    def _update_bounds(self) -> None:
        run, unopened = self._run, float(self._unopened.values.max())
        top = -self._waiting[0].priority if self._waiting else -math.inf
        run.bound = max(unopened, self._highest_root, run.value)
        run.goal_bound = max(unopened, top, self._unproved, run.value)
        if self._is_widened:
            run.goal_bound = run.bound
        run.done = float((~self._unopened.open).mean())

    def _open_bounds(self) -> Floats:
        """Return each reply's highest bound among the open cases, for the replay."""
        unopened = self._unopened
        replies = [self._reply(index) for index in range(len(unopened.values))]
        bounds = np.where(unopened.open, unopened.values, -math.inf)
        for waiting in self._waiting:
            place = replies.index(waiting.node.best)
            if -waiting.priority > self._run.value + GAP:
                bounds[place] = max(bounds[place], -waiting.priority)
        return bounds
