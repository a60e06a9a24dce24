"""A round with no server: a file to play, and the reveal of the lines copied from it."""

import random
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sbag_core.files.escape import one_line
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.game import Game
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.referees import referee_of
from sbag_core.teaching.homework.lists.answers import Answer, latest
from sbag_core.teaching.room import record
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.page import page_html
from sbag_core.teaching.room.room import PRETEND_CLASS
from sbag_core.teaching.room.rounds.follow import Follow
from sbag_core.teaching.room.rounds.lead import Lead
from sbag_core.teaching.room.rounds.round import Player, Round, Shown
from sbag_core.teaching.room.screens import round_shown

_AGAINST, _ANSWER, _AS = "Against ", ", I answer ", " as "
_NOBODY = Player(0, "")
"""Whose commitment a follower met, where only the line says what it was."""


class Revealed(NamedTuple):
    rounds: list[Shown]
    csv: str
    notes: list[str]
    """What was understood of the export, and what was left out."""

    def html(self) -> str:
        return page_html("reveal", self._asdict())


class _Line(NamedTuple):
    mix: ExactMix
    reply: tuple[int, int] | None
    """In Follow, the places of the type and of its reply."""


def round_html(source: Game, kind: str, sets: int | None = None) -> str:
    """Return the file that students play. It holds the game's numbers, and no outcome."""
    game = RoomGame(source)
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


def reveal(source: Game, answers: Sequence[Answer], notes: Sequence[str] = ()) -> Revealed:
    """Return a Lead round, a Follow round or both, as the room would have played those lines."""
    game, notes = RoomGame(source), list(notes)
    lines = dict(_latest_lines(game, answers, notes))
    used = {chosen for line in lines.values() for chosen in line.mix}
    sets = next(own for own in map(game.offered, game.set_counts) if used <= set(own))
    lead, faced = Lead(game, sets), Lead(game, sets)
    follow = Follow(faced, (), random.Random(0))
    for player, (mix, reply) in lines.items():
        if reply is None:
            lead.commit(player, mix)
            continue
        faced.commit(_NOBODY, mix)
        offered = [own.place for own in follow.hand(player, _NOBODY, reply[0]).offered]
        if reply[1] in offered:
            follow.answer(player, offered.index(reply[1]))
        else:
            notes.append(f"{quote(player.nickname)} is left out: that reply was not on offer.")
    rounds: list[Round[Any]] = [own for own in (lead, follow) if own.answers]
    if not rounds:
        raise SbagError(" ".join([f"No line of a round on {game.title} was found.", *notes[-1:]]))
    shown, csv = [], record.header()
    for number, own in enumerate(rounds, 1):
        own.is_open = False
        shown.append({"id": number} | round_shown(own, number, True))
        csv += record.lines(number, own, own.answers)
    return Revealed(shown, csv, notes)


def _latest_lines(
    game: RoomGame, answers: Sequence[Answer], notes: list[str]
) -> Iterator[tuple[Player, _Line]]:
    """Yield each student's latest line of each kind, and note the rows that give none."""
    attempts: dict[tuple[str, bool], list[Answer]] = {}
    for answer in answers:
        who = answer.person.described() or f"Row {answer.row}"
        attempts.setdefault((who, _ANSWER in answer.texts["strategy"]), []).append(answer)
    for number, ((who, _), own) in enumerate(attempts.items(), 1):
        last = latest(own)
        notes += (
            f"Row {a.row} is left out: a later one replaces it." for a in own if a not in last
        )
        text, where = last[0].texts["strategy"], " and ".join(f"Row {a.row}" for a in last)
        try:
            if any(answer.texts != last[0].texts for answer in last):
                raise SbagError(f"Nothing says which line of {quote(who)} is the latest.")
            yield Player(number, who), _read(game, text)
        except SbagError as error:
            whose = where if who == where else f"{where} ({one_line(who)})"
            notes.append(f"{whose} is left out: {quote(text)} cannot be read. {error}")


def _read(game: RoomGame, text: str) -> _Line:
    commitment, is_follow, answer = text.strip().rpartition(_ANSWER)
    mix = referee_of(game.game).read(commitment.removeprefix(_AGAINST) if is_follow else answer)[0]
    mix = {chosen: weight for chosen, weight in mix.items() if weight}
    if not mix.keys() <= set(game.all_sets):
        raise SbagError("That mix uses a set that no round offers.")
    if not is_follow:
        return _Line(mix, None)
    known = {
        f"{entry['typed']}{game.type_name(kind) and _AS + name}": (kind, place)
        for kind, name in enumerate(game.game.type_names)
        for place, entry in enumerate(game.reply_entries[kind])
    }
    if answer not in known:
        raise SbagError(f"The answer must be one of {some(list(known))}.")
    return _Line(mix, known[answer])
