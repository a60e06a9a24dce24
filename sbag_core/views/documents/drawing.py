"""A still picture, drawn once and written as SVG or as TikZ. Lengths are points, from top left."""

import html
import itertools
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from sbag_core.files.escape import latex, one_line
from sbag_core.model.basics.wording import isolated
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY

WIDTH = 470
"""Fits between the margins of A4 and of US Letter."""
TEXT_SIZE = 9
_TIKZ_COLOURS = {LEADER: "leader", FOLLOWER: "follower", NOBODY: "nobody"}
TIKZ_PREAMBLE = (
    r"\usepackage{tikz}",
    *(rf"\definecolor{{{name}}}{{HTML}}{{{c[1:].upper()}}}" for c, name in _TIKZ_COLOURS.items()),
)


class Line(NamedTuple):
    start: tuple[float, float]
    end: tuple[float, float]
    colour: str
    width: float = 1
    dashed: bool = False
    opacity: float = 1


class Box(NamedTuple):
    left: float
    middle: float
    width: float
    height: float
    colour: str
    opacity: float = 1
    hollow: bool = False

    def stripes(self) -> list["Line"]:
        """Return slanted lines that fill the box."""
        top, bottom = self.middle - self.height / 2, self.middle + self.height / 2
        starts = range(1, int(self.width) - 1, 3)
        return [
            Line((self.left + x, bottom), (self.left + x + 2, top), self.colour, 1.2)
            for x in starts
        ]


class Dot(NamedTuple):
    x: float
    y: float
    radius: float


class Diamond(NamedTuple):
    """The follower's mark."""

    x: float
    y: float
    radius: float

    @property
    def corners(self) -> list[tuple[float, float]]:
        x, y, radius = self
        return [(x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius)]


class Words(NamedTuple):
    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    on_card: bool = False
    """With a background of its own, to be read over lines."""


Shape: TypeAlias = Line | Box | Dot | Diamond | Words


class Picture(NamedTuple):
    shapes: list[Shape]
    height: float
    caption: str
    width: float = WIDTH


class Bar(NamedTuple):
    length: float
    words: str
    colour: str


def bars_picture(rows: Sequence[tuple[str, Sequence[Bar]]], caption: str) -> Picture:
    """Return a bar chart. Each row has a label, and one bar or several."""
    ends = [0, *(bar.length for _, bars in rows for bar in bars)]
    least, span = min(ends), max(ends) - min(ends) or 1
    shapes: list[Shape] = []
    start, room, top = 190, WIDTH - 190 - 110, 0.0
    for name, bars in rows:
        shapes.append(Words(start - 6, top + 5.5 * len(bars), name, "end"))
        for bar in bars:
            # A bar below 0 runs to the left of the others' start.
            left, width = (
                start + room * (min(bar.length, 0) - least) / span,
                room * abs(bar.length) / span,
            )
            shapes.append(Box(left, top + 5.5, width, 9, bar.colour))
            shapes.append(Words(left + width + 4, top + 5.5, bar.words))
            top += 11
        top += 4
    return Picture(shapes, top, caption)


def _svg_words(words: Words) -> str:
    card, ink = "", "currentColor"
    if words.on_card:
        width, ink = 4.6 * len(words.text) + 6, "#000"
        card = (
            f'<rect x="{words.x - width / 2:.1f}" y="{words.y - 5.5:.1f}" width="{width:.1f}" '
            f'height="11" rx="2" fill="#fff" stroke="{NOBODY}" stroke-width="0.4"/>'
        )
    return (
        f'{card}<text x="{words.x:.1f}" y="{words.y + 3.2:.1f}" text-anchor="{words.anchor}" '
        f'fill="{ink}">{html.escape(isolated(one_line(words.text)))}</text>'
    )


def _svg_lines(lines: Sequence[Line]) -> str:
    """Lines of one style share a path, which keeps a large market's picture small."""
    first = lines[0]
    dashes = ' stroke-dasharray="4 3"' if first.dashed else ""
    ends = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*line.start, *line.end) for line in lines)
    return (
        f'<path d="{ends}" stroke="{first.colour}" stroke-width="{first.width:.1f}" '
        f'opacity="{first.opacity:.2f}"{dashes}/>'
    )


