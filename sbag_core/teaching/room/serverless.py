"""A round with no server: a file to play, and the reveal of the lines copied from it."""

import random
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.referees import referee_of
from sbag_core.teaching.room import record
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.page import page_html
from sbag_core.teaching.room.room import PRETEND_CLASS
from sbag_core.teaching.room.rounds.follow import Follow
from sbag_core.teaching.room.rounds.lead import Lead
from sbag_core.teaching.room.rounds.round import Player, Round
from sbag_core.teaching.room.screens import round_shown

KINDS = ("lead", "follow")
_AGAINST, _ANSWER, _AS = "Against ", ", I answer ", " as "
_NOBODY = Player(0, "")
"""Whose commitment a follower met, where only the line says what it was."""


class Line(NamedTuple):
    who: str
    text: str
    where: str
    """Its row, for a message."""


class Revealed(NamedTuple):
    rounds: list[Round[Any]]
    csv: str
    notes: list[str]
    """What was left out."""

    def shown(self) -> list[dict[str, Any]]:
        rounds = enumerate(self.rounds, 1)
        return [{"id": number} | round_shown(own, number, True) for number, own in rounds]

    def html(self) -> str:
        return page_html("reveal", {"rounds": self.shown(), "csv": self.csv, "notes": self.notes})


def round_html(game: RoomGame, kind: str, sets: int | None = None) -> str:
    """Return the file that students play. It holds the game's numbers, and no outcome."""
    lead = Lead(game, game.offered(sets))
    if kind == "lead":
        return page_html("phone", {"round": {"id": 1} | round_shown(lead, 1, False), "deals": []})
    dice = random.Random(game.game.game_fingerprint)
    for number in range(PRETEND_CLASS):
        lead.pretend(Player(number, ""), dice)
    follow, deals = Follow(lead, lead.answers, dice), []
    for leader in lead.answers:
        for own, prior in enumerate(game.priors):
            deal = follow.hand(_NOBODY, leader, own)
            start = f"{_AGAINST}{game.typed(deal.mix)}{_ANSWER}"
            end = game.type_name(own) and f"{_AS}{game.game.type_names[own]}"
            replies = (game.reply_entries[own][reply.place]["typed"] for reply in deal.offered)
            lines = [f"{start}{reply}{end}" for reply in replies]
            deals.append(follow.for_player(_NOBODY) | {"lines": lines, "chance": float(prior)})
    return page_html("phone", {"round": {"id": 1} | round_shown(follow, 1, False), "deals": deals})


def is_line(game: RoomGame, text: str) -> bool:
    """Return whether a cell reads as a line from a round's file."""
    try:
        _read(game, text)
    except SbagError:
        return False
    return True


def reveal(game: RoomGame, lines: Iterable[Line], notes: Sequence[str] = ()) -> Revealed:
    """Return a Lead round, a Follow round or both, as the room would have played them."""
    read, faults, players = [], list(notes), dict[str, Player]()
    for who, text, where in lines:
        try:
            answer = _read(game, text)
            read.append((players.setdefault(who, Player(len(players) + 1, who)), where, *answer))
        except SbagError as error:
            faults.append(f"{where} is left out: {quote(text)}. {error}")
    used = {chosen for _, _, mix, _ in read for chosen, weight in mix.items() if weight}
    sets = next(own for own in map(game.offered, game.set_counts) if used <= set(own))
    lead, faced = Lead(game, sets), Lead(game, sets)
    follow = Follow(faced, (), random.Random(0))
    for player, where, mix, reply in read:
        if reply is None:
            lead.commit(player, mix)
            continue
        faced.commit(_NOBODY, mix)
        offered = [own.place for own in follow.hand(player, _NOBODY, reply[0]).offered]
        if reply[1] in offered:
            follow.answer(player, offered.index(reply[1]))
        else:
            faults.append(f"{where} is left out. That reply was not on offer.")
    rounds: list[Round[Any]] = [own for own in (lead, follow) if own.answers]
    if not rounds:
        raise SbagError(" ".join([f"No line of a round on {game.title} was found.", *faults[:1]]))
    csv = record.header()
    for number, own in enumerate(rounds, 1):
        own.is_open = False
        csv += record.lines(number, own, own.answers)
    return Revealed(rounds, csv, faults)


def _read(game: RoomGame, text: str) -> tuple[ExactMix, tuple[int, int] | None]:
    """Return a line's commitment, and in Follow the places of its type and its reply."""
    commitment, is_follow, answer = text.strip().rpartition(_ANSWER)
    mix = referee_of(game.game).read(commitment.removeprefix(_AGAINST) if is_follow else answer)[0]
    mix = {chosen: Fraction(weight) for chosen, weight in mix.items() if weight}
    if not mix.keys() <= set(game.all_sets):
        raise SbagError("That mix uses a set that no round offers.")
    if not is_follow:
        return mix, None
    known = {
        f"{entry['typed']}{game.type_name(kind) and _AS + name}": (kind, place)
        for kind, name in enumerate(game.game.type_names)
        for place, entry in enumerate(game.reply_entries[kind])
    }
    if answer not in known:
        raise SbagError(f"The answer must be one of {some(list(known))}.")
    return mix, known[answer]
