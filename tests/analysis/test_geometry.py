import random
from fractions import Fraction

import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.analysis.geometry import leader_value
from sbag_core.views.playing import mixes_around


def test_the_curve_of_the_coffee_war_has_its_ties_at_the_thirds():
    market = sbag.load("coffee-war")
    mixes = mixes_around(sbag.solve(market, fractions=True), 2)
    pieces = {mixes.name(part): sorted(p[0] for p in part.corners) for part in mixes.regions}
    third = Fraction(1, 3)
    assert pieces == {
        "{Paper}": [0, third],
        "{Podcast}": [third, 2 * third],
        "{Radio}": [2 * third, 1],
    }


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("seed", range(15))
def test_the_regions_fill_the_mixes_and_hold_the_value_of_evaluate(seed, count):
    dice = random.Random(seed)

    def table():
        return [[dice.randint(-2, 2) for _ in range(3)] for _ in range(count)]

    game = sbag.with_types({name: (0.5, sbag.table_game(table(), table())) for name in "ab"})
    mixes = mixes_around(sbag.solve(game, fractions=True), count)
    area = 0
    for part in mixes.regions:
        inside = tuple(np.mean(part.corners, axis=0))
        played = sbag.evaluate(game, dict(zip(mixes.corners, inside, strict=True)), fractions=True)
        assert leader_value(mixes.types, part.profile, inside) == played.leader_value
        corners = np.array(part.corners, dtype=float)
        fan = range(1, len(corners) - count + 2)
        area += sum(abs(np.linalg.det(corners[[0, *range(k, k + count - 1)]])) for k in fan)
    assert area == pytest.approx(1)


@pytest.mark.parametrize("name", ["example-4.1", "example-4.4", "florence", "quantity-leadership"])
@pytest.mark.parametrize("view", ["curve", "triangle"])
def test_the_star_is_the_solution(name, view):
    game = sbag.load(name)
    solution = sbag.solve(game, fractions=True)
    mixes = mixes_around(solution, 2 if view == "curve" else 3)
    (own,) = mixes.types
    follower, leader = own.follower @ mixes.star, own.leader @ mixes.star
    assert max(leader[follower == max(follower)]) == solution.leader_value
    assert sbag.plot(game, solution, view).data[-1].marker.symbol == "star"


def test_two_rows_make_no_triangle():
    with pytest.raises(sbag.Refusal, match="needs 3 choices"):
        sbag.plot(sbag.load("why-commit"), view="triangle")
