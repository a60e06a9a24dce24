import sbag_core as sbag
from sbag_core.analysis.experiments.sweeps import SweepParameter, sweep
from sbag_core.model.progress import Watch
from sbag_core.views.figures.experiments import sweep_chart


def test_points_that_lie_on_each_other_open_under_the_solver_on_top():
    market, budget = sbag.load("no-follower"), SweepParameter("leader_budget")
    points = sweep(Watch(), market, budget, ["exact", "best-pure"])
    on_top, beneath = sweep_chart(market, points, budget).figure.data[:2]
    assert list(on_top.y) == list(beneath.y)
    assert {solver for _, solver in (*on_top.customdata, *beneath.customdata)} == {"exact"}
