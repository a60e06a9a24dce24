"""A lesson or a level on the page."""

from collections.abc import Callable
from functools import cache
from typing import Any

from pages.parts.board.mount import mount
from pages.parts.state.visitor import current_visitor
from sbag_core.jobs.documents import OpenedLesson, explore_links
from sbag_core.teaching import LESSONS, LEVELS, playable, steps_of


def ours(key: str) -> OpenedLesson:
    """Return one of our lessons or levels."""
    return _ours(key, current_visitor().fractions)


@cache
def _ours(key: str, fractions: bool) -> OpenedLesson:
    return OpenedLesson(
        playable(key, fractions), explore_links(steps_of(key, fractions), fractions)
    )


def show(lesson: OpenedLesson, step: int, onward: str, go: Callable[[int], None]) -> None:
    """Steps count from 1. `go` gets the one asked for: one past the last if it is `onward`."""
    visitor, key = current_visitor(), lesson.data["key"]

    def heard(message: dict[str, Any]) -> None:
        visitor.finished.update(map(str, message["finished"]))
        if message["about"] == key:
            go(int(message["step"]) + 1)

    data = {
        "about": key,
        "lesson": lesson.data,
        "step": step - 1,
        "onward": onward,
        "links": lesson.links,
        "finished": sorted(visitor.finished),
    }
    mount("player", data, heard)


def ticked(title: str, key: str) -> str:
    """The title, with a tick once every step is finished."""
    steps = range(1, (LESSONS | LEVELS)[key].step_count + 1)
    is_finished = all(f"{key}/{step}" in current_visitor().finished for step in steps)
    return f"{title} ✓" if is_finished else title
