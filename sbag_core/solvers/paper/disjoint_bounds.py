"""Bounds on what each reply can leave the leader, when customers are disjoint.

Let t be the least that a medium of the reply earns the follower. Then the reply's media earn
at least t, and any other uncapped medium at most t. With t confined to a short interval and a
price on the leader's budget, each medium's best probability can be found on its own.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.tolerances import INTERVAL_SLACK
from sbag_core.model.market.arrays import MarketArrays

_INTERVALS = 1000
_BLOCK = 1000
_IMPOSSIBLE = -10.0
"""Below any share of the market, yet finite, so that it can be taken out of a sum again."""


class Media(NamedTuple):
    """One entry a medium. With r its probability, it earns the follower reach + follower_slope * r.

    It earns the leader reach * r, less stolen * r if the follower takes it too.
    """

    reach: Floats
    stolen: Floats
    follower_slope: Floats

    @classmethod
    def of(cls, game: MarketArrays) -> "Media":
        stolen = (game.p * game.p_recapture) @ game.share
        return cls(game.p @ game.share, stolen, stolen - (game.p * game.p) @ game.share)


def _allowed(follower_slope: Floats, room: Floats) -> tuple[Floats, Floats]:
    """The ends of the r in [0, 1] with follower_slope * r <= room. They cross if there is none."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        edge = np.clip((room + INTERVAL_SLACK) / follower_slope, -1, 2)
    hopeless = (follower_slope == 0) & (room < -INTERVAL_SLACK)
    low = np.where(follower_slope < 0, np.maximum(edge, 0), np.where(hopeless, 2.0, 0.0))
    return low, np.where(follower_slope > 0, np.minimum(edge, 1), 1.0)


def _best(gain: Floats, low: Floats, high: Floats) -> Floats:
    return np.where(low <= high, np.maximum(gain * low, gain * high), _IMPOSSIBLE)


def reply_bounds(game: MarketArrays, replies: Ints, tick: Callable[[], None]) -> Floats:
    """An upper bound for each row of `replies`, which must not be empty sets."""
    reach, stolen, follower_slope = Media.of(game)
    extremes = np.array([reach, reach + follower_slope])[:, np.unique(replies)]
    levels = np.linspace(extremes.min(), extremes.max(), _INTERVALS + 1)[:, None]
    low, high = _allowed(
        follower_slope, np.where(game.follower.group == 0, levels[1:] - reach, np.inf)
    )
    # Any price is valid; a good one is the reach of the medium at which the budget runs out.
    order = np.argsort(-reach)
    spent = np.cumsum(np.maximum(high - low, 0)[:, order], axis=1) + low.sum(axis=1, keepdims=True)
    price = np.append(reach[order], 0)[(spent < game.leader.rank).sum(axis=1)][:, None]
    outside = _best(reach - price, low, high)
    inside = _best(reach - stolen - price, *_allowed(-follower_slope, reach - levels[:-1]))
    base = price[:, 0] * game.leader.rank + outside.sum(axis=1) + INTERVAL_SLACK * len(reach)
    change = np.ascontiguousarray((inside - outside).T)
    bounds = []
    for start in range(0, len(replies), _BLOCK):
        tick()
        bounds.append((change[replies[start : start + _BLOCK]].sum(axis=1) + base).max(axis=1))
    return np.concatenate(bounds)
