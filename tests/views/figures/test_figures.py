"""Figures skip Plotly's validation for speed, so it is done here."""

import plotly.graph_objects as go
import pytest

import sbag_core as sbag
from sbag_core.analysis.experiments.compare import compare
from sbag_core.analysis.experiments.measures import MEASURES, solvers_for
from sbag_core.analysis.experiments.parameters import Parameter
from sbag_core.analysis.experiments.sweeps import Axis, what_if
from sbag_core.model.basics.progress import Watch
from sbag_core.views.figures import experiments
from sbag_core.views.figures.fates import fates_chart
from sbag_core.views.figures.graph import market_chart
from sbag_core.views.figures.lines import track_chart
from sbag_core.views.figures.tree import tree_chart
from sbag_core.views.figures.what_if import map_chart, sweep_chart
from sbag_core.views.plots import chart_of
from tests.games import FULL, document, small_game

MARKETS = [
    *map(sbag.load, sbag.sample_names()),
    *(sbag.from_dict(small_game(seed)) for seed in range(12 if FULL else 5)),
    sbag.from_dict(document("ab", "", [])),
    sbag.generate("typical", 30, 844, leader_budget=8, follower_budget=2, exponent=0.1),
]


def check(chart):
    go.Figure(chart.spec)  # Raises on any property or value that Plotly does not know.
    table = chart.table()
    assert {len(row) for row in table.rows} <= {len(table.header)}


def test_the_check_notices_an_invalid_figure():
    chart = market_chart(MARKETS[0])
    chart.spec["data"][0]["colour"] = "red"
    with pytest.raises(ValueError, match="colour"):
        check(chart)


def explore_charts(market, fractions=False):
    solution = sbag.solve(market, fractions=fractions, record=True)
    return [
        market_chart(market),
        market_chart(market, solution, fractions, 0),
        chart_of(solution, "strategy", 130),
        chart_of(solution, "replies", 240),
        fates_chart(solution),
        track_chart(solution.steps, 1, "customers"),
    ]


@pytest.mark.parametrize("fractions", [False, True])
@pytest.mark.parametrize("market", MARKETS, ids=lambda market: market.name)
def test_explore_charts_are_valid(market, fractions):
    for chart in explore_charts(market, fractions):
        check(chart)


def test_the_other_charts_are_valid():
    market, watch = sbag.load("example-4.4"), Watch()
    check(experiments.compare_chart(compare(watch, market)))
    check(experiments.study_chart(sbag.run_experiment(market, draws=2), "yahoo"))
    axes = [Axis(Parameter("leader_budget"), [0, 1, 9]), Axis(Parameter("p"), [0, 1])]
    check(
        sweep_chart(market, what_if(watch, market, axes[:1], ["exact", "greedy"], {"slack": "1%"}))
    )
    for measure in MEASURES:
        check(
            map_chart(
                market, what_if(watch, market, axes, solvers_for(measure, "greedy"), {}), measure
            )
        )
    solution = sbag.solve(sbag.load("two-smugglers"))
    for name in ("strategy", "replies", "targets"):
        check(chart_of(solution, name, 200))
    check(tree_chart(sbag.solve(solution.game, record=True).steps[-1].tree))


def test_names_are_escaped():
    name = "<a href='x'>$5$"
    for chart in explore_charts(
        sbag.from_dict(document([name, "b"], [name], [(name, name, 1, 0)]))
    ):
        content = repr(go.Figure(chart.spec).to_dict()["data"]) + repr(
            go.Figure(chart.spec).to_dict()["layout"].get("yaxis")
        )
        assert "<a " not in content
        assert "$" not in content
