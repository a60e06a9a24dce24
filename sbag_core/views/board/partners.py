"""A second set for the board, where a strategy has one and so gives nothing to drag."""

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.arrays import MarketArrays, first_best, missed
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.follower.best_response import choose
from sbag_core.views.board.replies import payoffs_of

MOST_PARTNERS, _MOST_REPLIES = 30, 2_000
_STEPS = 21


def partner_set(game: MarketArrays, held: list[MediaSet]) -> MediaSet | None:
    near = dict.fromkeys(other for chosen in held for other in _neighbours(game, chosen))
    others = [other for other in near if other not in held][:MOST_PARTNERS]
    if not others or game.follower.count() > _MOST_REPLIES:
        return next(iter(others), None)
    values = mixed_values(*payoffs_of(game, game.follower.sets(), [held[0], *others]))
    return others[first_best(values.max(axis=1))]


def mixed_values(leader: Floats, follower: Floats) -> Floats:
    """Return the leader's value for the first set mixed with each other one, in twentieths.

    The payoffs are shaped replies x sets, and the result other sets x weights.
    """
    shares = np.linspace(0, 1, _STEPS)
    weights = np.column_stack([1 - shares, shares])
    values = []
    for partner in range(1, leader.shape[1]):
        # Each is shaped weights x replies.
        f, g = (weights @ payoffs[:, [0, partner]].T for payoffs in (leader, follower))
        values.append(f[np.arange(len(f)), choose(g, f)])
    return np.array(values)


def _neighbours(game: MarketArrays, chosen: MediaSet) -> list[MediaSet]:
    """Return the sets with one medium added, dropped or swapped, those that reach most first."""
    reach_of = {}
    for dropped in (None, *chosen):
        rest = tuple(medium for medium in chosen if medium != dropped)
        free = game.share * missed(game.p, rest)
        reach_of[rest] = reached = game.share.sum() - free.sum()
        gains = game.p @ free
        for added in np.flatnonzero(game.leader.addable(rest)).tolist():
            reach_of[tuple(sorted((*rest, added)))] = reached + gains[added]
    del reach_of[chosen]
    return sorted(reach_of, key=lambda other: -round(reach_of[other], 12))
