"""One LP for each reply: the best reply that can be induced wins. Every game shares this loop."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.numbers import Floats, Number
from sbag_core.model.basics.tolerances import IMPROVEMENT, LP_SCALE
from sbag_core.model.market.arrays import Mix
from sbag_core.model.strategy import Choice
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import AnyMix, MarketRun, Run
from sbag_core.solvers.follower.search import Follower
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError, Optimum


class Induced(NamedTuple):
    """What comes of one reply's LP. By default, it is proved that no mix induces the reply."""

    bound: Number = -math.inf
    """Proved: no mix that induces the reply leaves the leader more."""
    value: Number = -math.inf
    """What the LP's own mix is worth."""
    mix: Callable[[], AnyMix] | None = None


def best_reply(
    run: Run,
    replies: Sequence[Choice],
    bounds: NDArray[Any],
    induce: Callable[[int], Induced],
    value_of: Callable[[Any], Number],
    skip: bool = False,
) -> int | None:
    """Solve each reply's LP, and return the place of the best. Keeps `run` up to date.

    `bounds` are proved beforehand; with `skip` they save LPs. `value_of` plays a mix for real.
    """
    order = np.argsort(-bounds, kind="stable") if skip else np.arange(len(replies))
    ahead = [*np.maximum.accumulate(bounds[order][::-1])[::-1], -math.inf]
    values = np.full(len(replies), -math.inf)
    winner: int | None = None
    highest: Number = -math.inf
    proved: Number = -math.inf
    run.bound = ahead[0]
    for done, place in enumerate(order.tolist(), 1):
        if skip and bounds[place] <= highest:
            replay.skipped(run, replies[place], bounds[place], len(order) - done + 1)
            break
        run.tick()
        try:
            found = induce(place)
        except LinearProgramError as error:
            # The other replies may still hold the optimum, and this one keeps its bound.
            found = Induced(math.inf)
            run.notes.append(f"The reply {run.reply_label(replies[place])} stays open. {error}")
        is_better = found.value > highest + run.noise
        mix = found.mix() if found.mix and (is_better or run.recording) else None
        if mix and is_better:
            run.offer(mix, value_of(mix))
            winner, highest = place, found.value
        values[place], proved = found.value, max(proved, min(found.bound, bounds[place]))
        run.bound, run.done = max(proved, ahead[done]), done / len(replies)
        replay.reply_program(run, replies, values, place, mix)
    return winner


def from_highs(
    program: LinearProgram,
    best: Optimum | None,
    most: Callable[[float, Floats], float],
    mix_of: Callable[[Floats], Mix],
) -> Induced:
    """Return what a market's LP shows. Its bound rests on its multipliers, and not on HiGHS.

    `most(share, multipliers)` is the most that any mix gets of that share of its value, plus the
    LP's leads times their multipliers. No lead is negative while the reply is induced.
    """
    multipliers = np.maximum(best.prices if best else program.ray(), 0)
    bound = most(float(bool(best)), multipliers)
    if best is None:
        return Induced(-math.inf if bound < 0 else math.inf)
    return Induced(bound, best.value / LP_SCALE, lambda: mix_of(best.point))


def value_in(run: MarketRun) -> Callable[[Mix], float]:
    """Return a function that gives a mix's value against its best response."""
    follower = Follower(run.arrays, tick=run.tick)
    return lambda mix: float(follower.best(run.arrays.reach(mix)).leader)


def prefer(run: MarketRun, mix: Mix) -> None:
    """Switch to `mix`, which is steadier, if it is as good when evaluated afresh."""
    if value_in(run)(mix) >= run.value - IMPROVEMENT:
        run.mix = mix
