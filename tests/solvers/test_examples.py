"""The paper's four examples, and the point that each of our own samples makes."""

from dataclasses import replace
from fractions import Fraction

import pytest
from pytest import approx

import sbag_core as sbag
from tests.games import document


def value(sample, strategy, **options):
    return sbag.evaluate(sbag.load(sample), strategy, **options).leader_value


def test_example_4_1():
    market = sbag.load("example-4.1")
    outcome = sbag.evaluate(market, {("u1", "u2"): 1})
    assert outcome.response == ("u3",)
    won = [fate.recaptured + fate.fresh for fate in outcome.customers]
    assert won == approx([0, 0.512, 0, 0.8])
    assert (outcome.leader_value, outcome.follower_value) == approx((2.08, 1.312))
    assert sbag.solve(market).leader_value == approx(2.08)


def test_example_4_2_by_hand():
    assert [value("example-4.2", u) for u in ("u1", "u2", "u3")] == approx([0.6, 0.6, 0.599])
    market, even = sbag.load("example-4.2"), "u1: 1/2, u2: 1/2"
    forced = [sbag.evaluate(market, even, response=u) for u in ("u1", "u2", "u3")]
    assert [outcome.follower_value for outcome in forced] == approx([0.595, 0.595, 0.599])
    assert [outcome.leader_value for outcome in forced] == approx([0.6, 0.6, 1.1])
    for weight, expected in ((0.09, 0.6), (0.1, 1.1), (0.9, 1.1), (0.91, 0.6)):
        assert value("example-4.2", {("u1",): weight, ("u2",): 1 - weight}) == approx(expected)


@pytest.mark.parametrize("solver", ["exact", "multiple-lp"])
def test_example_4_2_opens_on_the_even_mix(solver):
    solution = sbag.solve(sbag.load("example-4.2"), solver)
    assert solution.strategy == approx({("u1",): 0.5, ("u2",): 0.5})
    assert (solution.response, solution.status) == (("u3",), "optimal")
    assert (solution.leader_value, solution.upper_bound) == approx((1.1, 1.1))


def test_example_4_3():
    assert [value("example-4.3", s) for s in ("u1+u2+u3", "u1", "u3")] == approx([0, 1, 1])
    assert sbag.solve(sbag.load("example-4.3")).leader_value == approx(1)
    against = sbag.evaluate(sbag.load("example-4.3"), "u1", response="u2")
    assert (against.leader_value, against.follower_value) == approx((0, 1))


def test_example_4_4():
    market = sbag.load("example-4.4")
    outcome = sbag.evaluate(market, market.published_strategy)
    assert (outcome.leader_value, outcome.follower_value) == approx((18, 10))
    assert outcome.response == ("u2", "u3")
    for tie in ("u1+u2", "u1+u3"):
        assert sbag.evaluate(
            market, market.published_strategy, response=tie
        ).follower_value == approx(10)
    for solver in ("exact", "multiple-lp", "disjoint-lp"):
        assert sbag.solve(market, solver).leader_value == approx(18)
    assert sbag.solve(market, "best-pure").leader_value == approx(17)


def test_the_examples_in_fractions():
    assert sbag.solve(sbag.load("example-4.2"), fractions=True).leader_value == Fraction(11, 10)
    solution = sbag.solve(sbag.load("example-4.4"), fractions=True)
    assert solution.exact
    assert solution.leader_value == 18


def test_theorem_4_5_is_maximum_coverage():
    sets = {"A": "123", "B": "345", "C": "456", "D": "7"}
    edges = [(name, item, 1, 1) for name, items in sets.items() for item in items]
    market = sbag.from_dict(document(sets, "1234567", edges, 4, 2))
    assert sbag.evaluate(market, "A+B+C+D").leader_value == approx(7 - 6)


def test_each_sample_makes_its_point():
    def values(market, *solvers):
        return [sbag.solve(market, solver).leader_value for solver in solvers]

    # TV keeps 100*.8*.1 + 60*.5*.2; the newsletter keeps 40*.5 + 40*.9.
    assert values(sbag.load("greedy-trap"), "greedy", "exact") == approx([14, 56])
    assert values(sbag.load("weak-follower"), "best-pure", "exact") == approx([102.2, 102.2])
    assert values(sbag.load("no-follower"), "greedy", "exact") == approx([136, 162])
    capped = sbag.load("one-of-each")
    free = sbag.solve(replace(capped, leader_caps={}))
    assert ("Radio", "Podcast") in free.strategy
    assert free.leader_value > sbag.solve(capped).leader_value + 1
    women = sbag.load("southern-women")
    assert (len(women.media), len(women.customers), len(women.edges)) == (14, 18, 89)
    assert "drawn" in women.description
