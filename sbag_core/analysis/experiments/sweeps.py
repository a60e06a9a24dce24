"""What if some numbers of the game were different? The same solves, over a grid of values."""

import itertools
import math
import time
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from fractions import Fraction
from functools import cache, partial
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from sbag_core.analysis.experiments.parameters import (
    Parameter,
    check_how_it_errs,
    in_order,
    with_numbers,
    with_values,
)
from sbag_core.analysis.experiments.running import read_lineup, run_each, solve_as
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import plain_weight
from sbag_core.model.basics.progress import Cancel, Watch
from sbag_core.model.basics.wording import big, quote
from sbag_core.model.game import HOW_IT_ERRS, Game
from sbag_core.model.strategy import choice_words
from sbag_core.solvers.own import OwnSolver
from sbag_core.solvers.runner import allowed_seconds

MOST_POINTS = 100_000
SECONDS_EACH = 10.0
"""In the app, where a gap is better than a long wait."""
_FIGURES = {"slack": "worst_value", "temperature": "noisy_value"}
_COARSEST = 8
_SHOW_EVERY = 0.25


class CellResult(NamedTuple):
    """What one solver makes of one game. Its status is 'refused' if it has no result."""

    status: str
    leader_value: float = math.nan
    worst_value: float = math.nan
    noisy_value: float = math.nan
    uses: str = ""
    """The leader's sets, rows or targets that have any weight."""
    reply: str = ""


def _answer(game: Game, solver: str | OwnSolver, **options: Any) -> CellResult:
    try:
        solution = solve_as(game, solver, **options)
    except Refusal:
        return CellResult("refused")
    used = sorted(choice_words(choice) for choice, weight in solution.typed.items() if weight)
    figures = solution.leader_value, solution.worst_value, solution.noisy_value
    value, worst, noisy = (math.nan if own is None else float(own) for own in figures)
    return CellResult(solution.status, value, worst, noisy, ", ".join(used), solution.reply_words())


def _answers(
    key: Hashable,
    game: Game,
    options: Mapping[str, Any],
    cancel: Cancel | None,
    solvers: Sequence[str | OwnSolver],
) -> tuple[Any, list[CellResult]]:
    return key, [_answer(game, solver, cancel=cancel, **options) for solver in solvers]


def sweep_rows(
    source: Game | Callable[..., Game],
    grid: Mapping[str, Any],
    solvers: Iterable[str | OwnSolver],
    executor: Executor | None,
    time_limit: float | None,
    cancel: Cancel,
    progress: Callable[[int, int], None] | None,
) -> tuple[list[str], list[list[object]]]:
    """Return the header and the rows of `sbag.sweep`. Every game is made before any is solved."""
    lineup, allowed = read_lineup(solvers), allowed_seconds(time_limit)
    axes = {name: _listed(name, values) for name, values in grid.items()}
    if (count := math.prod(map(len, axes.values()))) > MOST_POINTS:
        raise Refusal(f"{big(count)} games are more than the limit of {MOST_POINTS:,}.")
    points = [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]
    make = source if callable(source) else partial(with_numbers, source)
    jobs = [(place, *_job(make, point, allowed)) for place, point in enumerate(points)]

    found: dict[int, list[CellResult]] = {}
    results = run_each(_answers, jobs, tuple(lineup.values()), executor, cancel)
    with closing(results), suppress(KeyboardInterrupt):
        for place, answers in results:
            found[place] = answers
            if progress:
                progress(len(found), len(jobs))
            # `solve` takes Ctrl-C for itself, and only says that it was stopped.
            if time_limit is None and any(answer.status == "stopped" for answer in answers):
                break
    fields = ["leader_value", "status", *(_FIGURES[name] for name in axes if name in _FIGURES)]
    rows = [
        [*points[place].values(), name, *(getattr(answer, field) for field in fields)]
        for place in sorted(found)
        for name, answer in zip(lineup, found[place], strict=True)
    ]
    return [*axes, "solver", *fields], rows


