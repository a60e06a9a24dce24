"""The follower's replies to a strategy, ranked."""

from typing import NamedTuple

import numpy as np

from sbag_core.follower.response import Follower
from sbag_core.follower.ties import tied
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number
from sbag_core.model.payoffs import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names, names_of, read_reply, read_strategy
from sbag_core.model.tolerances import TIE
from sbag_core.rational.bimatrix import Bimatrix


class Ranked(NamedTuple):
    media: Names
    follower: Number
    leader: Number
    is_best: bool
    """Whether it is a best response, ties included."""
    is_played: bool


class Ranking(NamedTuple):
    replies: list[Ranked]
    total: int
    """How many replies there are, listed or not."""


def rank_replies(instance: Instance, solution: Solution, count: int = 30) -> Ranking:
    """The `count` replies that pay the follower most, and always the one that was played."""
    mix, played = (
        read_strategy(instance, solution.strategy),
        read_reply(instance, solution.response),
    )
    game = Game.of(instance)
    if solution.exact:
        table = Bimatrix(instance, list(mix))
        replies, (follower, leader) = table.replies, table.against(mix)
        best = tied(follower, 0)
    else:
        reach, rival = game.reach({s: float(weight) for s, weight in mix.items()}), Follower(game)
        replies = sorted(
            {played, *(y for y, _ in rival.leading(reach, count))}, key=lambda y: (len(y), y)
        )
        shares = np.array([rival.payoffs(reach, reply)[1:] for reply in replies]).round(15)
        best, (follower, leader) = tied(shares[:, 0], TIE), shares.T * game.total
    rows = [
        Ranked(names_of(instance, reply), g, f, is_best, reply == played)
        for reply, g, f, is_best in zip(
            replies, follower.tolist(), leader.tolist(), best.tolist(), strict=True
        )
    ]
    rows.sort(
        key=lambda row: (
            (0, not row.is_played, -row.leader) if row.is_best else (1, -row.follower, 0)
        )
    )
    shown = [row for place, row in enumerate(rows) if place < count or row.is_played]
    return Ranking(shown, game.follower.count())
