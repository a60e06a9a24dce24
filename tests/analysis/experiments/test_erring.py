from fractions import Fraction

import plotly.graph_objects as go
import pytest

import sbag_core as sbag
from sbag_core.analysis.experiments.erring import FOLLOWERS, erring
from sbag_core.analysis.experiments.parameters import Parameter
from sbag_core.files.editing.market_cells import set_all_edges
from sbag_core.model.basics.progress import Watch
from sbag_core.views.figures.erring import erring_chart


def values(curve):
    return {point.setting: point.estimate.value for point in curve.points}


def test_no_strategy_rises_above_the_robust_value():
    result = erring(Watch(), sbag.load("example-4.4"), "slack", "0.1", "u1+u2")
    best, strong, robust, pure, own = map(values, result.curves)
    assert result.weak == (18, False)
    assert [best[slack] for slack in (0.002, 0.1, 1)] == pytest.approx([17.996, 17.8, 17])
    assert (strong[0], robust[0.1]) == pytest.approx((14, 17.8))
    for curve in (strong, robust, pure, own):
        assert all(curve[slack] <= top + 1e-9 for slack, top in best.items())


def test_a_follower_who_hardly_errs_leaves_the_strong_value():
    market = sbag.load("example-4.2")
    noisy, watching = (erring(Watch(), market, kind, "0.002", "") for kind in ("noise", "watching"))
    assert noisy.curves[0].points[0].estimate.value == pytest.approx(1.1)
    # After one draw it believes in a pure strategy, and takes the other of u1 and u2.
    assert values(watching.curves[0])[1] == pytest.approx(0.6)
    assert values(watching.curves[0])[1000] == pytest.approx(1.1)


@pytest.mark.parametrize("follower", FOLLOWERS)
@pytest.mark.parametrize("name", ["example-4.3", "no-follower"])
def test_the_chart_is_valid_and_a_bad_strategy_costs_only_its_own_line(name, follower):
    result = erring(Watch(), sbag.load(name), follower, "0.1%", "nobody: 1")
    assert "'nobody' is not a number, nor one of" in result.notes[0]
    chart = erring_chart(result, "customers")
    type(go.Figure(chart.spec))(go.Figure(chart.spec).to_dict())
    assert len(chart.table().rows) >= 30


def test_one_medium_can_be_scaled_or_set():
    market = sbag.load("example-4.2")
    halved = Parameter("medium_p", 1).applied(market, Fraction(1, 2))
    for old, new in zip(market.edges, halved.edges, strict=True):
        assert new == (old._replace(p=old.p / 2) if old.medium == "u2" else old)
    doubled = Parameter("medium_recapture").applied(market, 2)
    assert [e.p_recapture for e in doubled.edges] == [0, 1, Fraction(1, 2), 0, 0]
    thirds, _ = set_all_edges(market, [], {"p": "1/3"}, 0, medium=2)
    assert thirds.edges == (*market.edges[:4], market.edges[4]._replace(p=Fraction(1, 3)))
