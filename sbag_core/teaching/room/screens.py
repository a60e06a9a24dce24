"""What the phones and the projector are sent. web/types.js has the shapes.

Each screen has a part for the round, which is large and seldom changes, and a small part that
changes with every answer.
"""

from typing import Any

from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.wording import isolated
from sbag_core.teaching.room.room import Room
from sbag_core.teaching.room.rounds.round import Player, Round, Shown

_BEST_FEW = 5


def round_shown(own: Round[Any], number: int, is_projector: bool) -> Shown:
    """Return a round as all see it. Until the reveal, it holds no answer and no outcome."""
    shown = {"number": number, "name": own.name, "title": own.title, "isOpen": own.is_open}
    if own.is_open:
        text = f"{own.task} {own.game.view.means()}".strip()
        return shown | {"text": text} | own.question(is_projector)
    return shown | (own.reveal(is_projector) if own.answers else {"text": "Nobody answered."})


def for_all(room: Room, is_projector: bool) -> Shown | None:
    if room.current is None:
        return None
    return {"id": room.round_id} | round_shown(room.current, len(room.rounds), is_projector)


def for_player(room: Room, token: str) -> Shown:
    """Return what only this phone gets."""
    player, current = room.players.get(token), room.current
    if player is None:
        return {"player": None} | ({"isRemoved": True} if token in room.removed else {})
    own: Shown = {"player": {"number": player.number, "nickname": player.nickname}}
    if current and not current.is_open:
        has_answered = player in current.answers
        verdict = current.verdict(player) if has_answered else "You gave no answer in this round."
        own["verdict"] = f"{verdict} {current.aside(player)}".strip()
    return own | (current.for_player(player) if current else {})


def for_teacher(room: Room) -> Shown:
    """Return who is there and what can be done. Nicknames are sent only if they are on show."""
    current, game, temperature = room.current, room.game, room.temperature()

    def name(player: Player) -> str:
        return isolated(player.nickname) if room.switches["names"] else ""

    best = []
    if room.switches["best"] and current and not current.is_open:
        present = set(room.players.values())
        earned = {own: value for own, value in current.earnings().items() if own in present}
        for player in sorted(earned, key=lambda own: (-earned[own], own))[:_BEST_FEW]:
            rank = 1 + sum(value > earned[player] for value in earned.values())
            who = f"{rank}. Player {player.number} {name(player)}".strip()
            best.append([who, current.game.say(earned[player])])
    players = [
        {
            "number": player.number,
            "nickname": name(player),
            "isPretend": player.is_pretend,
            "hasAnswered": current is not None and current.is_open and player in current.answers,
        }
        for player in room.players.values()
    ]
    ways = [[f"mix {count} {game.view.sets_word}", str(count)] for count in game.set_counts]
    return {
        "game": {"name": game.title, "fingerprint": game.game.fingerprint},
        "ways": [*ways, *([["make one choice", "1"]] if game.pure_choices else [])],
        "canFollow": room.last_lead() is not None,
        "canUndo": bool(room.last_removed),
        "temperature": temperature and decimal(temperature, 3),
        "switches": room.switches,
        "players": players,
        "best": best,
    }
