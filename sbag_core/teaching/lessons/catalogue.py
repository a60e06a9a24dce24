"""The lessons and the levels, in order. Their keys are part of their addresses."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from sbag_core.teaching.lessons.content import (
    commit,
    hardness,
    levels,
    mixing,
    no_pure,
    reach,
    restraint,
    slips,
)
from sbag_core.teaching.lessons.player import lesson_data
from sbag_core.teaching.lessons.step import LessonStep


class Entry(NamedTuple):
    title: str
    build: Callable[[bool], list[LessonStep]]
    """Takes whether numbers are shown as fractions."""


LESSONS = {
    "commit": Entry("Why commit?", commit.build),
    "reach": Entry("Reach and recapture", reach.build),
    "mixing": Entry("Play the leader", mixing.build),
    "restraint": Entry("Why spending less can win", restraint.build),
    "no-pure": Entry("When only a mix will do", no_pure.build),
    "hardness": Entry("Why it is hard", hardness.build),
    "slips": Entry("When the follower slips", slips.build),
}
LEVELS = {key: Entry(level.title, level.build) for key, level in levels.LEVELS.items()}


@cache
def steps_of(key: str, fractions: bool) -> list[LessonStep]:
    return (LESSONS | LEVELS)[key].build(fractions)


@cache
def playable(key: str, fractions: bool) -> dict[str, Any]:
    """A lesson or a level as the player takes it. It is shared, so leave it as it is."""
    kind, entries = ("Lesson", LESSONS) if key in LESSONS else ("Level", LEVELS)
    heading = f"{kind} {list(entries).index(key) + 1}"
    return lesson_data(key, heading, entries[key].title, steps_of(key, fractions))