def _svg_shapes(shapes: Sequence[Shape]) -> Iterator[str]:
    for _, group in itertools.groupby(shapes, lambda shape: isinstance(shape, Line) and shape[2:]):
        run = list(group)
        if lines := [shape for shape in run if isinstance(shape, Line)]:
            yield _svg_lines(lines)
        yield from (_svg_shape(shape) for shape in run if not isinstance(shape, Line))


def _svg_shape(shape: Box | Dot | Diamond | Words) -> str:
    if isinstance(shape, Words):
        return _svg_words(shape)
    if isinstance(shape, Dot):
        return (
            f'<circle cx="{shape.x:.1f}" cy="{shape.y:.1f}" r="{shape.radius:.1f}" '
            f'fill="{NOBODY}"/>'
        )
    if isinstance(shape, Diamond):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.corners)
        return f'<polygon points="{points}" fill="{FOLLOWER}"/>'
    paint = f'fill="{shape.colour}" opacity="{shape.opacity:.2f}"'
    if shape.hollow:
        paint = f'fill="none" stroke="{shape.colour}" stroke-width="1"'
    return (
        f'<rect x="{shape.left:.1f}" y="{shape.middle - shape.height / 2:.1f}" '
        f'width="{shape.width:.1f}" height="{shape.height:.1f}" {paint}/>'
    )


def to_svg(picture: Picture) -> str:
    """Return the picture as SVG. Its words take the page's colour, so it reads in the dark."""
    width = picture.width
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {picture.height:.0f}" '
        f'style="width:{width}pt;max-width:100%;height:auto;overflow:visible" role="img" '
        f'aria-label="{html.escape(one_line(picture.caption))}" font-size="{TEXT_SIZE}" '
        f'font-family="Helvetica, Arial, sans-serif">{"".join(_svg_shapes(picture.shapes))}'
        "</svg>"
    )


def _point(x: float, y: float) -> str:
    return f"({x:.1f}, {y:.1f})"


def _tikz_shape(shape: Shape) -> str:
    if isinstance(shape, Words):
        style = {"start": "anchor=west", "middle": "anchor=center", "end": "anchor=east"}[
            shape.anchor
        ]
        if shape.on_card:
            style += ", fill=white, draw=nobody, very thin, inner sep=1.5pt"
        return rf"\node[{style}] at {_point(shape.x, shape.y)} {{{latex(shape.text)}}};"
    if isinstance(shape, Dot):
        return rf"\fill[nobody] {_point(shape.x, shape.y)} circle ({shape.radius:.1f}pt);"
    if isinstance(shape, Diamond):
        return rf"\fill[follower] {' -- '.join(_point(*c) for c in shape.corners)} -- cycle;"
    colour = f"{_TIKZ_COLOURS[shape.colour]}!{100 * shape.opacity:.0f}"
    if isinstance(shape, Line):
        style = f"{colour}, line width={shape.width:.1f}pt" + (", dashed" if shape.dashed else "")
        return rf"\draw[{style}] {_point(*shape.start)} -- {_point(*shape.end)};"
    paint = rf"\draw[{colour}, line width=1pt]" if shape.hollow else rf"\fill[{colour}]"
    corner = _point(shape.left, shape.middle - shape.height / 2)
    return f"{paint} {corner} rectangle +{_point(shape.width, shape.height)};"


def to_tikz(picture: Picture) -> list[str]:
    """Return the picture as TikZ, for a document that has `TIKZ_PREAMBLE`."""
    return [
        r"\begin{tikzpicture}[x=1pt, y=-1pt, font=\sffamily\footnotesize, inner sep=0pt]",
        rf"\useasboundingbox (0, 0) rectangle {_point(picture.width, picture.height)};",
        *map(_tikz_shape, picture.shapes),
        r"\end{tikzpicture}",
    ]
