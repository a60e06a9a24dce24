"""Figures that change along one axis: steps, seconds or campaigns."""

from collections.abc import Mapping, Sequence

from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.progress import Progress
from sbag_core.model.step import Step
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace

_LEAST_SPREAD = 1e-4
"""Of the largest value. Ticks that are closer would need more digits than the page shows."""


def _colour(name: str) -> str:
    if "bound" in name or "finished" in name:
        return NOBODY
    return FOLLOWER if "follower" in name else LEADER


def _value_axis(series: Mapping[str, Sequence[float | None]], unit: str) -> Trace:
    """Return the upright axis. It starts from zero if the lines differ by rounding alone."""
    values = [value for line in series.values() for value in line if value is not None]
    low, high = min(values, default=0), max(values, default=0)
    if high - low > _LEAST_SPREAD * abs(high):
        return theme.axis(unit)
    return theme.axis(unit, range=sorted([0, 1.15 * high or 1]))


def line_chart(
    across: str,
    xs: Sequence[float],
    series: Mapping[str, Sequence[float | None]],
    height: int = 240,
    mark: float | None = None,
    unit: str = "value",
) -> Chart:
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers" if len(xs) < 40 else "lines",
            "name": name,
            "x": list(xs),
            "y": list(values),
            "connectgaps": True,
            "line": {
                "color": _colour(name),
                "dash": "dash"
                if "bound" in name or "formula" in name or "finished" in name
                else "solid",
                "width": 2.5,
            },
        }
        for name, values in series.items()
    ]
    rule = {
        "type": "line",
        "x0": mark,
        "x1": mark,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": NOBODY, "dash": "dot"},
    }
    whole = {"dtick": 1} if across == "step" and len(xs) < 15 else {}
    figure = theme.figure(
        traces,
        height,
        showlegend=True,
        xaxis=theme.axis(across, **whole),
        yaxis=_value_axis(series, unit),
        shapes=[] if mark is None else [rule],
    )

    def table() -> Table:
        rows = zip(xs, *series.values(), strict=True)
        return Table(
            [across, *series], [["" if v is None else decimal(v) for v in row] for row in rows]
        )

    return Chart(figure, table)


def track_chart(steps: Sequence[Step], current: int, unit: str) -> Chart:
    names = dict.fromkeys(name for step in steps for name in step.track)
    series = {name: [step.track.get(name) for step in steps] for name in names}
    return line_chart("step", range(1, len(steps) + 1), series, mark=current, unit=unit)


def bounds_chart(reports: Sequence[Progress]) -> Chart:
    series = {
        "upper bound": [r.upper_bound for r in reports],
        "best so far": [r.value for r in reports],
    }
    return line_chart("seconds", [report.seconds for report in reports], series, 300)
