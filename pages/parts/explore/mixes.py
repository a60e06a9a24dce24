"""The curve and the triangle around a solution, as charts that can be saved."""

import streamlit as st

from pages.parts.widgets import charts, jobs, say
from sbag_core.jobs import boards
from sbag_core.model import AnyGame, AnySolution, SbagError
from sbag_core.views import curve_chart, triangle_chart

TITLES = {"curve": "The curve", "triangle": "The triangle"}


def show(game: AnyGame, solution: AnySolution, view: str, is_heavy: bool) -> None:
    count, draw = (2, curve_chart) if view == "curve" else (3, triangle_chart)
    try:
        with st.container():
            mixes = jobs.compute(boards.mixes, game, solution, count, heavy=is_heavy)
    except SbagError as error:
        say.info(str(error))
        return
    charts.show(draw(mixes, 380), view, "The leader's value, mix by mix")
