"""A strategy carried out: a fresh draw for each day of a week."""

import itertools
import random
from typing import NamedTuple

from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names

DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class Week(NamedTuple):
    seed: int
    days: dict[str, Names]
    """What is bought, played or guarded on each day."""
    counts: dict[str, int]
    """On how many days, for each medium, row or target that the strategy uses."""


def draw_week(solution: Solution, seed: int | None = None) -> Week:
    """Return a week of draws. Without a seed, nobody can foresee it."""
    seed = random.SystemRandom().randrange(1, 10**15) if seed is None else seed
    choices = [(name,) if isinstance(name, str) else name for name in solution.strategy]
    ends = list(itertools.accumulate(map(float, solution.strategy.values())))
    draws = random.Random(seed).choices(choices, cum_weights=ends, k=len(DAYS))
    used = set(itertools.chain(*choices))
    counts = {n: sum(n in day for day in draws) for n in solution.game.options if n in used}
    return Week(seed, dict(zip(DAYS, draws, strict=True)), counts)
