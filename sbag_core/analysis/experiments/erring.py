"""Four strategies for the leader, against three kinds of follower who errs."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from sbag_core.analysis.fragility import (
    Estimate,
    WeakValue,
    against_watching,
    weak_value,
)
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Watch
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import evaluate, solve

FOLLOWERS = {
    "slack": "Settles for nearly its best",
    "noise": "Chooses with noise",
    "watching": "Has watched a few draws",
}
PLANNERS = {
    "slack": ("robust", "slack", "Robust value"),
    "noise": ("noisy", "temperature", "Planned for each temperature"),
}
"""The solver that plans for a follower, its option, and the title of its curve."""
_DRAWS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_POINTS = 12
_SECONDS_EACH = 10.0


class ErringPoint(NamedTuple):
    setting: float
    """The slack, the temperature or the number of draws."""
    estimate: Estimate
    reply: Names | None = None
    """The worst reply, where one reply gives the value."""


class Curve(NamedTuple):
    title: str
    solution: Solution | None
    """The strategy. None for a planner's curve, which takes another at every setting."""
    points: list[ErringPoint]


class Erring(NamedTuple):
    follower: str
    curves: list[Curve]
    weak: WeakValue | None
    notes: list[str]


def erring(watch: Watch, game: Game, follower: str, slack: str, own: str) -> Erring:
    """Return each strategy's curve. `robust` plans for `slack`, and `own` is typed, or empty."""
    result = Erring(follower, [], None, [])
    strategies = dict(_strategies(watch, game, slack, own, result.notes))
    least, _ = game.follower_range
    scale = max((float(s.follower_value - least) for s in strategies.values()), default=0)
    settings = _round_numbers((scale or 4) * (2.5 if follower == "noise" else 0.25))
    for title, solution in strategies.items():
        if watch.cancel():
            return result
        result.curves.append(Curve(title, solution, _points(solution, follower, settings)))
    if follower not in PLANNERS:
        return result

    solver, option, title = PLANNERS[follower]
    best = Curve(title, None, [])
    result.curves.insert(0, best)
    for done, setting in enumerate(settings):
        watch.step(done, len(settings) + 1)
        watch.show(result)
        found = _finished(watch, game, solver, **{option: setting})
        # The robust value is a claim. Any plan's noisy value is just what it earns.
        if found is None or (option == "slack" and not found.is_proved):
            result.notes.append(f"{title}: out of reach from a {option} of {setting:g} on.")
            break
        best.points.append(ErringPoint(setting, Estimate(float(found.goal_value or 0))))
    if option == "slack" and best.points and (optimum := _finished(watch, game, "exact")):
        try:
            return result._replace(weak=weak_value(optimum, watch.cancel))
        except Refusal as error:
            result.notes.append(str(error))
    return result


def _finished(watch: Watch, game: Game, solver: str, **options: Any) -> Solution | None:
    try:
        solution = solve(game, solver, time_limit=_SECONDS_EACH, cancel=watch.cancel, **options)
    except Refusal:
        return None
    return None if solution.status == "stopped" else solution


def _strategies(
    watch: Watch, game: Game, slack: str, own: str, notes: list[str]
) -> Iterator[tuple[str, Solution]]:
    for title, solver, planned in (
        ("Strong equilibrium", "exact", "0"),
        (f"Robust, for a slack of {slack.strip()}", "robust", slack),
        ("Best pure", "best-pure", "0"),
    ):
        if solution := _finished(watch, game, solver, slack=planned):
            yield title, solution
        else:
            notes.append(f"{title} is left out: its solver refused, or ran out of time.")
    if own.strip():
        try:
            yield "Yours", evaluate(game, own)
        except SbagError as error:
            notes.append(f"Your strategy is left out. {error}")


def _round_numbers(most: float) -> list[float]:
    """Return the last few of ..., 0.1, 0.2, 0.5, 1, 2, 5, ... that do not exceed `most`."""
    top = math.floor(math.log10(most))
    series = [float(f"{d}e{power}") for power in range(top - _POINTS, top + 1) for d in (1, 2, 5)]
    return [number for number in series if number <= most][-_POINTS:]


def _points(solution: Solution, follower: str, settings: list[float]) -> list[ErringPoint]:
    if follower == "watching":
        return list(map(ErringPoint, _DRAWS, against_watching(solution, _DRAWS)))
    points, referee = [], referee_of(solution.game)
    if follower == "noise":
        values = (float(referee.noisy_values([solution.mix], own)[0]) for own in settings)
        return list(map(ErringPoint, settings, map(Estimate, values)))
    for slack in (0.0, *settings):
        played = referee.play(solution.mix, slack=Fraction(str(slack)))
        if played.worst_value is not None:
            worst = Estimate(float(played.worst_value))
            points.append(ErringPoint(slack, worst, played.worst_response))
    return points
