"""Mixes of two leader sets as a line, and of three as a triangle. Points carry their weights."""

import numpy as np

from sbag_core.analysis.geometry import Region, Slice
from sbag_core.explain.document import Table
from sbag_core.figures import theme
from sbag_core.figures.theme import FOLLOWER, LEADER, NOBODY, Chart, Trace, faded, hover, text
from sbag_core.model.numbers import Floats, decimal
from sbag_core.wording import brief, counted

_MOST_LINES = 8
_CORNERS = np.array([[0, 0], [1, 0], [0.5, 0.866]])
_PATTERNS = ("", "/", ".", "\\", "-", "x", "|", "+")


def _stories(cut: Slice, weights: Floats) -> tuple[Floats, Trace]:
    replies, values = cut.play(weights)
    lines = [
        "<br>".join(
            f"{decimal(w, 4)} on {text(name)}" for w, name in zip(row, cut.sets, strict=True)
        )
        + f"<br>reply {text(cut.replies[reply])}, leader's value {decimal(value)}"
        for row, reply, value in zip(
            weights.tolist(), replies.tolist(), values.tolist(), strict=True
        )
    ]
    return values, {
        "type": "scatter",
        "mode": "markers",
        "customdata": weights.tolist(),
        "showlegend": False,
        **hover(lines),
    }


def _table(cut: Slice, regions: list[Region]) -> Table:
    rows = [
        [
            cut.replies[reply],
            *map(
                decimal,
                (
                    *corner.round(12),
                    *(side[reply] @ corner * cut.total for side in (cut.follower, cut.leader)),
                ),
            ),
        ]
        for reply, corners in regions
        for corner in np.unique(corners, axis=0)
    ]
    return Table(
        [
            "Best response",
            *(f"Weight on {name}" for name in cut.sets),
            "Follower gets",
            "Leader keeps",
        ],
        rows,
    )


def _clickable(regions: list[Region], grid: Floats) -> Floats:
    """The regions' corners come too, as that is where the optimum is."""
    return np.unique(
        np.vstack([grid, *(region.corners for region in regions)]).clip(0, 1).round(14), axis=0
    )


def segment_chart(cut: Slice, here: float | None = None, height: int = 400) -> Chart:
    """`here` marks a weight on the first set."""
    regions = sorted(cut.regions(), key=lambda region: region.corners[:, 0].min())
    best = [region.reply for region in regions]
    # A reply far below the rest would flatten the picture.
    top, spread = (
        cut.follower.max(axis=0),
        float(np.ptp(cut.follower[best])) or float(cut.follower.max()),
    )
    gaps = (top - cut.follower).min(axis=1)
    near = [
        reply
        for reply in np.argsort(gaps).tolist()
        if reply not in best and gaps[reply] <= spread / 2
    ]
    drawn = best + near[: max(_MOST_LINES - len(best), 0)]
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": text(brief(cut.replies[reply], 26)),
            "x": [1, 0],
            "y": (cut.follower[reply] * cut.total).tolist(),
            "yaxis": "y2",
            "line": {
                "color": FOLLOWER if reply in best else NOBODY,
                "width": 2.5,
                "dash": theme.DASHES[number % len(theme.DASHES)],
            },
            "hoverinfo": "name",
        }
        for number, reply in enumerate(drawn)
    ]
    for reply, corners in regions:
        ends = np.unique(corners, axis=0)
        line = {
            "type": "scatter",
            "mode": "lines",
            "line": {"color": LEADER, "width": 4},
            "showlegend": False,
            "hoverinfo": "skip",
        }
        traces.append(
            {**line, "x": ends[:, 0].tolist(), "y": (ends @ cut.leader[reply] * cut.total).tolist()}
        )
    steps = np.arange(51) / 50
    weights = _clickable(regions, np.column_stack([steps, 1 - steps]))
    values, points = _stories(cut, weights)
    corner = np.isin(
        weights[:, 0].round(9), np.vstack([np.eye(2), *(r.corners for r in regions)])[:, 0].round(9)
    )
    traces.append(
        {
            **points,
            "x": weights[:, 0].tolist(),
            "y": values.tolist(),
            "marker": {"color": LEADER, "size": np.where(corner, 11, 4).tolist()},
        }
    )
    rule = {
        "type": "line",
        "x0": here,
        "x1": here,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": NOBODY, "width": 2},
    }
    first, second = (text(brief(name, 30)) for name in cut.sets)
    figure = theme.figure(
        traces,
        height,
        showlegend=True,
        xaxis=theme.axis(
            f"weight on {first}; the rest is on {second}", range=[-0.02, 1.02], dtick=0.1
        ),
        yaxis=theme.axis("leader keeps", domain=[0, 0.45], rangemode="tozero"),
        yaxis2=theme.axis("follower gets", domain=[0.53, 1]),
        shapes=[] if here is None else [rule],
    )
    others = counted(len(cut.replies) - len(drawn), "reply that is", "replies that are")
    hidden = f" Left out: {others} never best here." if len(drawn) < len(cut.replies) else ""
    note = (
        "The follower takes the highest line. Where that changes, the leader's value jumps; a "
        f"large dot is its value there.{hidden}"
    )
    return Chart(figure, lambda: _table(cut, regions), note)


