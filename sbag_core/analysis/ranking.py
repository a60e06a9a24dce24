"""The follower's replies to a strategy, ranked."""

from typing import NamedTuple

from sbag_core.model.basics.numbers import Number
from sbag_core.model.market.arrays import constraints_of
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import read_reply, read_strategy
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names, label, names_of
from sbag_core.solvers.follower.responder import responder_to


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
    are_sets: bool = True
    """False outside a market, where a reply is one name."""

    def label(self, reply: Ranked) -> str:
        return label(reply.media) if self.are_sets else reply.media[0]


def rank_replies(instance: Instance, solution: Solution, count: int = 30) -> Ranking:
    """The `count` replies that pay the follower most, and always the one that was played."""
    played = read_reply(instance, solution.response)
    responder = responder_to(instance, read_strategy(instance, solution.strategy), solution.exact)
    rows = [
        Ranked(names_of(instance, media), follower, leader, is_best, media == played)
        for (media, follower, leader), is_best in responder.leading(count, played)
    ]
    best = sorted((row for row in rows if row.is_best), key=lambda r: (not r.is_played, -r.leader))
    rest = sorted((row for row in rows if not row.is_best), key=lambda row: -row.follower)
    shown = [row for place, row in enumerate(best + rest) if place < count or row.is_played]
    return Ranking(shown, constraints_of(instance).follower.count())


def most_contested(solution: Solution) -> int:
    """The customer with the most telling sum: one with all three fates, if there is one."""
    _, reached, _, recaptured, fresh = solution.customers.numbers
    return int((reached + fresh + recaptured * (1 + (fresh > 0))).argmax())
