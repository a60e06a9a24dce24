"""Media that the follower never wants, whatever the leader does."""

from weakref import WeakKeyDictionary

import numpy as np

from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.payoffs import Game
from sbag_core.model.tolerances import DOMINANCE

_MOST_WORK = 2_000_000_000
_known: WeakKeyDictionary[Game, Ints] = WeakKeyDictionary()


def contenders(game: Game, slack: float = 0.0) -> Ints:
    """The only media that a best response can hold, or a reply within `slack` of the best."""
    if slack:
        return _undominated(game, slack)
    if game not in _known:
        _known[game] = _undominated(game, 0.0)
    return _known[game]


def _undominated(game: Game, slack: float) -> Ints:
    """A medium is out if each of `rank` others that may take its place always adds more.

    A reply that holds the medium has room for only rank - 1 of those, so one is free to swap in.
    """
    follower = game.follower
    media = np.flatnonzero(follower.addable(()))
    if follower.rank in (0, len(media)):
        return media
    least, most = gain_range(game)
    keep = np.ones(len(game.p), dtype=bool)
    for group in range(len(follower.caps)):
        stand_ins = np.sort(least[(follower.group == group) | (follower.group == 0)])
        if len(stand_ins) >= follower.rank:
            keep &= (follower.group != group) | (
                most + slack + DOMINANCE >= stand_ins[-follower.rank]
            )
    return media[keep[media]]


def gain_range(game: Game) -> tuple[Floats, Floats]:
    """For each medium, the least and the most that it can add to a reply's g.

    Of a customer it adds between its two chances, by how far the leader reaches that customer.
    That shrinks by what the reply's other media take first.
    """
    share, p, recapture = game.share, game.p, game.p_recapture
    top_p, top_recapture = p.max(axis=0), recapture.max(axis=0)
    all_miss, all_safe = (1 - p).prod(axis=0), (1 - recapture).prod(axis=0)
    most_reach = share * (1 - np.maximum(all_miss, (1 - top_p) ** game.leader.rank))

    rise = np.maximum(recapture - p, 0)
    most = rise @ most_reach
    if p.size * len(p) <= _MOST_WORK:
        # The leader cannot reach every customer as well as it can reach each.
        most = np.minimum(most, game.leader.best_sum((rise * share) @ p.T))
    most += p @ share

    # The least that the reply's other media leave of a free customer, and of a reached one.
    others = game.follower.rank - 1
    alone = ((p > 0) | (recapture > 0)).sum(axis=0) == 1
    miss = np.where(alone, 1, np.maximum(all_miss, (1 - top_p) ** others))
    safe = np.where(alone, 1, np.maximum(all_safe, (1 - top_recapture) ** others))
    least = p @ (share * miss) + np.minimum(recapture * safe - p * miss, 0) @ most_reach
    return least, most
