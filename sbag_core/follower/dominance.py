"""Media that the follower never wants, whatever the leader does."""

from weakref import WeakKeyDictionary

import numpy as np

from sbag_core.model.constraint import BudgetConstraint
from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.payoffs import Game

_MARGIN = 1e-8
"""Well above the tolerance for ties."""
_MOST_WORK = 2_000_000_000


_known: WeakKeyDictionary[Game, Ints] = WeakKeyDictionary()


def contenders(game: Game) -> Ints:
    """The only media that a best response can hold. Worked out once for each game."""
    if game not in _known:
        _known[game] = _contenders(game.share, game.p, game.p_recapture, game.leader, game.follower)
    return _known[game]


def _contenders(
    share: Floats,
    p: Floats,
    recapture: Floats,
    leader: BudgetConstraint,
    follower: BudgetConstraint,
) -> Ints:
    """The media that could be in a best response to some strategy.

    A medium is out if each of `rank` others that may take its place always adds more than it
    does. What a medium adds per customer lies between its two chances, by how much the leader
    reaches that customer, and shrinks by what the reply's other media take first.
    """
    media = np.flatnonzero(follower.addable(()))
    if follower.rank in (0, len(media)):
        return media
    top_p, top_recapture = p.max(axis=0), recapture.max(axis=0)
    all_miss, all_safe = (1 - p).prod(axis=0), (1 - recapture).prod(axis=0)
    most_reach = share * (1 - np.maximum(all_miss, (1 - top_p) ** leader.rank))

    rise = np.maximum(recapture - p, 0)
    most = rise @ most_reach
    if p.size * len(p) <= _MOST_WORK:
        # The leader cannot reach every customer as well as it can reach each.
        most = np.minimum(most, leader.best_sum((rise * share) @ p.T))
    most += p @ share

    alone = ((p > 0) | (recapture > 0)).sum(axis=0) == 1
    miss = np.where(alone, 1, np.maximum(all_miss, (1 - top_p) ** (follower.rank - 1)))
    safe = np.where(alone, 1, np.maximum(all_safe, (1 - top_recapture) ** (follower.rank - 1)))
    least = p @ (share * miss) + np.minimum(recapture * safe - p * miss, 0) @ most_reach

    keep = np.ones(len(p), dtype=bool)
    for group in range(len(follower.caps)):
        stand_ins = np.sort(least[(follower.group == group) | (follower.group == 0)])
        if len(stand_ins) >= follower.rank:
            keep &= (follower.group != group) | (most + _MARGIN >= stand_ins[-follower.rank])
    return media[keep[media]]
