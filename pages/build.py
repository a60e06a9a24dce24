"""How do I get my own market in, and out again?"""

import streamlit as st

from pages.parts.build import canvas, generator, importer, save, tables
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, results, say, sidebar
from sbag_core.model.instance import Instance
from sbag_core.views.figures.bars import strategy_chart
from sbag_core.views.figures.graph import market_chart

_VIEWS = {
    "draw": "Draw",
    "tables": "Tables",
    "generate": "Generate",
    "load": "Load",
    "save": "Save",
}
_PARTS = {"draw": canvas, "tables": tables, "generate": generator, "save": save}


def show() -> None:
    visitor = current_visitor()
    canvas.take_edits()
    tables.keep_waiting_rows()
    sidebar.market()
    solver, options = sidebar.solver()
    sidebar.display()
    with st.container(horizontal=True, vertical_alignment="center"):
        view = controls.switch("What to do", settings.VIEW, _VIEWS)
        st.space("stretch")
        st.button("New empty market", on_click=visitor.open, args=(Instance(),))
    if view == "load":
        importer.show()
        return
    left, right = st.columns([13, 8], gap="medium")
    with left:
        if view == "draw" and not canvas.fits(visitor.market):
            say.info("This market is too big to draw, so here are its tables.")
            view = "tables"
        _PARTS[view].show()
    with right:
        market = visitor.market
        if not len(market.table):
            say.text("The equilibrium appears here as soon as a medium is joined to a customer.")
            return
        with st.container():
            solved = results.solve(market, solver, options)
        results.headline(solved)
        chart = strategy_chart(market, solved.solution.strategy, printed=solved.printed)
        charts.show(chart, "strategy", "The leader's strategy")
    if view == "save":
        with left:
            say.small(
                "To save a chart, point at it and press its camera button. Share and pictures, "
                "in the sidebar, sets PNG or SVG."
            )
            charts.show(
                market_chart(market, solved.solution, visitor.fractions), "graph", "The market"
            )
