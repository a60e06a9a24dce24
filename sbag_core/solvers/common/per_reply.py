"""The outer loop of both LP methods: the best inducible reply wins."""

from collections.abc import Callable, Sequence

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import IMPROVEMENT
from sbag_core.model.market.arrays import Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.follower.search import Follower


def best_reply(
    run: Run,
    replies: Sequence[MediaSet],
    bounds: Floats,
    induce: Callable[[int], tuple[float, Callable[[], Mix]] | None],
    skip: bool = False,
) -> int | None:
    """Solve each reply's LP, and return the index of the best. Keeps `run` up to date.

    `induce` gives a reply's LP value and a way to build its strategy, or None if the reply
    cannot be induced. `bounds` are proved beforehand; with `skip` they save LPs.
    """
    follower = Follower(run.game, tick=run.tick)
    order = np.argsort(-bounds, kind="stable") if skip else np.arange(len(replies))
    ahead = np.append(np.maximum.accumulate(bounds[order][::-1])[::-1], -np.inf)
    values = np.full(len(replies), -np.inf)
    winner, highest = None, -np.inf
    run.bound = float(ahead[0])
    for place, index in enumerate(order.tolist()):
        if skip and bounds[index] <= highest:
            break
        run.tick()
        result, mix = induce(index), None
        if result:
            values[index] = run.reply_bounds[replies[index]] = result[0]
            if result[0] > highest + IMPROVEMENT or run.recording:
                mix = result[1]()
            if mix and result[0] > highest + IMPROVEMENT:
                run.offer(mix, float(follower.best(run.game.reach(mix)).leader))
                winner, highest = index, result[0]
        run.bound, run.done = max(highest, float(ahead[place + 1])), (place + 1) / len(replies)
        replay.reply_program(run, replies, values, index, mix)
    return winner


def prefer(run: Run, mix: Mix) -> bool:
    """Switch to `mix`, which is steadier, if it is as good when evaluated afresh."""
    value = Follower(run.game, tick=run.tick).best(run.game.reach(mix)).leader
    good = value >= run.value - IMPROVEMENT
    if good:
        run.mix = mix
    return good
