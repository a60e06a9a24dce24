"""What pages keep between runs but not in the address."""

from dataclasses import dataclass, field
from typing import NamedTuple

from sbag_core.experiments.study import Study
from sbag_core.jobs.worker import Job
from sbag_core.model.instance import Instance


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


class KeyedStudy(NamedTuple):
    key: str
    study: Study


@dataclass
class CanvasMemory:
    seen: dict[str, int] = field(default_factory=dict)
    """For each canvas that has sent edits, the number of the last one applied."""
    problem: str = ""


@dataclass
class GridMemory:
    base: Instance | None = None
    """The market whose table the grid was given."""
    produced: Instance | None = None
    """The market after the grid's edits."""
    kind: str = ""
    number: int = 0


@dataclass
class Table1Memory:
    requested: str = ""
    """The key of the run for which Run was pressed."""
    so_far: KeyedStudy | None = None
