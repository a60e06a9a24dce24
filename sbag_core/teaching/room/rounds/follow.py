"""Follow: everyone replies to a classmate's commitment."""

import json
import math
import random
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cached_property
from statistics import mean, median_low
from typing import NamedTuple

import numpy as np

from sbag_core.analysis.fit import Fit, Play, fit_plays
from sbag_core.model.basics.numbers import Number, decimal, plain_weight
from sbag_core.model.basics.wording import counted
from sbag_core.model.strategy import ExactMix
from sbag_core.teaching.room import pictures
from sbag_core.teaching.room.game import MOST_OFFERED, ReplyValues
from sbag_core.teaching.room.rounds.lead import Lead
from sbag_core.teaching.room.rounds.round import Player, Round, Shown, mean_words, place_in
from sbag_core.views.board.scene import Commitment, mix_data
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.noise import shares_table


class Deal(NamedTuple):
    """The commitment that one follower is handed."""

    leader: Player
    mix: ExactMix
    kind: int
    """The type that the follower plays as."""
    offered: list[ReplyValues]
    best: ReplyValues
    """The reply of the theory: a best response, with ties going to the leader."""
    margin: Number | None


class Follow(Round[ReplyValues]):
    kind, name = "follow", "Follow"
    task = "You are the follower. The leader has committed to odds. Which reply is best for you?"

    def __init__(
        self,
        lead: Lead,
        present: Collection[Player],
        dice: random.Random,
        shows_payoffs: bool = False,
        earlier: Sequence["Follow"] = (),
    ) -> None:
        """Only the commitments of those `present` are dealt. The `earlier` rounds join the fit."""
        super().__init__(lead.game)
        self.lead, self.shows_payoffs, self._dice = lead, shows_payoffs, dice
        self._present, self._earlier = present, earlier
        if earlier and earlier[-1].lead is lead:
            self._leaders: list[Player] = earlier[-1]._leaders
        else:
            self._leaders = dice.sample(list(lead.answers), len(lead.answers))
        self.deals: dict[Player, Deal] = {}

    def deal(self, player: Player) -> Deal:
        """Return what this player is handed. It is drawn once, so a reload changes nothing."""
        if player not in self.deals:
            present = set(self._present)
            ring = [leader for leader in self._leaders if leader in present] or self._leaders
            # The leaders stand in a ring, and each answers the one before. So all are answered.
            start = ring.index(player) if player in ring else self._dice.randrange(len(ring))
            before = [ring[start - step] for step in range(1, len(ring) + 1)]
            # A reveal has told them the best reply to what they met, so they go further round.
            met = [own.deals[player].mix for own in self._earlier if player in own.answers]
            leader = min(before, key=lambda other: met.count(self.lead.answers[other].mix))
            self.hand(player, leader, self.game.draw_type(self._dice))
        return self.deals[player]

    def hand(self, player: Player, leader: Player, kind: int) -> Deal:
        mix = self.lead.answers[leader].mix
        replies = self.game.replies(mix, kind)
        best, behind = replies.best(), replies.payoffs.behind
        ranked = sorted(range(len(behind)), key=lambda r: (behind[r], r != best.place))
        offered = [replies.at(place) for place in sorted(ranked[:MOST_OFFERED])]
        self.deals[player] = Deal(leader, mix, kind, offered, best, replies.margin())
        return self.deals[player]

    def answer(self, player: Player, sent: object) -> None:
        offered = self.deal(player).offered
        self.answers[player] = offered[place_in(offered, sent)]

    def pretend(self, player: Player, dice: random.Random) -> None:
        gaps = [reply.behind for reply in self.deal(player).offered]
        odds = [math.exp(-gap / self.game.pretend_temperature) for gap in gaps]
        self.answer(player, dice.choices(range(len(gaps)), odds)[0])

    def question(self, is_projector: bool) -> Shown:
        return pictures.question(self.game, self.lead.sets, is_projector)

    def for_player(self, player: Player) -> Shown:
        if not self.is_open:
            return {}
        game, deal, board = self.game, self.deal(player), self.game.board
        is_patrol = "guards" in board.data
        rows = [
            [game.set_name(chosen), plain_weight(weight * board.guards)]
            for chosen, weight in deal.mix.items()
            if chosen or not is_patrol
        ]
        header = ["The leader guards" if is_patrol else "The leader plays", "with chance"]
        choices = [game.reply_name(deal.kind, reply.place) for reply in deal.offered]
        if self.shows_payoffs:
            worths = (game.say(reply.follower) for reply in deal.offered)
            choices = [f"{name} earns you {g}" for name, g in zip(choices, worths, strict=True)]
        title = game.type_name(deal.kind) and f"You play as {game.type_name(deal.kind)}. "
        if len(choices) < (count := game.reply_count(deal.kind)):
            title += f"Of your {count:,} replies, these {len(choices)} include the best."
        answer = self.answers.get(player)
        return {
            "mix": mix_data(board, deal.mix),
            "commitment": pictures.table(title.strip(), Table(header, rows)),
            "choices": choices,
            "choice": None if answer is None else deal.offered.index(answer),
        }

    # ---- After the reveal

    @cached_property
    def _played(self) -> list[tuple[Deal, ReplyValues]]:
        return [(self.deals[player], reply) for player, reply in self.answers.items()]

    @cached_property
    def is_rehearsal(self) -> bool:
        return all(player.is_pretend for own in (*self._earlier, self) for player in own.answers)

    @cached_property
    def fit(self) -> Fit:
        """Of all Follow rounds on this game. Pretend players count only if nobody else played."""
        plays = [
            Play(
                float(reply.behind), np.array([float(r.behind) for r in own.deals[player].offered])
            )
            for own in (*self._earlier, self)
            for player, reply in own.answers.items()
            if self.is_rehearsal or not player.is_pretend
        ]
        return fit_plays(plays)

    def reveal(self, is_projector: bool) -> Shown:
        noise = f"How noisy is this class? {self.fit.words}"
        if self.is_rehearsal:
            noise += f" The pretend class really plays at {decimal(self.game.pretend_temperature)}."
        shown: Shown = {"text": self._summary(), "more": noise}
        if not is_projector:
            return shown
        tables = [self._by_margin(), *([shares_table(self.fit)] if self.fit.shares else [])]
        dots = [Commitment(deal.mix, reply.leader) for deal, reply in self._played]
        theory = Lead(self.game, self.lead.sets).solution
        scene = pictures.for_the_class(theory, dots, ("odds",), ("meter",))
        return shown | {"tables": [pictures.table("", t) for t in tables]} | pictures.solved(scene)

    def _summary(self) -> str:
        played = self._played
        right = sum(not reply.behind for _, reply in played)
        words = (
            f"{right} of {counted(len(played), 'follower')} best-responded. The leaders earned "
            f"{mean_words(reply.leader for _, reply in played)} on average, where the theory says "
            f"{mean_words(deal.best.leader for deal, _ in played)}"
        )
        words += " for the types that were dealt." if len(self.game.priors) > 1 else "."
        tied = [(deal, reply) for deal, reply in played if deal.margin == 0]
        if not tied:
            return words
        kind = sum(not reply.behind and reply.leader >= deal.best.leader for deal, reply in tied)
        missed = sum(reply.behind > 0 for _, reply in tied)
        words += (
            f" Of {len(tied)} who faced a tie, {kind} broke it for the leader and "
            f"{len(tied) - kind - missed} against"
        )
        return f"{words}; {missed} chose a worse reply." if missed else f"{words}."

    def _by_margin(self) -> Table:
        """Return how both sides did at ties, and below and above the middle margin."""
        margins = [deal.margin for deal, _ in self._played]
        middle = median_low([own for own in margins if own and own < math.inf] or [0])
        edge = self.game.say(middle)
        named: dict[object, str] = {0: "0, a tie", math.inf: "no reply hurts", None: "not known"}
        titles = named[0], f"up to {edge}", f"over {edge}", named[math.inf], named[None]
        groups: dict[str, list[tuple[Deal, ReplyValues]]] = {title: [] for title in titles}
        for deal, reply in self._played:
            between = titles[1] if (deal.margin or 0) <= middle else titles[2]
            groups[named.get(deal.margin, between)].append((deal, reply))
        rows = [
            [
                title,
                f"{sum(not reply.behind for _, reply in group)} of {len(group)}",
                mean_words(deal.best.leader for deal, _ in group),
                mean_words(reply.leader for _, reply in group),
            ]
            for title, group in groups.items()
            if group
        ]
        return Table(["Margin", "Best replies", "Leader, in theory", "Leader, really"], rows)

    def verdict(self, player: Player) -> str:
        deal, reply, say = self.deals[player], self.answers[player], self.game.say
        own, best = (self.game.reply_name(deal.kind, r.place) for r in (reply, deal.best))
        words = f"You earn {say(reply.follower)} with {own}."
        if not reply.behind:
            return f"{words} No reply earns more."
        return f"{words} With {best}, you would earn {say(deal.best.follower)}."

    @cached_property
    def _replies_to(self) -> dict[Player, list[tuple[Deal, ReplyValues]]]:
        met: dict[Player, list[tuple[Deal, ReplyValues]]] = {}
        for deal, reply in self._played:
            met.setdefault(deal.leader, []).append((deal, reply))
        return met

    def aside(self, player: Player) -> str:
        if not (met := self._replies_to.get(player)):
            return ""
        game = self.game
        earned = game.say(mean(reply.leader for _, reply in met))
        theory = game.say(mean(deal.best.leader for deal, _ in met))
        words = f"Your own commitment earned {earned}, where the theory says {theory}"
        if len(game.priors) == 1:
            return f"{words}."
        types = " and ".join(dict.fromkeys(game.type_name(deal.kind) for deal, _ in met))
        overall = game.say(self.lead.answers[player].leader_value)
        return f"{words} against {types}, whom it met. Over all types, it says {overall}."

    def cells(self, player: Player) -> dict[str, object]:
        game, deal, reply = self.game, self.deals[player], self.answers[player]
        entries = game.reply_entries[deal.kind]
        offered = [entries[own.place]["typed"] for own in deal.offered]
        has_all = len(offered) == game.reply_count(deal.kind)
        return {
            "answer": entries[reply.place]["typed"],
            "leader_value": float(reply.leader),
            "follower_value": float(reply.follower),
            "best_response": entries[deal.best.place]["typed"],
            "leader": deal.leader.number or None,
            "commitment": game.typed(deal.mix),
            "type": game.type_name(deal.kind),
            "theory_value": float(deal.best.leader),
            "given_up": float(reply.behind),
            "margin": None if deal.margin in (None, math.inf) else float(deal.margin or 0),
            "offered": None if has_all else json.dumps(offered, ensure_ascii=False),
        }

    def earnings(self) -> dict[Player, Fraction]:
        return {
            own: mean(reply.leader for _, reply in met) for own, met in self._replies_to.items()
        }
