"""A user's own solver, in `solve` and in a study."""

from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import sbag_core as sbag

MARKET = sbag.load("example-4.2")
run = partial(sbag.run_experiment, sbag.generate("typical", 6, 30), draws=2, leader_budgets=[2])


def copycat(market):
    p, _ = market.to_arrays()
    missed, chosen = np.ones(p.shape[1]), []
    for _ in range(market.leader_budget):
        gains = p @ missed
        gains[chosen] = -1
        chosen.append(int(gains.argmax()))
        missed *= 1 - p[chosen[-1]]
    return [market.media_names[medium] for medium in chosen]


def test_a_function_is_played_like_any_solver():
    def exact(market, share):
        return {("u1",): share, "u2": 1 - share}

    solution = sbag.solve(MARKET, exact, share=0.5, fractions=True, slack=0.01)
    assert (solution.solver, solution.status) == ("exact (yours)", "feasible")
    assert (solution.leader_value, solution.worst_value) == (Fraction("1.1"), Fraction("0.6"))
    assert sbag.solve(MARKET, sbag.solve).strategy == sbag.solve(MARKET).strategy


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (None, "It is None"),
        ([0], "by name"),
        ({(0,): 1}, "by name"),
        (np.array([0.5, 0.5, 0]), "by name"),
        ({("u1",): 0.4}, "sum to 0.4"),
        ({("u1",): float("nan")}, "not a number"),
        ({("u1", "u2"): 1}, "budget is 1"),
        ("u9", "'u9' is not a number, nor one of"),
    ],
)
def test_an_invalid_strategy_is_named(returned, message):
    with pytest.raises(sbag.SbagError, match=f"<lambda> returned an invalid strategy.*{message}"):
        sbag.solve(MARKET, lambda market: returned)


def test_a_copy_of_greedy_gets_greedys_column(tmp_path):
    ours, study = run(), run(solvers=["exact", copycat])
    assert [(row["copycat"], row["exact"]) for row in study.draws()] == [
        (row["greedy"], row["exact"]) for row in ours.draws()
    ]
    assert study.summary()[1] == ours.summary()[0]._replace(solver="copycat")
    for name in ("a.csv", "a.tex", "a.md"):
        study.save(tmp_path / name, paper="yahoo")
        assert "copycat" in (tmp_path / name).read_text(encoding="utf-8")


def test_a_study_resumes_only_with_the_same_functions(tmp_path):
    calls, journal = [], tmp_path / "journal"

    def mine(market):
        calls.append(market)
        return ["m1"]

    part = run(solvers=[mine], journal=journal, cancel=lambda: len(calls) > 2)
    whole = run(solvers=[mine], journal=journal)
    assert (len(part.trials), len(calls), whole.complete) == (3, 4, True)
    assert whole.summary()[0].percent_below_optimum is None

    def edited(market):
        calls.append(market)
        return ["m2"]

    edited.__name__ = "mine"
    for earlier in ({"journal": journal}, {"resume": whole}):
        with pytest.raises(sbag.SbagError, match="solvers have changed"):
            run(solvers=[edited], **earlier)


def test_lambdas_get_their_own_columns_but_cannot_travel():
    solvers = [lambda market: ["m1"], lambda market: []]
    assert run(solvers=solvers).solvers == ("<lambda>", "<lambda> 2")
    with ProcessPoolExecutor(1) as pool, pytest.raises(sbag.SbagError, match="another process"):
        run(solvers=solvers, executor=pool)
    with pytest.raises(sbag.SbagError, match=r"invalid strategy.*draw 0"):
        run(solvers=[lambda market: ["m1", "m2", "m3"]])


def test_generate_takes_ranges_and_keeps_the_edges():
    usual = sbag.generate("typical", 5, 20)
    assert sbag.generate("typical", 5, 20, p=(0, 0.2), p_recapture="0.1..0.9") == usual
    market = sbag.generate("typical", 5, 20, p="0.5..0.6", p_recapture=0)
    assert [edge[:2] for edge in market.edges] == [edge[:2] for edge in usual.edges]
    assert all(0.5 <= edge.p <= 0.6 and edge.p_recapture == 0 for edge in market.edges)
