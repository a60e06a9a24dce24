"""Every solver on one market."""

from typing import NamedTuple

from sbag_core.model.errors import SbagError
from sbag_core.model.instance import USUAL_SLACK, Instance
from sbag_core.model.progress import Watch
from sbag_core.model.solution import Solution
from sbag_core.solvers.registry import SOLVERS
from sbag_core.solvers.runner import solve
from sbag_core.views.explain.sentences import standing

SECONDS_EACH = 20.0


class Entry(NamedTuple):
    solver: str
    solution: Solution | None
    share: float | None
    """Of the optimum, if that is known and above 0."""
    remark: str


def compare(watch: Watch, instance: Instance, fractions: bool = False) -> list[Entry]:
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

    def entry(name: str, result: Solution | str) -> Entry:
        if isinstance(result, str):
            return Entry(name, None, None, result)
        has_claim = result.upper_bound is not None
        share = float(result.leader_value) / optimum if optimum else None
        return Entry(name, result, share, f"{standing(result)}." if has_claim else "")

    return [entry(name, results[name]) for name in SOLVERS]
