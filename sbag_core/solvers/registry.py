"""The solvers that every page and command offers. A new solver is one more entry here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from sbag_core.errors import SbagError
from sbag_core.model.numbers import read_number
from sbag_core.model.payoffs import Game
from sbag_core.model.solution import Solution
from sbag_core.solvers import approx, best_pure, greedy, heuristic, multiple_lp
from sbag_core.solvers.disjoint import reduced_lp as disjoint_lp
from sbag_core.solvers.exact import dispatch as exact
from sbag_core.wording import quote, suggest


@dataclass(frozen=True)
class Option:
    """A solver's parameter: a number from `low` to `high`, or one of `choices`."""

    name: str
    default: int | float | str
    help: str
    low: float = 0
    high: float = 0
    choices: tuple[str, ...] = ()

    def read(self, value: object) -> int | float | str:
        if self.choices:
            if value not in self.choices:
                wanted = " or ".join(self.choices)
                raise SbagError(f"{self.name} must be {wanted}, not {quote(value)}.")
            return str(value)
        number, whole = read_number(value), isinstance(self.default, int)
        limits = read_number(self.low) or 0, read_number(self.high) or 0
        if number is None or not limits[0] <= number <= limits[1] or (whole and number % 1):
            raise SbagError(
                f"{self.name} must be a {'whole ' * whole}number from {self.low:g} to "
                f"{self.high:g}, not {quote(value)}."
            )
        return int(number) if whole else float(number)


@dataclass(frozen=True)
class Solver:
    name: str
    title: str
    promise: str
    solve: Callable[..., None]
    obstacle: Callable[[Game], str | None] = lambda game: None
    """Why the solver will not take a game, to follow 'cannot solve this market: '."""
    options: tuple[Option, ...] = ()
    takes_matroid: bool = False
    terms: Callable[[Solution], dict[str, float]] = lambda solution: {}
    """Details that can only be worked out from the evaluated strategy."""

    def read_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        known = [option.name for option in self.options] + ["independent"] * self.takes_matroid
        for name in given:
            if name not in known:
                raise SbagError(f"{self.name} has no option {quote(name)}.{suggest(name, known)}")
        read = {
            o.name: o.read(given[o.name]) if o.name in given else o.default for o in self.options
        }
        return {**given, **read}


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            "exact",
            "Exact",
            "The true equilibrium, with a proof. If stopped, the best so far and a bound.",
            exact.solve,
            exact.obstacle,
            takes_matroid=True,
        ),
        Solver(
            "multiple-lp",
            "Multiple LP",
            "The true equilibrium, by one LP per reply over every leader set. Small games only.",
            multiple_lp.solve,
            multiple_lp.obstacle,
        ),
        Solver(
            "disjoint-lp",
            "Disjoint LP",
            "The true equilibrium, when no customer sees two media.",
            disjoint_lp.solve,
            disjoint_lp.obstacle,
            takes_matroid=True,
        ),
        Solver(
            "best-pure",
            "Best pure",
            "The best that the leader can do without mixing.",
            best_pure.solve,
            best_pure.obstacle,
        ),
        Solver(
            "greedy",
            "Greedy",
            "Goes for reach and ignores the follower. No guarantee once there is one.",
            greedy.solve,
        ),
        Solver(
            "approx",
            "Approx",
            "Has a guarantee (Theorem 5.2), but one that is often below zero.",
            approx.solve,
            approx.obstacle,
            (
                Option("rounds", 100, "How many sets are mixed", 1, 100_000),
                Option("epsilon", 0.5, "How fast the replies' weights move", 0.001, 0.999),
                Option("step", 1.0, "Multiplier on each weight update", 0.001, 1000),
            ),
            terms=approx.terms,
        ),
        Solver(
            "heuristic",
            "Heuristic",
            "The paper's Algorithm 1. No guarantee, but usually close.",
            heuristic.solve,
            heuristic.obstacle,
            (
                Option("rounds", 10, "How many sets are mixed", 1, 100_000),
                Option(
                    "rule",
                    "running",
                    "Add a medium if it helps the set so far (running), or only if the mix "
                    "matches the last round's (printed)",
                    choices=("running", "printed"),
                ),
            ),
        ),
    )
}


def find_solver(name: str) -> Solver:
    if name not in SOLVERS:
        hint = suggest(str(name), SOLVERS) or f" Choose from {', '.join(SOLVERS)}."
        raise SbagError(f"There is no solver called {quote(name)}.{hint}")
    return SOLVERS[name]
