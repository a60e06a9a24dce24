import numpy as np
import pytest
from pytest import approx

import sbag_core as sbag
from sbag_core.analysis.commitment import worth_of_commitment
from sbag_core.analysis.nash import MOST_STRATEGIES, check_size, extreme_nash
from sbag_core.analysis.verdict import check_strategy
from sbag_core.model.market.tabulate import tabulate
from sbag_core.solvers.paper.approx import guarantee
from sbag_core.solvers.referees import referee_of
from tests.games import FULL, document, small_game
from tests.reference import Reference

HAIR_OFF = "u1+u4: 0.333333333333, u1+u2+u4: 0.333333333333, u1+u3+u4: 0.333333333334"


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    ("sample", "strategy", "reply", "equilibrium", "words"),
    [
        ("4.4", "u1+u4: 1/3, u1+u2+u4: 1/3, u1+u3+u4: 1/3", None, True, "more than 18"),
        ("4.4", "u1+u4: 0.333, u1+u2+u4: 0.333, u1+u3+u4: 0.334", None, False, "fall off a tie"),
        ("4.4", "u1+u4: 0.33, u1+u2+u4: 0.34, u1+u3+u4: 0.33", None, False, "fall off a tie"),
        ("4.4", "u1+u4: 0.334, u1+u2+u4: 0.333, u1+u3+u4: 0.333", None, False, "only 17.998"),
        ("4.2", "u1: 0.1, u2: 0.9", None, True, "{u3} is a best response"),
        ("4.2", "u1", None, False, "better commitment"),
        ("4.2", "u1: 1/2, u2: 1/2", "u1", False, "{u3} earns it 0.599, and {u1} only 0.595"),
        ("4.3", "u1", "u2", False, "ties go to the leader"),
    ],
)
def test_verdicts(sample, strategy, reply, equilibrium, words, exact):
    market = sbag.load(f"example-{sample}")
    optimum = sbag.solve(market, fractions=exact)
    _, verdict = check_strategy(optimum, strategy, reply, False)
    assert verdict.equilibrium is equilibrium
    assert words in verdict.reason
    if verdict.suggestion:
        assert sbag.evaluate(market, verdict.suggestion).leader_value == approx(
            optimum.leader_value
        )


@pytest.mark.parametrize("fractions", [True, False])
def test_ranked_replies_mark_the_ties(fractions):
    market = sbag.load("example-4.4")
    ranking = referee_of(market).rank(
        sbag.evaluate(market, market.published_strategy, fractions=fractions)
    )
    assert [row.reply for row in ranking.replies if row.is_best] == [
        ("u2", "u3"),
        ("u1", "u2"),
        ("u1", "u3"),
    ]
    assert [row.leader for row in ranking.replies[:3]] == approx([18, 14, 14])
    assert len(ranking.replies) == ranking.total == 11


@pytest.mark.parametrize("seed", range(400 if FULL else 50))
def test_nash_equilibria_leave_no_better_move(seed):
    game = Reference(small_game(seed))
    market = sbag.from_dict(game.document)
    sets, replies, slack = (
        game.choices("leader"),
        game.choices("follower"),
        1e-7 * float(game.total),
    )
    if len(sets) + len(replies) > MOST_STRATEGIES:
        with pytest.raises(sbag.Refusal):
            check_size(market)
        return
    f, g = np.array([[game.payoffs({s: 1}, y) for y in replies] for s in sets], float).transpose(
        2, 0, 1
    )
    best, worst = (extreme_nash(tabulate(market), flag) for flag in (True, False))
    for nash in (best, worst):
        x, y = (
            np.array(
                [{market.names(s): w for s, w in mix.items()}.get(names, 0) for names in side],
                float,
            )
            for mix, side in ((nash.leader, sets), (nash.follower, replies))
        )
        assert (f @ y).max() <= x @ f @ y + slack
        assert (x @ g).max() <= x @ g @ y + slack
        assert nash.leader_value == approx(x @ f @ y, abs=slack)
    assert worst.leader_value - slack <= best.leader_value <= game.optimum() + slack
    pure = f[(f == f.max(axis=0)) & (g == g.max(axis=1, keepdims=True))]
    assert all(worst.leader_value - slack <= value <= best.leader_value + slack for value in pure)


