"""Our lessons and levels, in order. Their keys name their files, and are part of their addresses.

So are their steps' numbers, which browsers also store as progress: add steps only at the end.
"""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sbag_core.teaching.lessons.lesson_file import load_lesson
from sbag_core.teaching.lessons.player import lesson_data
from sbag_core.teaching.lessons.step import Lesson, LessonStep

CONTENT = Path(__file__).parent / "content"
EXAMPLE = CONTENT / "example.toml"
"""What a teacher starts from."""


class Entry(NamedTuple):
    title: str
    step_count: int


def _entries(*keys: str) -> dict[str, Entry]:
    files = {key: tomllib.loads((CONTENT / f"{key}.toml").read_text("utf-8")) for key in keys}
    return {key: Entry(file["title"], len(file["step"])) for key, file in files.items()}


LESSONS = _entries(
    *("commit", "follower", "reach", "mixing", "restraint", "no-pure", "hardness", "slips"),
    *("targets", "types", "noise", "duopoly"),
)
LEVELS = _entries("ground", "guessing", "brink", "three", "sets", "florence")


@cache
def steps_of(key: str, fractions: bool) -> Sequence[LessonStep]:
    return load_lesson(CONTENT / f"{key}.toml", fractions).steps


@cache
def playable(key: str, fractions: bool) -> dict[str, Any]:
    """A lesson or a level as the player takes it. It is shared, so leave it as it is."""
    kind, entries = ("Lesson", LESSONS) if key in LESSONS else ("Level", LEVELS)
    heading = f"{kind} {list(entries).index(key) + 1}"
    return lesson_data(heading, Lesson(entries[key].title, steps_of(key, fractions), key))
