"""The lessons, in order. Their keys are part of their addresses."""

from functools import cache

from sbag_core.lessons import hardness, mixing, no_pure, reach, restraint
from sbag_core.lessons.step import Lesson

LESSONS = {
    "reach": ("Reach and recapture", reach.build),
    "mixing": ("Play the leader", mixing.build),
    "restraint": ("Why spending less can win", restraint.build),
    "no-pure": ("No pure equilibrium", no_pure.build),
    "hardness": ("Why it is hard", hardness.build),
}


@cache
def lesson(key: str, fractions: bool) -> Lesson:
    return LESSONS[key][1](fractions)
