"""What if, as a curve over one number or a map over two. Points carry their cell as customdata."""

import math

import numpy as np

from sbag_core.analysis.experiments.measures import measured
from sbag_core.analysis.experiments.sweeps import Axis, Cell, CellResult, Sweep
from sbag_core.model.basics.numbers import decimal, plain_weight
from sbag_core.model.basics.wording import brief
from sbag_core.model.game import Game
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace, hover, text

_HEIGHT = 400
_MOST_LABELLED = 100
_REGION_COLOURS = [
    theme.faded(colour, opacity)
    for opacity in (0.3, 0.75, 0.5)
    for colour in (LEADER, FOLLOWER, NOBODY)
]
_GAPS = "There is a gap where a solver refused or ran out of time."


def _number(value: float) -> str:
    return "" if math.isnan(value) else decimal(value)


def _axis(game: Game, axis: Axis, room: float) -> Trace:
    """The whole range from the start, so that the axis stays still while the points come."""
    values = list(map(float, axis.values))
    edge = room * ((values[-1] - values[0]) / max(len(values) - 1, 1) or 1)
    ticks = (
        {"tickvals": values}
        if not any(value % 1 for value in axis.values) and len(values) <= 21
        else {}
    )
    title = text(axis.parameter.title(game))
    return theme.axis(title, range=[values[0] - edge, values[-1] + edge], zeroline=False, **ticks)


def _table(game: Game, sweep: Sweep, measure: str = "") -> Table:
    """Return a row for each finished cell and solver. Its settings are exact, to be typed back."""
    titles = [axis.parameter.title(game) for axis in sweep.axes]
    header = [*titles, "Solver", "Value", "Worst value", "Uses", "Reply", "Status"]
    more = {"gain": ["Gain"], "shortfall": ["Shortfall"], "noisy": ["Noisy value"]}.get(measure, [])
    rows = [
        [
            *map(plain_weight, sweep.values_at(cell).values()),
            SOLVERS[solver].title,
            *map(_number, (answer.leader_value, answer.worst_value)),
            *(answer.uses, answer.reply, answer.status),
            *[_number(measured(measure, [answer] if measure == "noisy" else answers))] * len(more),
        ]
        for cell, answers in sorted(sweep.answers.items())
        for solver, answer in zip(sweep.solvers, answers, strict=True)
    ]
    return Table([*header, *more], rows)


def sweep_chart(game: Game, sweep: Sweep, measure: str = "value") -> Chart:
    """Return a line for each solver. A point's customdata is its place, and its solver's."""
    cells, count = sorted(sweep.answers), len(sweep.solvers)
    xs = [float(sweep.axes[0].values[place]) for (place,) in cells]
    heights = [[measured(measure, [answer]) for answer in sweep.answers[cell]] for cell in cells]
    titles = [SOLVERS[solver].title for solver in sweep.solvers]
    traces: list[Trace] = []
    rings: list[tuple[float, float]] = []
    for own in range(count):
        spots, stories, reply = [], [], None
        for cell, x, level in zip(cells, xs, heights, strict=True):
            # Plotly may report any of the points that lie on one spot, but the first is on top.
            top, *hidden = [n for n in range(count) if _number(level[n]) == _number(level[own])]
            answer = sweep.answers[cell][top]
            spots.append([*cell, top])
            stories.append(_story(titles[top], answer))
            if hidden:
                stories[-1] += f"<br>also here: {', '.join(titles[n] for n in hidden)}"
            if not math.isnan(level[own]):
                if reply not in (None, sweep.answers[cell][own].reply):
                    rings.append((x, level[own]))
                reply = sweep.answers[cell][own].reply
        dash, symbol = (styles[own % len(styles)] for styles in (theme.DASHES, theme.SYMBOLS))
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": titles[own],
                "x": xs,
                "y": [None if math.isnan(level[own]) else level[own] for level in heights],
                "customdata": spots,
                "zorder": -own,
                "cliponaxis": False,
                "line": {
                    "color": NOBODY if own else LEADER,
                    "width": 2 if own else 3.5,
                    "dash": dash,
                },
                "marker": {"size": 9, "symbol": symbol},
                **hover(stories),
            }
        )
    ring = {"symbol": "circle-open", "size": 18, "color": FOLLOWER, "line": {"width": 2}}
    traces.append(
        {"type": "scatter", "mode": "markers", "name": "the reply changes", "marker": ring}
        | {"x": [x for x, _ in rings], "y": [y for _, y in rings], "hoverinfo": "skip"}
    )
    word = "" if measure == "value" else f"{measure} "
    up = theme.axis(f"leader's {word}value", rangemode="tozero")
    figure = theme.figure(
        traces, _HEIGHT, showlegend=True, xaxis=_axis(game, sweep.axes[0], 0.5), yaxis=up
    )
    note = f"Each solver has its default options. Click a point to open it in Explore. {_GAPS}"
    return Chart(figure, lambda: _table(game, sweep, measure), note)


