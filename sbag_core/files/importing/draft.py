"""A file as a reader understood it, before it becomes a market or another game."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import cast

from sbag_core.files.importing.asking import Reading, TableView
from sbag_core.files.importing.fates import Fates
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_count
from sbag_core.model.basics.wording import some
from sbag_core.model.game import Game
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import TypedGame

_OF_MARKETS = ("leader_budget", "follower_budget", "top_media", "media", "p", "p_recapture")


@dataclass
class Draft(ABC):
    kind: str
    """What the file was read as, such as 'a survey'."""
    _: KW_ONLY
    notes: list[str] = field(default_factory=list)
    """How the file was understood."""
    cautions: list[str] = field(default_factory=list)
    """Where the result differs from the file, other than by rows that were left out."""
    fates: Fates | None = None
    """What became of each row, if the file is a table."""
    view: TableView | None = None
    """The table, for a user who wants to check or correct what its columns were taken for."""
    other_readings: list[Reading] = field(default_factory=list)
    """What else the file reads as: a survey's other questions, or a game."""

    @abstractmethod
    def outcome(self) -> tuple[str, str]:
        """Return its size, and what the players choose among, each in a few words."""

    @abstractmethod
    def adjust(self, options: ImportOptions, file_name: str = "") -> None:
        """Apply the options that change what was read, such as `swap`, and give it a name."""

    @abstractmethod
    def complete(self, options: ImportOptions) -> Game:
        """Return the game, with what the file lacks taken from the options."""

    def lacking(self) -> list[str]:
        """Return which of p and p_recapture some edge lacks."""
        return []

    def is_whole(self) -> bool:
        """Return whether there is nothing to fill in or to check."""
        return not self.warnings()

    def summary(self) -> list[str]:
        """Return sentences that describe the reading. Show `warnings` beside them."""
        size, choices = self.outcome()
        rows = [self.fates.summary()] if self.fates else []
        return [f"Read as {self.kind}: {size}.", f"The {choices}.", *rows, *self.notes]

    def warnings(self) -> list[str]:
        """Return sentences on what was left out, merged or filled in."""
        return [*(self.fates.warnings() if self.fates else ()), *self.cautions]


@dataclass
class GameDraft(Draft):
    """A table game or a security game, which lacks nothing."""

    game: TypedGame

    def outcome(self) -> tuple[str, str]:
        mine, theirs = some(self.game.options), some(self.game.replies(0))
        return self.game.describe(), f"leader has {mine}; the follower has {theirs}"

    def adjust(self, options: ImportOptions, file_name: str = "") -> None:
        for option in _OF_MARKETS:
            if getattr(options, option) is not None:
                raise SbagError(
                    f"--{option.replace('_', '-')} is for a market, and this is a game."
                )
        self.game = self.game.changed(name=self.game.name or file_name)
        if isinstance(self.game, SecurityGame):
            if options.swap:
                raise SbagError("In a security game the guards lead, so the players cannot swap.")
            if options.guards is not None:
                self.game = replace(self.game, guards=parse_count(options.guards, "guards"))
        elif options.guards is not None:
            raise SbagError("--guards is for a security game, and this is a payoff table.")
        elif options.swap:
            self.game = cast(TableGame, self.game).swapped()

    def complete(self, options: ImportOptions) -> TypedGame:
        return self.game
