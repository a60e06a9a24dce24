"""A seeded exercise, with its worked answer."""

from functools import partial

import streamlit as st

from pages.parts.lessons.step import open_in_explore
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, say
from sbag_core.explain.document import Block, render
from sbag_core.explain.exercises import EXERCISE_KINDS
from sbag_core.figures.graph import market_chart
from sbag_core.jobs import tasks


def _downloads(part: str, title: str, blocks: list[Block], seed: int) -> None:
    for form, name, ending in (("markdown", "Markdown", "md"), ("latex", "LaTeX", "tex")):
        downloads.button(
            f"{part.title()} as {name}",
            partial(render, title, blocks, form),
            f"exercise-{seed}-{part}.{ending}",
        )


def show() -> None:
    say.title("Exercises")
    with st.container(horizontal=True):
        kind = controls.select(
            "The point to make",
            settings.EXERCISE_KIND,
            {name: kind.title for name, kind in EXERCISE_KINDS.items()},
        )
        seed = controls.seed("Seed (give each student their own)", settings.EXERCISE_SEED)
    with st.container():
        market, questions, answer = jobs.compute(
            tasks.exercise, kind, seed, current_visitor().fractions, heavy=True
        )
    left, right = st.columns(2, gap="large")
    with left:
        say.blocks(questions)
    with right:
        charts.show(
            market_chart(market, fractions=current_visitor().fractions, height=280),
            "exercise",
            "The market as a graph",
        )
        with st.container(horizontal=True):
            _downloads("questions", market.name, questions, seed)
            _downloads("answer", market.name, answer, seed)
            open_in_explore(market)
    if st.toggle("Show the worked answer"):
        say.blocks(answer)
