"""Charts for comparisons, sweeps and Table 1."""

from collections.abc import Sequence

from sbag_core.analysis.experiments.compare import Compared
from sbag_core.analysis.experiments.study import SOLVERS as STUDIED
from sbag_core.analysis.experiments.study import Study
from sbag_core.analysis.experiments.sweeps import Cell, Point, SweepParameter
from sbag_core.model.instance import USUAL_SLACK, Instance
from sbag_core.model.numbers import decimal, show
from sbag_core.model.strategy import label
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import standing
from sbag_core.views.figures import theme
from sbag_core.views.figures.bars import value_bars
from sbag_core.views.figures.theme import Chart, Trace, faded, hover, text
from sbag_core.views.study import caption, study_table

_WORST = (
    "The worst value is the least that the leader keeps if the follower errs by less than "
    f"{USUAL_SLACK} of the total size."
)


def compare_table(entries: Sequence[Compared]) -> Table:
    def row(entry: Compared) -> list[str]:
        result, share = entry.solution, "" if entry.share is None else f"{entry.share:.1%}"
        figures = [""] * 6
        if result:
            time = f"{decimal(result.seconds * 1000, 3)} ms"
            figures = [
                show(result.leader_value),
                share,
                "" if result.worst_value is None else show(result.worst_value),
                time,
                str(len(result.strategy)),
                label(result.response),
            ]
        has_claim = result and result.upper_bound is not None
        remark = f"{standing(result)}." if result and has_claim else entry.refusal
        return [SOLVERS[entry.solver].title, *figures, remark]

    return Table(
        ["Solver", "Value", "Of the optimum", "Worst value", "Time", "Sets", "Reply", "Note"],
        list(map(row, entries)),
    )


def compare_chart(entries: Sequence[Compared]) -> Chart:
    solved = {SOLVERS[entry.solver].title: entry.solution for entry in entries if entry.solution}
    best = [SOLVERS[entry.solver].title for entry in entries if (entry.share or 0) > 1 - 1e-8]
    bars = value_bars(
        list(solved), [solution.leader_value for solution in solved.values()], "Value", best
    )
    return Chart(
        bars.figure,
        lambda: compare_table(entries),
        f"The leader's value, with default options. ✓ reaches the optimum. {_WORST}",
    )


def sweep_chart(
    market: Instance, points: Sequence[Point], parameter: SweepParameter, worst: bool = False
) -> Chart:
    """Points carry their setting and solver as customdata. `worst` plots their worst values."""

    def height(point: Point) -> float | None:
        return point.worst_value if worst else point.value

    def worst_of(point: Point) -> str:
        return "" if point.worst_value is None else decimal(point.worst_value)

    def at_spot(point: Point) -> list[Point]:
        """The points that lie on this one. Plotly may report any, but the first is drawn on top."""
        level = [other for other in points if other.setting == point.setting]
        return [p for p in level if decimal(height(p) or 0) == decimal(height(point) or 0)]

    def story(point: Point) -> str:
        top, *hidden = at_spot(point)
        lines = [
            f"{SOLVERS[top.solver].title}: {decimal(top.value)}",
            f"reply {text(label(top.response))}",
            f"worst value {worst_of(top)}",
        ]
        if hidden:
            lines.append(f"also here: {', '.join(SOLVERS[p.solver].title for p in hidden)}")
        return "<br>".join(lines)

    traces: list[Trace] = []
    for number, solver in enumerate(dict.fromkeys(point.solver for point in points)):
        own = [point for point in points if point.solver == solver]
        colour, title = NOBODY if number else LEADER, SOLVERS[solver].title
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": title,
                "x": [point.setting for point in own],
                "y": list(map(height, own)),
                "customdata": [[point.setting, at_spot(point)[0].solver] for point in own],
                "zorder": -number,
                "cliponaxis": False,
                "line": {
                    "color": colour,
                    "width": 2 if number else 3.5,
                    "dash": theme.DASHES[number % len(theme.DASHES)],
                },
                "marker": {"size": 9, "symbol": theme.SYMBOLS[number % len(theme.SYMBOLS)]},
                **hover(list(map(story, own))),
            }
        )
    switches = [point for point in points if point.switched]
    ring = {"symbol": "circle-open", "size": 18, "color": FOLLOWER, "line": {"width": 2}}
    xs, ys = [point.setting for point in switches], list(map(height, switches))
    traces.append(
        {
            "type": "scatter",
            "mode": "markers",
            "name": "the reply changes",
            "x": xs,
            "y": ys,
            "marker": ring,
            "hoverinfo": "skip",
        }
    )
    # The whole range from the start, so that the axis stays still while the points come.
    settings = parameter.settings(market)
    room = 0.04 * settings[-1] or 1
    across = theme.axis(
        text(parameter.title(market)),
        range=[-room, settings[-1] + room],
        **({"tickvals": settings} if parameter.name.endswith("budget") else {}),
    )
    figure = theme.figure(
        traces,
        380,
        showlegend=True,
        xaxis=across,
        yaxis=theme.axis("leader's worst value" if worst else "leader's value", rangemode="tozero"),
    )
    rows = [
        [
            decimal(p.setting),
            SOLVERS[p.solver].title,
            decimal(p.value),
            worst_of(p),
            label(p.response),
            "yes" if p.switched else "",
        ]
        for p in points
    ]
    note = (
        "Each solver has its default options. Click a point to open it in Explore. A point is "
        "missing where a solver refused or ran out of time."
    )
    if worst:
        note = f"{_WORST} {note}"
    return Chart(
        figure,
        lambda: Table(
            [
                parameter.title(market),
                "Solver",
                "Value",
                "Worst value",
                "Reply",
                "Reply changed",
            ],
            rows,
        ),
        note,
    )


