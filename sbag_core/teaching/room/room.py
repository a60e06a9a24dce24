"""One room, and all the rooms of a server."""

import random
import re
import secrets
import threading
import time
from collections.abc import Mapping
from typing import Any, TypeVar

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.teaching.room import limits, record
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.rounds.follow import Follow
from sbag_core.teaching.room.rounds.lead import Lead
from sbag_core.teaching.room.rounds.round import Player, Round
from sbag_core.teaching.room.rounds.single import AtOnce, LeadOnce
from sbag_core.teaching.room.rounds.vote import Vote

CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ"
"""No vowels, so that a code spells no word, and none that looks like a digit."""
CODE_LENGTH = 5
PRETEND_CLASS = 24
_ADJECTIVES = ("Bold", "Calm", "Deft", "Keen", "Lucky", "Merry", "Quick", "Sly", "Wary", "Wise")
_ANIMALS = ("Badger", "Crane", "Fox", "Hare", "Heron", "Lynx", "Otter", "Owl", "Seal", "Wren")

Kind = TypeVar("Kind", bound=Round[Any])


class Room:
    """A player is known by a token that only their phone has, and the teacher by the key."""

    def __init__(self, code: str, game: RoomGame, seed: int | None = None) -> None:
        self.code, self.key, self.game = code, secrets.token_urlsafe(32), game
        self.players: dict[str, Player] = {}
        """Under their tokens."""
        self.removed: set[str] = set()
        self.last_removed: dict[str, tuple[Player, dict[Round[Any], object]]] = {}
        """For Undo: under their tokens, the players with their answers in the open round."""
        self.rounds: list[Round[Any]] = []
        self._ids: list[int] = []
        self._started = 0
        self.csv = ""
        """The finished rounds."""
        self.switches = {"door": True, "names": False, "best": False}
        self.has_ended = False
        self.teacher_seen = time.time()
        self._joined = 0
        self._dice = random.Random(seed)

    @property
    def current(self) -> Round[Any] | None:
        """The last round, unless it is over and the room has gone on to another game."""
        last = self.rounds[-1] if self.rounds else None
        return last if last and (last.is_open or self._is_on_this_game(last)) else None

    @property
    def round_id(self) -> int:
        """Unlike a round's number, this is not used again after the round is cancelled."""
        return self._ids[-1] if self.current else 0

    def has_key(self, key: object) -> bool:
        return isinstance(key, str) and key.isascii() and secrets.compare_digest(key, self.key)

    def _is_on_this_game(self, past: Round[Any]) -> bool:
        return bool(past.game.board.data["key"] == self.game.board.data["key"])

    def _finished(self, kind: type[Kind]) -> list[Kind]:
        """Return the rounds of that kind on the room's game, in which anybody answered."""
        own = [past for past in self.rounds if isinstance(past, kind) and not past.is_open]
        return [past for past in own if past.answers and self._is_on_this_game(past)]

    def _last(self, kind: type[Kind]) -> Kind | None:
        return next(reversed(self._finished(kind)), None)

    def last_lead(self) -> Lead | None:
        """Return the last Lead round in which somebody committed who is still here."""
        leads, present = reversed(self._finished(Lead)), self.players.values()
        return next((lead for lead in leads if any(own in lead.answers for own in present)), None)

    def temperature(self) -> float | None:
        """Return how noisy the class has been on this game, if that has a fit above 0."""
        follow = self._last(Follow)
        return (follow.fit.temperature or None) if follow else None

    # What a phone may ask

    def hear_player(self, token: str, message: Mapping[str, object]) -> None:
        match message.get("do"):
            case "join":
                self.join(token, message.get("nickname", ""))
            case "answer":
                self.answer(token, message.get("round"), message.get("answer"))
            case _:
                raise SbagError("A player cannot do that.")

    def join(self, token: str, nickname: object = "") -> Player:
        """Return the player with this token, who is added if new. No nickname means any."""
        if token in self.players:
            return self.players[token]
        if not re.fullmatch("[0-9a-f]{32}", token) or token in self.removed:
            raise Refusal("This phone cannot join the room.")
        if not self.switches["door"]:
            raise Refusal("The door is closed. Ask your teacher to open it.")
        name = limits.short_text(nickname, "A nickname", limits.LONGEST_NICKNAME)
        taken = {player.nickname.casefold() for player in self.players.values()}
        if name.casefold() in taken:
            raise SbagError("Somebody has that nickname already. Choose another.")
        while not name or name.casefold() in taken:
            number = f" {self._dice.randrange(2, 100)}" if name else ""
            name = f"{self._dice.choice(_ADJECTIVES)} {self._dice.choice(_ANIMALS)}{number}"
        return self._seat(token, name)

    def _seat(self, token: str, nickname: str, is_pretend: bool = False) -> Player:
        if len(self.players) >= limits.MOST_PLAYERS:
            raise Refusal(f"The room is full. It holds {limits.MOST_PLAYERS} players.")
        self._joined += 1
        self.players[token] = Player(self._joined, nickname, is_pretend)
        return self.players[token]

    def answer(self, token: str, round_id: object, sent: object) -> None:
        """Take a player's answer, in place of any that they gave before in this round."""
        if token not in self.players:
            raise Refusal("Join the room first.")
        if not (self.current and self.current.is_open and round_id == self.round_id):
            raise Refusal("That answer came after the round had ended.")
        self.current.answer(self.players[token], sent)

    # What the teacher may ask

    def hear_teacher(self, message: Mapping[str, object]) -> None:
        match message:
            case {"do": "lead", "sets": 1}:
                self._start(LeadOnce(self.game, self._last(AtOnce)))
            case {"do": "lead"}:
                self._start(self._lead(message.get("sets"), message.get("noisy") is True))
            case {"do": "follow"}:
                if not (lead := self.last_lead()):
                    raise SbagError("Play a Lead round first, to have commitments to answer.")
                shows, earlier = message.get("payoffs") is True, self._finished(Follow)
                self._start(Follow(lead, self.players.values(), self._dice, shows, earlier))
            case {"do": "at-once"}:
                self._start(AtOnce(self.game, self._last(LeadOnce), self._dice))
            case {"do": "vote"}:
                self._start(Vote(self.game, message.get("question"), message.get("choices")))
            case {"do": "reveal"}:
                self._reveal()
            case {"do": "cancel"}:
                if self.current and self.current.is_open:
                    del self.rounds[-1], self._ids[-1]
            case {"do": "undo"}:
                self._bring_back()
            case {"do": "switch", "name": str(name), "on": bool(is_on)} if name in self.switches:
                self.switches[name] = is_on
            case {"do": "remove", "players": list(numbers)}:
                self._remove(numbers)
            case {"do": "pretend"}:
                self._add_pretend_class()
            case {"do": "end"}:
                # The open round's answers must reach the CSV.
                self._reveal()
                self.has_ended = True
            case _:
                raise SbagError("The room does not know that request.")

    def _lead(self, count: object, is_noisy: bool) -> Lead:
        if is_noisy and not self.temperature():
            raise SbagError("Play Follow first, until the class has a temperature above 0.")
        temperature = self.temperature() if is_noisy else None
        return Lead(self.game, self.game.offered(count), self._last(Lead), temperature)

    def _start(self, new: Round[Any]) -> None:
        if self.current and self.current.is_open:
            raise SbagError("Reveal this round before you start another.")
        if len(self.rounds) >= limits.MOST_ROUNDS:
            raise Refusal(f"A room holds {limits.MOST_ROUNDS} rounds. Open a new one.")
        self._started += 1
        self.rounds.append(new)
        self._ids.append(self._started)
        self._let_pretend_class_answer()

    def _reveal(self) -> None:
        if self.current and self.current.is_open:
            self.current.is_open = False
            lines = record.lines(len(self.rounds), self.current, self.players.values())
            self.csv = (self.csv or record.header()) + lines

    def _remove(self, numbers: list[object]) -> None:
        """Their answers in the open round go with them. Finished rounds stay as they were."""
        self.last_removed = {}
        for token, player in list(self.players.items()):
            if player.number in numbers:
                own = [past for past in self.rounds if past.is_open and player in past.answers]
                self.last_removed[token] = player, {past: past.answers.pop(player) for past in own}
                self.removed.add(token)
                del self.players[token]

    def _bring_back(self) -> None:
        if len(self.players) + len(self.last_removed) > limits.MOST_PLAYERS:
            raise Refusal("Their seats have been taken since.")
        for token, (player, answers) in self.last_removed.items():
            self.players[token] = player
            self.removed.discard(token)
            for past, answer in answers.items():
                if past.is_open:
                    past.answers[player] = answer
        self.last_removed = {}

    def _add_pretend_class(self) -> None:
        if any(player.is_pretend for player in self.players.values()):
            return
        for _ in range(min(PRETEND_CLASS, limits.MOST_PLAYERS - len(self.players))):
            self._seat(secrets.token_hex(16), "Pretend", is_pretend=True)
        self._let_pretend_class_answer()

    def _let_pretend_class_answer(self) -> None:
        if self.current and self.current.is_open:
            for player in self.players.values():
                if player.is_pretend:
                    self.current.pretend(player, self._dice)


