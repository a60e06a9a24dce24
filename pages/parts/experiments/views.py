"""The experiments on the current market."""

from typing import Any

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say
from sbag_core.analysis.experiments.compare import compare as compare_solvers
from sbag_core.analysis.experiments.sweeps import (
    SWEEP_PARAMETERS,
    SweepParameter,
    mixing_gains,
    sweep,
)
from sbag_core.jobs import tasks
from sbag_core.model.instance import Instance
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.figures.experiments import compare_chart, gains_chart, sweep_chart

_MOST_EDGES = 500
_JUDGES = {"value": "The leader's value", "worst": "Its worst value, if the follower errs"}


def open_in_explore(market: Instance, solver: str) -> None:
    """Show in Explore just what a point stood for: its market, its solver, the default options."""
    visitor = current_visitor()
    visitor.change(market)
    visitor.put(settings.SOLVER, solver)
    for option in SOLVERS[solver].options:
        visitor.put(settings.for_option(SOLVERS[solver], option), option.default)
    visitor.next_page = "explore"


def compare(market: Instance) -> None:
    fractions = current_visitor().fractions
    with st.container():
        entries = jobs.compute(
            compare_solvers,
            market,
            fractions,
            heavy=tasks.is_heavy(market, fractions),
            score=lambda entries: sum(entry.solution is not None for entry in entries),
        )
    chart = compare_chart(entries)
    say.heading("Every solver on this market")
    charts.plot(chart, "compare", "Each solver's value")
    say.small(chart.note)
    say.table(chart.table(), wrap=True)


def _parameter(market: Instance) -> SweepParameter:
    offered = {
        name: title
        for name, title in SWEEP_PARAMETERS.items()
        if len(market.table) or name.endswith("budget")
    }
    name = controls.select("What to change", settings.SWEEP, offered)
    if name.startswith("medium"):
        media = dict(enumerate(market.media_names))
        return SweepParameter(name, medium=controls.select("Medium", settings.MEDIUM, media))
    if name not in ("p", "p_recapture"):
        return SweepParameter(name)
    ends = zip(market.table.medium[:_MOST_EDGES], market.table.customer, strict=False)
    edges = {
        place: f"{market.media_names[medium]} → {market.customer_names[customer]}"
        for place, (medium, customer) in enumerate(ends)
    }
    label = "Edge" if len(edges) == len(market.table) else f"Edge (of the first {_MOST_EDGES})"
    return SweepParameter(name, controls.select(label, settings.EDGE, edges))


def what_if(market: Instance) -> None:
    with st.container(horizontal=True):
        parameter = _parameter(market)
        worst = controls.select("Judge by", settings.JUDGE, _JUDGES) == "worst"
    picked = [name for name in current_visitor().get(settings.SWEPT_SOLVERS) if name in SOLVERS]
    solvers = [name for name in SOLVERS if name in picked]
    titles = {name: solver.title for name, solver in SOLVERS.items()}
    controls.for_setting(
        st.pills, "Solvers", settings.SWEPT_SOLVERS, picked, titles, selection_mode="multi"
    )
    with st.container():
        points = jobs.compute(
            sweep,
            market,
            parameter,
            solvers,
            heavy=tasks.is_heavy(market),
            so_far=lambda points: sweep_chart(market, points, parameter, worst),
        )

    def clicked(point: list[Any]) -> None:
        setting, solver = point
        open_in_explore(parameter.turn(market, float(setting)), solver)

    title = f"The leader's {'worst value' if worst else 'value'} under each solver"
    charts.show(sweep_chart(market, points, parameter, worst), "sweep", title, clicked)


def mixing(market: Instance) -> None:
    with st.container():
        cells = jobs.compute(mixing_gains, market, heavy=tasks.is_heavy(market), so_far=gains_chart)

    def clicked(budgets: list[int]) -> None:
        open_in_explore(market.with_budgets(*budgets), "exact")

    charts.show(gains_chart(cells), "gains", "What mixing gains, by budget", clicked)
