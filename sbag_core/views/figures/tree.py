"""The cases of a search, drawn as the tree that a lecturer would draw."""

from collections.abc import Iterator, Sequence

from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.wording import brief
from sbag_core.model.step import Branch
from sbag_core.views.colours import LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace, text

_MARKERS: dict[str, Trace] = {
    "open": {"color": LEADER, "symbol": "circle-open", "line": {"width": 2}},
    "split": {"color": NOBODY, "symbol": "circle"},
    "closed": {"color": NOBODY, "symbol": "x"},
    "best": {"color": LEADER, "symbol": "star"},
}
_ROW_HEIGHT, _INDENT = 26, 0.035
_KEY = "○ is open, ● was split, × is closed, and ★ gave the best plan so far."


def tree_chart(tree: Sequence[Branch]) -> Chart:
    """Return a line for each case, indented beneath the case that it was split from."""

    def beneath(parent: int | None, depth: int) -> Iterator[tuple[int, int]]:
        for place, branch in enumerate(tree):
            if branch.parent == parent:
                yield place, depth
                yield from beneath(place, depth + 1)

    def bound(branch: Branch) -> str:
        return "impossible" if branch.bound is None else f"at most {decimal(branch.bound, 4)}"

    spots = {place: (depth * _INDENT, row) for row, (place, depth) in enumerate(beneath(None, 0))}
    traces: list[Trace] = []
    for place, (x, y) in spots.items():
        branch = tree[place]
        if branch.parent is not None:
            left, top = spots[branch.parent]
            line = {"x": [left, left, x], "y": [top, y, y], "line": {"color": NOBODY, "width": 1}}
            traces.insert(0, {"mode": "lines", **line})
        words = [text(f" {brief(branch.label, 50)}: {bound(branch)}")]
        dot = {"x": [x], "y": [y], "marker": _MARKERS[branch.state] | {"size": 13}, "text": words}
        font = {"textposition": "middle right", "textfont": {"size": theme.FONT_SIZE}}
        traces.append({"mode": "markers+text", **dot, **font})
    figure = theme.figure(
        [trace | {"type": "scatter", "hoverinfo": "skip"} for trace in traces],
        _ROW_HEIGHT * max(len(tree), 5) + 16,
        xaxis=theme.axis(visible=False, range=[-_INDENT, 1]),
        yaxis=theme.axis(visible=False, range=[max(len(tree), 5) - 0.5, -0.5]),
    )
    rows = [[tree[place].label, bound(tree[place]), tree[place].state] for place in spots]
    return Chart(figure, lambda: Table(["Case", "The leader gets", "State"], rows), _KEY)
