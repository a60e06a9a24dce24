"""Every solver that takes a game, side by side."""

from typing import Any, NamedTuple

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.progress import Watch
from sbag_core.model.game import USUAL_SLACK, Game
from sbag_core.model.solution import Solution
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import solve, solvers_of

SECONDS_EACH = 20.0


class Compared(NamedTuple):
    solver: str
    solution: Solution | None
    optimum: Number | None = None
    """If it is proved."""
    is_optimal: bool = False
    refusal: str = ""
    """Why there is no solution."""


def compare(watch: Watch, game: Game, fractions: bool = False) -> list[Compared]:
    solvers, found, refusals = solvers_of(game), dict[str, Solution](), dict[str, str]()
    options: dict[str, Any] = {"time_limit": SECONDS_EACH, "slack": USUAL_SLACK}
    for done, name in enumerate(sorted(solvers, key=lambda name: solvers[name].is_slow)):
        watch.step(done, len(solvers))
        try:
            if watch.cancel():
                raise Refusal("Not run: the comparison was stopped.")
            found[name] = solve(game, name, cancel=watch.cancel, fractions=fractions, **options)
        except SbagError as error:
            refusals[name] = str(error)
    best = next((solution for solution in found.values() if solution.status == "optimal"), None)

    def entry(name: str) -> Compared:
        if best is None or name in refusals:
            return Compared(name, found.get(name), refusal=refusals.get(name, ""))
        is_optimal = not referee_of(game).is_better(best, found[name])
        return Compared(name, found[name], best.leader_value, is_optimal)

    return list(map(entry, solvers))
