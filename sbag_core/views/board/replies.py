"""The replies that a board must hold, so that it ranks the leading ones rightly at any mix."""

from collections.abc import Sequence

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.progress import blocks
from sbag_core.model.basics.tolerances import DOMINANCE, ROUNDING
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.linear import LinearPayoffs

RANKED = 5
"""How many replies the board lists."""
ALL_KEPT = 40
"""Up to this many replies, none is left out."""
MOST_KEPT = 600
_MOST_COMPARED = 4_000
_MOST_REPLIES = 300_000
_MOST_TERMS_FOR_BOARD = 100_000_000


def payoffs_of(
    game: MarketArrays, replies: Ints, sets: Sequence[MediaSet]
) -> tuple[Floats, Floats]:
    """f and g in shares, each shaped replies x sets. `replies` holds one padded set a row."""
    reach = np.array([game.reach({chosen: 1.0}) for chosen in sets])
    leader, follower = np.zeros((2, len(replies), len(sets)))
    for rows in blocks(len(replies), len(game.share), lambda: None):
        linear = LinearPayoffs.of(game, replies[rows])
        leader[rows], follower[rows] = linear.leader(reach).T, linear.follower(reach).T
    return leader, follower


def replies_that_matter(game: MarketArrays, sets: Sequence[MediaSet]) -> dict[MediaSet, bool]:
    """The replies that some mix of `sets` may rank among the first, and whether each may be played.

    A reply is left out if RANKED others are ahead of it against every set, and so against every
    mix. They come by size and then file order, which is the order that settles ties.
    """
    count = game.follower.count()
    if count > _MOST_REPLIES or count * len(game.share) > _MOST_TERMS_FOR_BOARD:
        raise _too_many(count)
    rows = game.follower.sets()
    if count <= ALL_KEPT:
        return {game.follower.unpad(row): True for row in rows}
    leader, follower = payoffs_of(game, rows, sets)
    floor = np.sort(follower.min(axis=1))[-RANKED]
    candidates = np.flatnonzero(follower.max(axis=1) >= floor - DOMINANCE)
    if len(candidates) > _MOST_COMPARED:
        raise _too_many(count)
    leader, follower = leader[candidates], follower[candidates]
    kept = {}
    for place, row in enumerate(rows[candidates]):
        ahead = (follower > follower[place] + DOMINANCE).all(axis=1)
        # An earlier reply with the very same payoffs wins every tie.
        same_g = np.abs(follower[:place] - follower[place]) <= ROUNDING
        same_f = np.abs(leader[:place] - leader[place]) <= ROUNDING
        ahead[:place] |= (same_g & same_f).all(axis=1)
        if ahead.sum() < RANKED:
            kept[game.follower.unpad(row)] = not ahead.any()
    if len(kept) > MOST_KEPT:
        raise _too_many(count)
    return kept


def _too_many(count: int) -> Refusal:
    return Refusal(
        f"The follower has {counted(count, 'reply', 'replies')} here, which is too many for the "
        "board. Lower the follower's budget, or keep fewer media."
    )
