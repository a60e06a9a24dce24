"""Charts for comparisons and Table 1."""

from collections.abc import Sequence

from sbag_core.analysis.experiments.compare import Compared
from sbag_core.analysis.experiments.study import SOLVERS as STUDIED
from sbag_core.analysis.experiments.study import Study
from sbag_core.model.basics.numbers import decimal, show
from sbag_core.model.game import USUAL_SLACK
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.colours import LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import standing
from sbag_core.views.figures import theme
from sbag_core.views.figures.bars import value_bars
from sbag_core.views.figures.theme import Chart, Trace, faded, hover
from sbag_core.views.study import caption, column_title, study_table

WORST_VALUE = (
    "The worst value is the least that the leader gets if the follower errs by less than "
    f"{USUAL_SLACK} of what it has at stake."
)


def _shortfall(entry: Compared) -> str:
    if entry.solution is None or entry.optimum is None:
        return ""
    if entry.is_optimal:
        return "0"
    value = entry.solution.leader_value
    gap = float(entry.optimum - value)
    return decimal(gap, 4) + (f" ({gap / entry.optimum:.1%})" if value >= 0 else "")


def compare_table(entries: Sequence[Compared]) -> Table:
    def row(entry: Compared) -> list[str]:
        result = entry.solution
        figures = [""] * 6
        if result:
            time = f"{decimal(result.seconds * 1000, 3)} ms"
            figures = [
                show(result.leader_value),
                _shortfall(entry),
                "" if result.worst_value is None else show(result.worst_value),
                time,
                str(len(result.strategy)),
                result.reply_words(),
            ]
        has_claim = result and (result.upper_bound is not None or result.is_proved)
        remark = f"{standing(result)}." if result and has_claim else entry.refusal
        if result and result.noisy_value is not None:
            remark = f"A noisy follower leaves it {show(result.noisy_value)}. {remark}"
        return [SOLVERS[entry.solver].title, *figures, remark]

    return Table(
        ["Solver", "Value", "Below the optimum", "Worst value", "Time", "Choices", "Reply", "Note"],
        list(map(row, entries)),
    )


def compare_chart(entries: Sequence[Compared]) -> Chart:
    solved = {SOLVERS[entry.solver].title: entry.solution for entry in entries if entry.solution}
    best = [SOLVERS[entry.solver].title for entry in entries if entry.is_optimal]
    bars = value_bars(
        list(solved), [solution.leader_value for solution in solved.values()], "Value", best
    )
    return Chart(
        bars.spec,
        lambda: compare_table(entries),
        f"The leader's value, with default options. ✓ reaches the optimum. {WORST_VALUE}",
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
                "name": column_title(solver),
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
