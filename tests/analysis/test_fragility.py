import itertools
import math
from collections import Counter
from fractions import Fraction
from unittest.mock import Mock

import pytest

import sbag_core as sbag
from sbag_core.analysis import fragility
from sbag_core.analysis.fragility import after_a_slip
from sbag_core.analysis.uniqueness import other_optima
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.strategy import label
from sbag_core.solvers.referees.market import MarketReferee
from sbag_core.solvers.runner import with_temperature
from sbag_core.views.explain.firmness import how_firm, not_unique
from tests.games import document, small_game
from tests.reference import Reference


@pytest.mark.parametrize(
    ("name", "value", "is_attained"),
    [("4.1", "2.08", True), ("4.2", "1.1", True), ("4.3", "1", False), ("4.4", "18", False)],
)
def test_the_weak_values_of_the_examples(name, value, is_attained, monkeypatch):
    market = sbag.load(f"example-{name}")
    assert fragility.weak_value(sbag.solve(market, fractions=True)) == (
        Fraction(value),
        is_attained,
    )
    rough = sbag.solve(market)
    # As in a market that is too large for fractions.
    monkeypatch.setattr(MarketReferee, "exactly", lambda self, solution: solution)
    monkeypatch.setattr(MarketReferee, "listed", Mock(side_effect=sbag.Refusal))
    assert fragility.weak_value(rough) == (
        pytest.approx(float(value)),
        is_attained,
    )


def test_the_weak_value_is_lower_where_a_tie_cannot_be_broken():
    # Every medium earns the follower 1 whatever the leader does, so it may take the likelier.
    edges = [{"medium": u, "customer": u, "p": 1, "p_recapture": 1} for u in "ab"]
    market = sbag.from_dict(
        small_game(0)
        | {"media": ["a", "b"], "customers": ["a", "b"]}
        | {
            "edges": edges,
            "leader_budget": 1,
            "follower_budget": 1,
            "leader_caps": {},
            "follower_caps": {},
        }
    )
    assert sbag.solve(market).leader_value == 1
    assert fragility.weak_value(sbag.solve(market)) == (Fraction(1, 2), True)


@pytest.mark.parametrize("seed", range(25))
def test_noisy_and_watching_followers_against_their_definitions(seed, monkeypatch):
    document = small_game(seed)
    market, reference = sbag.from_dict(document), Reference(document)
    sets = reference.choices("leader")[-3:]
    strategy = {s: Fraction(k + 1, len(sets) * (len(sets) + 1) // 2) for k, s in enumerate(sets)}
    played, total = sbag.evaluate(market, strategy), MarketArrays.of(market).total
    near, temperature = 1e-9 * total, 0.05 * total

    payoffs = [reference.payoffs(strategy, y) for y in reference.choices("follower")]
    odds = [math.exp(g / temperature) for _, g in payoffs]
    wanted = sum(chance * f for chance, (f, _) in zip(odds, payoffs, strict=True)) / sum(odds)
    assert with_temperature(played, temperature).noisy_value == pytest.approx(wanted, abs=near)

    wanted = 0
    for draws in itertools.product(sets, repeat=3):
        seen = {s: Fraction(count, 3) for s, count in Counter(draws).items()}
        reply, _, _ = reference.respond(seen, tie=0)
        wanted += math.prod(strategy[s] for s in draws) * reference.payoffs(strategy, reply)[0]
    assert fragility.against_watching(played, [3]) == [(pytest.approx(wanted, abs=near), 0)]
    monkeypatch.setattr(fragility, "_MOST_OUTCOMES", 0)
    (simulated,) = fragility.against_watching(played, [3])
    assert abs(simulated.value - wanted) <= 2 * simulated.interval + near


def test_other_optima_of_the_examples():
    market = sbag.load("example-4.2")
    others = other_optima(sbag.solve(market))
    ends = Fraction(1, 10), Fraction(9, 10)
    assert others == ({"u1": ends, "u2": ends}, [])
    assert "u1 from 1/10 to 9/10" in not_unique(others)
    market = sbag.load("example-4.4")
    solution = sbag.solve(market)
    pairs = set(itertools.combinations(["u2", "u3", "u4"], 2))
    assert set(other_optima(solution).replies) == set(map(label, pairs - {solution.response}))
    assert other_optima(sbag.solve(market, "greedy")) is None


def test_firmness_in_words():
    assert "indifferent" in how_firm(sbag.solve(sbag.load("example-4.4")))
    assert how_firm(sbag.solve(sbag.load("example-4.4"))).endswith(" 14.")
    assert "give up 0.004 " in how_firm(sbag.solve(sbag.load("example-4.2")))
    assert "at least 0.6" in how_firm(sbag.solve(sbag.load("example-4.2"), slack=0.01))
    assert "No other reply" in how_firm(sbag.solve(sbag.load("no-follower")))


def test_a_larger_drop_just_behind_the_nearest_is_found():
    # Against a, the follower ties between b and c, and d is a ten-thousandth behind.
    edges = [("a", "x", 1, 0), ("b", "y", 0.5, 0), ("c", "x", 0, 0.1), ("c", "z", 0.4, 0)]
    market = sbag.from_dict(document("abcd", "xyz", [*edges, ("d", "x", 0, 0.4999)]))
    played = sbag.evaluate(market, "a", fractions=True)
    assert (played.margin, played.worst_value) == (0, Fraction(9, 10))
    assert after_a_slip(played).worst_value == Fraction(5001, 10000)
    paper = sbag.load("example-4.4")
    assert after_a_slip(sbag.solve(paper)) is None


@pytest.mark.parametrize("idle", [0, 42, 200])
@pytest.mark.parametrize("p", ["0.595001", "0.59500000001"])
def test_the_weak_value_sees_a_gap_narrower_than_its_steps(p, idle):
    game = sbag.to_dict(sbag.load("example-4.2"))
    next(edge for edge in game["edges"] if edge["medium"] == "u3")["p"] = p
    game["media"] += [f"idle {number}" for number in range(idle)]
    values = sbag.commitment(sbag.from_dict(game)).value
    assert values["Weak Stackelberg value"] == pytest.approx(1.1)
