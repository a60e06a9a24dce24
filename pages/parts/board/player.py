"""A lesson or a level on the page."""

from collections.abc import Callable
from functools import cache
from typing import Any

from pages.parts.board.mount import mount
from pages.parts.state.visitor import current_visitor
from sbag_core.files import link
from sbag_core.teaching.lessons.catalogue import playable, steps_of


def show(key: str, step: int, onward: str, go: Callable[[int], None]) -> None:
    """Steps count from 1. `go` gets the one asked for: one past the last if it is `onward`."""
    visitor = current_visitor()

    def heard(message: dict[str, Any]) -> None:
        visitor.finished.update(map(str, message["finished"]))
        if message["about"] == key:
            go(int(message["step"]) + 1)

    data = {
        "about": key,
        "lesson": playable(key, visitor.fractions),
        "step": step - 1,
        "onward": onward,
        "links": _explore_links(key, visitor.fractions),
        "finished": sorted(visitor.finished),
    }
    mount("player", data, heard)


def ticked(title: str, key: str) -> str:
    """The title, with a tick once every step is finished."""
    visitor = current_visitor()
    count = len(steps_of(key, visitor.fractions))
    is_finished = all(f"{key}/{step + 1}" in visitor.finished for step in range(count))
    return f"{title} ✓" if is_finished else title


@cache
def _explore_links(key: str, fractions: bool) -> list[str | None]:
    return [
        f"./?s={link.encode(step.market, {'fractions': fractions})}" if step.market else None
        for step in steps_of(key, fractions)
    ]
