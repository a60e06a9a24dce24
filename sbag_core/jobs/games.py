"""The tasks of a table game or a security game. Like those in `tasks`, each takes a Watch first."""

from typing import Any

from sbag_core.analysis.commitment import Benchmark
from sbag_core.analysis.games import KnownType, game_commitment, known_types, other_game_optima
from sbag_core.files.link import count_items
from sbag_core.model.basics.progress import Watch
from sbag_core.model.game_solution import GameSolution
from sbag_core.model.games.kinds import OwnGame
from sbag_core.model.games.listing import listed_game
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.runner import solve
from sbag_core.views.explain.firmness import not_unique

_QUICK_PAYOFFS = 600


def is_heavy(game: OwnGame) -> bool:
    """Whether a step that cannot be interrupted may take more than a moment."""
    return count_items(game) > _QUICK_PAYOFFS


def solved(watch: Watch, game: OwnGame, solver: str, options: dict[str, Any]) -> GameSolution:
    return solve(game, solver, cancel=watch.cancel, progress=watch.progress, **options)


def optima_besides(watch: Watch, solution: GameSolution) -> str:
    return not_unique(other_game_optima(solution.game, solution, watch.cancel))


def if_known(watch: Watch, solution: GameSolution) -> list[KnownType]:
    return known_types(solution, watch.cancel)


def worth(watch: Watch, optimum: GameSolution) -> list[Benchmark]:
    return game_commitment(optimum.game, optimum, watch.cancel)


def proved(watch: Watch, game: OwnGame) -> Proof:
    return Proof.of(listed_game(game), watch.cancel)
