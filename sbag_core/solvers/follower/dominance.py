"""The media and the replies that the follower could want, whatever the leader does."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.progress import blocks
from sbag_core.model.basics.tolerances import DOMINANCE
from sbag_core.model.market.arrays import MarketArrays

_MOST_WORK = 2_000_000_000
_known: WeakKeyDictionary[MarketArrays, Ints] = WeakKeyDictionary()


def contenders(
    game: MarketArrays, slack: float = 0.0, tick: Callable[[], None] = lambda: None
) -> Ints:
    """The only media that a best response can hold, or a reply within `slack` of the best."""
    if slack:
        return _undominated(game, slack, tick)
    if game not in _known:
        _known[game] = _undominated(game, 0.0, tick)
    return _known[game]


def _undominated(game: MarketArrays, slack: float, tick: Callable[[], None]) -> Ints:
    """A medium is out if each of `rank` others that may take its place always adds more.

    A reply that holds the medium has room for only rank - 1 of those, so one is free to swap in.
    """
    follower = game.follower
    media = np.flatnonzero(follower.addable(()))
    if follower.rank in (0, len(media)):
        return media
    least, most = gain_range(game, tick)
    keep = np.ones(len(game.p), dtype=bool)
    for group in range(len(follower.caps)):
        stand_ins = np.sort(least[(follower.group == group) | (follower.group == 0)])
        if len(stand_ins) >= follower.rank:
            keep &= (follower.group != group) | (
                most + slack + DOMINANCE >= stand_ins[-follower.rank]
            )
    return media[keep[media]]


def gain_range(
    game: MarketArrays, tick: Callable[[], None] = lambda: None
) -> tuple[Floats, Floats]:
    """For each medium, the least and the most that it can add to a reply's g.

    Of a customer it adds between its two chances, by how far the leader reaches that customer.
    That shrinks by what the reply's other media take first.
    """
    media = len(game.p)
    least, unopposed, most_rise = np.zeros((3, media))
    # media x media: how much more the first earns the follower when the leader buys the second.
    rise_by_medium = np.zeros((media, media)) if game.p.size * media <= _MOST_WORK else None
    for columns in blocks(len(game.share), media, tick):
        share, p, recapture = game.share[columns], game.p[:, columns], game.p_recapture[:, columns]
        top_p, top_recapture = p.max(axis=0), recapture.max(axis=0)
        all_miss, all_safe = (1 - p).prod(axis=0), (1 - recapture).prod(axis=0)
        most_reach = share * (1 - np.maximum(all_miss, (1 - top_p) ** game.leader.rank))

        rise = np.maximum(recapture - p, 0)
        unopposed += p @ share
        most_rise += rise @ most_reach
        if rise_by_medium is not None:
            rise_by_medium += (rise * share) @ p.T

        # The least that the reply's other media leave of a free customer, and of a reached one.
        others = game.follower.rank - 1
        alone = ((p > 0) | (recapture > 0)).sum(axis=0) == 1
        miss = np.where(alone, 1, np.maximum(all_miss, (1 - top_p) ** others))
        safe = np.where(alone, 1, np.maximum(all_safe, (1 - top_recapture) ** others))
        least += p @ (share * miss) + np.minimum(recapture * safe - p * miss, 0) @ most_reach
    if rise_by_medium is not None:
        # The leader cannot reach every customer as well as it can reach each.
        most_rise = np.minimum(most_rise, game.leader.best_sum(rise_by_medium))
    return least, unopposed + most_rise


def count_replies(game: MarketArrays) -> int:
    return game.follower.among(contenders(game)).count(maximal=True)


def list_replies(
    game: MarketArrays, media: Ints | None = None, tick: Callable[[], None] = lambda: None
) -> Ints:
    """Maximal replies only: more media never lower g, and where they leave g they leave f."""
    media = contenders(game, tick=tick) if media is None else media
    rule = game.follower.among(media)
    return np.asarray(media[rule.of_size(rule.rank)])
