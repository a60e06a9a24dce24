"""Where each reply is the best response, among the mixes of two or three leader sets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbag_core.errors import Refusal
from sbag_core.follower.ties import choose
from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.linear import LinearPayoffs
from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.payoffs import Game
from sbag_core.model.strategy import label
from sbag_core.model.tolerances import ROUNDING, THIN, TIE
from sbag_core.wording import counted

MOST_CELLS = 3_000_000
MOST_REPLIES = 3_000


class Region(NamedTuple):
    reply: int
    corners: Floats
    """Weights on the sets, one corner a row: a segment's ends or a polygon's vertices."""


class Slice:
    """The game cut down to a few leader sets. `leader` and `follower` are replies x sets."""

    def __init__(self, instance: Instance, sets: Sequence[MediaSet]) -> None:
        game = Game.of(instance)
        count = game.follower.count()
        if count > MOST_REPLIES or count * len(game.share) > MOST_CELLS:
            raise Refusal(f"{counted(count, 'reply', 'replies')} are too many to draw.")
        rows = game.follower.sets()
        replies = LinearPayoffs.of(game, rows)
        reach = np.array([game.reach({chosen: 1.0}) for chosen in sets]).T
        self.total = game.total
        self.sets = [label(game.names(chosen)) for chosen in sets]
        self.replies = [label(game.names(game.follower.unpad(row))) for row in rows]
        self.leader = replies.leader_slope @ reach
        self.follower = replies.follower_slope @ reach + replies.follower_constant[:, None]

    def play(self, weights: Floats) -> tuple[Ints, Floats]:
        """The best response to each row of weights, and the leader's value."""
        leader = weights @ self.leader.T
        replies = choose(weights @ self.follower.T, leader)
        return replies, leader[np.arange(len(weights)), replies] * self.total

    def regions(self) -> list[Region]:
        """They cover all mixes. Each has room inside, and the reply that is played there."""
        regions = []
        corners = np.eye(len(self.sets))
        hopeful = self.follower.max(axis=1) >= self.follower.min(axis=1).max() - TIE
        follower, leader = _levelled(self.follower[hopeful]), _levelled(self.leader[hopeful])
        _, firsts = np.unique(np.hstack([follower, leader]), axis=0, return_index=True)
        for place in sorted(firsts):
            leads = follower[place] - follower
            # Among replies that always tie, the leader's payoff draws the border.
            alike = ~leads.any(axis=1)
            leads[alike] = leader[place] - leader[alike]
            shape = corners
            while len(shape) and (behind := (shape @ leads.T).min(axis=0)).min() < -ROUNDING:
                shape = _clip(shape, leads[behind.argmin()])
            if len(shape) and np.linalg.matrix_rank(shape, THIN) == len(corners):
                replies, _ = self.play(shape.mean(axis=0, keepdims=True))
                regions.append(Region(int(replies[0]), shape))
        return regions


def _levelled(payoffs: Floats) -> Floats:
    """With each row replaced by an earlier one that it always ties with, if there is one."""
    level = payoffs.copy()
    for row in level:
        row[:] = level[(np.abs(level - row).max(axis=1) <= TIE).argmax()]
    return level


def _clip(shape: Floats, lead: Floats) -> Floats:
    """The part of a convex shape where lead >= 0 (Sutherland and Hodgman)."""
    kept = []
    for start, end in zip(shape, np.roll(shape, -1, axis=0), strict=True):
        here, there = start @ lead, end @ lead
        if here >= 0:
            kept.append(start)
        if here * there < 0:
            kept.append(start + (end - start) * here / (here - there))
    return np.array(kept)