class Rooms:
    """Any thread may open a room. Once it is open, one thread must do all the rest."""

    def __init__(self) -> None:
        self._rooms: dict[str, Room] = {}
        self._lock = threading.Lock()
        self._wrong_codes = limits.RateLimit(limits.MOST_WRONG_CODES, limits.WRONG_CODE_SECONDS)

    def open(self, game: RoomGame) -> Room:
        with self._lock:
            self._rooms = {code: room for code in self._rooms if (room := self._running(code))}
            if len(self._rooms) >= limits.MOST_ROOMS:
                raise Refusal(f"This server runs {limits.MOST_ROOMS} rooms at a time. End one.")
            code = ""
            while not code or code in self._rooms:
                code = "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))
            self._rooms[code] = Room(code, game)
            return self._rooms[code]

    def _running(self, code: str) -> Room | None:
        room = self._rooms.get(code.upper())
        if room and time.time() > room.teacher_seen + 3600 * limits.IDLE_HOURS:
            room.has_ended = True
        return None if room is None or room.has_ended else room

    def for_teacher(self, code: str, key: object) -> Room:
        """A wrong key gets the same answer as a wrong code, so this finds out no codes."""
        room = self._running(code)
        if room is None or not room.has_key(key):
            raise Refusal("This room has ended.")
        return room

    def for_phone(self, code: str, token: str, address: str) -> Room:
        """A class may share one address, so its wrong codes never shut out who has joined."""
        room = self._running(code)
        if room and token in room.players:
            return room
        if self._wrong_codes.is_reached(address):
            raise Refusal("Too many wrong codes came from your network. Try again in a minute.")
        if room is None:
            self._wrong_codes.count(address)
            raise Refusal("No room has this code. It may have ended.")
        return room
