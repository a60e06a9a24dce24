"""How firm the result is, with a way to the safer plan."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, say
from sbag_core.jobs import tasks
from sbag_core.model import Instance, Solution
from sbag_core.views import how_firm, is_fragile


def _see_the_curves() -> None:
    visitor = current_visitor()
    visitor.put(settings.VIEW, "errs")
    visitor.next_page = "experiments"


def show(market: Instance, solution: Solution) -> None:
    words, fragile = [how_firm(solution)], is_fragile(market, solution)
    with st.container():
        if fragile:
            words += map(how_firm, jobs.compute(tasks.near_misses, market, solution))
    with st.container(key="firmness", horizontal=True, vertical_alignment="center", gap="small"):
        say.text(" ".join(words))
        if solution.worst_value_bound is None and fragile:
            st.button("Find a safer plan", on_click=controls.put, args=(settings.SOLVER, "robust"))
        elif solution.margin is not None:
            st.button("What if it errs?", on_click=_see_the_curves)


def check_by_hand(solved: tasks.Solved) -> None:
    # With nothing typed, that page starts from the optimum, in fractions where it can.
    current_visitor().propose("" if solved.solution.solver == "exact" else solved.printed.text)
    current_visitor().next_page = "check"


def other_optima(market: Instance, solution: Solution) -> None:
    if solution.status != "optimal":
        return
    with st.container():
        words = jobs.compute(tasks.optima_besides, market, solution)
    if words:
        say.heading("Other optima")
        say.text(words)
