"""The bipartite graph, with who buys what and what becomes of each customer."""

import textwrap

import numpy as np

from sbag_core.files.native.json_format import edge_rows
from sbag_core.model.basics.numbers import Floats, Number, show
from sbag_core.model.basics.wording import shortened
from sbag_core.model.market.instance import Instance
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import odds_of
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import chance, odds_words
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace, faded, hover, text
from sbag_core.views.market_picture import EDGE_KEY, KEY, MarketPicture, Marks, marked_picture

_IDLE, _LED, _FOLLOWED = range(3)
"""An edge's styles, in the order in which they are drawn."""
_LINE_START, _BAR_START, _BAR_LENGTH = 0.1, 1.07, 0.3


def _heights(count: int) -> Floats:
    return 1 - (np.arange(count) + 0.5) / max(count, 1)


def label_spots(ends: Floats) -> list[tuple[float, float]]:
    """A point on each line, away from the other lines and from the labels before it."""
    along = np.linspace(0.2, 0.8, 13)
    heights = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * along
    spots: list[tuple[float, float]] = []
    for line, own in enumerate(heights):
        clear = np.abs(np.delete(heights, line, axis=0) - own).min(
            axis=0, initial=0.1
        ) - 0.02 * abs(along - 0.5)
        for x, y in spots:
            clear -= (abs(along - x) < 0.3) & (abs(own - y) < 0.065)
        best = int(clear.argmax())
        spots.append((float(along[best]), float(own[best])))
    return spots


def _lines(picture: MarketPicture, marks: Marks, ends: Floats) -> list[Trace]:
    media = np.array([link.medium for link in picture.links], dtype=int)
    is_led, is_followed = (np.array(side, dtype=bool)[media] for side in marks[:2])
    styles = {_IDLE: ~is_led & ~is_followed, _LED: is_led, _FOLLOWED: is_followed}
    is_sparse = len(ends) <= 30
    colours = faded(NOBODY, 0.7 if is_sparse else 0.25), LEADER, FOLLOWER
    return [
        {
            "type": "scatter",
            "mode": "lines",
            "x": [_LINE_START, 1, None] * int(drawn.sum()),
            "y": [y for pair in ends[drawn].round(4).tolist() for y in (*pair, None)],
            "line": {
                "color": colours[style],
                "width": (1.5 if style == _IDLE else 3) * (1 if is_sparse else 0.5),
                "dash": "7px,4px" if style == _FOLLOWED else "solid",
            },
            "hoverinfo": "skip",
        }
        for style, drawn in styles.items()
        if drawn.any()
    ]


def _squares(odds: list[Number], places: Floats, size: float) -> list[Trace]:
    """Each medium's frame, and the blue that fills it up to its odds."""

    def rectangle(y: float, share: float, **paint: object) -> Trace:
        anchor = {"xanchor": 0, "yanchor": y, "xsizemode": "pixel", "ysizemode": "pixel"}
        corners = {"x0": -size, "x1": 0, "y0": -size / 2, "y1": size * (share - 0.5)}
        # Placed on the paper and not on the axes, whose ends would clip it.
        return {"type": "rect", "xref": "paper", "yref": "paper", **anchor, **corners, **paint}

    media = list(zip(places.tolist(), map(float, odds), strict=True))
    return [
        *(rectangle(y, share, fillcolor=LEADER, line={"width": 0}) for y, share in media if share),
        *(rectangle(y, 1, line={"color": LEADER, "width": 1.5}) for y, _ in media),
    ]


def _fate_bars(fates: Floats, rows: list[str], places: Floats, **more: object) -> list[Trace]:
    starts = _BAR_START + _BAR_LENGTH * (np.cumsum(fates, axis=0) - fates)
    return [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "marker": marker,
            "x": (_BAR_LENGTH * shares).tolist(),
            "base": start.tolist(),
            "y": places.tolist(),
            **hover(
                [
                    f"{text(row)}<br>{name}: {chance(share)}"
                    for row, share in zip(rows, shares.tolist(), strict=True)
                ]
            ),
            **more,
        }
        for (name, marker), shares, start in zip(theme.FATES.items(), fates, starts, strict=True)
    ]


def _key() -> Trace:
    """Two lines: the marks on the media, and the customers' fates."""
    bought = f'<span style="color:{LEADER}">■</span> {KEY["bought"]}'
    marker = f'<span style="color:{FOLLOWER}">◆</span> {KEY["marker"]}'
    kept, *others = theme.key_entries(theme.FATES)
    lines = ([bought, marker, kept], others)
    return theme.key_line({}) | {"text": "<br>".join("\u2002".join(line) for line in lines)}


def _dots(x: float | list[float], y: list[float], marker: Trace, **more: object) -> Trace:
    xs = x if isinstance(x, list) else [x] * len(y)
    return {
        "type": "scatter",
        "mode": "markers",
        "x": xs,
        "y": y,
        "marker": marker,
        "cliponaxis": False,
        **more,
    }


