"""Which solver is better, and when?"""

import streamlit as st

from pages.parts import registry
from pages.parts.experiments import table1
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, results, say, sidebar
from sbag_core.experiments.compare import compare
from sbag_core.experiments.sweeps import SWEEP_PARAMETERS, SweepParameter, mixing_gains, sweep
from sbag_core.figures.experiments import compare_chart, gains_chart, sweep_chart
from sbag_core.jobs import tasks
from sbag_core.model.instance import Instance
from sbag_core.solvers.registry import SOLVERS

_VIEWS = {
    "compare": "Compare",
    "what-if": "What if",
    "mixing": "What mixing gains",
    "table-1": "The paper's Table 1",
}
_MOST_EDGES = 500


def show() -> None:
    visitor = current_visitor()
    sidebar.market()
    sidebar.display()
    view = controls.switch("Experiment", settings.VIEW, _VIEWS)
    if view == "table-1":
        table1.show()
    elif not results.needs_market(visitor.market):
        {"compare": _compare, "what-if": _what_if, "mixing": _mixing}[view](visitor.market)


def _open(market: Instance) -> None:
    current_visitor().change(market)
    current_visitor().next_page = "explore"


def _compare(market: Instance) -> None:
    with st.container():
        entries = jobs.compute(
            compare,
            market,
            current_visitor().fractions,
            heavy=tasks.is_heavy(market, current_visitor().fractions),
        )
    chart = compare_chart(entries)
    say.heading("Every solver on this market")
    charts.plot(chart, "compare", "Each solver's value")
    say.small(chart.note)
    say.table(chart.table(), wrap=True)


def _what_if(market: Instance) -> None:
    knobs = {
        name: title
        for name, title in SWEEP_PARAMETERS.items()
        if len(market.table) or name.endswith("budget")
    }
    solvers = [name for name in SOLVERS if name in current_visitor().get(settings.SWEPT_SOLVERS)]
    with st.container(horizontal=True):
        knob = SweepParameter(controls.select("What to change", settings.SWEEP, knobs))
        if knob.name in ("p", "p_recapture"):
            ends = zip(market.table.medium[:_MOST_EDGES], market.table.customer, strict=False)
            edges = {
                n: f"{market.media_names[u]} → {market.customer_names[v]}"
                for n, (u, v) in enumerate(ends)
            }
            more = f" (of the first {_MOST_EDGES})" * (len(market.table) > _MOST_EDGES)
            knob = knob._replace(edge=controls.select(f"Edge{more}", settings.EDGE, edges))
    titles = {name: solver.title for name, solver in SOLVERS.items()}
    controls.for_setting(
        st.pills, "Solvers", settings.SWEPT_SOLVERS, solvers, titles, selection_mode="multi"
    )
    with st.container():
        points = jobs.compute(sweep, market, knob, solvers, heavy=tasks.is_heavy(market))

    def opened(setting: float) -> None:
        _open(knob.turn(market, setting))

    charts.show(sweep_chart(points, knob), "sweep", "The leader's value under each solver", opened)


def _mixing(market: Instance) -> None:
    with st.container():
        cells = jobs.compute(mixing_gains, market, heavy=tasks.is_heavy(market))
    charts.show(
        gains_chart(cells),
        "gains",
        "What mixing gains, by budget",
        lambda pair: _open(market.with_budgets(*pair)),
    )


if __name__ == "__main__":
    registry.run()
