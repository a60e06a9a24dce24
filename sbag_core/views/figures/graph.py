"""The bipartite graph, with who buys what and what becomes of each customer."""

import textwrap

import numpy as np

from sbag_core.files.json_format import edge_rows
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Floats, Number, show
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import medium_odds
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import chance, odds_words
from sbag_core.views.figures import theme
from sbag_core.views.figures.market_view import MarketView, view
from sbag_core.views.figures.theme import Chart, Trace, faded, hover, text

_MOST_LABELS = 12
_IDLE, _LED, _FOLLOWED = range(3)
"""An edge's styles, in the order in which they are drawn."""
_LINE_LEVELS = 4
_BAR_START, _BAR_LENGTH = 1.07, 0.3
_EDGE_KEY = theme.pill(0.5, 0, "on each edge: chance to reach, chance to steal") | {
    "yanchor": "top",
    "yshift": 6,
}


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


def _lines(market: MarketView, ends: Floats, reply: tuple[str, ...]) -> list[Trace]:
    styles: dict[tuple[int, int], list[int]] = {}
    for number, link in enumerate(market.links):
        used = []
        if market.odds[link.medium]:
            used.append(_LED)
        if market.media[link.medium] in reply:
            used.append(_FOLLOWED)
        for style in used or [_IDLE]:
            styles.setdefault((style, round(link.weight * _LINE_LEVELS)), []).append(number)
    idle = faded(NOBODY, 0.7 if len(ends) <= _MOST_LABELS else 0.3)
    return [
        {
            "type": "scatter",
            "mode": "lines",
            "x": [0, 1, None] * len(numbers),
            "y": [y for number in numbers for y in (*ends[number].round(4).tolist(), None)],
            "line": {
                "color": (idle, LEADER, FOLLOWER)[style],
                "width": 1.3 + 1.2 * level + 0.9 * style,
                "dash": "6px,5px" if style == _FOLLOWED else "solid",
            },
            "hoverinfo": "skip",
            "showlegend": False,
        }
        for (style, level), numbers in sorted(styles.items())
    ]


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
    market = view(instance, solution, fractions)
    reply = solution.response if solution else ()
    left, right = _heights(len(market.media)), _heights(len(market.rows))
    ends = np.array([(left[link.medium], right[link.row]) for link in market.links]).reshape(-1, 2)
    size = min(26, 0.7 * height / max(len(left), len(right), 1))
    labelled = len(ends) <= _MOST_LABELS and not market.grouped
    spots = (
        label_spots(ends) if labelled else [(0.62, 0.38 * a + 0.62 * b) for a, b in ends.tolist()]
    )

    def story(name: str, odds: Number) -> str:
        lines = [f"<b>{text(name)}</b>"]
        if solution:
            lines.append(f"The leader buys it with probability {odds_words(odds)}")
        if name in reply:
            lines.append("The follower buys it")
        return "<br>".join(lines)

    stories = list(map(story, market.media, market.odds))
    edge_stories = [
        f"{text(market.media[k.medium])} → {text(market.rows[k.row])}<br>{k.details}"
        for k in market.links
    ]
    fills = [
        faded(LEADER, 0.3 + 0.7 * float(odds)) if odds else faded(NOBODY, 0.45)
        for odds in market.odds
    ]
    rings = [y for y, name in zip(left.tolist(), market.media, strict=True) if name in reply]
    rim = [3 if row == selected and not market.grouped else 0 for row in range(len(right))]
    pick = {} if market.grouped else {"customdata": list(range(len(right)))}
    traces = [
        *_lines(market, ends, reply),
        _dots(
            [x for x, _ in spots],
            [y for _, y in spots],
            {"size": 10, "color": faded(NOBODY, 0)},
            **hover(edge_stories),
        ),
        _dots(
            0,
            rings,
            {"symbol": "square-open", "size": size + 7, "color": FOLLOWER, "line": {"width": 3}},
            hoverinfo="skip",
        ),
        _dots(
            0, left.tolist(), {"symbol": "square", "size": size, "color": fills}, **hover(stories)
        ),
        _dots(
            1,
            right.tolist(),
            {"size": 0.8 * size, "color": NOBODY, "line": {"width": rim, "color": LEADER}},
            **hover(list(map(text, market.rows))),
            **pick,
        ),
    ]
    if market.fates is not None:
        starts = _BAR_START + _BAR_LENGTH * (np.cumsum(market.fates, axis=0) - market.fates)
        for (name, marker), shares, start in zip(
            theme.FATES.items(), market.fates, starts, strict=True
        ):
            lines = [
                f"{text(row)}<br>{name}: {chance(share)}"
                for row, share in zip(market.rows, shares.tolist(), strict=True)
            ]
            bar = {
                "type": "bar",
                "orientation": "h",
                "name": name,
                "marker": marker,
                "width": 0.8 * size / height,
            }
            traces.append(
                {
                    **bar,
                    "x": (_BAR_LENGTH * shares).tolist(),
                    "base": start.tolist(),
                    "y": right.tolist(),
                    **hover(lines),
                    **pick,
                }
            )
    # Plotly draws the right-hand axis, with the customers' names, only if a trace uses it.
    traces.append(_dots(1, [0.5], {"opacity": 0}, yaxis="y2", hoverinfo="skip"))

    names = theme.shortened(market.media, 22)
    odds_shown = [odds_words(odds) if odds else "" for odds in market.odds]
    rows = market.row_labels
    figure = theme.figure(
        traces,
        height,
        barmode="overlay",
        margin=theme.margin(keyed=bool(solution)) | {"b": 20 if labelled else 8},
        xaxis=theme.axis(
            visible=False, range=[-0.1, _BAR_START + (_BAR_LENGTH if solution else 0)]
        ),
        yaxis=_side(names, odds_shown, left, height),
        yaxis2=_side(rows, [""] * len(rows), right, height, side="right", overlaying="y"),
        annotations=[
            *(
                theme.pill(*spot, k.label)
                for spot, k in zip(spots, market.links, strict=True)
                if labelled
            ),
            *([theme.key_line(theme.FATES)] if solution else []),
            *([_EDGE_KEY] if labelled and spots else []),
        ],
    )
    key = "" if labelled else "Hover over an edge for its probabilities."
    if solution:
        key = (
            "Blue: the leader's media, with their odds. Orange frame and dashes: the follower's. "
            f"{key}"
        )
    return Chart(figure, lambda: _edges(instance, solution), f"{key} {market.note}".strip())


def _edges(instance: Instance, solution: Solution | None) -> Table:
    header = ["Medium", "Customer", "p", "p_recapture"]
    rows = [list(map(str, row)) for row in edge_rows(instance)]
    if solution is None:
        return Table(header, rows)
    odds = {name: show(weight) for name, weight in medium_odds(instance, solution.strategy).items()}
    rows = [[*row, odds[row[0]], "yes" if row[0] in solution.response else "no"] for row in rows]
    return Table([*header, "Leader buys", "Follower buys"], rows)
