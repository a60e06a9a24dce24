"""Two rounds without mixing: the leader chooses first, or both sides choose at once.

On a duopoly they are Stackelberg's game and Cournot's. Each reveal stands beside the other's.
"""

import random
from fractions import Fraction
from functools import cached_property
from statistics import mean
from typing import NamedTuple

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import counted
from sbag_core.model.strategy import ExactMix
from sbag_core.teaching.room import pictures
from sbag_core.teaching.room.game import MOST_OFFERED, RoomGame
from sbag_core.teaching.room.rounds.lead import Lead
from sbag_core.teaching.room.rounds.round import Player, Round, Shown, mean_words, place_in, tally


def _pure_choices(game: RoomGame) -> dict[str, ExactMix]:
    if not game.pure_choices:
        raise Refusal(f"This round needs a leader with {MOST_OFFERED} choices at most.")
    return game.pure_choices


def _reply_names(game: RoomGame) -> list[str]:
    kinds = enumerate(game.reply_entries)
    return [game.whose_reply(kind, place) for kind, own in kinds for place in range(len(own))]


def _side_by_side(at_once: "AtOnce | None", first: "LeadOnce | None") -> Shown:
    return {"text": "", "columns": [own.column() for own in (at_once, first) if own]}


class LeadOnce(Lead):
    name = "Lead, with one choice"

    def __init__(self, game: RoomGame, other: "AtOnce | None") -> None:
        super().__init__(game, game.all_sets)
        self._choices, self._other = _pure_choices(game), other
        self._chosen: dict[Player, int] = {}
        self.task = "You are the leader. Make one choice. The follower sees it, and answers."

    def answer(self, player: Player, sent: object) -> None:
        self._chosen[player] = place_in(list(self._choices), sent)
        self.commit(player, list(self._choices.values())[self._chosen[player]])

    def pretend(self, player: Player, dice: random.Random) -> None:
        self.answer(player, dice.randrange(len(self._choices)))

    def question(self, is_projector: bool) -> Shown:
        return pictures.question(self.game, self.sets, is_projector)

    def for_player(self, player: Player) -> Shown:
        choice = self._chosen[player] if player in self.answers else None
        return {"choices": list(self._choices), "choice": choice}

    def column(self) -> Shown:
        game, names, played = self.game, list(self._choices), self.answers.values()
        replies = (game.whose_reply(*pair) for own in played for pair in enumerate(own.responses))
        pure = game.marks[0]
        return {
            "title": "The leader first",
            "text": (
                f"The leaders earned {mean_words(own.leader_value for own in played)} on average, "
                f"and the followers {mean_words(own.follower_value for own in played)}. The "
                f"{pure.label} value is {game.say(pure.value)}."
            ),
            "tallies": [
                tally("Leaders", names, (names[self._chosen[own]] for own in self.answers)),
                tally("Best replies", _reply_names(game), replies),
            ],
        }

    def reveal(self, is_projector: bool) -> Shown:
        return _side_by_side(self._other, self)


class Move(NamedTuple):
    kind: int | None
    """The type that a follower plays as. None for a leader."""
    place: int


