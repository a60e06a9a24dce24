"""Four strategies for the leader, against three kinds of follower who errs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sbag_core.analysis.fragility import (
    Estimate,
    WeakValue,
    against_noisy,
    against_watching,
    weak_value,
)
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Watch
from sbag_core.model.market.arrays import MarketArrays, Mix
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import read_strategy
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names
from sbag_core.solvers.runner import evaluate, solve

FOLLOWERS = {
    "slack": "Settles for nearly its best",
    "noise": "Chooses with noise",
    "watching": "Has watched a few draws",
}
ROBUST_VALUE = "Robust value"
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
    """The strategy. None for the robust value, which takes another at every slack."""
    points: list[ErringPoint]


class Erring(NamedTuple):
    follower: str
    curves: list[Curve]
    weak: WeakValue | None
    notes: list[str]


def erring(watch: Watch, market: Instance, follower: str, slack: str, own: str) -> Erring:
    """`slack` is what the robust commitment plans for, and `own` a typed strategy or nothing."""
    result = Erring(follower, [], None, [])
    strategies = dict(_strategies(watch, market, slack, own, result.notes))
    scale = max((float(s.follower_value) for s in strategies.values()), default=0)
    settings = _round_numbers(scale / 4 or 1)
    game = MarketArrays.of(market)
    for title, solution in strategies.items():
        if watch.cancel():
            return result
        mix = {s: float(weight) for s, weight in read_strategy(market, solution.strategy).items()}
        points = _points(game, solution, mix, follower, settings)
        result.curves.append(Curve(title, solution, points))
    if follower != "slack":
        return result

    best = Curve(ROBUST_VALUE, None, [])
    result.curves.insert(0, best)
    for done, setting in enumerate(settings):
        watch.step(done, len(settings) + 1)
        watch.show(result)
        found = _finished(watch, market, "robust", slack=setting)
        if found is None or found.worst_value != found.worst_value_bound:
            result.notes.append(f"The robust value is out of reach from a slack of {setting:g} on.")
            break
        best.points.append(ErringPoint(setting, Estimate(float(found.worst_value or 0))))
    if best.points and (optimum := _finished(watch, market, "exact")):
        try:
            return result._replace(weak=weak_value(market, optimum, watch.cancel))
        except Refusal as error:
            result.notes.append(str(error))
    return result


def _finished(watch: Watch, market: Instance, solver: str, slack: object = 0) -> Solution | None:
    try:
        solution = solve(market, solver, time_limit=_SECONDS_EACH, cancel=watch.cancel, slack=slack)
    except Refusal:
        return None
    return None if solution.status == "stopped" else solution


def _strategies(
    watch: Watch, market: Instance, slack: str, own: str, notes: list[str]
) -> Iterator[tuple[str, Solution]]:
    for title, solver, planned in (
        ("Strong equilibrium", "exact", "0"),
        (f"Robust, for a slack of {slack.strip()}", "robust", slack),
        ("Best pure", "best-pure", "0"),
    ):
        if solution := _finished(watch, market, solver, planned):
            yield title, solution
        else:
            notes.append(f"{title} is left out: its solver refused, or ran out of time.")
    if own.strip():
        try:
            yield "Yours", evaluate(market, own)
        except SbagError as error:
            notes.append(f"Your strategy is left out. {error}")


def _round_numbers(most: float) -> list[float]:
    """The last few of ..., 0.1, 0.2, 0.5, 1, 2, 5, ... that do not exceed `most`."""
    top = math.floor(math.log10(most))
    series = [float(f"{d}e{power}") for power in range(top - _POINTS, top + 1) for d in (1, 2, 5)]
    return [number for number in series if number <= most][-_POINTS:]


def _points(
    game: MarketArrays, solution: Solution, mix: Mix, follower: str, settings: list[float]
) -> list[ErringPoint]:
    if follower == "noise":
        return list(map(ErringPoint, settings, map(Estimate, against_noisy(game, mix, settings))))
    if follower == "watching":
        return list(map(ErringPoint, _DRAWS, against_watching(game, mix, _DRAWS)))
    points = []
    for slack in (0.0, *settings):
        played = evaluate(game.instance, solution.strategy, slack=slack)
        if played.worst_value is not None:
            points.append(
                ErringPoint(slack, Estimate(float(played.worst_value)), played.worst_response)
            )
    return points
