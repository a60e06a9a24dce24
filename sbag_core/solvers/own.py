"""A user's plain function as a solver. Like ours, it only proposes: the runner plays the result."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any, TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.notation import read_typed
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike
from sbag_core.solvers.common.entry import Solver
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.registry import SOLVERS

OwnSolver: TypeAlias = Callable[..., Any]
"""Takes an Instance, and returns a strategy, one set of names or a Solution."""


def name_of(function: OwnSolver) -> str:
    """Never the name of one of ours, whose results it would pass for."""
    while isinstance(function, partial):
        function = function.func
    name: str = getattr(function, "__name__", type(function).__name__)
    return f"{name} (yours)" if name in SOLVERS else name


def _is_names(value: object) -> bool:
    return isinstance(value, Collection) and all(isinstance(name, str) for name in value)


def _as_strategy(returned: Any) -> StrategyLike:
    if isinstance(returned, Solution):
        return returned.strategy
    if isinstance(returned, str):
        return returned
    if hasattr(returned, "items"):
        if all(_is_names(names) for names, _ in returned.items()):
            return dict(returned.items())
    elif _is_names(returned):
        return {tuple(map(str, returned)): 1}
    raise SbagError(
        f"It is {quote(returned)}. Return the media by name, as in "
        '{("u1",): 0.5, ("u2", "u3"): 0.5}, or one set such as ["u1", "u2"].'
    )


def own_solver(function: OwnSolver, options: dict[str, Any]) -> Solver:
    """`options` go to the function, as keywords."""
    name = name_of(function)

    def solve(game: MarketArrays, run: Run) -> None:
        run.tick()
        returned = function(game.instance, **options)
        try:
            mix, note = read_typed(game.instance, _as_strategy(returned))
        except SbagError as error:
            raise SbagError(f"The solver {name} returned an invalid strategy. {error}") from None
        run.mix = {chosen: float(weight) for chosen, weight in mix.items()}
        if note:
            run.notes.append(note)

    return Solver(name, name, "Your own function.", solve)
