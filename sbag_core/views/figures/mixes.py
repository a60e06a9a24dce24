"""The board's curve and triangle as still figures: the leader's value over two or three sets."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from sbag_core.analysis.geometry import Point, Region, TypeTable, leader_value
from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.basics.wording import brief
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.documents.drawing import Dot, Line, Picture, Shape, Words
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace, faded, hover, text

_SMALLEST_NAMED = 0.08
"""A region that is a smaller share of the whole has no room for its name."""
_RULED = {"showline": True, "linecolor": NOBODY, "nticks": 5}
_TRIANGLE = (0.5, 0.87), (0.0, 0.0), (1.0, 0.0)


class Mixes(NamedTuple):
    """All mixes of two or three corners, and a strategy among them."""

    corners: list[str]
    types: Sequence[TypeTable]
    """With a column for each corner."""
    replies: list[list[str]]
    """For each type, its replies' names."""
    regions: list[Region]
    star: Point
    star_value: Number
    style: NumberStyle
    marks: dict[str, Number]
    """Other values of the leader's, to compare with."""

    def name(self, region: Region) -> str:
        return " / ".join(own[r] for own, r in zip(self.replies, region.profile, strict=True))

    def value(self, region: Region, point: Point) -> Fraction:
        return leader_value(self.types, region.profile, point)

    def table(self) -> Table:
        rows = [
            [self.name(region), *map(self.style, (*point, self.value(region, point)))]
            for region in self.regions
            for point in region.corners
        ]
        weights = [f"Weight of {corner}" for corner in self.corners]
        return Table(["Reply", *weights, "Leader's value against it"], rows)


def _line(
    xs: Sequence[Number], ys: Sequence[Number], colour: str, width: float, **more: object
) -> Trace:
    points = {"x": list(map(float, xs)), "y": list(map(float, ys))}
    line = {"color": colour, "width": width}
    return {"type": "scatter", "mode": "lines", **points, "line": line, "hoverinfo": "skip", **more}


def _words(x: Number, y: Number, words: str, **more: object) -> Trace:
    return {"x": float(x), "y": float(y), "text": text(words), "showarrow": False, **more}


def _star(mixes: Mixes, x: Number, y: Number) -> Trace:
    marker = {"symbol": "star", "size": 20, "color": LEADER, "line": {"width": 1, "color": "#fff"}}
    story = hover([f"The leader's value is {mixes.style(Fraction(mixes.star_value))}"])
    point = {"x": [float(x)], "y": [float(y)]}
    return {"type": "scatter", **point, "marker": marker, "cliponaxis": False, **story}


class _Stroke(NamedTuple):
    """A straight line in the leader's chart or in the follower's, from left to right."""

    is_followers: bool
    xs: Sequence[Number]
    ys: Sequence[Number]
    colour: str
    width: float
    label: str = ""
    """It stands at the right end."""


_CURVE_NOTE = (
    "Each line below is what one reply pays the follower. It plays the top one, which is named "
    "above. Where two cross, the leader's value can jump."
)


def _curve(mixes: Mixes) -> tuple[list[_Stroke], dict[Fraction, str], list[Fraction]]:
    """Return the curve's lines, the replies' names by their middles, and the weights to mark."""
    pieces = sorted(mixes.regions, key=lambda region: min(region.corners))
    strokes = [
        _Stroke(False, [0, 1], [value, value], NOBODY, 1, f"{name} {decimal(value, 4)}")
        for name, value in mixes.marks.items()
    ]
    names, ticks, last = {}, [Fraction(0), Fraction(1)], None
    for piece in pieces:
        points = sorted(piece.corners)
        xs, ys = [point[0] for point in points], [mixes.value(piece, point) for point in points]
        if last is not None:
            strokes.append(_Stroke(False, [xs[0], xs[0]], [last, ys[0]], LEADER, 0.5))
        strokes.append(_Stroke(False, xs, ys, LEADER, 4))
        last = ys[1]
        if xs[1] - xs[0] >= _SMALLEST_NAMED:
            names[(xs[0] + xs[1]) / 2] = mixes.name(piece)
        if min(abs(xs[0] - tick) for tick in ticks) >= _SMALLEST_NAMED:
            ticks.append(xs[0])
    for kind, own in enumerate(mixes.types):
        for reply in dict.fromkeys(piece.profile[kind] for piece in pieces):
            label = brief(mixes.replies[kind][reply], 20)
            strokes.append(_Stroke(True, [0, 1], own.follower[reply][::-1], NOBODY, 1.5, label))
        for piece in pieces:
            at_one, at_zero = own.follower[piece.profile[kind]]
            xs = sorted(point[0] for point in piece.corners)
            ys = [at_zero + x * (at_one - at_zero) for x in xs]
            strokes.append(_Stroke(True, xs, ys, FOLLOWER, 4))
    return strokes, names, ticks


def _ends(strokes: Sequence[_Stroke]) -> tuple[float, float]:
    heights = [float(y) for stroke in strokes for y in stroke.ys]
    return min(heights), max(heights) if max(heights) > min(heights) else min(heights) + 1


def _labels(strokes: Sequence[_Stroke]) -> Iterator[tuple[float, str]]:
    """Yield one chart's labels with their heights, each pushed up to clear the one below."""
    (low, high), free = _ends(strokes), -math.inf
    for height, label in sorted((float(own.ys[1]), own.label) for own in strokes if own.label):
        yield max(height, free), label
        free = max(height, free) + 0.17 * (high - low)


