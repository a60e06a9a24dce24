"""The leader's value against a follower who errs."""

from typing import NamedTuple

from sbag_core.analysis.experiments.erring import Curve, Erring, ErringPoint
from sbag_core.model.basics.numbers import decimal
from sbag_core.views.colours import LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace, faded, hover, text


class _Words(NamedTuple):
    across: str
    up: str
    note: str


_WORDS = {
    "slack": _Words(
        "slack, in {unit}: how far below its best the follower may settle",
        "leader's worst value",
        "The broad pale line is the robust value: the most that any strategy can guarantee. A "
        "click on it opens that strategy in Explore, and a click on another line opens the worst "
        "case in Check by hand.",
    ),
    "noise": _Words(
        "temperature, in {unit}: a reply this much worse is about a third as likely",
        "leader's mean value",
        "The follower favours better replies, but may play any. The broad pale line has a plan of "
        "its own for each temperature, which a click opens in Explore. A click on another line "
        "opens its strategy in Check by hand.",
    ),
    "watching": _Words(
        "draws that the follower has watched",
        "leader's mean value",
        "The follower answers the frequencies that it has seen. Whiskers are 95% intervals, where "
        "a value is simulated. Click a point to open its strategy in Check by hand.",
    ),
}
_LOOKS = {
    "exact": (LEADER, "solid", "circle"),
    "robust": (LEADER, "dash", "diamond-open"),
    "best-pure": (NOBODY, "solid", "square"),
    "evaluate": (NOBODY, "dot", "star"),
}


def erring_chart(erring: Erring, unit: str) -> Chart:
    """Return a line for each strategy. A point carries its curve's place and its own."""
    words = _WORDS[erring.follower]
    # The settings are evenly spaced, which is nearly a log scale and has room for a slack of 0.
    settings = sorted({point.setting for curve in erring.curves for point in curve.points})
    traces = [_line(curve, number, settings) for number, curve in enumerate(erring.curves)]
    values = [point.estimate.value for curve in erring.curves for point in curve.points]
    note = words.note
    if weak := erring.weak:
        verdict = "attained" if weak.is_attained else "not attained"
        values.append(float(weak.value))
        traces.append(_weak_end(erring.curves[0], float(weak.value), weak.is_attained, verdict))
        note = f"The weak Stackelberg value, the limit at a slack of 0, is {decimal(weak.value)}: "
        note += "a strategy attains it. " if weak.is_attained else "no strategy attains it. "
        note += words.note
    low, high = min(values, default=0), max(values, default=1)
    room = 0.08 * max(high - low, 0.05 * abs(high)) or 1
    figure = theme.figure(
        traces,
        400,
        showlegend=True,
        xaxis=theme.axis(
            words.across.format(unit=unit),
            tickvals=list(range(len(settings))),
            ticktext=[_tick(setting) for setting in settings],
            zeroline=False,
        ),
        yaxis=theme.axis(words.up, range=[low - room, high + room]),
    )
    return Chart(figure, lambda: _table(erring), note)


def _tick(setting: float) -> str:
    """0.00002 beside 0.0001, and not 2e-05."""
    return f"{setting:f}".rstrip("0") if 1e-6 <= setting < 1e-4 else decimal(setting)


def _reply(curve: Curve, point: ErringPoint) -> str:
    return (
        ""
        if curve.solution is None or point.reply is None
        else curve.solution.reply_words(point.reply)
    )


def _story(curve: Curve, point: ErringPoint) -> str:
    story = f"{text(curve.title)}: {decimal(point.estimate.value)}"
    if point.estimate.interval:
        story += f" ± {decimal(point.estimate.interval, 2)}"
    if point.reply is not None:
        story += f"<br>against {text(_reply(curve, point))}"
    return story


def _line(curve: Curve, number: int, settings: list[float]) -> Trace:
    trace = {
        "type": "scatter",
        "mode": "lines+markers",
        "name": text(curve.title),
        "x": [settings.index(point.setting) for point in curve.points],
        "y": [point.estimate.value for point in curve.points],
        "customdata": [[number, place] for place in range(len(curve.points))],
        **hover([_story(curve, point) for point in curve.points]),
    }
    if curve.solution is None:
        line, marker = {"color": faded(LEADER, 0.3), "width": 9}, {"size": 17}
        return trace | {
            "line": line,
            "marker": marker,
        }
    colour, dash, symbol = _LOOKS[curve.solution.solver]
    dots: dict[str, object] = {"size": 10, "symbol": symbol}
    if symbol.endswith("open"):
        # Large enough to show around another line's point.
        dots |= {"size": 14, "line": {"width": 2}}
    # A worst value falls off cliffs, somewhere between the slacks that are shown. Drawing each
    # drop as early as it can be promises nothing that is not known.
    shape = "vh" if any(point.reply is not None for point in curve.points) else "linear"
    intervals = [point.estimate.interval for point in curve.points]
    return trace | {
        "line": {"color": colour, "width": 2.5, "dash": dash, "shape": shape},
        "marker": dots,
        "error_y": {"array": intervals, "visible": any(intervals), "color": colour},
    }


def _weak_end(robust: Curve, value: float, is_attained: bool, verdict: str) -> Trace:
    """The left end of the robust value's curve: a full dot if attained, and a ring if not."""
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": f"Weak value, {verdict}",
        "x": [0, 1],
        "y": [value, robust.points[0].estimate.value],
        "line": {"color": faded(LEADER, 0.3), "width": 2},
        "marker": {
            "size": [20, 0],
            "symbol": "circle" if is_attained else "circle-open",
            "color": faded(LEADER, 0.6 if is_attained else 1),
            "line": {"width": 0 if is_attained else 2.5},
        },
        "hovertext": [f"Weak value: {decimal(value)}, {verdict}", ""],
        "hoverinfo": ["text", "skip"],
    }


def _table(erring: Erring) -> Table:
    rows = [
        [
            curve.title,
            decimal(point.setting),
            decimal(point.estimate.value),
            decimal(point.estimate.interval, 2) if point.estimate.interval else "",
            _reply(curve, point),
        ]
        for curve in erring.curves
        for point in curve.points
    ]
    if weak := erring.weak:
        verdict = "attained" if weak.is_attained else "not attained"
        rows.insert(0, [f"Weak value, {verdict}", "0", decimal(weak.value), "", ""])
    across = _WORDS[erring.follower].across.partition(",")[0].capitalize()
    return Table(["Strategy", across, "Leader's value", "±", "Worst reply"], rows)