def triangle_chart(cut: Slice, here: Floats | None = None) -> Chart:
    regions = cut.regions()
    traces: list[Trace] = []
    for number, (reply, corners) in enumerate(regions):
        xs, ys = (np.vstack([corners, corners[:1]]) @ _CORNERS).T.tolist()
        shade = faded(NOBODY if number % 2 else FOLLOWER, (0.55, 0.4, 0.2, 0.15)[number % 4])
        pattern = {
            "shape": _PATTERNS[number % len(_PATTERNS)],
            "bgcolor": shade,
            "fgcolor": NOBODY,
            "solidity": 0.12,
        }
        name = text(brief(cut.replies[reply], 26))
        area = {
            "type": "scatter",
            "mode": "lines",
            "fill": "toself",
            "hoverinfo": "skip",
            "line": {"color": NOBODY, "width": 1.5},
        }
        traces.append(
            {**area, "x": xs, "y": ys, "name": name, "fillcolor": shade, "fillpattern": pattern}
        )
    grid = np.array([(a, b, 24 - a - b) for a in range(25) for b in range(25 - a)]) / 24
    weights = _clickable(regions, grid)
    values, points = _stories(cut, weights)
    xs, ys = (weights @ _CORNERS).T.tolist()
    best = np.arange(len(values)) == values.argmax()
    marker = {
        "size": np.where(best, 20, 8).tolist(),
        "symbol": ["star" if b else "circle" for b in best],
        "color": [faded(LEADER, float(b)) for b in best],
        "line": {"width": 0},
    }
    traces.append({**points, "x": xs, "y": ys, "marker": marker})
    if here is not None:
        x, y = (here @ _CORNERS).tolist()
        ring = {"symbol": "circle-open", "size": 26, "color": LEADER, "line": {"width": 3}}
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "x": [x],
                "y": [y],
                "marker": ring,
                "hoverinfo": "skip",
                "showlegend": False,
            }
        )
    labels = [
        theme.pill(x, y + (0.06 if y else -0.06), brief(name, 26))
        for (x, y), name in zip(_CORNERS.tolist(), cut.sets, strict=True)
    ]
    figure = theme.figure(
        traces,
        420,
        showlegend=True,
        xaxis=theme.axis(visible=False, range=[-0.2, 1.2]),
        yaxis=theme.axis(visible=False, range=[-0.12, 0.98], scaleanchor="x"),
        annotations=labels,
    )
    note = (
        "Each area has one best response. The star is the best mix of these three sets, worth "
        f"{decimal(values.max())}; a ring is yours."
    )
    return Chart(figure, lambda: _table(cut, regions), note)
