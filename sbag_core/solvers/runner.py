"""Run any solver under a time limit, and turn its strategy into a checked Solution."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sbag_core.errors import Refusal, SbagError
from sbag_core.follower.play import play
from sbag_core.model.frozen import FrozenDict
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import decimal, read_number
from sbag_core.model.payoffs import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label
from sbag_core.model.tolerances import PROVED
from sbag_core.progress import Progress, Stopped
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.registry import SOLVERS, find_solver
from sbag_core.wording import big, quote

_OVERTIME = 0.6
"""Seconds past a time limit in which to find the follower's best response."""


def run_solver(
    instance: Instance,
    name: str = "exact",
    *,
    time_limit: float | None = None,
    cancel: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
    record: bool = False,
    **options: Any,
) -> Solution:
    started = time.perf_counter()
    solver = find_solver(name)
    options = solver.read_options(options)
    game = Game.of(instance)
    if reason := solver.obstacle(game):
        fitting = [other.name for other in SOLVERS.values() if not other.obstacle(game)]
        raise Refusal(f"{name} cannot solve this market: {reason}. Use {fitting[0]} instead.")
    run = Run(game, started + allowed_seconds(time_limit), cancel, progress, record)
    stopped = False
    try:
        solver.solve(game, run, **options)
    except (Stopped, KeyboardInterrupt):
        stopped = True
    solution = _play_in_time(run, stopped)

    value, bound = float(solution.leader_value), None
    if stopped:
        # Nobody keeps more than the sum of what their media reach one by one.
        run.bound = min(run.bound, float(game.leader.best_sum(game.p @ game.share)), 1.0)
    if math.isfinite(run.bound):
        bound = max(run.bound * game.total, value)
    optimal = not stopped and bound is not None and bound <= value + PROVED * game.total
    if record:
        run.record(
            f"{'Stopped' if stopped else 'Done'}. The follower answers this strategy with "
            f"{label(solution.response)}, which leaves the leader {decimal(value)}."
        )
    return replace(
        solution,
        solver=name,
        status="stopped" if stopped else "optimal" if optimal else "feasible",
        upper_bound=value if optimal else bound,
        seconds=time.perf_counter() - started,
        details=FrozenDict(run.details | solver.more_details(solution)),
        notes=() if optimal else tuple(run.notes[:3]),
        steps=tuple(run.steps),
    )


def _play_in_time(run: Run, stopped: bool) -> Solution:
    if stopped and run.answered and run.answered[0] is run.mix:
        return play(run.game, *run.answered)
    cutoff = max(run.deadline, time.perf_counter()) + _OVERTIME

    def tick() -> None:
        if time.perf_counter() > cutoff:
            raise Refusal(
                "Time ran out before even one strategy had a value: the follower has "
                f"{big(run.game.follower.count())} replies, and many are close. Allow more time, "
                "or lower the follower's budget."
            )

    return play(run.game, run.mix, tick=tick if cutoff < math.inf else None)


def allowed_seconds(time_limit: float | None) -> float:
    if time_limit is None or time_limit == math.inf:
        return math.inf
    seconds = read_number(time_limit)
    if seconds is None or not 0 <= seconds <= 1e12:
        raise SbagError(f"The time limit must be 0 or more seconds, not {quote(time_limit)}.")
    return float(seconds)
