"""Run any solver on any game under one clock, and turn its strategy into a checked Solution."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import read_number
from sbag_core.model.basics.progress import Cancel, Progress, Stopped
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import HOW_IT_ERRS, Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.entry import Obstacle, Solver
from sbag_core.solvers.common.run import Clock
from sbag_core.solvers.own import OwnSolver, own_solver
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.registry import SOLVERS, find_solver


def solve(
    instance: Game,
    solver: str | OwnSolver = "exact",
    *,
    time_limit: float | None = None,
    fractions: bool = False,
    record: bool = False,
    cancel: Cancel | None = None,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Solution:
    """Find a strategy for the leader. `options` are the solver's own.

    `solver` is a name, or a function of your own that takes the game and returns a strategy.

    After `time_limit` seconds, when `cancel()` is true, or on Ctrl-C, the best strategy so far
    comes back with the status `stopped`. `record` fills `Solution.steps`. `fractions` asks
    for rational arithmetic; `Solution.exact` says whether that was possible. Every solver takes
    `slack` and `temperature`, as `evaluate` does, but only `robust` and `noisy` plan for them.

    >>> solve(load("example-4.4"), fractions=True).leader_value
    Fraction(18, 1)
    >>> round(solve(load("example-4.4"), "robust", slack=0.1).worst_value, 9)
    17.8
    >>> solve(load("example-4.2"), lambda market: market.media_names[:1]).strategy
    {('u1',): 1.0}
    """
    started = time.perf_counter()
    if isinstance(solver, str):
        entry = find_solver(solver)
    else:
        ours = {name: options.pop(name) for name in HOW_IT_ERRS if name in options}
        entry, options = own_solver(solver, options), ours
    options = entry.read_options(options)
    told = {option.name: _plain(options[option.name]) for option in entry.options}
    # Any result can be judged by these two, but only some solvers take them into account.
    slack = instance.read_slack(options.pop("slack", 0))
    temperature = _temperature(instance, options.pop("temperature", None))
    judged_by = {"slack": slack, "temperature": temperature}
    options |= {name: value for name, value in judged_by.items() if name in told}

    referee = referee_of(instance)
    run = referee.new_run(Clock(started + allowed_seconds(time_limit), cancel, progress, record))
    run.method = entry.lines
    try:
        referee.search(entry, run, options)
    except (Stopped, KeyboardInterrupt):
        run.was_stopped = True
    except Obstacle as error:
        fitting = next(own for own in solvers_of(instance).values() if not referee.obstacle(own))
        raise Refusal(f"{error} Use {fitting.name} instead.") from None
    solution = with_temperature(referee.conclude(entry, run, slack, fractions), temperature)
    replay.ending(run, solution)
    return replace(
        solution,
        solver=entry.name,
        options=FrozenDict(told),
        seconds=time.perf_counter() - started,
        details=FrozenDict(run.details | entry.more_details(solution)),
        steps=tuple(run.steps),
    )


def evaluate(
    instance: Game,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = None,
    fractions: bool = False,
    slack: float | Fraction | str = 0,
    temperature: float | Fraction | str | None = None,
) -> Solution:
    """What comes of a strategy: `{("u1",): 0.5, ("u2",): 0.5}`, or `"u1: 1/2, u2: 1/2"`.

    The follower plays its best response, unless `response` forces another. With `fractions`,
    a float weight counts as the fraction that it was rounded from. `slack` is how far the
    follower may err, for `worst_value`: in its own payoff, or as a share such as "0.1%".
    A `temperature`, written in the same way, adds the `noisy_value`.

    >>> even = evaluate(load("example-4.2"), "u1: 1/2, u2: 1/2", fractions=True, slack=0.01)
    >>> even.leader_value, even.margin, even.worst_value
    (Fraction(11, 10), Fraction(1, 250), Fraction(3, 5))
    """
    started, referee = time.perf_counter(), referee_of(instance)
    reply = None if response is None else instance.read_reply(response)
    allowed = instance.read_slack(slack)
    mix, note = referee.read(strategy, fractions, allowed)
    solution = referee.play(mix, reply, fractions, allowed).with_note(note)
    solution = with_temperature(solution, _temperature(instance, temperature))
    return replace(solution, seconds=time.perf_counter() - started)


def _temperature(game: Game, given: object) -> float | None:
    return None if given is None else game.read_temperature(given)


def with_temperature(solution: Solution, temperature: float | None) -> Solution:
    """Return the solution with its noisy value, or with a note if that is out of reach."""
    if temperature is None:
        return solution
    solution = replace(solution, temperature=temperature)
    try:
        (value,) = referee_of(solution.game).noisy_values([solution.mix], temperature)
    except Refusal as error:
        return solution.with_note(f"The noisy value is out of reach. {error}")
    return replace(solution, noisy_value=float(value))


def solvers_of(game: Game) -> dict[str, Solver]:
    """Return the solvers that have a method for this kind of game."""
    referee = referee_of(game)
    return {name: solver for name, solver in SOLVERS.items() if referee.takes(solver)}


def _plain(option: object) -> object:
    """Return an option as a result file can hold it."""
    return option if isinstance(option, str | int | float) else str(option)


def allowed_seconds(time_limit: float | None) -> float:
    if time_limit is None or time_limit == math.inf:
        return math.inf
    seconds = read_number(time_limit)
    if seconds is None or not 0 <= seconds <= 1e12:
        raise SbagError(f"The time limit must be 0 or more seconds, not {quote(time_limit)}.")
    return float(seconds)
