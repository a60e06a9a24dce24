import itertools
import math
import random
from fractions import Fraction as F

import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.analysis.commitment import known_types
from sbag_core.analysis.uniqueness import other_optima
from sbag_core.model.comb import sets_with_odds
from sbag_core.model.week import draw_week
from sbag_core.solvers.referees import referee_of
from tests.games import FULL
from tests.solvers.games.making import brute_force, listed, security, table, transformed

LEADER, FOLLOWER = [[2, 4], [1, 3]], [[1, 0], [0, 1]]
MARKET = sbag.load("example-4.4")
PRICES = {"u1": 3, "u2": 2, "u3": 1, "u4": 1}
SEEDS = range(1000 if FULL else 80)


def two_types(prior):
    first, second = (sbag.table_game(LEADER, g) for g in (FOLLOWER, [[3, 0], [0, 1]]))
    return sbag.with_types({"a": (prior, first), "b": (1 - prior, second)})


def harbour(guards):
    return sbag.security_game(
        [4, 3, 2, 1], [-8, -9, -3, -2], [-4, -2, -3, -1], [8, 5, 4, 3], guards
    )


def priced(mine, theirs):
    return sbag.with_prices(
        MARKET.with_budgets(4, 4), PRICES, leader_money=mine, follower_money=theirs
    )


ZERO_SUM = sbag.security_game([0, 0, 0], [-30, -20, -10], [0, 0, 0], [30, 20, 10])


@pytest.mark.parametrize(
    ("game", "value"),
    [
        (sbag.table_game(LEADER, FOLLOWER), F(7, 2)),
        (sbag.table_game([[-7, -5], [-8, -6]], FOLLOWER), F(-11, 2)),
        (two_types(F(1, 2)), F(13, 4)),
        (two_types(F(9, 10)), F(33, 10)),
        (two_types(F(19, 20)), F(17, 5)),
        (ZERO_SUM, -12),
        (harbour(1), F(-29, 16)),
        (harbour(2), F(-125, 208)),
        (
            sbag.with_types({"rich": (0.5, MARKET), "poor": (0.5, MARKET.with_budgets(3, 1))}),
            F(39, 2),
        ),
        (priced(4, 2), 13),
        (priced(5, 3), 19),
    ],
)
def test_known_values(game, value):
    exact, rough = sbag.solve(game, fractions=True), sbag.solve(game)
    assert (exact.leader_value, exact.upper_bound, exact.status) == (value, value, "optimal")
    assert (exact.exact, rough.exact, rough.leader_value) == (True, False, float(value))


def test_the_optimum_levels_the_targets():
    assert list(sbag.solve(ZERO_SUM, fractions=True).coverage.values()) == [F(3, 5), F(2, 5), 0]


@pytest.mark.parametrize("make", [table, security])
def test_against_brute_force(make):
    for seed in SEEDS:
        game = make(seed)
        solution = sbag.solve(game, fractions=True)
        assert (solution.leader_value, solution.status) == (brute_force(game), "optimal"), seed
        pure = max(
            sum(prior * max(zip(g[i], f[i], strict=True))[1] for prior, f, g in listed(game))
            for i in range(len(listed(game)[0][1]))
        )
        assert sbag.solve(game, "best-pure", fractions=True).leader_value == pure, seed


@pytest.mark.parametrize("make", [table, security])
@pytest.mark.parametrize("fractions", [True, False])
def test_what_is_printed_can_be_typed_back(make, fractions):
    for seed in SEEDS:
        game = make(seed)
        solution = sbag.solve(game, fractions=fractions)
        for typed in (
            referee_of(solution.game).printed(solution).text,
            solution.strategy,
            solution.typed,
        ):
            again = sbag.evaluate(game, typed, fractions=fractions)
            assert again.responses == solution.responses, (seed, typed)
        assert sbag.verdict(game, referee_of(solution.game).printed(solution).text).equilibrium


def test_floats_with_all_their_digits_stay_on_their_ties():
    draw = np.random.default_rng(0)
    for number in range(20):
        payoffs = draw.uniform(0, 9, (4, 4)).round(7)
        game = sbag.security_game(payoffs[0], -payoffs[1], -payoffs[2], payoffs[3], 2)
        if number % 2:
            game = sbag.table_game(payoffs, draw.uniform(0, 9, (4, 4)).round(7) - payoffs)
        solution = sbag.solve(game)
        again = sbag.evaluate(game, referee_of(solution.game).printed(solution).text)
        assert again.response == solution.response
        assert again.leader_value == pytest.approx(solution.leader_value, abs=1e-8)


