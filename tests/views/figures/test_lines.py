import plotly.graph_objects as go

from sbag_core.views.figures.lines import line_chart


def test_the_axis_does_not_zoom_in_on_rounding():
    flat = line_chart("step", [1, 2], {"best": [1.1, None], "bound": [1.1, 1.0999999999999999]})
    low, high = go.Figure(flat.spec).layout.yaxis.range
    assert low == 0 < 1.1 < high
    assert (
        go.Figure(line_chart("step", [1, 2], {"best": [1.0, 1.1]}).spec).layout.yaxis.range is None
    )