def _listed(name: str, values: Any) -> list[Any]:
    if name in ("solver", "leader_value", "status"):
        raise SbagError(f"{name} is a column of the result. For several solvers, pass solvers.")
    is_list = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    listed = list(islice(values, MOST_POINTS + 1)) if is_list else [values]
    if not listed:
        raise SbagError(f"{name} has no values to try.")
    return listed


def _job(
    make: Callable[..., Game], point: dict[str, Any], seconds: float
) -> tuple[Game, dict[str, Any]]:
    """Return one point's game, and the options to solve it with."""
    numbers = {name: value for name, value in point.items() if name not in HOW_IT_ERRS}
    options = {"time_limit": seconds} | {
        name: point[name] for name in point.keys() - numbers.keys()
    }
    try:
        check_how_it_errs(point)
        game = make(**numbers)
        if not isinstance(game, Game):
            raise SbagError(f"The function gave {quote(game)}, not a market or a game.")
    except SbagError as error:
        where = ", ".join(f"{name} = {value}" for name, value in point.items())
        raise type(error)(f"At {where}: {error}") from None
    return game, options


# ---- The app's What if: one or two parameters, from coarse to fine.

Cell: TypeAlias = tuple[int, ...]
"""A place on each axis."""


class Axis(NamedTuple):
    parameter: Parameter
    values: Sequence[Fraction]


class Sweep(NamedTuple):
    axes: Sequence[Axis]
    solvers: Sequence[str]
    answers: dict[Cell, list[CellResult]]
    """One for each solver, in the cells that are finished."""

    def values_at(self, cell: Cell) -> dict[Parameter, Fraction]:
        return {
            axis.parameter: axis.values[place] for axis, place in zip(self.axes, cell, strict=True)
        }

    def options_at(self, cell: Cell) -> dict[str, str]:
        """Return the slack and the temperature, as far as an axis sets them."""
        values = self.values_at(cell).items()
        return {own.kind: plain_weight(value) for own, value in values if own.kind in HOW_IT_ERRS}

    def cells(self) -> list[Cell]:
        """Return every eighth cell first, then every fourth, and so on."""
        every = itertools.product(*(range(len(axis.values)) for axis in self.axes))
        return sorted(every, key=lambda cell: -math.gcd(_COARSEST, *cell))

    def stand_in(self, cell: Cell) -> Cell | None:
        """Return the cell if it is finished, or else the nearest coarser one that is."""
        for step in (1, 2, 4, _COARSEST):
            if (coarse := tuple(place - place % step for place in cell)) in self.answers:
                return coarse
        return None


def what_if(
    watch: Watch, game: Game, axes: Sequence[Axis], solvers: Sequence[str], usual: dict[str, str]
) -> Sweep:
    """Solve the game at every cell. The `usual` options hold unless an axis varies them."""
    parameters = [axis.parameter for axis in axes]
    if len(set(parameters)) < len(axes) or [p.kind for p in parameters] == ["prior", "prior"]:
        raise SbagError("Choose two different numbers, and at most one prior.")
    for parameter, values in axes:
        # What is possible is a range, so its two ends settle it.
        parameter.applied(game, values[0])
        parameter.applied(game, values[-1])
    found = Sweep(axes, solvers, {})
    cells, first = found.cells(), in_order(parameters)[0]
    # A whole row of cells shares its first change.
    with_first = cache(partial(first.applied, game))

    def job(cell: Cell) -> tuple[Cell, Game, dict[str, Any]]:
        options = {"time_limit": SECONDS_EACH, **usual, **found.options_at(cell)}
        values = found.values_at(cell)
        return cell, with_values(with_first(values.pop(first)), values), options

    coarse, shown_at = sum(math.gcd(_COARSEST, *cell) == _COARSEST for cell in cells), 0.0
    for cell, answers in run_each(_answers, map(job, cells), solvers, None, watch.cancel):
        if watch.cancel():
            break
        found.answers[cell] = answers
        if len(found.answers) == coarse or time.perf_counter() > shown_at + _SHOW_EVERY:
            shown_at = time.perf_counter()
            watch.step(len(found.answers), len(cells))
            watch.show(found)
    return found
