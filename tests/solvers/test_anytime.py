import itertools

import highspy
import pytest

import sbag_core as sbag
from sbag_core.model.market import tabulate
from sbag_core.solvers.lp.program import LinearProgram
from sbag_core.solvers.referees import market_claims
from sbag_core.solvers.registry import SOLVERS
from tests.games import FULL


def market(family, seed):
    return sbag.generate(family, 7, 25, leader_budget=3, follower_budget=2, seed=seed, exponent=0)


@pytest.mark.parametrize("seed", range(3 if FULL else 1))
@pytest.mark.parametrize(
    ("solver", "family"),
    [("exact", "hard"), ("exact", "typical"), *((name, "disjoint") for name in SOLVERS)],
)
def test_stopped_at_any_point_the_bounds_hold(solver, family, seed):
    instance = market(family, seed)
    optimum = sbag.solve(instance, "multiple-lp").leader_value
    for after in itertools.count(step=1 if solver == "exact" else 7):
        ticks = itertools.count()
        solution = sbag.solve(instance, solver, cancel=lambda t=ticks, n=after: next(t) >= n)
        if solution.status != "stopped":
            break
        assert solution.leader_value - 1e-8 <= optimum <= solution.upper_bound + 1e-8
        fresh = sbag.evaluate(instance, solution.strategy)
        assert solution.leader_value == pytest.approx(fresh.leader_value)
        assert solution.response == fresh.response
    assert after > 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_time_and_ctrl_c_both_stop(solver):
    def interrupt():
        raise KeyboardInterrupt

    assert sbag.solve(market("disjoint", 0), solver, time_limit=0).status == "stopped"
    assert sbag.solve(market("disjoint", 0), solver, cancel=interrupt).status == "stopped"


@pytest.mark.parametrize("family", ["hard", "disjoint"])
def test_a_failing_lp_never_ends_in_an_unproved_optimal(family, monkeypatch):
    instance = market(family, 0)
    optimum = sbag.solve(instance).leader_value
    monkeypatch.setattr(LinearProgram, "_run", lambda self: highspy.HighsModelStatus.kSolveError)
    # A small market is settled in fractions instead.
    assert sbag.solve(instance).leader_value == pytest.approx(optimum)
    monkeypatch.setattr(tabulate, "MOST_PAYOFFS", 0)
    for solver in ("exact", "multiple-lp"):
        solution = sbag.solve(instance, solver)
        assert solution.status == "feasible"
        assert solution.leader_value <= optimum + 1e-9 < solution.upper_bound
        assert "stays open" in solution.notes[0]


def test_a_best_response_that_outlasts_the_time_limit_is_refused(monkeypatch):
    monkeypatch.setattr(market_claims, "_OVERTIME", -1.0)
    with pytest.raises(sbag.Refusal, match="Allow more time"):
        sbag.solve(sbag.load("example-4.4"), "greedy", time_limit=0)
