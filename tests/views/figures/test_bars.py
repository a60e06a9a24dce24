from fractions import Fraction

import plotly.graph_objects as go

import sbag_core as sbag
from sbag_core.views.figures.bars import value_bars
from sbag_core.views.plots import chart_of


def test_a_long_fraction_is_rounded_on_its_bar_and_whole_in_the_table():
    chart = value_bars(["a", "b"], [Fraction(59683783, 25000000), Fraction(11, 10)], "Value")
    assert list(go.Figure(chart.spec).data[0].text) == ["≈2.387", "11/10"]
    assert go.Figure(chart.spec).layout.margin.r > 8 * len("≈2.387")
    assert chart.table().rows[0] == ["a", "59683783/25000000"]


def test_a_table_of_some_replies_says_so():
    market = sbag.generate("typical", 20, 30, follower_budget=2)
    rows = chart_of(sbag.solve(market), "replies", 240).table().rows
    assert len(rows) == 31
    assert rows[-1][0] == "Left out: 181 more replies of 211"
