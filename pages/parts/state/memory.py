"""What pages keep between runs but not in the address."""

import hashlib
import json
import uuid
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from sbag_core.analysis import Study
from sbag_core.files import Cells, Problem, Row
from sbag_core.jobs.job import Job
from sbag_core.model import Game, SbagError, Solution

Result = TypeVar("Result")

MOST_STUDIES = 50
_KEYS_A_WIDGET = 32
"""They are used in turn, since Streamlit keeps a record of each key until the session ends."""


Waiting: TypeAlias = dict[str, list[Problem]]
"""For each editable table, what was typed and is not in the game. It is never changed in place."""


@dataclass(frozen=True)
class Version:
    """What one step of Undo or Redo leads to."""

    game: Game
    waiting: Waiting
    settings: dict[str, Any] | None = None
    """Those that belong to the game, if the step leads there from an unrelated one."""

    @cached_property
    def typed(self) -> "Upload":
        """All but the game, as a file for the browser's copy."""
        return Upload("", json.dumps([self.waiting, self.settings]).encode())


@dataclass(frozen=True)
class Upload:
    """A file that a visitor has given us. A draft may hold one anywhere."""

    name: str
    data: bytes = field(repr=False)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


class Done(NamedTuple, Generic[Result]):
    """How a computation ended."""

    result: Result | None
    error: SbagError | None = None
    cut: str = ""
    """Why it ended early, if it did, as the start of a sentence."""
    try_again: bool = False
    """Whether the visitor has asked for another try."""


class StoppedSolve(NamedTuple):
    solution: Solution
    cut: str
    """As in `Done`."""


class KeyedJob(NamedTuple):
    key: str
    """Stands for the task and all its arguments."""
    job: Job


@dataclass
class TabMemory:
    """The session's side of its conversation with the browser tab."""

    session: str = field(default_factory=lambda: uuid.uuid4().hex)
    """A tab that hears a new one knows that the server has forgotten it."""
    runs: int = 0
    awaited: str = ""
    """A reference to the game that the address names, until the tab has sent it."""
    sent: set[str] = field(default_factory=set)
    """The files of the copy that the tab should have by now."""
    index: dict[str, Any] = field(default_factory=dict)
    """The last index of the copy that it was sent."""
    file_names: dict[object, tuple[str, object]] = field(default_factory=dict)
    cannot_keep: bool = False


@dataclass
class WidgetMemory:
    """One widget as the browser has it."""

    name: str
    value: object
    """The value that it began with, or the last that the user gave it."""
    setup: int
    """A digest of its page, options and range."""
    number: int = 0

    @property
    def key(self) -> str:
        return f"{self.name}--{self.number}"

    def replaced(self, value: object, setup: int) -> "WidgetMemory":
        return WidgetMemory(self.name, value, setup, (self.number + 1) % _KEYS_A_WIDGET)


@dataclass
class GridMemory:
    """One editable table. The grid reports its changes against the rows that it was handed."""

    table: Cells
    start: Game
    """The game to which the rows' places refer."""
    produced: Game
    """The game that `rows` make of it."""
    handed: list[Row]
    rows: list[Row]
    """The table as it is now."""
    problems: list[Problem]
    key: str = ""
    """The widget's key. A new one makes it start afresh from `handed`."""


@dataclass
class Table1Memory:
    requested: str = ""
    """The key of the run for which Run was pressed, until that run ends."""
    cuts: dict[str, str] = field(default_factory=dict)
    """By its key, why the last run ended early."""
    studies: dict[str, Study] = field(default_factory=dict)
    """For each graph and seed, all the trials so far. The keys are the studies' identities."""

    def keep(self, study: Study) -> None:
        """Every run makes its trials in the same order, so the longer of two holds the other."""
        known = self.studies.get(study.identity)
        if len(study.trials) > (len(known.trials) if known else 0):
            self.studies[study.identity] = study
        if len(self.studies) > MOST_STUDIES:
            del self.studies[next(iter(self.studies))]
