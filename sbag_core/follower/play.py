"""Playing a strategy: the follower answers it, and each customer's fate follows."""

from collections.abc import Callable

from sbag_core.follower.dominance import contenders
from sbag_core.follower.response import Follower
from sbag_core.model.constraint import MediaSet
from sbag_core.model.outcome import Chances
from sbag_core.model.payoffs import Game, Mix
from sbag_core.model.solution import Solution


def play(
    game: Game, mix: Mix, reply: MediaSet | None = None, tick: Callable[[], None] | None = None
) -> Solution:
    """The outcome of `mix` against the best response, or against a forced reply."""
    if reply is None:
        reach = game.reach(mix)
        # Media that gain nothing alone gain nothing in company, and only multiply the ties.
        media = contenders(game)
        media = media[game.appeal(reach)[media] > 0]
        reply = Follower(game, media, tick).best(reach).media
    return Chances(game.instance).outcome(mix, reply)
