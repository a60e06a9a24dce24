import itertools
import random
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.model.market import tabulate
from tests.games import FULL, small_game
from tests.reference import Reference
from tests.solvers.robust.integer_program import robust_value

SLACKS = ["0.002", "0.01", "0.1", "0.5", "1"]
PUBLISHED = {
    "example-4.1": ["2.08", "2.08", "2.08", "136/75", "136/75"],
    "example-4.2": ["1.1", "0.6", "0.6", "0.6", "0.6"],
    "example-4.3": ["0.998", "0.99", "0.9", "0.5", "0"],
    "example-4.4": ["17.996", "17.98", "17.8", "17", "17"],
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_examples(name):
    market = sbag.load(name)
    for slack, value in zip(SLACKS, map(Fraction, PUBLISHED[name]), strict=True):
        floats = sbag.solve(market, "robust", slack=slack)
        assert floats.worst_value == floats.worst_value_bound == pytest.approx(float(value))
        exact = sbag.solve(market, "robust", slack=slack, fractions=True)
        assert exact.exact
        assert exact.worst_value == exact.worst_value_bound == value
        assert exact.slack == Fraction(slack)


@pytest.mark.parametrize("seed", range(300 if FULL else 30))
def test_against_an_integer_program(seed, monkeypatch):
    game = small_game(seed)
    market, reference = sbag.from_dict(game), Reference(game)
    total = reference.total or 1
    near = 1e-7 * float(total)
    slack = total * Fraction(random.Random(seed).choice(["0.001", "0.013", "0.05", "0.125"]))
    wanted = robust_value(reference, slack)
    exact = sbag.solve(market, "robust", slack=slack, fractions=True)
    assert exact.exact
    assert exact.worst_value == reference.firmness(exact.strategy, slack)[0]
    assert float(exact.worst_value) == pytest.approx(wanted, abs=near)

    # The search in floats must get there by itself.
    monkeypatch.setattr(tabulate, "MOST_PAYOFFS", 0)
    solution = sbag.solve(market, "robust", slack=slack)
    assert solution.worst_value == pytest.approx(wanted, abs=near)
    assert solution.worst_value_bound == pytest.approx(wanted, abs=near)
    assert set(solution.strategy) <= set(reference.choices("leader"))
    strong = float(reference.optimum())
    assert solution.upper_bound == pytest.approx(strong, abs=near)
    values = [sbag.solve(market, "robust", slack=slack * k).worst_value for k in (0.5, 1, 3)]
    for higher, lower in itertools.pairwise([strong, *values]):
        assert lower <= higher + near

    for after in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55):
        ticks = itertools.count()
        cancel = lambda ticks=ticks, after=after: next(ticks) >= after  # noqa: E731
        stopped = sbag.solve(market, "robust", slack=slack, cancel=cancel)
        assert stopped.worst_value - near <= wanted <= stopped.worst_value_bound + near
        assert stopped.upper_bound >= strong - near


@pytest.mark.parametrize("seed", range(12 if FULL else 3))
def test_floats_agree_with_fractions_where_sets_must_be_priced(seed):
    market = sbag.generate("hard", 7, 25, leader_budget=3, follower_budget=2, seed=seed)
    floats, exact = (sbag.solve(market, "robust", slack=0.2, fractions=f) for f in (False, True))
    assert exact.exact
    assert floats.worst_value == floats.worst_value_bound == pytest.approx(float(exact.worst_value))
    again = sbag.evaluate(market, floats.strategy, slack=0.2)
    assert again.worst_value == pytest.approx(floats.worst_value)


def test_the_slack_is_customers_or_a_share():
    market = sbag.load("example-4.4")
    assert sbag.solve(market, "robust").slack == pytest.approx(0.028)
    assert sbag.solve(market, "robust", slack="1%").worst_value == pytest.approx(18 - 2 * 0.28)
    assert sbag.solve(market, "robust", slack=1e-12).worst_value == pytest.approx(18)
    for slack, message in [(0, "above 0"), (-1, "0 or more"), ("some", "0 or more")]:
        with pytest.raises(sbag.SbagError, match=message):
            sbag.solve(market, "robust", slack=slack)


def test_it_is_an_equilibrium_only_where_firmness_costs_nothing():
    assert sbag.solve(sbag.load("example-4.1"), "robust").status == "optimal"
    cautious = sbag.solve(sbag.load("example-4.4"), "robust", record=True)
    assert (cautious.status, cautious.upper_bound) == ("feasible", pytest.approx(18))
    assert any("deterred" in step.text for step in cautious.steps)
