"""The paper's inexact algorithms against plain transcriptions, and the options of all."""

import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

import sbag_core as sbag
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.paper.disjoint_lp import _Reduced
from sbag_core.solvers.registry import SOLVERS
from tests.games import FULL, document, small_game
from tests.reference import Reference


def plain_game(seed):
    market = sbag.generate("hard", 4, 7, 14, leader_budget=2, follower_budget=1, seed=seed)
    return market, Reference(sbag.to_dict(market))


def uniform(sets):
    return {chosen: Fraction(count, len(sets)) for chosen, count in Counter(sets).items()}


def extensions(market, chosen):
    return [tuple(sorted({*chosen, u})) for u in market.media_names if u not in chosen]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("rule", ["printed", "running"])
def test_heuristic_is_algorithm_1(seed, rule):
    market, game = plain_game(seed)

    def worth(sets):
        return game.respond(uniform(sets))[1] if sets else 0

    played = []
    for _ in range(5):
        chosen = ()
        for _ in range(2):
            best = max(extensions(market, chosen), key=lambda s: worth([*played, s]))
            if worth([*played, best]) < worth(played if rule == "printed" else [*played, chosen]):
                break
            chosen = best
        played.append(chosen)
    expected = max(worth(played[:count]) for count in range(1, 6))
    assert sbag.solve(market, "heuristic", rounds=5, rule=rule).leader_value == approx(
        float(expected)
    )


@pytest.mark.parametrize("seed", range(6))
def test_approx_is_multiplicative_weights(seed):
    market, game = plain_game(seed)
    replies = game.choices("follower")
    unopposed = max(game.payoffs({(): 1}, reply)[1] for reply in replies)

    def scores(chosen):
        reach = game.payoffs({chosen: 1}, ())[0]
        return np.array(
            [float(reach - game.payoffs({chosen: 1}, y)[1] + unopposed) for y in replies]
        )

    weights, played = np.ones(len(replies)), []
    for _ in range(12):
        chosen = ()
        for _ in range(2):
            chosen = max(extensions(market, chosen), key=lambda s: weights @ scores(s))
        weights *= 0.7 ** (4 * scores(chosen) / scores(chosen).max())
        played.append(chosen)
    solution = sbag.solve(market, "approx", rounds=12, epsilon=0.3, step=4)
    assert solution.strategy == approx({s: float(w) for s, w in uniform(played).items()})
    assert solution.details["C"] == approx(float(unopposed))


@pytest.mark.parametrize("seed", range(60))
def test_recovery_gives_back_each_probability(seed):
    market, rng = sbag.from_dict(small_game(seed)), np.random.default_rng(seed)
    rule = market.constraints[0]
    sets = [rule.unpad(row) for row in rule.sets()]

    def odds(mix):
        return np.array([sum(w for s, w in mix if u in s) for u in range(len(market.media))], float)

    wanted = odds(list(zip(sets, rng.dirichlet(np.full(len(sets), 0.3)), strict=True)))
    arrays = MarketArrays.of(market)
    mix = _Reduced(arrays, MarketRun(arrays), np.arange(len(wanted))).mix_of(wanted)
    assert set(mix) <= set(sets)
    assert len(mix) <= len(market.media) + 1
    assert odds(mix.items()) == approx(wanted, abs=1e-8)


@pytest.mark.parametrize("seed", range(25 if FULL else 5))
@pytest.mark.parametrize("solver", ["exact", "disjoint-lp"])
def test_any_matroid_for_the_leader(seed, solver):
    market = sbag.generate(
        "disjoint", 6, 12, leader_budget=6, follower_budget=2, seed=seed, exponent=0.2
    )
    ends = dict(zip(market.media_names, itertools.combinations(range(4), 2), strict=True))

    def is_forest(chosen):
        vectors = [np.eye(4)[ends[u][0]] - np.eye(4)[ends[u][1]] for u in chosen]
        return not chosen or np.linalg.matrix_rank(vectors) == len(chosen)

    game = Reference(sbag.to_dict(market))
    solution = sbag.solve(market, solver, independent=is_forest)
    assert solution.status == "optimal"
    assert all(map(is_forest, solution.strategy))
    expected = game.optimum([chosen for chosen in game.choices("leader") if is_forest(chosen)])
    assert solution.leader_value == approx(float(expected), abs=1e-8)


@pytest.mark.parametrize("solver", SOLVERS)
def test_recording_changes_nothing(solver):
    market = sbag.load("example-4.4")
    plain, recorded = sbag.solve(market, solver), sbag.solve(market, solver, record=True)
    assert plain == recorded
    assert not plain.steps
    assert recorded.steps[-1].strategy == approx(recorded.strategy)


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        ("exakt", {}, "Did you mean 'exact'"),
        ("approx", {"round": 3}, "Did you mean 'rounds'"),
        ("approx", {"epsilon": 1}, "epsilon must be a number from 0.001 to 0.999"),
        ("heuristic", {"rounds": 2.5}, "whole number"),
        ("heuristic", {"rule": "other"}, "running or printed"),
        ("exact", {"time_limit": -1}, "time limit"),
        ("exact", {"independent": bool}, "matroid cannot be used"),
        ("disjoint-lp", {}, "'v2' has both 'u1' and 'u2'. Use exact"),
    ],
)
def test_bad_requests_are_explained(solver, options, message):
    with pytest.raises(sbag.SbagError, match=message):
        sbag.solve(sbag.load("example-4.2"), solver, **options)


def test_too_much_work_is_counted_and_refused():
    market = sbag.generate("typical", 50, 447, 871, leader_budget=4, follower_budget=2)
    with pytest.raises(sbag.Refusal, match=r"1,276 LPs, each over 251,176 leader sets. Use exact"):
        sbag.solve(market, "multiple-lp")
    with pytest.raises(sbag.Refusal, match="Use greedy"):
        sbag.solve(sbag.generate("hard", 100, 500, follower_budget=6))


@pytest.mark.parametrize("customers", ["", "xyz"])
def test_approx_starts_from_even_weights_at_any_total_size(customers):
    steps = sbag.solve(sbag.from_dict(document("ab", customers, [])), "approx", record=True).steps
    assert steps[0].bars == approx({"{}": 1 / 3, "{a}": 1 / 3, "{b}": 1 / 3})
