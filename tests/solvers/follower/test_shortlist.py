"""The margin and the worst value, against their definitions."""

import random
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.solvers.follower import shortlist
from tests.games import FULL, document, small_game
from tests.reference import Reference

WAYS = {
    "whole table": {},
    "growing table": {"_SMALL_CELLS": 0, "_SPARE_MEDIA": 0},
    "search": {"_MOST_TERMS_LISTED": 0, "_MOST_PAIRED": -1},
}


@pytest.mark.parametrize(
    ("name", "value", "worst", "margin"),
    [
        ("example-4.1", "2.08", "2.08", "0.24"),
        ("example-4.2", "1.1", "1.1", "0.004"),
        ("example-4.3", "1", "0", "0"),
        ("example-4.4", "18", "14", "0"),
    ],
)
def test_the_examples(name, value, worst, margin):
    wanted = tuple(map(Fraction, (value, worst, margin)))
    exact, floats = (sbag.solve(sbag.load(name), fractions=f) for f in (True, False))
    assert (exact.leader_value, exact.worst_value, exact.margin) == wanted
    assert (floats.leader_value, floats.worst_value, floats.margin) == pytest.approx(wanted)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(1000) if FULL else [*range(30), 117, 717])
def test_any_strategy_at_any_slack(seed, way, monkeypatch):
    for name, value in WAYS[way].items():
        monkeypatch.setattr(shortlist, name, value)
    game, rng = small_game(seed), random.Random(seed)
    market, reference = sbag.from_dict(game), Reference(game)
    strategy = {}
    for chosen in rng.choices(reference.choices("leader"), k=3):
        strategy[chosen] = strategy.get(chosen, 0) + Fraction(1, 3)
    _, margin = reference.firmness(strategy)
    near = 1e-9 * float(reference.total)
    # At a slack of exactly the margin, the reply that sets it is still deterred.
    for slack in (0, margin or 0, reference.total / 20, reference.total):
        worst, _ = reference.firmness(strategy, slack)
        exact = sbag.evaluate(market, strategy, slack=slack, fractions=True)
        assert (exact.worst_value, exact.margin) == (worst, margin)
        assert reference.payoffs(strategy, exact.worst_response)[0] == worst
        floats = sbag.evaluate(market, strategy, slack=slack)
        assert floats.worst_value == pytest.approx(float(worst), abs=near)
        assert floats.margin == (margin and pytest.approx(float(margin), abs=near))
        assert floats.notes == ()


def test_a_figure_that_is_out_of_reach_is_left_out_with_a_note():
    market = sbag.generate("hard", 40, 200, 800, leader_budget=3, follower_budget=5)
    solution = sbag.evaluate(market, "m1+m2+m3", slack="50%")
    assert solution.worst_value is None
    assert "worst_value" not in solution.to_dict()
    assert "worst value" in solution.notes[0]


def test_the_worst_of_ties_too_many_to_list():
    names = [f"n{number}" for number in range(100)]
    market = sbag.from_dict(document(names, names, [(n, n, 0.5, 0.5) for n in names], 3, 5))
    solution = sbag.evaluate(market, "n0+n2+n4")
    assert (solution.worst_value, solution.margin) == (pytest.approx(0.75), 0)
    assert solution.worst_response == ("n0", "n1", "n2", "n3", "n4")


def test_a_follower_who_can_afford_everything_takes_all_that_counts():
    names = [f"n{number}" for number in range(40)]
    # The twin adds nothing to n0, which is certain to win its customer.
    edges = [("n0", "n0", 1, 1), ("twin", "n0", 1, 1), *((n, n, 0.5, 0.5) for n in names[1:])]
    market = sbag.from_dict(document([*names, "twin"], names, edges, 2, 2000))
    solution = sbag.solve(market, slack=5)
    assert (solution.status, solution.response, solution.notes) == ("optimal", tuple(names), ())
    assert solution.leader_value == solution.worst_value == 0.5
    assert solution.margin is None
