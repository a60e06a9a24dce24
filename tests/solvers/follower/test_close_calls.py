"""No tolerance changes an answer silently."""

import random
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.model.market import tabulate
from sbag_core.views.explain.sentences import standing
from tests.games import FULL, document, lopsided_game, small_game
from tests.reference import Reference


def example_with(customer, edges=(), **changes):
    game = sbag.to_dict(sbag.load("example-4.2"))
    game["customers"].append(customer)
    game["media"] += sorted({edge["medium"] for edge in edges})
    game["edges"] += edges
    return sbag.from_dict(game | changes)


def with_a_giant_for_the_follower():
    """The follower takes the giant, and then plays Example 4.2 with its other medium."""
    game = sbag.to_dict(sbag.load("example-4.2"))
    game["media"].append({"name": "TV", "category": "tv"})
    game["customers"].append({"name": "giant", "size": 10**9})
    game["edges"].append({"medium": "TV", "customer": "giant", "p": 1, "p_recapture": 0})
    return sbag.from_dict(game | {"follower_budget": 2, "leader_caps": {"tv": 0}})


@pytest.mark.parametrize("size", [10**6, 10**9, 10**30])
@pytest.mark.parametrize("solver", ["exact", "multiple-lp", "best-pure", "heuristic", "approx"])
def test_a_customer_whom_nobody_can_win_changes_nothing(size, solver):
    plain = sbag.solve(sbag.load("example-4.2"), solver)
    deaf = {"medium": "u4", "customer": "giant", "p": 0, "p_recapture": 1}
    for edges in ([], [deaf]):
        padded = sbag.solve(example_with({"name": "giant", "size": size}, edges), solver)
        assert (padded.strategy, padded.response) == (plain.strategy, plain.response)
        assert (padded.status, padded.notes) == (plain.status, ())
        assert padded.leader_value == pytest.approx(plain.leader_value, rel=1e-12)


def test_a_reply_that_the_tolerance_would_decide_is_settled_in_fractions():
    market = with_a_giant_for_the_follower()
    pure = sbag.evaluate(market, "u1")
    assert (pure.leader_value, pure.notes) == (pytest.approx(0.6), ())
    assert sbag.solve(market, "best-pure").leader_value == pytest.approx(0.6)
    best = sbag.solve(market)
    assert (best.status, best.notes, best.exact) == ("optimal", (), False)
    assert best.leader_value == best.upper_bound == pytest.approx(1.1)
    assert best.strategy == {("u1",): 0.5, ("u2",): 0.5}
    assert sbag.evaluate(market, best.strategy).margin == pytest.approx(0.004, rel=1e-3)


def test_where_fractions_are_out_of_reach_the_result_says_so(monkeypatch):
    monkeypatch.setattr(tabulate, "MOST_PAYOFFS", 0)
    market = with_a_giant_for_the_follower()
    assert sbag.evaluate(market, "u1").leader_value == pytest.approx(0.6)
    best = sbag.solve(market)
    assert best.status == "feasible"
    assert best.upper_bound >= 1.1
    assert not standing(best).startswith("Proved")


def test_the_bound_holds_with_sizes_of_ten_million_and_one(monkeypatch):
    monkeypatch.setattr(tabulate, "MOST_PAYOFFS", 0)
    edges = [("a", "giant", 1, 1), ("b", "small", 0.1, 0), ("c", "other", 0.101, 0)]
    customers = [{"name": "giant", "size": 10**7}, "small", "other"]
    game = document("abc", customers, edges)
    for solver in ("exact", "multiple-lp", "disjoint-lp"):
        assert sbag.solve(sbag.from_dict(game), solver).upper_bound >= 0.101


