"""The few replies that matter to one strategy, in floats, without listing them all.

Those are the replies within a slack of the best, and the nearest one that hurts the leader.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.tolerances import PRECISION, TIE
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.constraint import MediaSet, by_size
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.follower.best_response import ReplyPayoffs
from sbag_core.solvers.follower.search import MOST_TIES, Follower

_SMALL_CELLS = 3_000
_MOST_TERMS_LISTED = 2_000_000
_MOST_PAIRED = 2_000
_MOST_LISTED = 200_000
_SPARE_MEDIA = 4
_SEARCH_STEPS = 2_000
"""What a search may spend on a figure that the result can do without."""


class Shortlist(NamedTuple):
    payoffs: ReplyPayoffs
    """In shares of the market. `behind` is as computed: nothing is settled yet."""
    depth: float
    """Every reply that is less far behind than this is listed."""
    has_margin: bool
    """Whether the nearest reply that hurts the leader is listed, if there is one."""


class ReplyTable(NamedTuple):
    """Every reply over some media: a padded row of `sets`, with its g and its f."""

    sets: Ints
    follower: Floats
    leader: Floats


def with_noise(replies: Sequence[MediaSet], follower: Floats, leader: Floats) -> ReplyPayoffs:
    top = float(follower.max())
    noise = 4 * PRECISION * (top + float(leader.max()))
    return ReplyPayoffs(replies, follower, leader, top - follower, noise)


def shortlist(
    game: MarketArrays,
    reach: Floats,
    slack: float,
    value: float | None = None,
    tick: Callable[[], None] | None = None,
) -> Shortlist | None:
    """Return the replies that matter to a strategy, or None if even its ties are too many.

    A reply hurts if it leaves the leader less than `value`: by default, the best of the ties.
    """
    steal = game.p_recapture @ (game.share * reach)
    appeal = steal + game.p @ (game.share * (1 - reach))
    # Media that gain nothing alone gain nothing in company, and only multiply the ties.
    usable = game.follower.addable(()) & (appeal > 0)
    media = np.flatnonzero(usable)
    rank = game.follower.among(media).rank
    # The most that a reply with each medium can earn, and steal: no more than its media apart.
    most_earned, most_stolen = (
        single + np.sort(single[media])[::-1][: max(rank - 1, 0)].sum()
        for single in (appeal, steal)
    )
    reached = float(game.share @ reach)

    # For speed, start with the most appealing media, and add others only if they can matter.
    taken = usable.copy()
    if game.p.size > _SMALL_CELLS:
        taken[media[np.argsort(-appeal[media])[rank + _SPARE_MEDIA :]]] = False
    while table := reply_table(game, reach, np.flatnonzero(taken)):
        if tick:
            tick()
        top = table.follower.max()
        behind = top - table.follower
        kept = table.leader[behind <= TIE].max() if value is None else value
        noise = 4 * PRECISION * (top + reached)
        margin = behind[table.leader < kept - noise].min(initial=math.inf)
        near = most_earned >= top - slack - 2 * TIE
        may_hurt = (most_earned >= top - margin - TIE) & (reached - most_stolen < kept)
        missing = usable & ~taken & (near | may_hurt)
        if missing.any():
            taken |= missing
            continue
        depth = slack + 2 * TIE
        rows = np.flatnonzero((behind < depth) | (np.abs(behind - margin) <= TIE))
        if len(rows) > _MOST_LISTED:
            break
        count = len(game.p)
        replies = [tuple(u for u in row if u < count) for row in table.sets[rows].tolist()]
        payoffs = ReplyPayoffs(
            replies, table.follower[rows], table.leader[rows], behind[rows], noise
        )
        return Shortlist(payoffs, depth, has_margin=True)
    return _by_search(game, reach, media, tick)


def can_list(game: MarketArrays, media: Ints) -> bool:
    """Return whether the replies over `media` are few enough for `reply_table`."""
    room = game.follower.among(media)
    if room.rank <= 2 and len(media) <= _MOST_PAIRED:
        return True
    return room.rank <= 12 and room.count() * (len(game.share) + 10) <= _MOST_TERMS_LISTED


def every_reply(game: MarketArrays, reach: Floats) -> ReplyTable:
    table = reply_table(game, reach, np.flatnonzero(game.follower.addable(())))
    if table is None:
        count = counted(game.follower.count(), "reply", "replies")
        raise Refusal(f"The follower has {count}, too many to weigh. Lower its budget.")
    return table


def reply_table(game: MarketArrays, reach: Floats, media: Ints) -> ReplyTable | None:
    """Every reply over `media`. None if that would be too many."""
    room = game.follower.among(media)
    if room.rank <= 2 and len(media) <= _MOST_PAIRED:
        return _pairs(game, reach, media)
    if not can_list(game, media):
        return None
    sets = np.append(media, len(game.p))[room.sets()]
    linear = LinearPayoffs.of(game, sets)
    return ReplyTable(sets, linear.follower(reach), linear.leader(reach))


def _pairs(game: MarketArrays, reach: Floats, media: Ints) -> ReplyTable:
    """Return every reply of up to two media. A pair wins what each does, less their overlap."""
    room, nothing = game.follower.among(media), len(game.p)
    first, second = np.nonzero(room.allowed_pairs() & (room.rank == 2))

    def coverage(chance: Floats, weights: Floats) -> Floats:
        weighted = chance * weights
        singles = weighted.sum(axis=1)
        overlap = (weighted @ chance.T)[first, second] if len(first) else 0.0
        return np.concatenate([[0.0], singles, singles[first] + singles[second] - overlap])

    stolen = coverage(game.p_recapture[media], game.share * reach)
    fresh = coverage(game.p[media], game.share * (1 - reach))
    sets = np.full((len(stolen), 2), nothing, dtype=np.intp)
    sets[1:, 0] = np.concatenate([media, media[first]])
    sets[1 + len(media) :, 1] = media[second]
    return ReplyTable(sets, stolen + fresh, game.share @ reach - stolen)


def _by_search(
    game: MarketArrays, reach: Floats, media: Ints, tick: Callable[[], None] | None
) -> Shortlist | None:
    """The follower's best few replies, which may or may not reach deep enough."""
    follower = Follower(game, media, tick)
    if follower.takes_all:
        # No reply earns the follower more than all media do, and none leaves the leader less.
        best = follower.best(reach)
        only = with_noise([best.media], np.array([best.follower]), np.array([best.leader]))
        return Shortlist(only, math.inf, has_margin=True)
    replies, _ = follower.ties(reach)
    if len(replies) >= MOST_TIES:
        return None
    depth, steps = TIE, itertools.count()

    def count_step() -> None:
        if tick:
            tick()
        if next(steps) > _SEARCH_STEPS:
            raise Refusal("The search is too long.")

    is_all = False
    try:
        leading = Follower(game, media, count_step).leading(reach, MOST_TIES)
        replies = [reply for reply, _ in leading]
        is_all = len(leading) < MOST_TIES
        depth = math.inf if is_all else leading[0][1] - leading[-1][1]
    except Refusal:
        pass
    rows = [follower.payoffs(reach, reply) for reply in sorted(replies, key=by_size)]
    payoffs = with_noise(
        [row.media for row in rows],
        np.array([row.follower for row in rows]),
        np.array([row.leader for row in rows]),
    )
    return Shortlist(payoffs, depth, has_margin=is_all)