def curve_picture(mixes: Mixes) -> Picture:
    """Return the curve for a document."""
    (strokes, names, ticks), left, across, tall = _curve(mixes), 75, 290, 70
    shapes: list[Shape] = [
        Words(left + across * float(x), 4, n, "middle") for x, n in names.items()
    ]
    for is_followers, top, whose in ((False, 16, "leader"), (True, 104, "follower")):
        own = [stroke for stroke in strokes if stroke.is_followers == is_followers]
        low, high = _ends(own)
        scale = partial(
            lambda y, a, b, c: c + tall * (b - float(y)) / (b - a), a=low, b=high, c=top
        )
        shapes.append(Line((left, top), (left, top + tall), NOBODY))
        shapes.append(Words(left - 5, top + tall / 2, f"{whose}'s value", "end"))
        shapes += (Words(left - 5, scale(end), decimal(end, 4), "end") for end in (low, high))
        shapes += (Words(left + across + 5, scale(y), label) for y, label in _labels(own))
        for _, xs, ys, colour, width, _ in own:
            start, end = ((left + across * float(x), scale(y)) for x, y in zip(xs, ys, strict=True))
            shapes.append(Line(start, end, colour, width / 2))
        if not is_followers:
            shapes.append(Dot(left + across * float(mixes.star[0]), scale(mixes.star_value), 3.5))
    shapes += (Words(left + across * float(x), 184, mixes.style(x), "middle") for x in ticks)
    about = "Across is the weight of {}, and the rest is on {}.".format(*mixes.corners)
    return Picture(shapes, 190, f"{about} {_CURVE_NOTE} The dot is the strategy.")


def curve_chart(mixes: Mixes, height: int) -> Chart:
    """Return the leader's value above each reply's value for the follower, on one axis."""
    strokes, names, ticks = _curve(mixes)
    above = {"y": 1, "yref": "paper", "yanchor": "bottom"}
    words, traces = [_words(x, 0, name) | above for x, name in names.items()], list[Trace]()
    for is_followers, axis in ((False, "y"), (True, "y2")):
        own = [stroke for stroke in strokes if stroke.is_followers == is_followers]
        traces += (_line(*stroke[1:5], yaxis=axis) for stroke in own)
        beside = {"xref": "paper", "xanchor": "left", "yref": axis}
        words += (_words(1, y, label, **beside) for y, label in _labels(own))
    traces.append(_star(mixes, mixes.star[0], mixes.star_value))
    first, second = map(text, mixes.corners)
    across = theme.axis(
        f"weight of {first}; the rest is on {second}",
        tickvals=list(map(float, ticks)),
        ticktext=list(map(mixes.style, ticks)),
        range=[-0.01, 1.01],
        anchor="y2",
        showgrid=True,
        zeroline=False,
    )
    figure = theme.figure(
        traces,
        height,
        xaxis=across,
        yaxis=theme.axis("leader's value", domain=[0.54, 1], **_RULED),
        yaxis2=theme.axis("follower's value", domain=[0, 0.42], **_RULED),
        annotations=words,
        margin=theme.margin(True) | {"r": 10 + 8 * max(len(stroke.label) for stroke in strokes)},
    )
    return Chart(figure, mixes.table, f"{_CURVE_NOTE} The star is the strategy.")


def _place(point: Sequence[Number]) -> tuple[float, float]:
    pairs = list(zip(map(float, point), _TRIANGLE, strict=True))
    return sum(w * x for w, (x, _) in pairs), sum(w * y for w, (_, y) in pairs)


def _share(xs: Sequence[float], ys: Sequence[float]) -> float:
    """Return a polygon's area, over the triangle's."""
    return abs(sum(xs[k - 1] * ys[k] - xs[k] * ys[k - 1] for k in range(len(xs)))) / _TRIANGLE[0][1]


def triangle_chart(mixes: Mixes, height: int) -> Chart:
    """Each reply's region, shaded by the most that the leader gets in it."""
    bests = [max(mixes.value(part, point) for point in part.corners) for part in mixes.regions]
    least, span = min(bests), max(bests) - min(bests) or 1
    traces, labels = [], []
    for region, best in zip(mixes.regions, bests, strict=True):
        xs, ys = zip(*map(_place, region.corners), strict=True)
        shade = faded(LEADER, 0.08 + 0.45 * float((best - least) / span))
        words = f"{text(mixes.name(region))}<br>up to {mixes.style(best)}"
        paint = {"fill": "toself", "fillcolor": shade, "text": words, "hoverinfo": "text"}
        traces.append(_line([*xs, xs[0]], [*ys, ys[0]], NOBODY, 1.5, **paint))
        if _share(xs, ys) >= _SMALLEST_NAMED:
            labels.append(_words(sum(xs) / len(xs), sum(ys) / len(ys), "") | {"text": words})
    traces.append(_star(mixes, *_place(mixes.star)))
    for (x, y), corner in zip(_TRIANGLE, mixes.corners, strict=True):
        labels.append(_words(x, y, corner, yanchor="bottom" if y else "top"))
    figure = theme.figure(
        traces,
        height,
        xaxis=theme.axis(visible=False, range=[-0.25, 1.25]),
        yaxis=theme.axis(visible=False, range=[-0.12, 0.99], scaleanchor="x"),
        annotations=labels,
    )
    note = (
        "Each point is a mix of the three corners. A region is named by the follower's reply, and "
        "shaded by the most that the leader gets there. The star is the strategy."
    )
    return Chart(figure, mixes.table, note)
