"""The lessons, in order. Their keys are part of their addresses."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from sbag_core.lessons import hardness, mixing, no_pure, reach, restraint
from sbag_core.lessons.step import Lesson


class Entry(NamedTuple):
    title: str
    build: Callable[[bool], Lesson]
    """Takes whether numbers are shown as fractions."""


LESSONS = {
    "reach": Entry("Reach and recapture", reach.build),
    "mixing": Entry("Play the leader", mixing.build),
    "restraint": Entry("Why spending less can win", restraint.build),
    "no-pure": Entry("No pure equilibrium", no_pure.build),
    "hardness": Entry("Why it is hard", hardness.build),
}


@cache
def lesson(key: str, fractions: bool) -> Lesson:
    return LESSONS[key].build(fractions)
