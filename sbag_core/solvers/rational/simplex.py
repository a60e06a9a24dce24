"""A small LP over mixes, solved in fractions from start to end.

HiGHS is far quicker, and `proof` tries it first. This is for the LPs that floats cannot settle.
It is the dual simplex method, and writes out a condition only when the current mix breaks it.
"""

import itertools
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.payoff_table import Fractions, exact_dot

_STEPS_BEFORE_BLAND = 30


class ExactOptimum(NamedTuple):
    """For every set: `blend` @ gains + `multipliers` @ conditions <= `value`."""

    value: Fraction
    weights: Fractions
    """One for each set."""
    multipliers: Fractions
    """One for each condition."""
    blend: Fractions
    """One for each row of gains. They sum to 1."""


def maximise(gains: Fractions, conditions: Fractions) -> ExactOptimum | None:
    """The mix x with the largest least entry of gains @ x, such that conditions @ x >= 0.

    Both are shaped rows x sets. None if no mix meets the conditions.
    """
    count = gains.shape[1]
    # The variables, all >= 0: the weights; how far the least gain is below the first; and one
    # for each row of `rows`, which is what that row has to spare.
    below = count
    rows = np.full((len(gains) - 1 + len(conditions), count + 1), Fraction(0))
    rows[:, :count] = np.vstack([gains[1:] - gains[0], conditions])
    rows[: len(gains) - 1, below] = Fraction(1)

    # Start from the best single set. Its weight is 1 less all the others.
    first = int(np.argmax(gains[0]))
    resting = [variable for variable in range(count + 1) if variable != first]
    basic = {first: np.array([Fraction(1), *[Fraction(-1)] * (count - 1), Fraction(0)])}

    def written_out(row: Fractions) -> Fractions:
        """row @ (weights, below) as a constant, then a coefficient for each resting variable."""
        own = [row[variable] if variable <= below else 0 for variable in resting]
        total = np.array([Fraction(0), *own], dtype=object)
        for variable, formula in basic.items():
            if row[variable]:
                total = total + formula * row[variable]
        return total

    objective = written_out(np.append(gains[0], -1))
    for step in itertools.count():
        broken = {variable: formula[0] for variable, formula in basic.items() if formula[0] < 0}
        point = np.array([formula[0] for formula in basic.values()], dtype=object)
        spare = exact_dot(rows[:, list(basic)], point)
        broken |= {below + 1 + row: spare[row] for row in np.flatnonzero(spare < 0).tolist()}
        if not broken:
            break
        # The worst breach first is quick. Bland's rule, the lowest number first, cannot cycle.
        leaving = min(broken, key=broken.__getitem__) if step < _STEPS_BEFORE_BLAND else min(broken)
        formula = basic.pop(leaving) if leaving <= below else written_out(rows[leaving - below - 1])
        helping = [place for place in range(1, count + 1) if formula[place] > 0]
        if not helping:
            return None
        place = min(helping, key=lambda k: (-objective[k] / formula[k], resting[k - 1]))
        entering, resting[place - 1] = resting[place - 1], leaving
        solved = formula / -formula[place]
        solved[place] = Fraction(1) / formula[place]
        objective = _substitute(objective, place, solved)
        for variable in basic:
            basic[variable] = _substitute(basic[variable], place, solved)
        if entering <= below:
            basic[entering] = solved

    values = np.full(count + 1, Fraction(0))
    values[list(basic)] = point
    prices = np.full(count + 1 + len(rows), Fraction(0))
    prices[resting] = -objective[1:]
    conditions_start = count + len(gains)
    return ExactOptimum(
        objective[0], values[:count], prices[conditions_start:], prices[below:conditions_start]
    )


def _substitute(formula: Fractions, place: int, solved: Fractions) -> Fractions:
    """`formula`, with the variable at `place` replaced by `solved`."""
    factor = formula[place]
    if not factor:
        return formula
    result: Fractions = formula + solved * factor
    result[place] -= factor
    return result
