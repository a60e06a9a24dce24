"""Every solver on one market."""

from typing import NamedTuple

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.progress import Watch
from sbag_core.model.market.instance import USUAL_SLACK, Instance
from sbag_core.model.solution import Solution
from sbag_core.solvers.registry import SOLVERS
from sbag_core.solvers.runner import solve

SECONDS_EACH = 20.0


class Compared(NamedTuple):
    solver: str
    solution: Solution | None
    share: float | None
    """Of the optimum, if that is known and above 0."""
    refusal: str = ""
    """Why there is no solution."""


def compare(watch: Watch, instance: Instance, fractions: bool = False) -> list[Compared]:
    results: dict[str, Solution | str] = {}
    for name in sorted(SOLVERS, key=lambda name: SOLVERS[name].is_slow):
        watch.step(len(results), len(SOLVERS))
        try:
            results[name] = (
                "Not run: the comparison was stopped."
                if watch.cancel()
                else solve(
                    instance,
                    name,
                    time_limit=SECONDS_EACH,
                    cancel=watch.cancel,
                    fractions=fractions,
                    slack=USUAL_SLACK,
                )
            )
        except SbagError as error:
            results[name] = str(error)
    proved = (r for r in results.values() if isinstance(r, Solution) and r.status == "optimal")
    optimum = next((float(solution.leader_value) for solution in proved), 0.0)

    def entry(name: str, result: Solution | str) -> Compared:
        if isinstance(result, str):
            return Compared(name, None, None, result)
        share = float(result.leader_value) / optimum if optimum else None
        return Compared(name, result, share)

    return [entry(name, results[name]) for name in SOLVERS]
