from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from sbag_core.solvers.rational.simplex import maximise


@pytest.mark.parametrize("seed", range(150))
def test_the_optimum_carries_its_own_proof(seed):
    rng = np.random.default_rng(seed)
    sets = int(rng.integers(1, 8))
    gains, conditions = (
        rng.integers(-2, 4, (int(rows), sets)).astype(object) * Fraction(1, 3)
        for rows in (rng.integers(1, 4), rng.integers(0, 8))
    )
    best = maximise(gains, conditions)
    if best is None:
        rows = -conditions.astype(float)
        assert linprog(np.zeros(sets), rows, np.zeros(len(rows)), [[1] * sets], [1]).status == 2
        return
    assert sum(best.weights) == sum(best.blend) == 1
    assert min([*best.weights, *best.blend, *best.multipliers, *conditions @ best.weights]) >= 0
    assert min(gains @ best.weights) == best.value
    assert max(best.blend @ gains + best.multipliers @ conditions) == best.value
