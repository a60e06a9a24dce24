"""The strategy carried out for a week."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.model import Solution, Week, decimal, draw_week, joined, odds_of
from sbag_core.views import Table, view_of


def chosen(solution: Solution) -> Week | None:
    """Return the week that the address names, if one has been drawn."""
    seed = current_visitor().get(settings.WEEK)
    return draw_week(solution, seed) if seed and len(solution.strategy) > 1 else None


def button(solution: Solution, week: Week | None) -> None:
    def draw() -> None:
        controls.put(settings.WEEK, draw_week(solution).seed)

    if len(solution.strategy) > 1:
        st.button("Draw another week" if week else "Draw a week", key="week", on_click=draw)


def show(solution: Solution, week: Week | None) -> None:
    if week is None:
        return
    plays, odds = view_of(solution.game).plays, odds_of(solution.game.options, solution.strategy)
    days = [[day, joined(names)] for day, names in week.days.items()]
    counts = [[name, str(count), decimal(7 * odds[name], 3)] for name, count in week.counts.items()]
    left, right = st.columns(2, gap="medium")
    with left:
        say.table(Table(["Day", f"The leader {plays}"], days), wrap=True)
    with right:
        say.table(Table(["", "Days this week", "On average"], counts), wrap=len(counts) <= 12)
        controls.seed("Seed, to get the same week again", settings.WEEK)
    say.small("Each day is drawn afresh. The week is in the result's downloads too.")
