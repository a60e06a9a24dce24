"""What if one thing about the market were different?"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.files.editing.provenance import as_edited
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import USUAL_SLACK, Instance
from sbag_core.model.numbers import Column, Flags
from sbag_core.model.progress import Watch
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names
from sbag_core.model.wording import brief
from sbag_core.solvers.runner import solve

SWEEP_PARAMETERS = {
    "leader_budget": "Leader's budget",
    "follower_budget": "Follower's budget",
    "p": "One edge's p",
    "p_recapture": "One edge's p_recapture",
    "medium_p": "One medium's p (× the given value)",
    "medium_recapture": "One medium's p_recapture (× the given value)",
    "recapture": "Strength of recapture (× the given value)",
}
_SCALED = {"medium_p": "p", "medium_recapture": "p_recapture", "recapture": "p_recapture"}
"""The parameters that multiply probabilities, and which ones."""
SECONDS_EACH = 10.0


class SweepParameter(NamedTuple):
    name: str
    edge: int = 0
    medium: int = 0

    def title(self, instance: Instance) -> str:
        """It names the medium or the edge, so that a saved chart can be read alone."""
        if self.name.startswith("medium"):
            medium = brief(instance.media_names[self.medium], 30)
            return f"{_SCALED[self.name]} of {medium} (× the given value)"
        if self.name in ("p", "p_recapture"):
            medium = brief(instance.media_names[instance.table.medium[self.edge]], 30)
            customer = brief(instance.customer_names[instance.table.customer[self.edge]], 30)
            return f"{self.name} from {medium} to {customer}"
        return SWEEP_PARAMETERS[self.name]

    def settings(self, instance: Instance) -> list[float]:
        if self.name.endswith("budget"):
            most = max(getattr(instance, self.name), 8 if self.name == "leader_budget" else 4)
            budgets = np.linspace(0, min(most, len(instance.media)), 21).round()
            return [float(budget) for budget in np.unique(budgets)]
        return [step / (10 if self.name in _SCALED else 20) for step in range(21)]

    def turn(self, instance: Instance, setting: float) -> Instance:
        """The market at that setting. A probability that is multiplied stops at 1."""
        table = instance.table
        if self.name.endswith("budget"):
            return instance.with_budgets(**{self.name.removesuffix("_budget"): int(setting)})
        if self.name in _SCALED:
            key = _SCALED[self.name]
            rows = (table.medium == self.medium) | (self.name == "recapture")
            column = _scaled(getattr(table, key), setting, rows)
        else:
            key, new = self.name, np.where(np.arange(len(table)) == self.edge, setting, np.nan)
            column = Column(new).filled(getattr(table, key))
        changes: dict[str, Any] = {key: column}
        return as_edited(instance, replace(instance, table=replace(table, **changes)))


def _scaled(old: Column, factor: float, rows: Flags) -> Column:
    floats = np.where(rows, np.minimum(old.floats * factor, 1).round(14), old.floats).tolist()
    odd = {
        row: min(value * Fraction(repr(factor)), Fraction(1)) if rows[row] else value
        for row, value in old.odd.items()
    }
    return Column.of(odd.get(row, value) for row, value in enumerate(floats))


class Point(NamedTuple):
    setting: float
    solver: str
    value: float
    response: Names
    switched: bool
    """Whether the follower's reply differs from that at the setting before."""
    worst_value: float | None = None
    """At the usual slack, which is the one that `robust` plans for."""


class Cell(NamedTuple):
    leader_budget: int
    follower_budget: int
    mixed: float
    pure: float

    @property
    def gain(self) -> float:
        return 0.0 if self.mixed - self.pure <= 1e-9 * self.mixed else self.mixed - self.pure


def _finished(watch: Watch, market: Instance, solver: str) -> Solution | None:
    """None if the solver refuses or runs out of time: a gap is better than a wrong point."""
    try:
        solution = solve(
            market, solver, time_limit=SECONDS_EACH, cancel=watch.cancel, slack=USUAL_SLACK
        )
    except SbagError:
        return None
    return None if solution.status == "stopped" else solution


def sweep(
    watch: Watch, instance: Instance, parameter: SweepParameter, solvers: Sequence[str]
) -> list[Point]:
    points: list[Point] = []
    replies: dict[str, Names] = {}
    settings = parameter.settings(instance)
    for done, setting in enumerate(settings):
        watch.step(done, len(settings))
        market = parameter.turn(instance, setting)
        for solver in solvers:
            if watch.cancel():
                return points
            if solution := _finished(watch, market, solver):
                switched = replies.get(solver, solution.response) != solution.response
                replies[solver] = solution.response
                value, worst = float(solution.leader_value), solution.worst_value
                worst = None if worst is None else float(worst)
                points.append(Point(setting, solver, value, solution.response, switched, worst))
        watch.show(points)
    return points


def mixing_gains(watch: Watch, instance: Instance) -> list[Cell]:
    """The optimum and the best pure value, for each pair of budgets."""
    count = len(instance.media)
    budgets = [(kl, kf) for kf in range(min(count, 3) + 1) for kl in range(1, min(count, 4) + 1)]
    cells: list[Cell] = []
    for done, pair in enumerate(budgets):
        watch.step(done, len(budgets))
        if watch.cancel():
            break
        mixed, pure = (
            _finished(watch, instance.with_budgets(*pair), s) for s in ("exact", "best-pure")
        )
        if mixed and pure and mixed.status == "optimal":
            cells.append(Cell(*pair, float(mixed.leader_value), float(pure.leader_value)))
            watch.show(cells)
    return cells