class AtOnce(Round[Move]):
    """Half the class leads and half follows. Each earns their mean against the whole other half."""

    kind, name = "at-once", "At once"
    task = "Both sides choose at once, so nobody sees the other's choice."

    def __init__(self, game: RoomGame, other: LeadOnce | None, dice: random.Random) -> None:
        super().__init__(game)
        self._choices, self._other, self._dice = _pure_choices(game), other, dice
        self._kinds: dict[Player, int | None] = {}

    def _kind_of(self, player: Player) -> int | None:
        """Sides are dealt in turn, so that they stay even as people join."""
        if player not in self._kinds:
            self._kinds[player] = self.game.draw_type(self._dice) if len(self._kinds) % 2 else None
        return self._kinds[player]

    def _names(self, kind: int | None) -> list[str]:
        if kind is None:
            return list(self._choices)
        count = min(len(self.game.reply_entries[kind]), MOST_OFFERED)
        return [self.game.reply_name(kind, place) for place in range(count)]

    def answer(self, player: Player, sent: object) -> None:
        kind = self._kind_of(player)
        self.answers[player] = Move(kind, place_in(self._names(kind), sent))

    def pretend(self, player: Player, dice: random.Random) -> None:
        self.answer(player, dice.randrange(len(self._names(self._kind_of(player)))))

    def question(self, is_projector: bool) -> Shown:
        return pictures.question(self.game, self.game.all_sets, is_projector)

    def for_player(self, player: Player) -> Shown:
        if not self.is_open:
            return {}
        kind, own = self._kind_of(player), self.answers.get(player)
        role = "You are the leader."
        if kind is not None:
            name = self.game.type_name(kind)
            role = f"You are the follower{name and f', and play as {name}'}."
        return {"role": role, "choices": self._names(kind), "choice": own and own.place}

    @cached_property
    def _values(self) -> dict[Move, tuple[Fraction, Fraction]]:
        """For each move, f and g on average against the other side. Empty if a side is."""
        mixes, moves = list(self._choices.values()), list(self.answers.values())
        rows = [move for move in moves if move.kind is None]
        replies = [move for move in moves if move.kind is not None]
        outcomes = {
            (row, reply): self.game.replies(mixes[row.place], reply.kind or 0).at(reply.place)
            for row in set(rows)
            for reply in set(replies)
        }
        met = {row: [outcomes[row, reply] for reply in replies] for row in set(rows)}
        met |= {reply: [outcomes[row, reply] for row in rows] for reply in set(replies)}
        return {
            move: (mean(own.leader for own in all_met), mean(own.follower for own in all_met))
            for move, all_met in met.items()
            if all_met
        }

    def column(self) -> Shown:
        game, moves, names = self.game, self.answers.values(), list(self._choices)
        rows = [move for move in moves if move.kind is None]
        words = f"Only one side answered, so nobody earned anything. {game.nash_words}"
        if self._values:
            f, g = (mean_words(self._values[row][side] for row in rows) for side in (0, 1))
            words = f"The leaders earned {f} on average, and the followers {g}. {game.nash_words}"
        replies = (game.whose_reply(kind, place) for kind, place in moves if kind is not None)
        tallies = [
            tally("Leaders", names, (names[row.place] for row in rows)),
            tally("Followers", _reply_names(game), replies),
        ]
        return {"title": "Both at once", "text": words.strip(), "tallies": tallies}

    def reveal(self, is_projector: bool) -> Shown:
        return _side_by_side(self, self._other)

    def verdict(self, player: Player) -> str:
        move = self.answers[player]
        if move not in self._values:
            return "Nobody on the other side answered."
        is_follower = move.kind is not None
        others = sum((own.kind is None) == is_follower for own in self.answers.values())
        return (
            f"With {self._names(move.kind)[move.place]}, you earn "
            f"{self.game.say(self._values[move][is_follower])} on average, against "
            f"{counted(others, 'leader' if is_follower else 'follower')}."
        )

    def cells(self, player: Player) -> dict[str, object]:
        game, move = self.game, self.answers[player]
        values = map(float, self._values.get(move, ()))
        cells: dict[str, object] = dict(
            zip(("leader_value", "follower_value"), values, strict=False)
        )
        if move.kind is None:
            mix = list(self._choices.values())[move.place]
            return cells | {"side": "leader", "answer": game.typed(mix)}
        answer = game.reply_entries[move.kind][move.place]["typed"]
        return cells | {"side": "follower", "answer": answer, "type": game.type_name(move.kind)}

    def earnings(self) -> dict[Player, Fraction]:
        leaders = ((player, move) for player, move in self.answers.items() if move.kind is None)
        return {player: self._values[move][0] for player, move in leaders if self._values}
