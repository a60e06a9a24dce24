"""How firm the result is, with a way to the safer plan."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, say
from sbag_core.analysis import is_fragile, other_optima
from sbag_core.model import Solution
from sbag_core.views import all_on_firmness, how_firm, not_unique


def show(solution: Solution) -> None:
    words, fragile = how_firm(solution), is_fragile(solution)
    with st.container():
        if fragile:
            words = jobs.compute(all_on_firmness, solution, heavy=False)
    with st.container(key="firmness", horizontal=True, vertical_alignment="center", gap="small"):
        say.text(words)
        if solution.goal in ("leader_value", "pure_value") and fragile:
            st.button("Find a safer plan", on_click=controls.put, args=(settings.SOLVER, "robust"))
        elif solution.margin is not None:
            st.button(
                "What if it errs?", on_click=current_visitor().go, args=("experiments", "errs")
            )


def not_the_only_one(solution: Solution) -> None:
    if solution.status != "optimal":
        return
    with st.container():
        words = not_unique(jobs.compute(other_optima, solution, heavy=False, score=lambda found: 1))
    if words:
        say.heading("Other optima")
        say.text(words)
