"""What every kind of round does. web/types.js has the shapes of what it shows."""

import random
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from statistics import fmean
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.teaching.room.game import RoomGame

Answer = TypeVar("Answer")
Shown: TypeAlias = dict[str, Any]
_MOST_EMPTY_BARS = 8


class Player(NamedTuple):
    number: int
    nickname: str
    is_pretend: bool = False


class Round(ABC, Generic[Answer]):
    kind: str
    """As the CSV has it."""
    name: str
    task: str

    def __init__(self, game: RoomGame) -> None:
        self.game, self.title = game, game.title
        self.answers: dict[Player, Answer] = {}
        self.is_open = True

    @abstractmethod
    def answer(self, player: Player, sent: object) -> None:
        """Check what a phone sent, and keep it in place of the player's last answer."""

    @abstractmethod
    def pretend(self, player: Player, dice: random.Random) -> None:
        """Answer for a pretend player."""

    @abstractmethod
    def question(self, is_projector: bool) -> Shown:
        """Return what all see while the round is open. It holds no answer and no outcome."""

    @abstractmethod
    def for_player(self, player: Player) -> Shown:
        """Return what only this player sees of the question, with their own answer."""

    @abstractmethod
    def reveal(self, is_projector: bool) -> Shown:
        """Return how the class did. Somebody has answered."""

    @abstractmethod
    def verdict(self, player: Player) -> str:
        """Return how a player who answered did."""

    @abstractmethod
    def cells(self, player: Player) -> dict[str, object]:
        """Return the CSV's cells for a player who answered."""

    def aside(self, player: Player) -> str:
        """Return what else a player learns, whether or not they answered."""
        return ""

    def earnings(self) -> dict[Player, Fraction]:
        """Return what each leader earned."""
        return {}


def place_in(choices: Sequence[object], sent: object) -> int:
    if type(sent) is not int or not 0 <= sent < len(choices):
        raise SbagError("That is not one of the choices.")
    return sent


def mean_words(numbers: Iterable[Number]) -> str:
    return decimal(fmean(numbers), 3)


def tally(title: str, choices: Sequence[str], chosen: Iterable[str]) -> Shown:
    """Return a bar for each choice. Of many choices, only those that somebody made get one."""
    counts = Counter(chosen)
    shown = [name for name in choices if counts[name] or len(choices) <= _MOST_EMPTY_BARS]
    return {"title": title, "choices": shown, "counts": [counts[name] for name in shown]}
