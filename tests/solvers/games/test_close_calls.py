"""Every claim about a game, beside one huge payoff, against the reference in fractions."""

import itertools
import random
from fractions import Fraction as F
from pathlib import Path

import highspy
import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.analysis.fragility import weak_value
from sbag_core.analysis.nash import extreme_nash
from sbag_core.solvers.games import types
from sbag_core.solvers.lp.program import LinearProgram
from sbag_core.solvers.rational import simplex
from sbag_core.solvers.referees import referee_of
from tests.games import FULL
from tests.reference import maximise
from tests.solvers.games.making import brute_force, listed, security, table

SEEDS = range(1500 if FULL else 60)


def close_call(name):
    return sbag.load(Path(__file__).with_name("close_calls") / name)


def with_a_huge_payoff(make, seed):
    game, draw = make(seed), random.Random(-seed)
    kind = draw.randrange(len(game.types))
    place = draw.choice(list(game.payoff_places(draw.choice(["leader", "follower"]), kind)))
    return game.with_payoff(kind, place, F(draw.choice([-1, -1, 1]) * 10 ** draw.randint(5, 14)))


def nash_values(f, g):
    """The leader's least and most in an equilibrium: two LPs for each pair of supports."""

    def subsets(count):
        return [s for n in range(count) for s in itertools.combinations(range(count), n + 1)]

    values, rows, columns = [], range(len(f)), range(len(f[0]))
    for played, answers in itertools.product(subsets(len(rows)), subsets(len(columns))):
        leads = [[g[i][j] - g[i][k] for i in played] for j in answers for k in columns]
        if maximise([0] * len(played), leads) is None:
            continue
        leads = [[f[i][j] - f[k][j] for j in answers] for i in played for k in rows]
        for sign in (1, -1):
            value = maximise([sign * f[played[0]][j] for j in answers], leads)
            values += [] if value is None else [sign * value]
    return min(values), max(values)


def robust_value(game, slack):
    """For each type its best reply, its worst, and which of the others are deterred."""
    each, values = listed(game), []
    count = len(each[0][1])

    def cases(prior, f, g):
        replies = range(len(f[0]))
        for best, worst in itertools.product(replies, repeat=2):
            others = [k for k in replies if k not in (best, worst)]
            for deterred in itertools.product([False, True], repeat=len(others)):
                leads = [[row[best] - row[k] for row in g] for k in replies]
                leads.append([row[best] - row[worst] for row in f])
                for k, is_out in zip(others, deterred, strict=True):
                    leads.append(
                        [row[best] - row[k] - slack for row in g]
                        if is_out
                        else [row[k] - row[worst] for row in f]
                    )
                if maximise([0] * count, leads) is not None:
                    yield [prior * row[worst] for row in f], leads

    for chosen in itertools.product(*(list(cases(*own)) for own in each)):
        gains = [sum(own[i] for own, _ in chosen) for i in range(count)]
        values.append(maximise(gains, [row for _, leads in chosen for row in leads]))
    return max(value for value in values if value is not None)


def test_the_files():
    assert sbag.commitment(close_call("nash-beside-a-penalty.csv")).value.iloc[-1] == 16 / 5
    assert sbag.commitment(close_call("nash-beside-a-larger-one.csv")).value.iloc[-2] == 3 / 2
    best = sbag.solve(close_call("types-beside-a-penalty.json"), fractions=True)
    assert (best.leader_value, best.status) == (F("6.0015"), "optimal")
    assert best.strategy == {"r2": F(2, 5), "r3": F(3, 5)}
    for name in ("tiny-weight.csv", "ten-targets.json"):
        check_typed_back(close_call(name))


def test_a_weight_a_hair_from_a_simple_one_is_printed_whole():
    check_typed_back(with_a_huge_payoff(security, 1189))


def check_typed_back(game):
    for fractions in (False, True):
        solution = sbag.solve(game, fractions=fractions)
        text = referee_of(game).printed(solution).text
        again = sbag.evaluate(game, text, fractions=fractions)
        assert again.response == solution.response
        assert f"{float(again.leader_value):.6g}" == f"{float(solution.leader_value):.6g}"
        assert sbag.verdict(game, text).equilibrium
        assert sbag.verdict(game, solution.typed).equilibrium


