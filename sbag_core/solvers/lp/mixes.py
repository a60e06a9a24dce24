"""The LPs over mixes of leader sets that several solvers share.

`gains` holds f(S, y) for each set S. `leads` holds g(S, y) - g(S, y'): competing replies x sets.
"""

import math
from collections.abc import Sequence

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import DUST, LP_SCALE, ROUNDING
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.lp.program import LinearProgram, Optimum


def best_inducing(program: LinearProgram, gains: Floats, leads: Floats) -> Optimum | None:
    """Return the best mix under which no competing reply beats the reply. Row 0 sums weights."""
    program.clear()
    program.add_columns(LP_SCALE * gains, 0, math.inf)
    program.add_rows(np.ones((1, len(gains))), 1, 1)
    program.add_rows(LP_SCALE * leads, 0)
    return program.solve()


def widest_lead(
    program: LinearProgram, leads: Floats, level: Floats | None = None
) -> Optimum | None:
    """The mix that maximises the reply's least lead, which is the last column.

    Row 0 sums the weights. A last row keeps `level` @ weights from falling below 0.
    """
    count = leads.shape[1]
    program.clear()
    program.add_columns(np.zeros(count), 0, math.inf)
    program.add_columns(np.ones(1), -math.inf, math.inf if len(leads) else 0)
    program.add_rows(np.ones((1, count)), 1, 1)
    program.add_rows(np.column_stack([LP_SCALE * leads, -np.ones(len(leads))]), 0)
    if level is not None:
        program.add_rows(LP_SCALE * level[None], 0)
    return program.solve()


def distinct(leads: Floats) -> Floats:
    """Return the leads without those that are always 0, which would pin the least lead there."""
    return leads.compress(np.abs(leads).max(axis=1, initial=0) > ROUNDING, axis=0)


def as_mix(sets: Sequence[MediaSet], weights: Floats) -> dict[MediaSet, float]:
    """Return the mix with its tiny weights dropped, scaled to sum to 1."""
    kept = np.flatnonzero(weights[: len(sets)] > DUST).tolist()
    shares = weights[kept] / weights[kept].sum()
    # An LP's 0.6500000000000016 is 0.65.
    shares = np.where(np.abs(shares.round(9) - shares) < ROUNDING, shares.round(9), shares)
    return dict(zip((sets[index] for index in kept), shares.tolist(), strict=True))
