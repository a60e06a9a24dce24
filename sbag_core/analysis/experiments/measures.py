"""What a map of What if is coloured by."""

import math
from collections.abc import Sequence

from sbag_core.analysis.experiments.sweeps import CellResult

MEASURES = {
    "value": "The leader's value",
    "worst": "Its worst value, if the follower errs",
    "noisy": "Its mean value, if the follower is noisy",
    "gain": "What mixing gains",
    "shortfall": "How far the solver falls short",
    "regions": "Which choices and reply are used",
}
_NOISE = 1e-9


def solvers_for(measure: str, solver: str) -> list[str]:
    """Return the solvers that a measure needs. A click on a cell opens the first."""
    if measure == "gain":
        return ["exact", "best-pure"]
    return [solver, "exact"] if measure == "shortfall" else [solver]


def measured(measure: str, answers: Sequence[CellResult]) -> float:
    """Return one cell's number, or NaN: a gap is better than a value that is not proved."""
    if any(answer.status in ("stopped", "refused") for answer in answers):
        return math.nan
    if measure not in ("gain", "shortfall"):
        others = {"worst": answers[0].worst_value, "noisy": answers[0].noisy_value}
        return others.get(measure, answers[0].leader_value)
    optimum, other = answers if measure == "gain" else reversed(answers)
    if optimum.status != "optimal":
        return math.nan
    gap = optimum.leader_value - other.leader_value
    return 0.0 if gap <= _NOISE * abs(optimum.leader_value) else gap