def _story(title: str, answer: CellResult) -> str:
    uses, reply = (text(brief(words, 80)) for words in (answer.uses, answer.reply))
    noisy = (
        "" if math.isnan(answer.noisy_value) else f"<br>noisy value {decimal(answer.noisy_value)}"
    )
    return (
        f"{title}: {_number(answer.leader_value)}<br>uses {uses}<br>reply {reply}"
        f"<br>worst value {_number(answer.worst_value)}{noisy}"
    )


def regions_of(sweep: Sweep) -> dict[tuple[str, str], list[Cell]]:
    """Return the cells of each pair of the leader's choices and a reply, the largest first."""
    regions: dict[tuple[str, str], list[Cell]] = {}
    for cell, answers in sorted(sweep.answers.items()):
        if not math.isnan(measured("value", answers)):
            regions.setdefault((answers[0].uses, answers[0].reply), []).append(cell)
    return dict(sorted(regions.items(), key=lambda region: -len(region[1])))


def regions_key(sweep: Sweep) -> Table:
    regions = enumerate(regions_of(sweep).items(), 1)
    rows = [
        [str(number), uses, reply, f"{len(cells):,}"] for number, ((uses, reply), cells) in regions
    ]
    return Table(["Region", "The leader uses", "The follower plays", "Cells"], rows)


def _middle(cells: list[Cell]) -> Cell:
    """Return the region's own cell that is nearest to its centre."""
    centre = np.mean(cells, axis=0)
    return cells[int(np.abs(cells - centre).sum(axis=1).argmin())]


def map_chart(game: Game, sweep: Sweep, measure: str) -> Chart:
    """A cell that is not finished takes the colour of a coarser one, and cannot be clicked."""
    across, up = (list(map(float, axis.values)) for axis in sweep.axes)
    numbers = {cell: measured(measure, answers) for cell, answers in sweep.answers.items()}
    numbers = {cell: number for cell, number in numbers.items() if not math.isnan(number)}
    colours, words = dict(numbers), {}
    paint: Trace = {
        "colorscale": [[0, theme.faded(LEADER, 0.08)], [1, theme.faded(LEADER, 0.9)]],
        "colorbar": {"thickness": 14, "outlinewidth": 0, "tickfont": {"size": theme.FONT_SIZE}},
    }
    if measure in ("gain", "shortfall"):
        paint |= {"zmin": 0, "zmax": max(numbers.values(), default=0) or 1}
    if measure == "regions":
        count = len(_REGION_COLOURS)
        for number, cells in enumerate(regions_of(sweep).values()):
            colours |= dict.fromkeys(cells, number % count + 0.5)
            if number < 2 * count:
                words[_middle(cells)] = f"<b>{number + 1}</b>"
        steps = [[(n + end) / count, c] for n, c in enumerate(_REGION_COLOURS) for end in (0, 1)]
        paint = {"colorscale": steps, "zmin": 0, "zmax": count, "showscale": False}
    elif len(across) * len(up) <= _MOST_LABELLED:
        words = {cell: decimal(number, 3) for cell, number in numbers.items()}

    def story(cell: Cell) -> str:
        where = ", ".join(map(decimal, sweep.values_at(cell).values()))
        title = SOLVERS[sweep.solvers[0]].title
        gap = f"<br>{measure} {decimal(numbers[cell])}" if len(sweep.solvers) > 1 else ""
        return f"at {where}<br>{_story(title, sweep.answers[cell][0])}{gap}"

    z = [
        [colours.get(sweep.stand_in((x, y)) or ()) for x in range(len(across))]
        for y in range(len(up))
    ]
    tiles = {"type": "heatmap", "x": across, "y": up, "z": z, "hoverinfo": "skip", **paint}
    # Plotly cannot select a heatmap's cells, so unseen points lie on top of them.
    points = {
        "type": "scatter",
        "mode": "markers+text",
        "x": [across[x] for x, _ in numbers],
        "y": [up[y] for _, y in numbers],
        "text": [words.get(cell, "") for cell in numbers],
        "textfont": {"size": 16},
        "marker": {"color": "rgba(0,0,0,0)"},
        "customdata": [[*cell, 0] for cell in numbers],
        **hover(list(map(story, numbers))),
    }
    xaxis, yaxis = (_axis(game, axis, 0.5) | {"showgrid": False} for axis in sweep.axes)
    figure = theme.figure([tiles, points], _HEIGHT, xaxis=xaxis, yaxis=yaxis, hoverdistance=-1)
    note = "Click a cell to open it in Explore."
    if len(numbers) < len(sweep.answers):
        note += f" {_GAPS}"
    if len(sweep.answers) < len(across) * len(up):
        note += f" Only {len(sweep.answers):,} cells are solved. The others copy a neighbour."
    return Chart(figure, lambda: _table(game, sweep, measure), note)
