"""How a long task reports its progress and learns that it should stop."""

import inspect
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

Cancel: TypeAlias = Callable[[], bool]
"""Is asked often, and returns True once the task should stop."""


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
    show: Callable[[Any], None] = lambda so_far: None
    """Takes the result as far as it has come, for a page to draw."""

    def run(self, task: Callable[..., Any], *arguments: Any) -> Any:
        """Call the task. It gets this watch or its `cancel`, if it has a parameter of that name."""
        wanted = list(inspect.signature(task).parameters)
        if wanted[:1] == ["watch"]:
            return task(self, *arguments)
        return task(*arguments, **({"cancel": self.cancel} if "cancel" in wanted else {}))

    def step(self, done: int, total: int) -> None:
        self.progress(Progress(0.0, done / max(total, 1), None, None))


BLOCK_CELLS = 2_000_000


def blocks(count: int, cells_each: int, tick: Callable[[], None]) -> Iterator[slice]:
    """Cuts work on a large array into slices, and calls `tick` between them so that it can stop."""
    size = max(1, BLOCK_CELLS // max(cells_each, 1))
    for start in range(0, max(count, 1), size):
        if start:
            tick()
        yield slice(start, start + size)


def after(seconds: float) -> Cancel:
    """Return a `cancel` that becomes true that many seconds from now."""
    deadline = time.perf_counter() + seconds
    return lambda: time.perf_counter() > deadline
