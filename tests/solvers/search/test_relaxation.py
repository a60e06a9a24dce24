import itertools

import numpy as np
import pytest

from sbag_core.model.market.constraint import BudgetConstraint
from sbag_core.solvers.search.bounds import CoverageBounds
from sbag_core.solvers.search.relaxation import Relaxation
from tests.games import FULL


@pytest.mark.parametrize("seed", range(600 if FULL else 60))
def test_no_set_of_free_media_covers_more_than_the_bound(seed):
    rng = np.random.default_rng(seed)
    chance = np.minimum(rng.random((7, 12)) * rng.choice([0.2, 1, 1.4]), 1)
    chance *= rng.random((7, 12)) < rng.choice([0.3, 0.9])
    weights, free = rng.normal(rng.choice([-1, 0, 2]), 1, (4, 12)), rng.random((4, 7)) < 0.8
    steps, room = int(rng.integers(0, 12)), rng.integers(0, 6, 4)
    bound, _ = Relaxation(chance).solve(weights, free, room, rng.random((4, 7)), steps)
    members = np.array(list(itertools.product([0, 1], repeat=7)))
    coverage = (1 - np.prod(1 - members[:, :, None] * chance, axis=1)) @ weights.T
    is_allowed = members @ ~free.T == 0
    assert (coverage <= bound.constant + members @ bound.slopes.T + 1e-12)[is_allowed].all()


def test_it_is_tighter_than_the_tangent_where_media_are_strong():
    rng = np.random.default_rng(0)
    chance, weights = rng.uniform(0.2, 0.9, (20, 200)) * (rng.random((20, 200)) < 0.3), np.ones(200)
    constraint, bounds = (
        BudgetConstraint(4, np.zeros(20, int), np.array([20])),
        CoverageBounds(chance),
    )
    _, tangent = bounds.near(weights, bounds.tangent_point(weights, constraint))
    free, odds = np.ones((1, 20), bool), np.full((1, 20), 0.2)
    relaxed, _ = Relaxation(chance).solve(weights[None], free, np.array([4]), odds, 20)
    assert relaxed.largest(constraint)[0] < 0.98 * tangent.largest(constraint)
