"""The controls of one step of a lesson."""

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.formats import link
from sbag_core.lessons.step import LessonStep
from sbag_core.model.instance import Instance


def ask(step: LessonStep, where: tuple[str, int], answers: dict[tuple[str, int], int]) -> None:
    places, name = range(len(step.options)), f"answer-{where[0]}-{where[1]}"
    question = f"**{say.literal(step.question)}**"
    if step.slider:
        with st.form(name, border=False):
            st.select_slider(
                question,
                places,
                answers.get(where, 0),
                step.options.__getitem__,
                key=f"{name}-move",
            )
            st.form_submit_button(
                "Play it",
                on_click=lambda: answers.update({where: st.session_state[f"{name}-move"]}),
            )
    else:
        controls.tied(
            st.radio,
            question,
            name,
            answers.get(where),
            lambda choice: answers.update({where: choice}),
            dict(enumerate(map(say.literal, step.options))),
            horizontal=sum(map(len, step.options)) < 50,
        )


def open_in_explore(market: Instance) -> None:
    """In a tab of its own, so the visitor's market stays as it is."""
    st.link_button(
        "Open this in Explore",
        f"./?s={link.encode(market, {'fractions': current_visitor().fractions})}",
    )
