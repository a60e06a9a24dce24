"""How a long task reports its progress and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class Progress(NamedTuple):
    """How far a solve has come. `value` and `upper_bound` are None until they are known."""

    seconds: float
    done: float
    value: float | None
    upper_bound: float | None


class Stopped(Exception):
    """Unwinds a solver whose time is up, or that was cancelled."""


@dataclass(frozen=True)
class Watch:
    """A task that is cancelled returns what it has so far."""

    cancel: Callable[[], bool] = lambda: False
    progress: Callable[[Progress], None] = lambda progress: None

    def step(self, done: int, total: int) -> None:
        self.progress(Progress(0.0, done / max(total, 1), None, None))
