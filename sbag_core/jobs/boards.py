"""The board's tasks. Like those in `tasks`, each takes a Watch first."""

from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.progress import Watch
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.responder import evaluate_mix
from sbag_core.views.board.opening import pure_start, with_a_handle
from sbag_core.views.board.tables import Board, market_board


def board(
    watch: Watch, market: Instance, fractions: bool, sets: list[MediaSet], also: MediaSet | None
) -> Board:
    return market_board(market, fractions, sets, also)


def handled(watch: Watch, market: Instance, mix: ExactMix) -> ExactMix:
    return with_a_handle(market, mix)


def best_pure(watch: Watch, market: Instance) -> Solution:
    return pure_start(market, watch.cancel)


def outcome(watch: Watch, market: Instance, mix: ExactMix, fractions: bool) -> Solution:
    return evaluate_mix(market, mix, None, fractions)
