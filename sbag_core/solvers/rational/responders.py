"""The two kinds of Responder, and the one place that chooses between floats and fractions."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import numpy as np

from sbag_core.model.constraint import MediaSet, by_size
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number, decimal
from sbag_core.model.outcome import Chances
from sbag_core.model.payoffs import Game
from sbag_core.model.solution import Firmness, Margin, Solution
from sbag_core.model.strategy import ExactMix, names_of
from sbag_core.model.tolerances import AGREEMENT, TIE
from sbag_core.solvers.follower.dominance import contenders
from sbag_core.solvers.follower.responder import RankedReply, Responder
from sbag_core.solvers.follower.response import Follower, Reply
from sbag_core.solvers.follower.shortlist import Shortlist, shortlist, standings_of
from sbag_core.solvers.follower.standings import Standings
from sbag_core.solvers.follower.ties import TieRule
from sbag_core.solvers.rational.bimatrix import Bimatrix
from sbag_core.solvers.rational.settling import settle


def decimals_note(why: object) -> str:
    return f"Decimals, not exact fractions. {why}"


def responder_to(instance: Instance, mix: ExactMix, exact: bool) -> Responder:
    """In fractions if `exact` and the market allows; otherwise in floats, with a note if asked."""
    notes = []
    if exact:
        try:
            return RationalResponder(Bimatrix(instance, list(mix)), mix)
        except Refusal as error:
            notes.append(decimals_note(error))
    responder = FloatResponder(Game.of(instance), mix)
    responder.notes += notes
    return responder


def _reply(standings: Standings, place: int, unit: Number) -> Reply:
    g, f = standings.follower.item(place), standings.leader.item(place)
    return Reply(standings.replies[place], g * unit, max(f, 0 * f) * unit)


def _margin(instance: Instance, standings: Standings, unit: Number) -> Margin | None:
    place = standings.nearest_harm()
    if place is None:
        return None
    reply = _reply(standings, place, unit)
    size = standings.behind.item(place) * unit
    return Margin(size, names_of(instance, reply.media), reply.leader)


def _ranked(standings: Standings, unit: Number) -> list[RankedReply]:
    return [
        RankedReply(_reply(standings, place, unit), bool(behind == 0))
        for place, behind in enumerate(standings.behind)
    ]


class RationalResponder(Responder):
    """Every reply is listed, and ties are exact."""

    exact = True

    def __init__(self, table: Bimatrix, mix: ExactMix) -> None:
        self._table, self._mix, self._standings = table, mix, table.standings(mix)
        self.notes = []

    def respond(self, ties: TieRule = "optimistic") -> Reply:
        return _reply(self._standings, self._standings.best(ties), 1)

    def leading(self, count: int, also: MediaSet) -> list[RankedReply]:
        return _ranked(self._standings, 1)

    def firmness(self, slack: Fraction) -> Firmness:
        instance, standings = self._table.instance, self._standings
        worst = _reply(standings, standings.worst(slack), 1)
        names = names_of(instance, worst.media)
        return Firmness(slack, worst.leader, names, _margin(instance, standings, 1))

    def outcome(self, reply: MediaSet) -> Solution:
        return self._table.chances.outcome(self._mix, reply)


class FloatResponder(Responder):
    """Only the replies that matter are listed, and close calls are settled as `settling` says."""

    exact = False

    def __init__(
        self, game: Game, mix: Mapping[MediaSet, Number], tick: Callable[[], None] | None = None
    ) -> None:
        self._game, self._given, self._tick = game, mix, tick
        self._mix = {chosen: float(weight) for chosen, weight in mix.items()}
        self._reach = game.reach(self._mix)
        self._lists: dict[Fraction, Shortlist | None] = {}
        self.notes = []

    def respond(self, ties: TieRule = "optimistic") -> Reply:
        if listed := self._listed(Fraction(0)):
            return _reply(listed.standings, listed.standings.best(ties), self._game.total)
        return self._extremes[ties]

    def leading(self, count: int, also: MediaSet) -> list[RankedReply]:
        follower = Follower(self._game, tick=self._tick)
        replies = {also, *(reply for reply, _ in follower.leading(self._reach, count))}
        rows = [follower.payoffs(self._reach, reply) for reply in sorted(replies, key=by_size)]
        raw = standings_of(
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
        standings = self._settled(raw.standings, slack)
        value = float(standings.leader[standings.best()])
        if (standings.leader[raw.standings.behind <= TIE] > value + standings.noise).any():
            # A tie turned out to be none. The value fell, so other replies may now set the margin.
            raw = shortlist(game, self._reach, edge, value, self._tick) or raw
            standings = self._settled(raw.standings, slack)
        return raw._replace(standings=standings)

    def _settled(self, raw: Standings, slack: Fraction) -> Standings:
        settled = settle(self._game, self._given, raw, slack)
        if settled.in_doubt:
            self._own_up()
        return settled.standings

    def _own_up(self) -> None:
        self.in_doubt = True
        self.notes.append(
            f"Follower payoffs within {decimal(TIE * self._game.total, 2)} of each other count as "
            "equal here, since the market is too large to compare them in fractions. That "
            "decides which reply is played, and so what the leader keeps."
        )

    def _read_off(self, listed: Shortlist, slack: Fraction) -> Firmness:
        game, standings = self._game, listed.standings
        margin = _margin(game.instance, standings, game.total)
        known = listed.has_margin or margin is not None
        if float(slack / game.exact_total) + TIE / 2 > listed.depth:
            return Firmness(float(slack), None, None, margin, known)
        worst = _reply(standings, standings.worst(float(slack / game.exact_total)), game.total)
        names = names_of(game.instance, worst.media)
        return Firmness(float(slack), worst.leader, names, margin, known)

    def _of_many_ties(self, slack: Fraction) -> Firmness:
        best, worst = self._extremes["optimistic"], self._extremes["pessimistic"]
        names = names_of(self._game.instance, worst.media)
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
        self._own_up()
        return {"optimistic": best, "pessimistic": worst}