def test_what_commitment_is_worth_in_example_4_4():
    market = sbag.load("example-4.4")
    rows = worth_of_commitment(sbag.solve(market, fractions=True))
    assert [row.value for row in rows[:3]] == [18, 17, 14]


@pytest.mark.parametrize("seed", range(300 if FULL else 40))
def test_what_commitment_is_worth_in_floats(seed):
    game = Reference(small_game(seed))
    market = sbag.from_dict(game.document)
    optimum = sbag.solve(market)
    table = [game.payoffs(optimum.strategy, reply) for reply in game.choices("follower")]
    floor = max(g for _, g in table) - game.total / 10**9
    expected = [game.best_pure(), min(f for f, g in table if g >= floor)]
    values = [row.value for row in worth_of_commitment(optimum)[1:3]]
    assert values == approx(list(map(float, expected)), abs=1e-8 * game.total)


def test_a_market_too_big_for_fractions_lacks_only_its_nash_equilibria():
    market = sbag.generate("typical", 20, 844, 3506, leader_budget=3, follower_budget=2)
    rows = worth_of_commitment(sbag.solve(market, fractions=True))
    assert [row.value is None for row in rows] == [False, False, False, False, True, True]
    assert rows[3][:2] == ("Weak Stackelberg value", approx(rows[0].value))
    assert "this game has 1,562" in rows[-1].how


def test_a_stop_during_the_check_in_fractions_keeps_the_decimals():
    market, calls = sbag.load("example-4.4"), []
    sbag.solve(market, cancel=lambda: calls.append(0))
    answers = iter([False] * len(calls))
    solution = sbag.solve(market, fractions=True, cancel=lambda: next(answers, True))
    assert (solution.status, solution.exact) == ("optimal", False)
    assert solution.leader_value == approx(18)
    assert "fractions was stopped" in solution.notes[-1]


def test_the_guarantee_by_hand():
    market = sbag.load("example-4.2")
    terms, meaning = guarantee(sbag.solve(market, "approx"), sbag.solve(market))
    beta = (1 - 1 / np.e) * 0.599 - 0.599 + (1 / np.e + 0.5) * 1.1
    assert (terms["C"], terms["beta"], terms["bound"]) == approx(
        (1.1, beta, (0.5 - 1 / np.e) * 1.1 - beta)
    )
    assert "promises nothing" in meaning
    alone = sbag.from_dict(document("a", "x", [("a", "x", 1, 0)], 1, 0))
    assert "at least that" in guarantee(sbag.solve(alone, "approx"), sbag.solve(alone))[1]


@pytest.mark.parametrize("seed", [*range(30), 3020, 3156, 5148])
def test_a_result_in_floats_keeps_its_value_in_fractions(seed):
    market = sbag.from_dict(small_game(seed))
    if seed < 30:
        market = sbag.generate("hard", 6, 20, leader_budget=2, follower_budget=2, seed=seed)
    floats = sbag.solve(market)
    exact = sbag.evaluate(market, floats.strategy, fractions=True)
    assert exact.exact
    assert exact.leader_value == approx(floats.leader_value, rel=1e-9)
    assert exact.strategy == approx(floats.strategy, abs=1e-9)
    if seed < 30:
        assert exact.leader_value == sbag.solve(market, fractions=True).leader_value


def test_a_float_third_is_a_third_but_a_typed_decimal_is_not():
    market = sbag.load("example-4.4")
    thirds = dict.fromkeys([("u1", "u4"), ("u1", "u2", "u4"), ("u1", "u3", "u4")], 1 / 3)
    assert sbag.evaluate(market, thirds, fractions=True).leader_value == 18
    assert sbag.evaluate(market, HAIR_OFF, fractions=True).leader_value == approx(14)


@pytest.mark.parametrize("fractions", [True, False])
@pytest.mark.parametrize("exact", [True, False])
def test_the_value_shown_agrees_with_the_verdict(exact, fractions):
    market = sbag.load("example-4.4")
    played, verdict = check_strategy(sbag.solve(market, fractions=exact), HAIR_OFF, None, fractions)
    assert verdict.equilibrium is not (exact or fractions)
    assert played.leader_value == approx(14 if exact or fractions else 18)