@pytest.mark.parametrize("seed", range(1000 if FULL else 50))
def test_lopsided_games_are_right_or_say_why_not(seed, monkeypatch):
    game = lopsided_game(seed)
    market, reference = sbag.from_dict(game), Reference(game)
    optimum = reference.optimum()
    for chosen in reference.choices("leader")[-3:]:
        played = sbag.evaluate(market, {chosen: 1})
        _, value, _ = reference.respond({chosen: 1}, tie=0)
        assert played.leader_value == pytest.approx(float(value), rel=1e-6, abs=0)
        worst, _ = reference.firmness({chosen: 1})
        assert played.worst_value == pytest.approx(float(worst), rel=1e-6, abs=1e-6)
    best_pure = max(reference.respond({s: 1}, tie=0)[1] for s in reference.choices("leader"))
    found = sbag.solve(market, "best-pure").leader_value
    assert found == pytest.approx(float(best_pure), rel=1e-6, abs=0)

    for most in (tabulate.MOST_PAYOFFS, 0):
        monkeypatch.setattr(tabulate, "MOST_PAYOFFS", most)
        for solver in ("exact", "multiple-lp"):
            solution = sbag.solve(market, solver)
            assert solution.upper_bound >= optimum * (1 - Fraction(1, 10**6))
            if most:
                assert (solution.status, solution.notes) == ("optimal", ())
                again = sbag.evaluate(market, solution.strategy).leader_value
                assert again == pytest.approx(solution.leader_value, rel=1e-6)
            if solution.status == "optimal":
                assert solution.leader_value == pytest.approx(float(optimum), rel=1e-6, abs=0)


def with_a_crowd(distinct):
    """Example 4.2, where u3 is just short of a tie, and many customers that u1 and u2 keep."""
    game = sbag.to_dict(sbag.load("example-4.2"))
    next(edge for edge in game["edges"] if edge["medium"] == "u3")["p"] = "0.594999999"
    rng = random.Random(0)
    for number in range(40_000):
        name = f"crowd {number}"
        game["customers"].append({"name": name, "size": rng.randint(1, 500) / 10**6})
        game["edges"] += [
            {"medium": medium, "customer": name, "p": 1, "p_recapture": 0}
            for medium in ("u1", "u2")
        ]
        if distinct:
            # It changes nothing once they are reached, but no two of them can be merged.
            chance = (number + 1) / 10**18
            game["edges"].append({"medium": "u3", "customer": name, "p": chance, "p_recapture": 0})
    crowd = sum(Fraction(str(customer["size"])) for customer in game["customers"][-40_000:])
    return sbag.from_dict(game), float(crowd)


def test_a_close_call_in_a_large_market_is_decided_exactly():
    market, crowd = with_a_crowd(distinct=False)
    best = sbag.solve(market)
    assert (best.status, best.notes, len(best.customers)) == ("optimal", (), 40_004)
    assert best.response != ("u3",)
    assert best.leader_value - crowd == pytest.approx(0.6)
    assert best.customers.totals().kept == pytest.approx(best.leader_value)


def test_a_close_call_that_fractions_cannot_reach_claims_nothing():
    market, crowd = with_a_crowd(distinct=True)
    best = sbag.solve(market)
    assert best.status == "feasible"
    assert best.leader_value - crowd <= 0.6 + 1e-9 <= best.upper_bound - crowd
    assert sbag.evaluate(market, "u1: 1/2, u2: 1/2").leader_value - crowd == pytest.approx(0.6)


@pytest.mark.parametrize("seed", range(200 if FULL else 30))
def test_merging_alike_customers_changes_no_payoff(seed):
    game = small_game(seed)
    twins = [{**customer, "name": customer["name"] + "'"} for customer in game["customers"]]
    game["edges"] += [edge | {"customer": edge["customer"] + "'"} for edge in game["edges"]]
    game["customers"] += twins
    market = sbag.from_dict(game)
    merged = tabulate.merge_alike(market, range(len(market.media)))
    assert len(merged.customers) <= len(twins)
    whole, short = tabulate.tabulate(market), tabulate.tabulate(merged)
    assert (whole.leader == short.leader).all()
    assert (whole.follower == short.follower).all()
