"""Each kind of game has a referee: the one way to play a mix in it, and to run a solver on it."""

from collections.abc import Callable
from typing import Any

from sbag_core.model.game import Game
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.solvers.referees.market import MarketReferee
from sbag_core.solvers.referees.referee import Referee
from sbag_core.solvers.referees.typed import TypedReferee

_REFEREES: dict[type[Game], Callable[[Any], Referee]] = {
    Instance: MarketReferee,
    TableGame: TypedReferee,
    SecurityGame: TypedReferee,
}


def referee_of(game: Game) -> Referee:
    return _REFEREES[type(game)](game)
