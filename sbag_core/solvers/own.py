"""A user's plain function as a solver. Like ours, it only proposes: the runner plays the result."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any, TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, StrategyLike
from sbag_core.solvers.common.entry import Solver
from sbag_core.solvers.common.run import MarketRun, Run
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.registry import SOLVERS

OwnSolver: TypeAlias = Callable[..., Any]
"""Takes a game, and returns a strategy, one set of names or a Solution."""


def name_of(function: OwnSolver) -> str:
    """Return the function's name, marked if its results could pass for those of one of ours."""
    while isinstance(function, partial):
        function = function.func
    name: str = getattr(function, "__name__", type(function).__name__)
    return f"{name} (yours)" if name in SOLVERS else name


def _is_names(value: object) -> bool:
    return isinstance(value, Collection) and all(isinstance(name, str) for name in value)


def _as_strategy(returned: Any) -> StrategyLike:
    if isinstance(returned, Solution):
        return returned.typed
    if isinstance(returned, str):
        return returned
    if hasattr(returned, "items"):
        if all(_is_names(names) for names, _ in returned.items()):
            return dict(returned.items())
    elif _is_names(returned):
        return {tuple(map(str, returned)): 1}
    raise SbagError(
        f"It is {quote(returned)}. Return the choices by name, as in "
        '{("u1",): 0.5, ("u2", "u3"): 0.5}, or one set such as ["u1", "u2"].'
    )


def own_solver(function: OwnSolver, options: dict[str, Any]) -> Solver:
    """Return a registry entry for the function. `options` go to it, as keywords."""
    name = name_of(function)

    def propose(run: Run) -> ExactMix:
        run.tick()
        returned = function(run.game, **options)
        try:
            mix, note = referee_of(run.game).read(_as_strategy(returned), exact=False)
        except SbagError as error:
            raise SbagError(f"The solver {name} returned an invalid strategy. {error}") from None
        run.notes += filter(None, [note])
        return mix

    def on_markets(arrays: MarketArrays, run: MarketRun) -> None:
        run.mix = {chosen: float(weight) for chosen, weight in propose(run).items()}

    def on_games(game: Game, run: Run) -> None:
        run.mix = propose(run)

    return Solver(name, name, "Your own function.", on_markets, on_games=on_games, is_search=False)