@pytest.mark.parametrize("make", [table, security])
@pytest.mark.parametrize("player", ["leader", "follower"])
def test_shifting_and_scaling_change_no_strategy(make, player):
    for seed in SEEDS[: len(SEEDS) // 8]:
        game = make(seed, most_types=1 + seed % 2)
        scale, shift = [(F(1, 10**7), -5), (1000, -(10**9)), (F(3, 7), 11)][seed % 3]
        other = transformed(game, player, scale, shift)
        for solver in ("exact", "best-pure", "robust"):
            ours, theirs = (sbag.solve(g, solver, fractions=True) for g in (game, other))
            assert (ours.strategy, ours.response) == (theirs.strategy, theirs.response), seed
            assert ours.worst_response == theirs.worst_response
        ours, theirs = (sbag.commitment(g) for g in (game, other))
        assert list(ours.how) == list(theirs.how), seed
        expected = ours.value * float(scale) + shift if player == "leader" else ours.value
        assert list(theirs.value) == pytest.approx(list(expected), rel=1e-12, abs=1e-9, nan_ok=True)
        ours, theirs = (other_optima(sbag.solve(g)) for g in (game, other))
        assert ours == theirs


def test_a_patrol_gives_its_coverage():
    draw = random.Random(0)
    for _ in range(200):
        coverage = [F(draw.randint(0, 6), 6) for _ in range(draw.randint(1, 8))]
        mix = sets_with_odds(coverage)
        assert sum(mix.values()) == 1
        assert len(mix) <= len(coverage) + 1
        assert max(map(len, mix)) == math.ceil(sum(coverage))
        assert [sum(w for s, w in mix.items() if t in s) for t in range(len(coverage))] == coverage


def test_a_week_is_drawn_from_the_patrol():
    game = harbour(2)
    solution = sbag.solve(game)
    days = [day for seed in range(300) for day in draw_week(solution, seed).days.values()]
    assert set(days) == set(solution.strategy)
    for target, coverage in solution.coverage.items():
        assert sum(target in day for day in days) / len(days) == pytest.approx(coverage, abs=0.04)
    first, second = draw_week(solution), draw_week(solution)
    assert first.seed != second.seed
    assert draw_week(solution, first.seed) == first
    assert first.counts == {t: sum(t in day for day in first.days.values()) for t in game.targets}


def test_a_stopped_search_has_a_strategy_and_a_true_bound():
    draw = np.random.default_rng(1)
    game = sbag.with_types(
        {f"T{n}": (F(1, 6), sbag.table_game(*draw.integers(-99, 99, (2, 4, 4)))) for n in range(6)}
    )
    optimum = sbag.solve(game, fractions=True).leader_value
    for calls in (0, 1, 3):
        count = itertools.count()
        stopped = sbag.solve(game, fractions=True, cancel=lambda c=count, n=calls: next(c) >= n)
        assert stopped.status == "stopped"
        assert stopped.leader_value <= optimum <= stopped.upper_bound
        assert sbag.evaluate(game, stopped.strategy, fractions=True).responses == stopped.responses


def test_what_not_knowing_costs():
    # At 1/4 on Up, both types play Right. Alone, the first type would allow 1/2.
    rows = known_types(sbag.solve(two_types(F(1, 2)), fractions=True))
    assert [row[2:] for row in rows] == [(F(13, 4), F(7, 2)), (F(13, 4), F(13, 4))]


def test_margin_and_worst_value():
    played = sbag.evaluate(
        sbag.load("why-commit"), "Up: 0.4, Down: 0.6", fractions=True, slack=0.25
    )
    assert (played.leader_value, played.margin, played.worst_value) == (F(17, 5), F(1, 5), F(7, 5))
    safe = sbag.solve(sbag.load("why-commit"), "robust", slack=0.2, fractions=True)
    assert (safe.strategy["Up"], safe.worst_value) == (F(2, 5), F(17, 5))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: sbag.table_game([[1, 2], [3]], FOLLOWER),
            "'Row 2': there are 1, but there must be 2",
        ),
        (lambda: sbag.table_game([[1, "x"], [3, 4]], FOLLOWER), "'Row 1', at 'Column 2'"),
        (lambda: sbag.with_types({"a": (0.5, MARKET), "b": (0.4, MARKET)}), "sum to 0.9"),
        (lambda: sbag.with_types({"a": (0.5, MARKET), "b": (0.5, ZERO_SUM)}), "same rows"),
        (lambda: sbag.table_game(*np.zeros((2, 200, 200))), "limit of 25,000"),
        (lambda: sbag.solve(ZERO_SUM, "heuristic"), "needs a market, such as example-4.2"),
        (lambda: sbag.evaluate(ZERO_SUM, "Target 1: 0.7, Target 2: 0.7"), "too much for 1 guard"),
        (lambda: sbag.report(harbour(1), sbag.solve(harbour(2))), "another game"),
    ],
)
def test_bad_input_names_its_place(make, words):
    with pytest.raises(sbag.SbagError, match=words):
        make()
