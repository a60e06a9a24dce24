"""Run any solver under a time limit, and turn its strategy into a checked Solution."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, overload

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import decimal, read_number
from sbag_core.model.basics.progress import BLOCK_CELLS, Cancel, Progress, Stopped
from sbag_core.model.basics.tolerances import AGREEMENT, GAP, PROVED, ROUNDING
from sbag_core.model.basics.wording import big, quote
from sbag_core.model.game_solution import AnySolution, GameSolution
from sbag_core.model.games.kinds import AnyGame, OwnGame
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.instance import Instance, read_slack
from sbag_core.model.notation import read_reply, read_typed
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.entry import Solver, no_obstacle
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.follower.dominance import contenders
from sbag_core.solvers.follower.responder import FloatResponder, evaluate_mix
from sbag_core.solvers.follower.rounding import unrounded
from sbag_core.solvers.games.runner import evaluate_game, solve_game
from sbag_core.solvers.own import OwnSolver, name_of, own_solver
from sbag_core.solvers.rational.solutions import as_decimals, in_fractions, settled_exactly
from sbag_core.solvers.registry import SOLVERS, find_solver

_MOST_NOTES = 3
_OVERTIME = 0.6
"""Seconds past a time limit, or a cancel, in which to find the follower's best response."""


@overload
def solve(instance: Instance, solver: str | OwnSolver = ..., **options: Any) -> Solution: ...
@overload
def solve(instance: OwnGame, solver: str | OwnSolver = ..., **options: Any) -> GameSolution: ...
def solve(
    instance: AnyGame,
    solver: str | OwnSolver = "exact",
    *,
    time_limit: float | None = None,
    fractions: bool = False,
    record: bool = False,
    cancel: Cancel | None = None,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> AnySolution:
    """Find a strategy for the leader. `options` are the solver's own.

    `solver` is a name, or a function of your own that takes the market and returns a strategy.

    After `time_limit` seconds, when `cancel()` is true, or on Ctrl-C, the best strategy so far
    comes back with the status `stopped`. `record` fills `Solution.steps`. `fractions` asks
    for rational arithmetic; `Solution.exact` says whether that was possible. Every solver takes
    `slack`, as `evaluate` does, but only `robust` plans for it.

    >>> solve(load("example-4.4"), fractions=True).leader_value
    Fraction(18, 1)
    >>> round(solve(load("example-4.4"), "robust", slack=0.1).worst_value, 9)
    17.8
    >>> solve(load("example-4.2"), lambda market: market.media_names[:1]).strategy
    {('u1',): 1.0}
    """
    if not isinstance(instance, Instance):
        if not isinstance(solver, str):
            slack, own = options.pop("slack", 0), name_of(solver)
            strategy = solver(instance, **options)
            return replace(evaluate_game(instance, strategy, None, fractions, slack), solver=own)
        find_solver(solver).read_options(options)
        seconds, slack = allowed_seconds(time_limit), options.get("slack")
        return solve_game(instance, solver, seconds, fractions, cancel, progress, slack)

    started = time.perf_counter()
    if isinstance(solver, str):
        entry = find_solver(solver)
    else:
        slack = options.pop("slack", 0)
        entry, options = own_solver(solver, options), {"slack": slack}
    options = entry.read_options(options)
    # Any result can be judged at a slack, but only some solvers take it into account.
    slack = read_slack(instance, options.pop("slack", 0))
    if entry.takes_slack:
        options["slack"] = slack
    game = MarketArrays.of(instance)
    run = Run(game, started + allowed_seconds(time_limit), cancel, progress, record)
    run.method, stopped = entry.lines, False
    try:
        _check_that_it_fits(entry, run)
        entry.solve(game, run, **options)
    except (Stopped, KeyboardInterrupt):
        stopped = True

    played, in_doubt = _play_in_time(run, stopped, slack)
    solution, is_sharp = _with_claims(replace(played, solver=entry.name), run, stopped, in_doubt)
    can_verify = not stopped and not options.get("independent")
    if fractions and not can_verify:
        why = "Stopped solves and matroids are not verified in fractions."
        solution = as_decimals(solution, why)
    elif fractions:
        solution = in_fractions(instance, solution, run.is_over, entry.solve_exactly, slack)
    elif can_verify and entry.solve_exactly and not is_sharp:
        # Floats could not settle it. Fractions can, if the market is small enough.
        solution = settled_exactly(instance, solution, run.is_over, entry.solve_exactly, slack)

    replay.ending(run, solution)
    return replace(
        solution,
        seconds=time.perf_counter() - started,
        details=FrozenDict(run.details | entry.more_details(solution)),
        steps=tuple(run.steps),
    )


@overload
def evaluate(
    instance: Instance,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = ...,
    fractions: bool = ...,
    slack: float | Fraction | str = ...,
) -> Solution: ...
@overload
def evaluate(
    instance: OwnGame,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = ...,
    fractions: bool = ...,
    slack: float | Fraction | str = ...,
) -> GameSolution: ...
def evaluate(
    instance: AnyGame,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = None,
    fractions: bool = False,
    slack: float | Fraction | str = 0,
) -> AnySolution:
    """What comes of a strategy: `{("u1",): 0.5, ("u2",): 0.5}`, or `"u1: 1/2, u2: 1/2"`.

    The follower plays its best response, unless `response` forces another. With `fractions`,
    a float weight counts as the fraction that it was rounded from. `slack` is how far the
    follower may err, for `worst_value`: in customers, or as a share such as "0.1%".

    >>> even = evaluate(load("example-4.2"), "u1: 1/2, u2: 1/2", fractions=True, slack=0.01)
    >>> even.leader_value, even.margin, even.worst_value
    (Fraction(11, 10), Fraction(1, 250), Fraction(3, 5))
    """
    if not isinstance(instance, Instance):
        return evaluate_game(instance, strategy, response, fractions, slack)
    started = time.perf_counter()
    reply = None if response is None else read_reply(instance, response)
    allowed = read_slack(instance, slack)
    mix, note = read_typed(instance, strategy)
    if fractions:
        mix = unrounded(instance, strategy, allowed) or mix
    solution = evaluate_mix(instance, mix, reply, fractions, allowed)
    notes = (note, *solution.notes) if note else solution.notes
    return replace(solution, notes=notes, seconds=time.perf_counter() - started)


def _check_that_it_fits(solver: Solver, run: Run) -> None:
    game = run.game
    if game.p.size > BLOCK_CELLS and solver.obstacle is not no_obstacle:
        # Counting a solver's work needs these. On a huge market that must be able to stop.
        contenders(game, tick=run.tick)
    if reason := solver.obstacle(game):
        fitting = next(other.name for other in SOLVERS.values() if not other.obstacle(game))
        raise Refusal(f"{solver.name} cannot solve this market: {reason}. Use {fitting} instead.")


def _play_in_time(run: Run, stopped: bool, slack: Fraction) -> tuple[Solution, bool]:
    """What comes of the run's strategy, and whether a tolerance had to decide that."""
    cutoff = time.perf_counter() + _OVERTIME if stopped else math.inf

    def tick() -> None:
        nonlocal cutoff
        if cutoff == math.inf and run.is_over():
            cutoff = time.perf_counter() + _OVERTIME
        if time.perf_counter() > cutoff:
            raise Refusal(
                "Time ran out before even one strategy had a value: the follower has "
                f"{big(run.game.follower.count())} replies, and many are close. Allow more time, "
                "or lower the follower's budget."
            )

    responder = FloatResponder(run.game, run.mix, tick if stopped or run.can_end else None)
    try:
        solution = responder.play(slack=slack)
    except Refusal:
        if not run.answered or run.answered.mix is not run.mix:
            raise
        solution = responder.play(run.answered.reply, slack)
    return solution, responder.in_doubt


def allowed_seconds(time_limit: float | None) -> float:
    if time_limit is None or time_limit == math.inf:
        return math.inf
    seconds = read_number(time_limit)
    if seconds is None or not 0 <= seconds <= 1e12:
        raise SbagError(f"The time limit must be 0 or more seconds, not {quote(time_limit)}.")
    return float(seconds)


def _with_claims(
    played: Solution, run: Run, stopped: bool, in_doubt: bool
) -> tuple[Solution, bool]:
    """The result, and whether floats settled it: its value is sharply what the solver sought.

    `in_doubt` says that a tolerance had to decide the reply.
    """
    game, value = run.game, float(played.leader_value)
    # Nobody keeps more than the sum of what their media reach one by one.
    most = min(float(game.leader.best_sum(game.p @ game.share)), 1.0) * (1 + ROUNDING)

    def proved(bound: float) -> float:
        """In customers. Replies were closed within GAP of the run's value, not at it."""
        return min(max(bound, run.value) + GAP, most) * game.total

    def meets(figure: float, bound: float) -> bool:
        return not (stopped or in_doubt) and bound <= figure * (1 + AGREEMENT)

    solution, notes = replace(played, status="stopped" if stopped else "feasible"), []
    is_sharp = meets(value, proved(run.value))
    if stopped or math.isfinite(run.bound):
        bound = max(proved(run.bound), value)
        solution = replace(solution, upper_bound=bound)
        is_near = not stopped and bound <= value + PROVED * game.total
        is_sharp = is_near and meets(value, bound)
        if is_sharp:
            solution = replace(solution, status="optimal", upper_bound=value)
        elif is_near and not in_doubt:
            notes.append(
                f"The optimum is proved only to within {decimal(bound - value, 2)}. The leader's "
                "value is tiny beside the market, and that could not be settled in fractions."
            )

    if run.worst_value_bound is not None:
        worst = float(played.worst_value or 0)
        bound = max(proved(run.worst_value_bound), worst)
        is_sharp = meets(worst, bound)
        solution = replace(solution, worst_value_bound=worst if is_sharp else bound)
    if not is_sharp:
        notes += run.notes[:_MOST_NOTES]
    bounds = {game.names(reply): bound * game.total for reply, bound in run.reply_bounds.items()}
    solution = replace(solution, notes=(*played.notes, *notes), reply_bounds=FrozenDict(bounds))
    return solution, is_sharp
