"""Closing one reply: grow its LP until the reply is proved unable to beat the best value."""

from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import GAP, ROUNDING, TIE
from sbag_core.model.market.arrays import MarketArrays, Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.common.run import Answered, MarketRun
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.exact.master import MasterProgram, MasterSolution
from sbag_core.solvers.exact.pool import PayoffCache, SetPool
from sbag_core.solvers.exact.pricing import Pricer
from sbag_core.solvers.follower.best_response import Reply
from sbag_core.solvers.follower.dominance import contenders
from sbag_core.solvers.follower.search import Follower
from sbag_core.solvers.lp.mixes import as_mix
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError

AT_ONCE = 6
"""How many sets or competing replies join an LP in one step."""


class Closed(NamedTuple):
    bound: float
    """Proved: no strategy that induces the reply leaves the leader more."""
    certificate: DualCertificate | None
    """The multipliers that closed the reply. None if it stays open."""


def price(
    master: MasterProgram, solution: MasterSolution, pricer: Pricer, target: float, prove: bool
) -> float | None:
    """Add sets that lift the right side of (4) above `target`, and return None if there are any.

    Otherwise return the bound (5) that this shows. It is a proof only with `prove`.
    """
    pool, certificate = master.pool, solution.certificate
    weights, offset = certificate.weights(master.own)[0], certificate.offsets(master.own)[0]
    known = pool.reach @ weights
    # The LP's own sets can exceed the target only by its rounding.
    floor = max(target - offset, known[master.sets].max() + ROUNDING)
    # For speed: sets in the pool cost nothing to find.
    best = np.argsort(-known)[:AT_ONCE]
    if master.add_sets(best[known[best] > floor].tolist()):
        return None
    found = pricer.above(weights, floor, pool.sets[best[0]], prove)
    if not found:
        return float(floor + offset + certificate.rounding)
    if not master.add_sets([pool.add(chosen) for chosen in found]):
        raise LinearProgramError("Its LP is too ill-conditioned for floating point.")
    return None


def strategy_of(master: MasterProgram, solution: MasterSolution) -> tuple[Mix, Floats]:
    """The LP's strategy, and its reach for each column."""
    pool = master.pool
    mix = as_mix([pool.sets[place] for place in master.sets], solution.weights)
    places = [pool.add(chosen) for chosen in mix]
    return mix, np.array(list(mix.values())) @ pool.reach[places]


class ReplyCloser:
    """Every LP's strategy is played for real. With `keeps_best`, the run keeps the best."""

    def __init__(
        self, game: MarketArrays, run: MarketRun, pricer: Pricer, keeps_best: bool = True
    ) -> None:
        self._run, self._pricer, self._keeps_best = run, pricer, keeps_best
        self.follower = Follower(game, contenders(game, tick=run.tick), run.tick)
        self.pool, self.payoffs = SetPool(game), PayoffCache(game)
        self.program = LinearProgram(run.deadline)
        self.response: MediaSet = ()
        """The best response to the best strategy so far."""
        self.reach = game.reach({})
        """That strategy's reach, for each column."""
        # For speed, each LP starts with the sets and competing replies that the last one used.
        self._last_sets: list[int] = []
        self._last_competing: list[MediaSet] = []

    def start_from(self, chosen: MediaSet) -> None:
        self._last_sets = [self.pool.add(chosen)]
        best = self.follower.best(self.pool.reach[0])
        self._offer(self._run.mix, self.pool.reach[0], best)
        self.response = self.response or best.media
        self._last_competing = [self.response]

    def close(self, reply: MediaSet, bound: float) -> Closed:
        """Bound the reply by the best value, if it can be. `bound` is what is proved already."""
        try:
            master = self._new_master(reply)
            while True:
                solution, proved = self._grow(master, prove=True)
                bound = min(bound, proved)
                if bound <= self._run.value + GAP:
                    used = zip(master.sets, solution.weights, strict=True)
                    self._last_sets = [place for place, weight in used if weight > 0]
                    self._last_competing = solution.binding
                    return Closed(bound, solution.certificate)
                # The LP bought value by breaking its constraints. Make that dearer.
                if solution.shortfall <= 0 or not master.raise_penalty():
                    break
        except LinearProgramError as error:
            self._run.notes.append(f"The reply {self._run.label(reply)} stays open. {error}")
        return Closed(bound, None)

    def scout(self, reply: MediaSet) -> DualCertificate | None:
        """Look for a good strategy by local search alone. The multipliers are valid even so."""
        try:
            solution, _ = self._grow(self._new_master(reply), prove=False)
        except LinearProgramError:
            return None
        return solution.certificate

    def _new_master(self, reply: MediaSet) -> MasterProgram:
        master = MasterProgram(self.payoffs, self.pool, self.program, reply)
        favourite = int((self.pool.reach @ master.own.leader_slope[0]).argmax())
        master.add_sets([*self._last_sets, favourite])
        master.add_competing([*self._last_competing, self.response])
        return master

    def _grow(self, master: MasterProgram, prove: bool) -> tuple[MasterSolution, float]:
        """Solve until no competing reply and no set is missing. Returns the bound as well."""
        while True:
            self._run.tick()
            solution = master.solve()
            if self._add_competing_replies(master, solution):
                continue
            target = max(solution.value, self._run.value) + GAP / 2
            bound = price(master, solution, self._pricer, target, prove)
            if bound is not None:
                return solution, bound

    def _add_competing_replies(self, master: MasterProgram, solution: MasterSolution) -> bool:
        """Play the LP's strategy for real. True if that shows replies that the LP lacks."""
        if solution.value <= self._run.value + GAP / 2:
            return False
        mix, reach = strategy_of(master, solution)
        leading = self.follower.leading(reach, AT_ONCE)
        favourite, most = leading[0]
        own = master.own.follower_constant[0] + master.own.follower_slope[0] @ reach
        if self._keeps_best and (
            own >= most - TIE or self.follower.payoffs(reach, favourite).leader > self._run.value
        ):
            self._offer(mix, reach, self.follower.best_of(reach, leading))
        ahead = [y for y, payoff in leading if payoff > own + solution.shortfall + ROUNDING]
        return master.add_competing(ahead)

    def _offer(self, mix: Mix, reach: Floats, best: Reply) -> None:
        if self._keeps_best and self._run.offer(mix, float(best.leader)):
            self.response, self.reach = best.media, reach
            self._run.answered = Answered(mix, best.media)
