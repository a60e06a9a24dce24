"""The board's tasks. Like those in `tasks`, each takes a Watch first."""

from sbag_core.model.basics.progress import Watch
from sbag_core.model.game_solution import AnySolution
from sbag_core.model.games.kinds import AnyGame
from sbag_core.model.market.instance import Instance
from sbag_core.model.payoff_table import Choice
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.responder import evaluate_mix
from sbag_core.solvers.runner import evaluate
from sbag_core.teaching.room.game import RoomGame
from sbag_core.views.board.games import board_of, named_mix
from sbag_core.views.board.opening import pure_start, with_a_handle
from sbag_core.views.board.still import mixes_around
from sbag_core.views.board.tables import Board
from sbag_core.views.figures.mixes import Mixes


def board(
    watch: Watch, game: AnyGame, fractions: bool, sets: list[Choice], also: Choice | None
) -> Board:
    return board_of(game, fractions, sets, also)


def room_game(watch: Watch, game: AnyGame, fractions: bool) -> RoomGame:
    return RoomGame(game, fractions, watch.cancel)


def handled(watch: Watch, game: AnyGame, mix: ExactMix) -> ExactMix:
    return with_a_handle(game, mix)


def mixes(watch: Watch, game: AnyGame, solution: AnySolution, count: int) -> Mixes:
    return mixes_around(game, solution, count)


def best_pure(watch: Watch, game: AnyGame) -> AnySolution:
    return pure_start(game, watch.cancel)


def outcome(watch: Watch, game: AnyGame, mix: ExactMix, fractions: bool) -> AnySolution:
    if isinstance(game, Instance):
        return evaluate_mix(game, mix, None, fractions)
    return evaluate(game, named_mix(game, mix), fractions=fractions)
