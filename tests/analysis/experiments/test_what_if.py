import itertools
import multiprocessing
import random
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction as F

import plotly.graph_objects as go
import pytest
from pytest import approx

import sbag_core as sbag
from sbag_core.analysis.experiments import sweeps
from sbag_core.analysis.experiments.knobs import knobs_of
from sbag_core.analysis.experiments.measures import measured, solvers_for
from sbag_core.analysis.experiments.parameters import Parameter, choices_of
from sbag_core.analysis.experiments.sweeps import Axis, what_if
from sbag_core.cli.main import main
from sbag_core.model.basics.progress import Watch
from sbag_core.views.figures.what_if import map_chart, regions_of, sweep_chart
from tests.reference import Reference

MARKET = sbag.load("example-4.2")


def axis(game, kind, place=0, count=21):
    parameter = Parameter(kind, place)
    return Axis(parameter, parameter.values(game, *knobs_of(game)[kind].usual(place), count))


def by_hand(document, kind, place, value):
    """The same change, made in the game's file."""
    scaled = {
        "medium_p": "p",
        "medium_recapture": "p_recapture",
        "reach": "p",
        "recapture": "p_recapture",
    }
    if kind in ("leader_budget", "follower_budget", "guards"):
        document[kind] = int(value)
    elif kind in ("p", "p_recapture"):
        document["edges"][place][kind] = str(value)
    elif kind in scaled:
        for edge in document["edges"]:
            if not kind.startswith("medium") or edge["medium"] == document["media"][place]:
                edge[scaled[kind]] = str(min(F(str(edge[scaled[kind]])) * value, 1))
    elif kind == "size":
        document["customers"][place] = {"name": f"v{place + 1}", "size": str(value)}
    elif kind == "prior":
        document["types"][place]["prior"], document["types"][1 - place]["prior"] = (
            str(value),
            str(1 - value),
        )
    elif kind not in ("slack", "temperature") and "rows" in document:
        document["types"][0][kind][place // 2][place % 2] = str(value)
    elif kind not in ("slack", "temperature"):
        state = ("covered", "uncovered")[place % 2]
        document["types"][place // 6][f"{kind}_{state}"][place % 6 // 2] = str(value)


@pytest.mark.parametrize("name", ["example-4.2", "why-commit", "two-smugglers"])
def test_every_cell_equals_a_separate_solve(name):
    game, draw = sbag.load(name), random.Random(name)
    for kind in knobs_of(game):
        kinds = kind, draw.choice([other for other in knobs_of(game) if other != kind])
        axes = [
            axis(game, k, draw.randrange(len(choices_of(knobs_of(game)[k])) or 1), 3) for k in kinds
        ]
        solver = "robust" if "slack" in kinds else "exact"
        sweep = what_if(Watch(), game, axes, [solver], {})
        assert len(sweep.answers) == len(axes[0].values) * len(axes[1].values)
        for cell, (found,) in sweep.answers.items():
            document, values = sbag.to_dict(game), sweep.values_at(cell)
            for parameter in sorted(
                values, key=lambda parameter: parameter.kind in ("p", "p_recapture")
            ):
                by_hand(document, *parameter, values[parameter])
            alone = sbag.solve(sbag.from_dict(document), solver, **sweep.options_at(cell))
            assert (found.leader_value, found.worst_value) == (
                alone.leader_value,
                alone.worst_value,
            )
            assert found.reply == alone.reply_words(alone.played)


@pytest.mark.parametrize(
    ("name", "kind", "value", "words"),
    [
        ("example-4.2", "p", 2, "p of .*'u1', 'v1'.*: 2 is not a probability"),
        ("example-4.2", "size", -1, "The size of 'v1'"),
        ("example-4.2", "follower_budget", -1, "follower_budget"),
        ("example-4.2", "slack", -1, "The slack"),
        ("two-smugglers", "prior", 1, "The prior of 'Cigarettes'"),
    ],
)
def test_an_impossible_value_is_refused_before_any_solving(name, kind, value, words, monkeypatch):
    monkeypatch.delattr(sweeps, "solve_as")
    good = F(1) if kind.endswith("budget") else F(1, 2)
    with pytest.raises(sbag.SbagError, match=words):
        what_if(Watch(), sbag.load(name), [Axis(Parameter(kind), [good, F(value)])], ["exact"], {})
    with pytest.raises(sbag.SbagError, match=r"At q = 1\.5: p of"):
        sbag.sweep(lambda q: MARKET.replace(p={("u3", "v4"): q}), q=[0.5, 1.5])
    with pytest.raises(sbag.SbagError, match="Did you mean 'leader_budget'"):
        sbag.sweep(MARKET, leader_budgets=[1])


def test_the_curve_of_example_4_2():
    # With less than 0.595 on offer at u3, the follower always comes after v2.
    sweep = what_if(Watch(), MARKET, [axis(MARKET, "p", 4)], ["exact"], {})
    line, rings = go.Figure(sweep_chart(MARKET, sweep).spec).data
    assert line.y[10:14] == approx([0.6, 0.6, 1.1, 1.1])
    assert (0.6 in rings.x, 0.65 in rings.x) == (True, False)


def test_gains_shortfalls_and_regions():
    axes = [axis(MARKET, "leader_budget"), axis(MARKET, "follower_budget")]
    for measure in ("gain", "shortfall"):
        sweep = what_if(Watch(), MARKET, axes, solvers_for(measure, "greedy"), {})
        assert [measured(measure, sweep.answers[1, kf]) for kf in (0, 1)] == approx([0, 0.5])
    sweep = what_if(Watch(), MARKET, axes, ["exact"], {})
    assert regions_of(sweep)["{u1}, {u2}", "{u3}"] == [(1, 1)]


def test_each_solver_is_judged_by_its_worst_value_too():
    axes = [Axis(Parameter("leader_budget"), [3])]
    exact, robust = what_if(
        Watch(), sbag.load("example-4.4"), axes, ["exact", "robust"], {"slack": "0.1%"}
    ).answers[0,]
    assert (exact.leader_value, exact.worst_value, robust.worst_value) == approx(
        (18, 14, 18 - 2 * 0.028)
    )


def test_a_stopped_map_is_coarse_and_whole():
    axes, shown = [axis(MARKET, "p", 4, 17), axis(MARKET, "medium_p", 2, 17)], []
    watch = Watch(lambda: 9 in shown, show=lambda sweep: shown.append(len(sweep.answers)))
    sweep = what_if(watch, MARKET, axes, ["greedy"], {})
    assert sorted(sweep.answers) == [(x, y) for x in (0, 8, 16) for y in (0, 8, 16)]
    chart = map_chart(MARKET, sweep, "value")
    tiles, points = go.Figure(chart.spec).data
    assert (sum(None in row for row in tiles.z), len(points.x), len(chart.table().rows)) == (
        0,
        9,
        9,
    )
    assert go.Figure(chart.spec).layout.yaxis.title.text == "p of u3 (× the given value)"


def test_points_that_lie_on_each_other_open_under_the_solver_on_top():
    market = sbag.load("no-follower")
    sweep = what_if(Watch(), market, [axis(market, "leader_budget")], ["exact", "best-pure"], {})
    on_top, beneath = go.Figure(sweep_chart(market, sweep).spec).data[:2]
    assert list(on_top.y) == list(beneath.y)
    assert {solver for _, solver in (*on_top.customdata, *beneath.customdata)} == {0}


def test_replace():
    changed = MARKET.replace(p={("u3", "v2"): "1/3", "u1": 0.25}, sizes={"v1": 5}, leader_budget=2)
    assert changed.edges[-1] == ("u3", "v2", F(1, 3), 0)
    assert [edge.p for edge in changed.edges[:3]] == [F(1, 4), F(1, 4), MARKET.edges[2].p]
    assert (changed.customers[0].size, changed.leader_budget, changed.published_strategy) == (
        5,
        2,
        "",
    )
    assert sbag.from_dict(sbag.to_dict(changed)) == changed
    assert MARKET.replace() == MARKET == sbag.load("example-4.2")
    with pytest.raises(sbag.SbagError, match="no customer called 'v9'"):
        MARKET.replace(sizes={"v9": 1})


def first_medium(market):
    return market.media_names[: market.leader_budget]


def test_sweep_is_tidy_and_the_same_on_any_executor():
    arguments = {
        "leader_budget": [1, 2],
        "follower_budget": range(2),
        "solvers": [first_medium, "disjoint-lp", "exact"],
    }
    frame = sbag.sweep(MARKET, **arguments)
    assert list(frame) == ["leader_budget", "follower_budget", "solver", "leader_value", "status"]
    assert frame.status.tolist() == ["feasible", "refused", "optimal"] * 4
    assert frame.leader_value[[3, 5]].tolist() == approx([0.6, 1.1])
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        arguments["solvers"] = ["disjoint-lp", "exact"]
        assert sbag.sweep(MARKET, executor=executor, **arguments).equals(
            sbag.sweep(MARKET, **arguments)
        )
    guards = sbag.sweep(sbag.load("harbour-patrol"), guards=[1, 2])
    assert guards.leader_value.tolist() == [-29 / 16, -125 / 208]


def test_the_search_breaks_algorithm_1(tmp_path, capsys):
    assert main(["counterexample", "--solver", "heuristic", "-o", str(tmp_path / "m.json")]) == 0
    market = sbag.load(tmp_path / "m.json")
    assert "a ratio of 0." in capsys.readouterr().out
    assert (len(market.media), len(market.customers)) == (2, 1)
    game = Reference(sbag.to_dict(market))
    strategy = sbag.solve(market, "heuristic", fractions=True).strategy
    assert 2 * game.respond(strategy)[1] < game.optimum()


def test_the_same_seed_and_tries_give_the_same_market():
    count = itertools.count()
    stopped = sbag.counterexample(first_medium, seed=3, cancel=lambda: next(count) >= 9)
    assert stopped.ratio < 1
    assert sbag.counterexample(first_medium, seed=3, tries=stopped.tries) == stopped


def test_finding_nothing_claims_nothing(tmp_path, capsys):
    assert (
        main(
            ["counterexample", "--solver", "exact", "--tries", "15", "-o", str(tmp_path / "m.json")]
        )
        == 0
    )
    assert "In 15 tries, no market was found" in capsys.readouterr().out
    assert list(tmp_path.iterdir()) == []


def test_the_sample_on_which_every_inexact_solver_gets_nothing():
    market = sbag.load("mostly-silent")
    assert sbag.solve(market, fractions=True).strategy == {(): F(18, 23), ("u2",): F(5, 23)}
    assert Reference(sbag.to_dict(market)).optimum() == F(45, 46)
    values = [
        sbag.solve(market, name).leader_value
        for name in ("greedy", "approx", "best-pure", "heuristic")
    ]
    assert [*values, sbag.solve(market, "heuristic", rule="printed").leader_value] == [0] * 5
