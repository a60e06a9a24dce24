import random
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.tabulate import tabulate
from sbag_core.solvers.exact import outer_loop
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError
from sbag_core.solvers.paper import disjoint_lp
from sbag_core.solvers.paper.disjoint_bounds import reply_bounds
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.registry import SOLVERS
from tests import games
from tests.games import FULL, small_game
from tests.reference import Reference

EXACT = [name for name, solver in SOLVERS.items() if solver.is_exact]


def applicable(document):
    customers = [edge["customer"] for edge in document["edges"]]
    return [n for n in SOLVERS if n != "disjoint-lp" or len(set(customers)) == len(customers)]


@pytest.mark.parametrize("seed", range(3000 if FULL else 120))
def test_every_solver_against_brute_force(seed):
    document = small_game(seed)
    instance, reference = sbag.from_dict(document), Reference(document)
    optimum, slack = float(reference.optimum()), 1e-8 * float(reference.total)
    for name in applicable(document):
        solution = sbag.solve(instance, name)
        reply, f, g = reference.respond(solution.strategy)
        assert solution.response == reply
        assert solution.leader_value == pytest.approx(float(f), abs=slack / 1e4)
        assert solution.follower_value == pytest.approx(float(g), abs=slack / 1e4)
        assert set(solution.strategy) <= set(reference.choices("leader"))
        assert sum(solution.strategy.values()) == pytest.approx(1, abs=1e-12)
        assert min(solution.strategy.values()) > 1e-9
        assert solution.leader_value <= optimum + slack
        if name != "robust":
            assert solution.status == ("optimal" if name in EXACT else "feasible")
        if solution.status == "optimal":
            assert solution.leader_value == pytest.approx(optimum, abs=slack)
        if name == "best-pure":
            assert solution.leader_value == pytest.approx(float(reference.best_pure()), abs=slack)


@pytest.mark.parametrize("seed", range(1000 if FULL else 80))
def test_fractions_equal_the_rational_brute_force(seed):
    document = small_game(seed)
    instance, reference = sbag.from_dict(document), Reference(document)
    solution = sbag.solve(instance, fractions=True)
    assert solution.exact, solution.notes
    assert solution.leader_value == solution.upper_bound == reference.optimum()
    assert sum(solution.strategy.values()) == 1
    outcome = solution.response, solution.leader_value, solution.follower_value
    assert reference.respond(solution.strategy, tie=0) == outcome
    floats = sbag.solve(instance).leader_value
    assert float(solution.leader_value) == pytest.approx(floats, abs=1e-8 * float(reference.total))


@pytest.mark.parametrize("seed", range(300 if FULL else 40))
def test_exact_on_the_paths_that_only_large_markets_take(seed, monkeypatch):
    monkeypatch.setattr(outer_loop, "_BLOCK_CELLS", 1)
    monkeypatch.setattr(outer_loop, "_WEAK", 0)
    monkeypatch.setattr(outer_loop, "_MANY_SETS", 0)
    monkeypatch.setattr(disjoint_lp, "MOST_REPLIES", 0)
    document = small_game(seed + 5000)
    reference, solution = Reference(document), sbag.solve(sbag.from_dict(document))
    assert solution.status == "optimal"
    slack = 1e-8 * float(reference.total)
    assert solution.leader_value == pytest.approx(float(reference.optimum()), abs=slack)


@pytest.mark.parametrize("seed", range(1000 if FULL else 100))
def test_no_reply_is_worth_more_than_its_disjoint_bound(seed):
    market = sbag.from_dict(small_game(seed, disjoint=True))
    game = MarketArrays.of(market)
    if game.follower.rank:
        replies = game.follower.of_size(game.follower.rank)
        values = {case.reply: case.value for case in Proof.of(tabulate(market)).cases}
        for reply, bound in zip(
            replies.tolist(), reply_bounds(game, replies, lambda: None), strict=True
        ):
            assert values[tuple(reply)] is None or values[tuple(reply)] <= bound * game.total


