"""The three kinds of round. Each checks and evaluates the answers that it is sent."""

import random
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.strategy import ExactMix
from sbag_core.teaching.room import limits
from sbag_core.teaching.room.game import ReplyValues, RoomGame

Answer = TypeVar("Answer")

MOST_REPLIES_OFFERED = 40


class Player(NamedTuple):
    number: int
    nickname: str
    is_pretend: bool = False


class Round(Generic[Answer]):
    kind = ""

    def __init__(self) -> None:
        self.answers: dict[Player, Answer] = {}
        self.is_open = True


class Committed(NamedTuple):
    """A leader's mix, and what comes of it against a follower who best-responds."""

    mix: ExactMix
    responses: list[int]
    """For each type, the place of its best response."""
    leader_value: Fraction
    follower_value: Fraction


class Lead(Round[Committed]):
    """Everyone commits to a mix of the same sets, so that all the dots fit on one picture."""

    kind = "lead"

    def __init__(self, game: RoomGame, set_count: object, earlier: "Lead | None") -> None:
        super().__init__()
        if type(set_count) is not int or set_count not in game.set_counts:
            raise SbagError("This game cannot be played on that many sets.")
        self.game, self.sets, self.earlier = game, game.offered(set_count), earlier

    def answer(self, player: Player, sent: object) -> None:
        mix = self.game.board.read_mix(sent)
        if any(chosen not in self.sets for chosen in mix):
            raise SbagError("That mix uses a set that this round does not offer.")
        self.commit(player, mix)

    def commit(self, player: Player, mix: ExactMix) -> None:
        mix = {chosen: mix.get(chosen, Fraction(0)) for chosen in self.sets}
        responses, leader, follower = [], Fraction(0), Fraction(0)
        for kind, prior in enumerate(self.game.priors):
            best = self.game.replies(mix, kind).best()
            responses.append(best.place)
            leader, follower = leader + prior * best.leader, follower + prior * best.follower
        self.answers[player] = Committed(mix, responses, leader, follower)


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
    """Everyone replies to a classmate's commitment from the round `lead`."""

    kind = "follow"

    def __init__(self, lead: Lead, shows_payoffs: bool, dice: random.Random) -> None:
        super().__init__()
        self.lead, self.game, self.shows_payoffs, self._dice = lead, lead.game, shows_payoffs, dice
        self._leaders = dice.sample(list(lead.answers), len(lead.answers))
        self.deals: dict[Player, Deal] = {}

    def deal(self, player: Player) -> Deal:
        """Return what this player is handed. It is drawn once, so a reload changes nothing."""
        if player not in self.deals:
            # The leaders stand in a ring, and each answers the one before. So all are answered.
            if player in self.lead.answers:
                leader = self._leaders[self._leaders.index(player) - 1]
            else:
                leader = self._dice.choice(self._leaders)
            (kind,) = self._dice.choices(range(len(self.game.priors)), self.game.priors)
            mix = self.lead.answers[leader].mix
            replies = self.game.replies(mix, kind)
            best, behind = replies.best(), replies.payoffs.behind
            ranked = sorted(range(len(behind)), key=lambda r: (behind[r], r != best.place))
            offered = [replies.at(place) for place in sorted(ranked[:MOST_REPLIES_OFFERED])]
            self.deals[player] = Deal(leader, mix, kind, offered, best, replies.margin())
        return self.deals[player]

    def answer(self, player: Player, sent: object) -> None:
        offered = self.deal(player).offered
        self.answers[player] = offered[_place_in(offered, sent)]

    @cached_property
    def replies_to(self) -> dict[Player, list[tuple[Deal, ReplyValues]]]:
        """For each leader, the replies that their commitment met. Read it after the reveal."""
        met: dict[Player, list[tuple[Deal, ReplyValues]]] = {}
        for player, reply in self.answers.items():
            met.setdefault(self.deals[player].leader, []).append((self.deals[player], reply))
        return met


class Vote(Round[int]):
    kind = "vote"

    def __init__(self, question: object, choices: object) -> None:
        super().__init__()
        self.question = limits.short_text(question, "A question", limits.LONGEST_QUESTION)
        lines = choices if isinstance(choices, list) else []
        texts = (limits.short_text(line, "A choice", limits.LONGEST_CHOICE) for line in lines)
        self.choices = list(dict.fromkeys(filter(None, texts)))
        if not self.question or not 2 <= len(self.choices) <= limits.MOST_CHOICES:
            raise SbagError(
                f"A vote needs a question, and 2 to {limits.MOST_CHOICES} different choices."
            )

    def answer(self, player: Player, sent: object) -> None:
        self.answers[player] = _place_in(self.choices, sent)


AnyRound: TypeAlias = Lead | Follow | Vote


def _place_in(choices: Sequence[object], sent: object) -> int:
    if type(sent) is not int or not 0 <= sent < len(choices):
        raise SbagError("That is not one of the choices.")
    return sent