@pytest.mark.parametrize("make", [table, security])
@pytest.mark.parametrize("guided", [False, True])
def test_value_status_bound_verdict_and_weights(make, guided, monkeypatch):
    monkeypatch.setattr(simplex, "_CELLS_WITHOUT_GUIDE", 0 if guided else 10**9)
    for seed in SEEDS[guided::2]:
        game = with_a_huge_payoff(make, seed)
        optimum = brute_force(game)
        for solver in ("exact", "multiple-lp"):
            found = sbag.solve(game, solver, fractions=True)
            assert (found.leader_value, found.upper_bound) == (optimum, optimum), seed
            assert found.status == "optimal"
        check_typed_back(game)
        pure = sbag.solve(game, "best-pure", fractions=True)
        assert pure.is_proved
        assert sbag.verdict(game, pure.typed).equilibrium == (pure.leader_value == optimum), seed


def test_nash_values():
    for seed in SEEDS:
        game = with_a_huge_payoff(lambda seed: table(seed, most_types=1), seed)
        found = [extreme_nash(game.as_one_table(), best).leader_value for best in (False, True)]
        assert tuple(found) == nash_values(*listed(game)[0][1:]), seed


@pytest.mark.parametrize("make", [table, security])
def test_robust_and_weak_values(make):
    for seed in SEEDS[: len(SEEDS) // 6]:
        game = with_a_huge_payoff(lambda seed: make(seed, most_types=2), seed)
        if game.size.cells > 40:
            continue
        found = sbag.solve(game, "robust", slack=F(1, 2), fractions=True)
        assert found.worst_value == found.worst_value_bound == robust_value(game, F(1, 2)), seed
        tiny = F(1, 10**200)
        weak, _ = weak_value(sbag.solve(game, fractions=True))
        assert 0 <= weak - robust_value(game, tiny) < F(1, 10**100), seed


@pytest.mark.parametrize("solver", ["exact", "multiple-lp", "best-pure", "robust"])
@pytest.mark.parametrize("make", [table, security])
def test_stopped_anywhere_the_bounds_are_true(make, solver):
    def interrupt(count):
        if next(count) == 0:
            raise KeyboardInterrupt

    for seed, calls in itertools.product(SEEDS[: len(SEEDS) // 6], (0, 1, 3, 9)):
        game, count = with_a_huge_payoff(make, seed), itertools.count(-calls)
        stopped = sbag.solve(game, solver, fractions=True, cancel=lambda c=count: interrupt(c))
        if stopped.status == "stopped":
            whole = sbag.solve(game, solver, fractions=True)
            assert stopped.leader_value <= brute_force(game) <= stopped.upper_bound
            assert stopped.goal_value <= whole.goal_value
            assert stopped.goal_bound is None or whole.goal_value <= stopped.goal_bound


def test_failing_lps_cost_only_time(monkeypatch):
    monkeypatch.setattr(LinearProgram, "_run", lambda self: highspy.HighsModelStatus.kSolveError)
    found = sbag.solve(close_call("types-beside-a-penalty.json"), fractions=True)
    assert (found.leader_value, found.status) == (F("6.0015"), "optimal")


def test_ties_between_many_types_are_closed_by_one_exact_bound(monkeypatch):
    """In a zero-sum game each type ties on several replies, and every way to pick is as good."""
    payoffs = np.random.default_rng(0).integers(-99, 99, (12, 12, 4))
    game = sbag.with_types(
        {f"T{n}": (F(1, 12), sbag.table_game(f, -f)) for n, f in enumerate(payoffs)}
    )
    cases, explore = itertools.count(), types.TypeSearch._explore
    monkeypatch.setattr(types.TypeSearch, "_explore", lambda *own: (next(cases), explore(*own))[1])
    found = sbag.solve(game, fractions=True)
    assert (found.status, found.leader_value) == ("optimal", -found.follower_value)
    assert next(cases) < 60


def test_a_forced_reply_claims_no_firmness():
    for name, strategy, reply in (
        ("example-4.2", "u1: 1/2, u2: 1/2", "u1"),
        ("why-commit", "Up", "Right"),
    ):
        forced = sbag.evaluate(sbag.load(name), strategy, response=reply)
        assert (forced.worst_value, forced.margin) == (None, None)
