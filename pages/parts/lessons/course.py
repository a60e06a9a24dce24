"""The lessons and levels as one file, to give to students."""

from functools import partial

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import downloads, jobs, say
from sbag_core.jobs import documents
from sbag_core.model.errors import SbagError
from sbag_core.model.wording import brief


def download() -> None:
    visitor = current_visitor()
    with st.expander("Take the course home"):
        say.small("All lessons and levels in one file, which needs no server or network.")
        name = brief(visitor.market.name) or "your market"
        markets = [visitor.market] if st.checkbox(say.literal(f"Add {name} to play on")) else []
        content = partial(jobs.compute, documents.course, visitor.fractions, *markets, private=True)
        try:
            downloads.button("Download the course", content, "course.html", "text/html")
        except jobs.Unfinished:
            pass
        except SbagError as error:
            say.error(error)
