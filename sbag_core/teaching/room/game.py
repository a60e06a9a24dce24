"""A game made ready for a room. It is solved once, and an answer then takes only weighted sums."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.game import Game
from sbag_core.model.market.constraint import by_size
from sbag_core.model.notation import write_mix
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.follower.best_response import ReplyPayoffs
from sbag_core.views.board.replies import RANKED
from sbag_core.views.kinds import view_of
from sbag_core.views.playing import ready


class ReplyValues(NamedTuple):
    """What one reply to one commitment leads to."""

    place: int
    """Among the replies of its type."""
    follower: Fraction
    leader: Fraction
    behind: Fraction
    """What the follower gives up by it. It is 0 for a best response."""


class Replies(NamedTuple):
    """One type's replies to one commitment. The payoffs are whole numbers over `scale`."""

    payoffs: ReplyPayoffs
    scale: int
    has_all: bool
    """The board of a large market holds only the replies that may rank among the first."""

    def at(self, place: int) -> ReplyValues:
        columns = self.payoffs.follower, self.payoffs.leader, self.payoffs.behind
        return ReplyValues(place, *(Fraction(column[place], self.scale) for column in columns))

    def best(self) -> ReplyValues:
        return self.at(self.payoffs.best())

    def margin(self) -> Number | None:
        """Return the smallest slip that hurts the leader: infinite if none does.

        None if that is not known, since the board does not hold the replies that far down.
        """
        place, behind = self.payoffs.nearest_harm(), self.payoffs.behind
        if place is None:
            return math.inf if self.has_all else None
        if self.has_all or (behind < behind[place]).sum() < RANKED:
            return self.at(place).behind
        return None


class RoomGame:
    """Raises a Refusal if the board cannot show the game."""

    def __init__(
        self, game: Game, fractions: bool = False, cancel: Callable[[], bool] | None = None
    ) -> None:
        self.game, self.fractions, self.view = game, fractions, view_of(game)
        self.marks, _, self.optimum = ready(game, cancel)
        needed = self.view.with_a_handle(self.optimum)
        if len(needed) < 2:
            raise Refusal("The leader has only one choice here, so there is nothing to play.")
        self._sets = list(self.view.with_partners(needed, self.view.round_size(len(needed))))
        self.set_counts = range(len(needed), len(self._sets) + 1)
        """How many sets a round may offer."""
        self.board = self.view.board(fractions, sorted(self._sets, key=by_size))

        data = self.board.data
        self.priors = [own.prior for own in self.board.types]
        self.reply_entries = [
            [reply for reply in data["replies"] if reply["type"] == kind]
            for kind in range(len(self.priors))
        ]
        """For each type, the board's entries for its replies."""
        self._tables = [
            np.array(
                [[list(map(int, reply[side])) for reply in own] for side in ("follower", "leader")],
                dtype=object,
            )
            for own in self.reply_entries
        ]
        """For each type, g and f, shaped 2 x replies x sets."""

    def offered(self, count: int) -> list[Choice]:
        """Return so many sets, with those of the optimum among them, in an order that hides it."""
        return [chosen for chosen in self.board.sets if chosen in self._sets[:count]]

    def replies(self, mix: ExactMix, kind: int) -> Replies:
        """Return what each reply of that type of follower leads to."""
        board = self.board
        total = math.lcm(*(weight.denominator for weight in mix.values()))
        weights = [weight.numerator * total // weight.denominator for weight in mix.values()]
        columns = self._tables[kind][:, :, [board.sets.index(chosen) for chosen in mix]]
        follower, leader = columns @ np.array(weights, dtype=object)
        tie, behind = int(board.data["tie"]) * total, follower.max() - follower
        behind[behind <= tie] = 0
        payoffs = ReplyPayoffs(board.replies[kind], follower, leader, behind, tie)
        has_all = board.data.get("replyCount", 0) <= len(follower)
        return Replies(payoffs, board.unit * total, has_all)

    def typed(self, mix: ExactMix) -> str:
        """Return a mix as Check by hand and `sbag evaluate` read it."""
        return write_mix(self.game.named(mix), style="decimal")

    def set_name(self, chosen: Choice) -> str:
        return _name(self.board.data["sets"][self.board.sets.index(chosen)])

    def reply_name(self, kind: int, place: int) -> str:
        return _name(self.reply_entries[kind][place])

    def type_name(self, kind: int) -> str:
        """Return that type's name, or nothing if the follower has only one type."""
        return self.board.types[kind].name if len(self.priors) > 1 else ""

    def say(self, number: Number) -> str:
        return show(number) if self.fractions else decimal(number)


def _name(entry: dict[str, Any]) -> str:
    """Return a set's whole name. The empty set has a word only in its label."""
    return str(entry["name" if entry["media"] else "label"])
