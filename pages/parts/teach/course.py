"""The lessons and levels as one file, to give to students."""

from functools import partial

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import downloads, jobs, say
from sbag_core.model import brief
from sbag_core.teaching import course_html


def show() -> None:
    visitor = current_visitor()
    say.text(
        "Give your students all lessons and levels in one file. It needs no server or network."
    )
    label = say.literal(f"Add {brief(visitor.game.name) or 'your game'} to play on")
    games = [visitor.game] if st.checkbox(label) else []
    content = partial(jobs.compute, course_html, games, visitor.fractions, private=True)
    downloads.button("Download the course", content, "course.html", "text/html")
