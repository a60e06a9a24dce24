"""A market's follower facing one strategy: its reply, its ranking, and how firm the result is.

`responder_to` picks floats or fractions. Numbers here count customers.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.basics.tolerances import AGREEMENT, TIE
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.constraint import MediaSet, by_size
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Firmness, Margin, Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import Reply, ReplyPayoffs, TieRule, reply_payoffs
from sbag_core.solvers.follower.close_calls import settle
from sbag_core.solvers.follower.dominance import contenders
from sbag_core.solvers.follower.search import Follower
from sbag_core.solvers.follower.shortlist import Shortlist, shortlist, with_noise


class RankedReply(NamedTuple):
    reply: Reply
    is_best: bool
    """Whether it is a best response, ties included."""


class Responder(ABC):
    exact: bool
    """Whether the numbers are Fractions."""
    notes: list[str]
    """What the user should know about the answers so far."""
    in_doubt: bool = False
    """Whether a tolerance had to decide a reply that matters to the leader."""

    @abstractmethod
    def respond(self, ties: TieRule = "optimistic") -> Reply:
        """The best response."""

    @abstractmethod
    def leading(self, count: int, also: MediaSet) -> list[RankedReply]:
        """At least the `count` replies that pay the follower most, and `also`, by size."""

    @abstractmethod
    def firmness(self, slack: Fraction) -> Firmness:
        """How much the leader's value leans on the follower's getting it exactly right."""

    @abstractmethod
    def outcome(self, reply: MediaSet) -> Solution:
        """What comes of `reply`, whether or not it is a best response."""

    def play(self, reply: MediaSet | None = None, slack: Fraction = Fraction(0)) -> Solution:
        """Return the whole result. `reply` is the best response, if that is known already."""
        outcome = self.outcome(self.respond().media if reply is None else reply)
        firmness = self.firmness(slack)
        if firmness.worst_response == outcome.response:
            # The same number by two sums can differ in its last digit.
            firmness = firmness._replace(worst_value=outcome.leader_value)
        notes = tuple(dict.fromkeys(self.notes))
        return replace(outcome, firmness=firmness, notes=notes, exact_slack=slack)


def decimals_note(why: object) -> str:
    return f"Decimals, not exact fractions. {why}"


def responder_to(instance: Instance, mix: ExactMix, exact: bool) -> Responder:
    """Return the follower who faces `mix`: in fractions if `exact` and the market allows."""
    notes = []
    if exact:
        try:
            return RationalResponder(instance, tabulate(instance, list(mix)), mix)
        except Refusal as error:
            notes.append(decimals_note(error))
    responder = FloatResponder(MarketArrays.of(instance), mix)
    responder.notes += notes
    return responder


def _reply(payoffs: ReplyPayoffs, place: int, unit: Number) -> Reply:
    g, f = payoffs.follower.item(place), payoffs.leader.item(place)
    return Reply(payoffs.replies[place], g * unit, max(f, 0 * f) * unit)


def _margin(instance: Instance, payoffs: ReplyPayoffs, unit: Number) -> Margin | None:
    place = payoffs.nearest_harm()
    if place is None:
        return None
    reply = _reply(payoffs, place, unit)
    size = payoffs.behind.item(place) * unit
    return Margin(size, instance.names(reply.media), reply.leader)


def _ranked(payoffs: ReplyPayoffs, unit: Number) -> list[RankedReply]:
    return [
        RankedReply(_reply(payoffs, place, unit), bool(behind == 0))
        for place, behind in enumerate(payoffs.behind)
    ]


class RationalResponder(Responder):
    """Every reply is listed, and ties are exact."""

    exact = True

    def __init__(self, instance: Instance, table: PayoffTable, mix: ExactMix) -> None:
        self._instance, self._mix, self._payoffs = instance, mix, reply_payoffs(table, mix)
        self.notes = []

    def respond(self, ties: TieRule = "optimistic") -> Reply:
        return _reply(self._payoffs, self._payoffs.best(ties), 1)

    def leading(self, count: int, also: MediaSet) -> list[RankedReply]:
        return _ranked(self._payoffs, 1)

    def firmness(self, slack: Fraction) -> Firmness:
        instance, payoffs = self._instance, self._payoffs
        worst = _reply(payoffs, payoffs.worst(slack), 1)
        names = instance.names(worst.media)
        return Firmness(slack, worst.leader, names, _margin(instance, payoffs, 1))

    def outcome(self, reply: MediaSet) -> Solution:
        return Chances(self._instance, exact=True).outcome(self._mix, reply)


class FloatResponder(Responder):
    """Only the replies that matter are listed, and close calls are settled by `close_calls`."""

    exact = False

    def __init__(
        self,
        game: MarketArrays,
        mix: Mapping[MediaSet, Number],
        tick: Callable[[], None] | None = None,
    ) -> None:
        self._game, self._given, self._tick = game, mix, tick
        self._mix = {chosen: float(weight) for chosen, weight in mix.items()}
        self._reach = game.reach(self._mix)
        self._lists: dict[Fraction, Shortlist | None] = {}
        self.notes = []

    def respond(self, ties: TieRule = "optimistic") -> Reply:
        if listed := self._listed(Fraction(0)):
            return _reply(listed.payoffs, listed.payoffs.best(ties), self._game.total)
        return self._extremes[ties]

    def leading(self, count: int, also: MediaSet) -> list[RankedReply]:
        follower = Follower(self._game, tick=self._tick)
        replies = {also, *(reply for reply, _ in follower.leading(self._reach, count))}
        rows = [follower.payoffs(self._reach, reply) for reply in sorted(replies, key=by_size)]
        raw = with_noise(
            [row.media for row in rows],
            np.array([row.follower for row in rows]).round(15),
            np.array([row.leader for row in rows]).round(15),
        )
        return _ranked(self._settled(raw, Fraction(0)), self._game.total)

    def firmness(self, slack: Fraction) -> Firmness:
        game, firmness = self._game, Firmness(float(slack), None, None, None, False)
        with suppress(Refusal):
            listed = self._listed(slack)
            firmness = self._read_off(listed, slack) if listed else self._of_many_ties(slack)
        lacking = []
        if firmness.worst_value is None:
            lacking.append("the worst value")
        if not firmness.margin_is_known:
            lacking.append("the margin")
        if lacking and game.follower.rank:
            self.notes.append(f"Too many replies are close to find {' or '.join(lacking)}.")
        return firmness

    def outcome(self, reply: MediaSet) -> Solution:
        return Chances(self._game.instance).outcome(self._mix, reply)

    def _listed(self, slack: Fraction) -> Shortlist | None:
        """The settled shortlist. None if the ties are too many to list."""
        if slack not in self._lists:
            self._lists[slack] = self._list(slack)
        return self._lists[slack]

    def _list(self, slack: Fraction) -> Shortlist | None:
        game = self._game
        edge = float(slack / game.exact_total)
        raw = shortlist(game, self._reach, edge, tick=self._tick)
        if raw is None:
            return None
        payoffs = self._settled(raw.payoffs, slack)
        value = float(payoffs.leader[payoffs.best()])
        if (payoffs.leader[raw.payoffs.behind <= TIE] > value + payoffs.noise).any():
            # A tie turned out to be none. The value fell, so other replies may now set the margin.
            raw = shortlist(game, self._reach, edge, value, self._tick) or raw
            payoffs = self._settled(raw.payoffs, slack)
        return raw._replace(payoffs=payoffs)

    def _settled(self, raw: ReplyPayoffs, slack: Fraction) -> ReplyPayoffs:
        settled = settle(self._game, self._given, raw, slack)
        if settled.in_doubt:
            self._note_the_doubt()
        return settled.payoffs

    def _note_the_doubt(self) -> None:
        self.in_doubt = True
        self.notes.append(
            f"Follower payoffs within {decimal(TIE * self._game.total, 2)} of each other count as "
            "equal here, since the market is too large to compare them in fractions. That "
            "decides which reply is played, and so what the leader keeps."
        )

    def _read_off(self, listed: Shortlist, slack: Fraction) -> Firmness:
        game, payoffs = self._game, listed.payoffs
        margin = _margin(game.instance, payoffs, game.total)
        known = listed.has_margin or margin is not None
        if float(slack / game.exact_total) + TIE / 2 > listed.depth:
            return Firmness(float(slack), None, None, margin, known)
        worst = _reply(payoffs, payoffs.worst(float(slack / game.exact_total)), game.total)
        names = game.instance.names(worst.media)
        return Firmness(float(slack), worst.leader, names, margin, known)

    def _of_many_ties(self, slack: Fraction) -> Firmness:
        best, worst = self._extremes["optimistic"], self._extremes["pessimistic"]
        names = self._game.instance.names(worst.media)
        margin = Margin(0.0, names, worst.leader) if worst is not best else None
        if slack:
            return Firmness(float(slack), None, None, margin, margin is not None)
        return Firmness(0.0, worst.leader, names, margin, margin is not None)

    @cached_property
    def _extremes(self) -> dict[TieRule, Reply]:
        """The leader's best and worst, of ties too many to list. One reply if they are alike."""
        game, media = self._game, contenders(self._game)
        follower = Follower(game, media[game.appeal(self._reach)[media] > 0], self._tick)
        best, worst = (
            Reply(reply.media, reply.follower * game.total, reply.leader * game.total)
            for reply in (follower.best(self._reach), follower.best(self._reach, "pessimistic"))
        )
        if worst.leader >= best.leader * (1 - AGREEMENT):
            return {"optimistic": best, "pessimistic": best}
        self._note_the_doubt()
        return {"optimistic": best, "pessimistic": worst}
