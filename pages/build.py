"""How do I get my own market in, and out again?"""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.parts import registry
from pages.parts.build import canvas, importer, tables
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, results, say, sidebar
from sbag_core.errors import SbagError
from sbag_core.experiments.generators import FAMILIES, generate
from sbag_core.figures.bars import strategy_chart
from sbag_core.figures.graph import market_chart
from sbag_core.formats.writer import WRITERS, loss
from sbag_core.jobs import tasks
from sbag_core.model.instance import Instance

_VIEWS = {
    "draw": "Draw",
    "tables": "Tables",
    "generate": "Generate",
    "load": "Load",
    "save": "Save",
}
_QUICK_EDGES = 2_000


def show() -> None:
    visitor = current_visitor()
    canvas.take_edits()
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
        {"draw": canvas.show, "tables": tables.show, "generate": _generate, "save": _save}[view]()
    with right:
        market = visitor.market
        if not len(market.table):
            say.text("The equilibrium appears here as soon as a medium is joined to a customer.")
            return
        with st.container():
            solution = results.solve(market, solver, options).solution
        results.headline(solution)
        charts.show(strategy_chart(market, solution.strategy), "strategy", "The leader's strategy")
    if view == "save":
        with left:
            say.small(
                "To save a chart, point at it and press its camera button. Share and pictures, "
                "in the sidebar, sets PNG or SVG."
            )
            charts.show(market_chart(market, solution, visitor.fractions), "graph", "The market")


def _generate() -> None:
    say.text(
        "A random market from a seed. Typical ones have a few large media and weak adverts; hard "
        "ones, equal media and strong adverts; in disjoint ones each customer sees one medium."
    )
    family = controls.select("Family", settings.FAMILY, {name: name.title() for name in FAMILIES})
    with st.container(horizontal=True):
        media = controls.number("Media", settings.MEDIA)
        customers = controls.number("Customers", settings.CUSTOMERS)
        edges = controls.number("Edges", settings.EDGES, disabled=family == "disjoint")
    with st.container(horizontal=True):
        seed = controls.number("Seed", settings.SEED)
        exponent = controls.number(
            "Degree exponent",
            settings.FAMILY_EXPONENTS[family],
            step=0.1,
            help="At 0 all media are about equally large. The higher, the more a few dominate.",
        )
    if st.button("Generate", type="primary", key="generate"):
        now = current_visitor().market
        try:
            made = generate(
                family,
                media,
                customers,
                None if family == "disjoint" else edges,
                seed=seed,
                exponent=exponent,
            )
        except SbagError as error:
            say.error(error)
            return
        current_visitor().open(made.with_budgets(now.leader_budget, now.follower_budget))
        st.rerun()


def _save() -> None:
    visitor = current_visitor()
    market = visitor.market

    def retitle(field: str, text: Any) -> None:
        visitor.change(replace(visitor.market, **{field: text}))

    controls.tied(st.text_input, "Name", "market-name", market.name, partial(retitle, "name"))
    controls.tied(
        st.text_area,
        "Description",
        "market-description",
        market.description,
        partial(retitle, "description"),
    )
    extension = controls.select(
        "Format", settings.FORMAT, {end: f"{w.title} ({end})" for end, w in WRITERS.items()}
    )
    writer = WRITERS[extension]
    say.text(loss(market, extension) or f"{writer.title} holds the whole market.")
    try:
        content = jobs.compute(
            tasks.written, market, extension, heavy=len(market.table) > _QUICK_EDGES
        )
    except SbagError as error:
        say.error(error)
        return
    charts.download(f"Download as {writer.title}", content, f"market{extension}", writer.mime)


if __name__ == "__main__":
    registry.run()