@pytest.mark.parametrize("seed", range(60 if FULL else 8))
@pytest.mark.parametrize("family", ["typical", "hard", "disjoint"])
def test_exact_matches_multiple_lp_on_mid_sized_markets(family, seed):
    market = sbag.generate(family, 10, 60, seed=seed, exponent=0.1 * (seed % 4))
    market = market.with_budgets(2 + seed % 4, 1 + seed % 3 if seed % 4 < 2 else 2)
    exact, textbook = sbag.solve(market), sbag.solve(market, "multiple-lp")
    assert exact.status == textbook.status == "optimal"
    assert exact.leader_value == pytest.approx(textbook.leader_value, abs=60e-8)


@pytest.mark.parametrize("seed", range(40))
def test_order_and_names_do_not_matter(seed):
    document, rng = small_game(seed), random.Random(seed)
    before = sbag.solve(sbag.from_dict(document))
    for key in ("media", "customers", "edges"):
        rng.shuffle(document[key])
        for item in document[key]:
            item.update(
                {k: item[k][::-1] + "!" for k in ("name", "medium", "customer") if k in item}
            )
    after = sbag.solve(sbag.from_dict(document))
    assert after.leader_value == pytest.approx(before.leader_value, rel=1e-8, abs=1e-12)


@pytest.mark.parametrize("seed", range(25))
def test_a_customer_of_size_three_is_three_customers(seed):
    whole, split = small_game(seed), small_game(seed)
    for customer in whole["customers"]:
        customer["size"] = 3
    split["customers"] = [c["name"] + copy for c in split["customers"] for copy in "abc"]
    split["edges"] = [{**e, "customer": e["customer"] + c} for e in split["edges"] for c in "abc"]
    for name in applicable(whole):
        values = [sbag.solve(sbag.from_dict(game), name).leader_value for game in (whole, split)]
        assert values[0] == pytest.approx(values[1], abs=1e-8)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("factor", [Fraction(10**6), Fraction(1, 10**6)])
def test_scaling_sizes_scales_the_values_and_nothing_else(seed, factor):
    plain, scaled = small_game(seed), small_game(seed)
    for customer in scaled["customers"]:
        customer["size"] = str(Fraction(customer["size"]) * factor)
    for name in applicable(plain):
        one, other = (sbag.solve(sbag.from_dict(game), name) for game in (plain, scaled))
        assert (one.strategy, one.response, one.status) == (
            other.strategy,
            other.response,
            other.status,
        )
        assert other.leader_value == pytest.approx(one.leader_value * float(factor), rel=1e-12)


@pytest.mark.parametrize("solver", EXACT)
@pytest.mark.parametrize(
    ("edges", "follower_budget"),
    [
        ([("a", 1e-6, 0), ("b", 1e-6, 0.999999), ("c", 1e-6, 1)], 2),
        (
            [
                *[("a", 0.4999998, 0.5000001), ("b", 0.5000002, 0.5000001)],
                *[("a", 0.4999999, 0.5), ("b", 0.4999999, 0.5)],
                *[("a", 0.5000002, 0.4999998), ("b", 0.4999998, 0.5000001)],
            ],
            1,
        ),
    ],
)
def test_near_ties_that_stall_the_simplex(edges, follower_budget, solver):
    edges = [(medium, f"v{n}", *chances) for n, (medium, *chances) in enumerate(edges)]
    media, customers = sorted({edge[0] for edge in edges}), [edge[1] for edge in edges]
    game = games.document(media, customers, edges, 3, follower_budget)
    solution = sbag.solve(sbag.from_dict(game), solver)
    assert solution.status == "optimal"
    assert solution.leader_value == pytest.approx(float(Reference(game).optimum()), abs=1e-8)


@pytest.mark.parametrize("seed", range(10))
def test_multiple_lp_when_highs_cannot_prove_an_lp_infeasible(seed, monkeypatch):
    solve = LinearProgram.solve

    def undecided(program):
        if (best := solve(program)) is None:
            raise LinearProgramError("Unknown")
        return best

    market = sbag.generate("hard", 6, 20, leader_budget=2, follower_budget=2, seed=seed)
    optimum = sbag.solve(market).leader_value
    monkeypatch.setattr(LinearProgram, "solve", undecided)
    solution = sbag.solve(market, "multiple-lp")
    assert (solution.status, solution.leader_value) == ("optimal", pytest.approx(optimum))
