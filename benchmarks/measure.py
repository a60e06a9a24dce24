"""Clocks and the report's table."""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def timed(work: Callable[[], Result], budget: float = 3.0) -> tuple[Result, float]:
    """The result and the median seconds, repeating for about `budget` seconds."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if sum(times) >= budget:
            return result, statistics.median(times)


def in_turns(*works: Callable[[], object], budget: float = 6.0) -> list[float]:
    """Each one's median seconds. They take turns, so that a slow spell hits all alike."""
    rounds: list[list[float]] = []
    while sum(map(sum, rounds)) < budget:
        rounds.append([timed(work, 0)[1] for work in works])
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most that Python and numpy hold at once during `work`."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def report(what: str, measured: str) -> None:
    print(f"| {what} | {measured} |", flush=True)
