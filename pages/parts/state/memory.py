"""What pages keep between runs but not in the address."""

import uuid
from dataclasses import dataclass, field
from typing import NamedTuple

from sbag_core.analysis.experiments.study import Study
from sbag_core.files.editing.editable_tables import Problem, Row
from sbag_core.jobs.worker import Job
from sbag_core.model.instance import Instance

_MOST_STUDIES = 4
_KEYS_A_WIDGET = 32
"""They are used in turn, since Streamlit keeps a record of each key until the session ends."""


class Offer(NamedTuple):
    """A file that waits for the visitor to accept how it was read."""

    number: int
    name: str
    data: bytes
    digest: str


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
    seen: int = 0
    """The number of the tab's last message that was acted on."""
    awaited: str = ""
    """A reference to the market that the address names, until the tab has sent it."""
    sent: set[str] = field(default_factory=set)
    """The files of the copy that the tab should have by now."""
    file_names: dict[object, tuple[str, Instance]] = field(default_factory=dict)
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
class CanvasMemory:
    seen: dict[str, int] = field(default_factory=dict)
    """For each canvas that has sent edits, the number of the last one applied."""
    problem: str = ""


@dataclass
class GridMemory:
    """One editable table. The grid reports its changes against the rows that it was handed."""

    base: Instance
    """The market to which the rows' places refer."""
    produced: Instance
    """The market that `rows` make of `base`."""
    handed: list[Row]
    rows: list[Row]
    """The table as it is now."""
    problems: list[Problem]
    key: str = ""
    """The widget's key. A new one makes it start afresh from `handed`."""


@dataclass
class Table1Memory:
    requested: str = ""
    """The key of the run for which Run was pressed."""
    studies: dict[str, Study] = field(default_factory=dict)
    """The last few runs by their keys, finished or not."""

    def keep(self, key: str, study: Study) -> None:
        others = [(old, kept) for old, kept in self.studies.items() if old != key]
        self.studies = dict([*others, (key, study)][-_MOST_STUDIES:])
