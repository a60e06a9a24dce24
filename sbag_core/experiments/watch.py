"""How a long task reports its progress and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass

from sbag_core.solvers.run import Progress


@dataclass(frozen=True)
class Watch:
    """A task that is cancelled returns what it has so far."""

    cancel: Callable[[], bool] = lambda: False
    progress: Callable[[Progress], None] = lambda progress: None

    def step(self, done: int, total: int) -> None:
        self.progress(Progress(0.0, done / max(total, 1), None, None))
