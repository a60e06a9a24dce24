"""The lessons and levels as one file, to give to students."""

from functools import partial

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import downloads, jobs, say
from sbag_core.jobs import documents
from sbag_core.model import Instance, brief


def show() -> None:
    visitor = current_visitor()
    say.text(
        "Give your students all lessons and levels in one file. It needs no server or network."
    )
    label = say.literal(f"Add {brief(visitor.game.name) or 'your market'} to play on")
    markets = [visitor.game] if isinstance(visitor.game, Instance) and st.checkbox(label) else []
    content = partial(jobs.compute, documents.course, visitor.fractions, *markets, private=True)
    downloads.button("Download the course", content, "course.html", "text/html")
