"""The replies that can ever be best, listed for the solvers that need them all at once."""

from collections.abc import Callable

import numpy as np

from sbag_core.model.numbers import Ints
from sbag_core.model.payoffs import Game
from sbag_core.solvers.follower.dominance import contenders

MOST_CELLS = 20_000_000


def count_replies(game: Game) -> int:
    return game.follower.among(contenders(game)).count(maximal=True)


def list_replies(
    game: Game, media: Ints | None = None, tick: Callable[[], None] = lambda: None
) -> Ints:
    """Maximal replies only: more media never lower g, and where they leave g they leave f."""
    media = contenders(game, tick=tick) if media is None else media
    rule = game.follower.among(media)
    return np.asarray(media[rule.of_size(rule.rank)])