def _side(names: list[str], odds: list[str], places: Floats, height: int, **more: object) -> Trace:
    """One side's labels. Where the rows are tall they wrap, which leaves the edges more room."""
    roomy = height / max(len(names), 1) >= 60
    lines = [
        [*textwrap.wrap(name, 14), extra] if roomy else [f"{name} · {extra}" if extra else name]
        for name, extra in zip(names, odds, strict=True)
    ]
    labels = ["<br>".join(text(line) for line in label if line) for label in lines]
    return theme.named_axis([], places.tolist(), range=[0, 1], **more) | {"ticktext": labels}


def market_chart(
    instance: Instance,
    solution: Solution | None = None,
    fractions: bool = False,
    selected: int | None = None,
    height: int = 400,
) -> Chart:
    """Customers carry their index as customdata, unless they are grouped."""
    picture, marks = marked_picture(instance, solution, fractions)
    names, rows = picture.media_names, picture.row_labels(200)
    left, right = _heights(len(names)), _heights(len(rows))
    ends = np.array([(left[link.medium], right[link.row]) for link in picture.links]).reshape(-1, 2)
    # Each name needs a line of its own.
    height = max(height, least := 60 + 17 * max(len(left), len(right)))
    size = min(26, 0.7 * (height - 60) / max(len(left), len(right), 1))
    labelled = picture.has_edge_labels
    spots = (
        label_spots(ends) if labelled else [(0.62, 0.38 * a + 0.62 * b) for a, b in ends.tolist()]
    )
    spots = [(_LINE_START + x * (1 - _LINE_START), y) for x, y in spots]

    def story(name: str, odds: Number, is_followed: bool) -> str:
        lines = [f"<b>{text(name)}</b>"]
        if solution:
            lines.append(f"The leader buys it with probability {odds_words(odds)}")
        if is_followed:
            lines.append("The follower buys it")
        return "<br>".join(lines)

    edge_stories = [
        f"{text(names[link.medium])} → {text(rows[link.row])}<br>{link.label}"
        for link in picture.links
    ]
    unseen = {"size": 12, "color": faded(NOBODY, 0)}
    rim = [3 if row == selected and not picture.grouped else 0 for row in range(len(right))]
    pick = {} if picture.grouped else {"customdata": list(range(len(right)))}
    traces = [
        *_lines(picture, marks, ends),
        _dots([x for x, _ in spots], [y for _, y in spots], unseen, **hover(edge_stories)),
        _dots(0, left.tolist(), unseen, **hover(list(map(story, names, *marks[:2])))),
        _dots(
            _LINE_START / 2,
            left[marks.followed].tolist(),
            {"symbol": "diamond", "size": 0.6 * size, "color": FOLLOWER},
            hoverinfo="skip",
        ),
        _dots(
            1,
            right.tolist(),
            {"size": 0.7 * size, "color": NOBODY, "line": {"width": rim, "color": LEADER}},
            **hover(list(map(text, rows))),
            **pick,
        ),
    ]
    if marks.fates is not None:
        traces += _fate_bars(marks.fates, rows, right, width=0.8 * size / (height - 60), **pick)
    # Plotly draws the right-hand axis, with the customers' names, only if a trace uses it.
    traces.append(_dots(1, [0.5], {"opacity": 0}, yaxis="y2", hoverinfo="skip"))

    odds_shown = [odds_words(odds) if odds else "" for odds in marks.odds]
    pills = [theme.pill(*spot, k.label) for spot, k in zip(spots, picture.links, strict=True)]
    figure = theme.figure(
        traces,
        height,
        meta={"least_height": least},
        barmode="overlay",
        margin=theme.margin(keyed=False) | {"t": 48 if solution else 8},
        xaxis=theme.axis(visible=False, range=[0, _BAR_START + (_BAR_LENGTH if solution else 0)]),
        yaxis=_side(
            shortened(names, 22), odds_shown, left, height, ticklabelstandoff=round(size) + 6
        ),
        yaxis2=_side(
            picture.row_labels(), [""] * len(rows), right, height, side="right", overlaying="y"
        ),
        shapes=_squares(marks.odds, left, size),
        annotations=[*(pills if labelled else []), *([_key()] if solution else [])],
    )
    key = f"On a line: {EDGE_KEY}." if labelled else f"A line's tooltip: {EDGE_KEY}."
    return Chart(
        figure,
        lambda: _edges(instance, solution),
        picture.note if picture.grouped else f"{key} {picture.note}".strip(),
    )


def _edges(instance: Instance, solution: Solution | None) -> Table:
    header = ["Medium", "Customer", "p", "p_recapture"]
    rows = [list(map(str, row)) for row in edge_rows(instance)]
    if solution is None:
        return Table(header, rows)
    odds = {
        name: show(weight) for name, weight in odds_of(instance.options, solution.strategy).items()
    }
    rows = [[*row, odds[row[0]], "yes" if row[0] in solution.response else "no"] for row in rows]
    return Table([*header, "Leader buys", "Follower buys"], rows)
