"""The limits of a room, as docs/room.md states them."""

import time

from sbag_core.model.basics.errors import Refusal, SbagError

MOST_ROOMS = 20
MOST_PLAYERS = 400
MOST_ROUNDS = 40
MOST_CONNECTIONS = 2_000
HELLO_SECONDS = 10
"""A new connection must say who it is within this time."""
JOIN_SECONDS = 120
"""And it must have joined within this time."""
MOST_MESSAGE_BYTES = 4_096
MOST_MESSAGES = 60
"""From one connection, in MESSAGE_SECONDS."""
MESSAGE_SECONDS = 10
MOST_WRONG_CODES = 30
"""From one address, in WRONG_CODE_SECONDS."""
WRONG_CODE_SECONDS = 60
IDLE_HOURS = 6
"""A room ends when its teacher has been away for this long."""
LONGEST_NICKNAME, LONGEST_QUESTION, LONGEST_CHOICE = 24, 200, 60
MOST_CHOICES = 6


class RateLimit:
    """Counts events by who caused them. All counts start afresh every `seconds`."""

    def __init__(self, most: int, seconds: float) -> None:
        self._most, self._seconds = most, seconds
        self._counts: dict[str, int] = {}
        self._started = time.monotonic()

    def is_reached(self, who: str = "") -> bool:
        if time.monotonic() > self._started + self._seconds:
            self._counts, self._started = {}, time.monotonic()
        return self._counts.get(who, 0) >= self._most

    def count(self, who: str = "") -> None:
        self._counts[who] = self._counts.get(who, 0) + 1


def short_text(sent: object, what: str, longest: int) -> str:
    """Return a text that a browser sent, on one line and without unprintable characters."""
    if not isinstance(sent, str):
        raise SbagError(f"{what} must be text.")
    text = " ".join("".join(c for c in sent if c.isprintable() or c.isspace()).split())
    if len(text) > longest:
        raise Refusal(f"{what} can have up to {longest} characters.")
    return text