def gains_chart(cells: Sequence[Cell]) -> Chart:
    """Cells carry their two budgets as customdata."""
    top = max((cell.gain for cell in cells), default=0) or 1
    xs, ys = [cell.leader_budget for cell in cells], [cell.follower_budget for cell in cells]
    # Bars, not a heatmap trace: Plotly cannot select a heatmap's cells.
    tiles = {
        "type": "bar",
        "x": xs,
        "y": [0.94] * len(cells),
        "base": [y - 0.47 for y in ys],
        "width": 0.97,
        "marker": {
            "color": [
                faded(LEADER, 0.15 + 0.55 * cell.gain / top) if cell.gain else faded(NOBODY, 0.15)
                for cell in cells
            ]
        },
        "customdata": [[cell.leader_budget, cell.follower_budget] for cell in cells],
        **hover([f"mixed {decimal(cell.mixed)}<br>pure {decimal(cell.pure)}" for cell in cells]),
    }
    words = [f"+{decimal(cell.gain, 3)}" if cell.gain else "0" for cell in cells]
    labels = {
        "type": "scatter",
        "mode": "text",
        "x": xs,
        "y": ys,
        "text": words,
        "textfont": {"size": 17},
        "hoverinfo": "skip",
    }
    plain = {"dtick": 1, "showgrid": False, "zeroline": False}
    figure = theme.figure(
        [tiles, labels],
        380,
        barmode="overlay",
        xaxis=theme.axis("leader's budget", **plain),
        yaxis=theme.axis("follower's budget", **plain),
    )
    rows = [list(map(decimal, (*cell, cell.gain))) for cell in cells]
    note = (
        "Customers gained by mixing, over the best pure choice. Click a cell to open it in Explore."
    )
    return Chart(
        figure,
        lambda: Table(
            ["Leader's budget", "Follower's budget", "Optimum", "Best pure", "Gain"], rows
        ),
        note,
    )


def study_chart(study: Study, paper: str | None) -> Chart:
    summary = study.summary(paper)
    traces: list[Trace] = []
    colours = (faded(NOBODY, 0.4), NOBODY, faded(LEADER, 0.5), LEADER)
    for solver, colour, shape in zip(STUDIED, colours, ("", "/", ".", ""), strict=True):
        rows = [row for row in summary if row.solver == solver]
        traces.append(
            {
                "type": "bar",
                "name": "Optimum" if solver == "exact" else SOLVERS[solver].title,
                "x": [
                    f"k<sub>L</sub> = {row.leader_budget}<br>recapture {row.p_recapture}"
                    for row in rows
                ],
                "y": [row.mean for row in rows],
                "error_y": {"array": [row.ci95 or 0 for row in rows], "color": NOBODY},
                "marker": {
                    "color": colour,
                    "pattern": {"shape": shape, "bgcolor": colour, "fgcolor": theme.PILL},
                },
                **hover(
                    [
                        f"{solver}: {row.mean:.2f}, {row.percent_below_optimum:.1f}% below the "
                        "optimum"
                        for row in rows
                    ]
                ),
            }
        )
    figure = theme.figure(
        traces,
        320,
        barmode="group",
        showlegend=True,
        xaxis=theme.axis(),
        yaxis=theme.axis("leader's value"),
    )
    return Chart(figure, lambda: study_table(study, paper), caption(study, paper))
