"""Each kind of game has a view: its words, its picture, its sums and its board."""

from collections.abc import Callable
from typing import Any

from sbag_core.model.game import Game
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.views.kinds.market import MarketView
from sbag_core.views.kinds.security import SecurityView
from sbag_core.views.kinds.table import TableView
from sbag_core.views.kinds.view import GameView

_VIEWS: dict[type[Game], Callable[[Any], GameView]] = {
    Instance: MarketView,
    TableGame: TableView,
    SecurityGame: SecurityView,
}


def view_of(game: Game) -> GameView:
    return _VIEWS[type(game)](game)
