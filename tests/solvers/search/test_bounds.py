import itertools

import numpy as np
import pytest

from sbag_core.solvers.search.bounds import CoverageBounds
from tests.games import FULL


@pytest.mark.parametrize("seed", range(600 if FULL else 80))
def test_no_set_covers_more_than_any_bound_allows(seed):
    rng = np.random.default_rng(seed)
    chance = np.minimum(rng.random((7, 12)) * rng.choice([0.2, 1, 1.4]), 1)
    chance *= rng.random((7, 12)) < rng.choice([0.3, 0.9])
    weights = rng.normal(rng.choice([-1, 0, 2]), 1, (3, 12))
    members = np.array(list(itertools.product([0, 1], repeat=7)))
    coverage = (1 - np.prod(1 - members[:, :, None] * chance, axis=1)) @ weights.T
    bounds = CoverageBounds(chance)
    for point in (np.zeros(7), rng.random(7), members[rng.integers(128)].astype(float)):
        for bound in bounds.near(weights, point):
            assert (coverage <= bound.constant + members @ bound.slopes.T + 1e-12).all()
        for bound in bounds.near(weights[0], point):
            assert (coverage[:, 0] <= bound.constant + members @ bound.slopes + 1e-12).all()


def test_the_tangent_touches_at_its_point():
    chance, point = np.array([[0.5, 0.2], [0.5, 0.3], [0.1, 0.4]]), np.array([1.0, 1.0, 0.0])
    _, tangent = CoverageBounds(chance).near(np.ones(2), point)
    assert tangent.constant + tangent.slopes @ point == pytest.approx(0.75 + 0.44)
