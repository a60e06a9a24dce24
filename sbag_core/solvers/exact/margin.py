"""Optima are seldom unique. Take the one that keeps the follower farthest from switching."""

from sbag_core.model.tolerances import IMPROVEMENT, ROUNDING
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.exact.closing import AT_ONCE, ReplyCloser
from sbag_core.solvers.lp.mixes import as_mix, distinct, widest_lead


def maximise_margin(run: Run, closer: ReplyCloser) -> None:
    """Over the sets in the pool, widen the response's least lead while the value holds."""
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
        mix_reach = run.game.reach(mix)
    if closer.follower.best(mix_reach).leader >= run.value - IMPROVEMENT:
        run.mix = mix
