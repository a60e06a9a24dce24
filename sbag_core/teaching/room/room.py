"""One room, and all the rooms of a server."""

import random
import re
import secrets
import threading
import time
from collections.abc import Mapping

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.teaching.room import limits, pretend, record
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.rounds import AnyRound, Follow, Lead, Player, Vote

CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ"
"""No vowels, so that a code spells no word, and none that looks like a digit."""
CODE_LENGTH = 5
_ADJECTIVES = ("Bold", "Calm", "Deft", "Keen", "Lucky", "Merry", "Quick", "Sly", "Wary", "Wise")
_ANIMALS = ("Badger", "Crane", "Fox", "Hare", "Heron", "Lynx", "Otter", "Owl", "Seal", "Wren")


class Room:
    """A player is known by a token that only their phone has, and the teacher by the key."""

    def __init__(self, code: str, game: RoomGame, seed: int | None = None) -> None:
        self.code, self.key, self.game = code, secrets.token_urlsafe(32), game
        self.players: dict[str, Player] = {}
        """Under their tokens."""
        self.removed: set[str] = set()
        self.rounds: list[AnyRound] = []
        self.csv = ""
        """The finished rounds."""
        self.switches = {"door": True, "names": False, "best": False}
        self.has_ended = False
        self.teacher_seen = time.time()
        self._joined = 0
        self._dice = random.Random(seed)

    @property
    def current(self) -> AnyRound | None:
        return self.rounds[-1] if self.rounds else None

    def has_key(self, key: object) -> bool:
        return isinstance(key, str) and key.isascii() and secrets.compare_digest(key, self.key)

    def last_lead(self) -> Lead | None:
        """Return the last finished Lead round on the room's game in which anyone committed."""
        leads = (past for past in reversed(self.rounds) if isinstance(past, Lead))
        finished = (lead for lead in leads if lead.answers and not lead.is_open)
        key = self.game.board.data["key"]
        return next((lead for lead in finished if lead.game.board.data["key"] == key), None)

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

    def answer(self, token: str, round_number: object, sent: object) -> None:
        """Take a player's answer, in place of any that they gave before in this round."""
        if token not in self.players:
            raise Refusal("Join the room first.")
        if not (self.current and self.current.is_open and round_number == len(self.rounds)):
            raise Refusal("That answer came after the round had ended.")
        self.current.answer(self.players[token], sent)

    # What the teacher may ask

    def hear_teacher(self, message: Mapping[str, object]) -> None:
        match message:
            case {"do": "lead"}:
                count = message.get("sets", self.game.set_counts[0])
                self._start(Lead(self.game, count, self.last_lead()))
            case {"do": "follow"}:
                if not (lead := self.last_lead()):
                    raise SbagError("Play a Lead round first, to have commitments to answer.")
                self._start(Follow(lead, message.get("payoffs") is True, self._dice))
            case {"do": "vote"}:
                self._start(Vote(message.get("question"), message.get("choices")))
            case {"do": "reveal"}:
                self._reveal()
            case {"do": "switch", "name": str(name), "on": bool(is_on)} if name in self.switches:
                self.switches[name] = is_on
            case {"do": "remove", "players": list(numbers)}:
                self._remove(numbers)
            case {"do": "pretend"}:
                self._add_pretend_class()
            case {"do": "end"}:
                self.has_ended = True
            case _:
                raise SbagError("The room does not know that request.")

    def _start(self, new: AnyRound) -> None:
        if self.current and self.current.is_open:
            raise SbagError("Reveal this round before you start another.")
        if len(self.rounds) >= limits.MOST_ROUNDS:
            raise Refusal(f"A room holds {limits.MOST_ROUNDS} rounds. Open a new one.")
        self.rounds.append(new)
        self._let_pretend_class_answer()

    def _reveal(self) -> None:
        if self.current and self.current.is_open:
            self.current.is_open = False
            lines = record.lines(len(self.rounds), self.current, self.players.values())
            self.csv = (self.csv or record.header()) + lines

    def _remove(self, numbers: list[object]) -> None:
        """Their answers in the open round go with them. Finished rounds stay as they were."""
        for token, player in list(self.players.items()):
            if player.number in numbers:
                self.removed.add(token)
                del self.players[token]
                if self.current and self.current.is_open:
                    self.current.answers.pop(player, None)

    def _add_pretend_class(self) -> None:
        if any(player.is_pretend for player in self.players.values()):
            return
        for _ in range(min(pretend.SIZE, limits.MOST_PLAYERS - len(self.players))):
            self._seat(secrets.token_hex(16), "Pretend", is_pretend=True)
        self._let_pretend_class_answer()

    def _let_pretend_class_answer(self) -> None:
        if self.current and self.current.is_open:
            for player in self.players.values():
                if player.is_pretend:
                    pretend.answer(self.current, player, self._dice)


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
