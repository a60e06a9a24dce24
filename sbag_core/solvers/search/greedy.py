"""A good set for a weighted coverage, quickly: greedy, and local search."""

from collections.abc import Callable

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import ROUNDING
from sbag_core.model.market.arrays import first_best, missed
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet


def greedy_set(
    chance: Floats,
    constraint: BudgetConstraint,
    weights: Floats,
    watch: Callable[[list[int], Floats], None] | None = None,
) -> MediaSet:
    """Add the medium that gains most while one gains.

    `chance` is media x columns, and `weights` has one entry a column. `watch` sees the media
    picked so far, and what each medium would have gained.
    """
    chosen: list[int] = []
    for _ in range(constraint.rank):
        gains = np.where(constraint.addable(chosen), chance @ weights, -np.inf)
        best = first_best(gains)
        if gains[best] <= ROUNDING:
            break
        chosen.append(best)
        weights = weights * (1 - chance[best])
        if watch:
            watch(chosen, gains)
    return tuple(sorted(chosen))


def local_search(
    chance: Floats,
    constraint: BudgetConstraint,
    weights: Floats,
    start: MediaSet,
    tick: Callable[[], None],
) -> tuple[MediaSet, float]:
    """Add, drop or swap one medium while that helps. Returns the set and its coverage."""
    chosen, total = list(start), float(weights.sum())
    while True:
        tick()
        still_open = _missed_without_each(chance, chosen) * weights
        held = total - still_open.sum(axis=1)
        # gains[i, u]: what medium u adds once the i-th is dropped; in the last row none is.
        gains = still_open @ chance.T
        if constraint.capped:
            for place in range(len(chosen)):
                gains[place, ~constraint.addable(chosen[:place] + chosen[place + 1 :])] = 0
        gains[:, chosen] = 0
        gains[-1, ~constraint.addable(chosen)] = 0
        values = held + gains.max(axis=1, initial=0)
        place = int(values.argmax())
        if values[place] <= held[-1] + ROUNDING * (1 + np.abs(weights).sum()):
            best = tuple(sorted(chosen))
            return best, float(weights @ (1 - missed(chance, best)))
        medium = int(gains[place].argmax())
        chosen[place : place + 1] = [medium] if gains[place, medium] > 0 else []


def _missed_without_each(chance: Floats, chosen: list[int]) -> Floats:
    """Row i is what `chosen` misses without its i-th medium. A last row keeps them all."""
    fails = 1 - chance[chosen]
    rows = np.ones((len(chosen) + 1, chance.shape[1]))
    # The product over the media before i, times the product over those after it.
    np.cumprod(fails, axis=0, out=rows[1:])
    rows[:-2] *= np.cumprod(fails[:0:-1], axis=0)[::-1]
    return rows
