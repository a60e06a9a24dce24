"""A game made ready for a room. It is solved once, and an answer then takes only weighted sums."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from sbag_core.analysis.nash import nash_values
from sbag_core.files.native.samples import any_sample, sample_names
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.progress import after
from sbag_core.model.basics.wording import brief, isolated
from sbag_core.model.game import Game
from sbag_core.model.market.constraint import by_size
from sbag_core.model.notation import write_mix
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.follower.best_response import ReplyPayoffs
from sbag_core.views.board.replies import RANKED
from sbag_core.views.kinds import view_of
from sbag_core.views.playing import ready

MOST_OFFERED = 40
"""Choices or replies on a phone."""
_SECONDS_FOR_NASH = 2.0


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

        self.title, self.all_sets = title_of(game), self.offered(len(self._sets))
        pure = list(islice(self.view.pure_mixes(self.all_sets), MOST_OFFERED + 1))
        self.pure_choices = {
            isolated(game.choice_label(choice)) if choice else "nothing": mix
            for choice, mix in (pure if len(pure) <= MOST_OFFERED else [])
        }
        """Under their names. Empty if they are too many."""
        self.nash_words = self._nash_words()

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
        gaps = np.hstack(
            [(own.follower.max(axis=0) - own.follower).ravel() for own in self.board.types]
        )
        self.pretend_temperature = float(f"{float(median(gaps[gaps > 0].tolist() or [4])) / 4:.1g}")
        """A quarter of what a wrong reply usually costs."""

    def _nash_words(self) -> str:
        try:
            least, most = map(self.say, nash_values(self.game, after(_SECONDS_FOR_NASH)))
        except Refusal:
            return ""
        value = least if least == most else f"{least} to {most}"
        return f"A Nash equilibrium gives the leader {value}."

    def offered(self, count: object = None) -> list[Choice]:
        """Return so many sets, with those of the optimum among them, in an order that hides it."""
        least, most = self.set_counts[0], self.set_counts[-1]
        count = least if count is None else count
        if type(count) is not int or not least <= count <= most:
            span = least if least == most else f"{least} to {most}"
            raise SbagError(f"This game is played on {span} {self.view.sets_word}.")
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
        return Replies(payoffs, board.unit * total, self.reply_count(kind) == len(follower))

    def typed(self, mix: ExactMix) -> str:
        """Return a mix as Check by hand and `sbag evaluate` read it."""
        return write_mix(self.game.named(mix), style="decimal")

    def set_name(self, chosen: Choice) -> str:
        return _name(self.board.data["sets"][self.board.sets.index(chosen)])

    def reply_name(self, kind: int, place: int) -> str:
        return _name(self.reply_entries[kind][place])

    def whose_reply(self, kind: int, place: int) -> str:
        return ": ".join(filter(None, [self.type_name(kind), self.reply_name(kind, place)]))

    def reply_count(self, kind: int) -> int:
        return int(self.board.data.get("replyCount", len(self.reply_entries[kind])))

    def draw_type(self, dice: random.Random) -> int:
        return dice.choices(range(len(self.priors)), self.priors)[0]

    def type_name(self, kind: int) -> str:
        """Return that type's name, or nothing if the follower has only one type."""
        return self.board.types[kind].name if len(self.priors) > 1 else ""

    def say(self, number: Number) -> str:
        return show(number) if self.fractions else decimal(number)


def title_of(game: Game) -> str:
    """Return the game's name with its budgets. A sample's subtitle would give its answer away."""
    is_sample = any(any_sample(name).name == game.name for name in sample_names())
    name = isolated(brief(game.name.partition(":")[0] if is_sample else game.name, 60))
    setting = view_of(game).setting()
    return (name or "Your game") + (setting and f" ({setting})")


def _name(entry: dict[str, Any]) -> str:
    """Return a set's whole name. The empty set has a word only in its label."""
    return str(entry["name" if entry["media"] else "label"])
