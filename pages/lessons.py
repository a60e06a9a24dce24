"""What is a Stackelberg equilibrium, and why mix?"""

from functools import partial

import streamlit as st

from pages.parts.board import player
from pages.parts.lessons import exercises
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say, sidebar
from sbag_core.jobs import documents
from sbag_core.model.errors import SbagError
from sbag_core.model.wording import brief
from sbag_core.teaching.lessons.catalogue import LESSONS, steps_of


def _open(key: str, step: int = 1) -> None:
    controls.put(settings.LESSON, key)
    controls.put(settings.STEP, step)


def show() -> None:
    titles = {
        key: player.ticked(f"{number}\\. {entry.title}", key)
        for number, (key, entry) in enumerate(LESSONS.items(), 1)
    }
    titles["exercises"] = "Exercises"
    key = controls.one_of(settings.LESSON, list(titles))
    with st.sidebar:
        controls.tied(st.radio, "Lesson", "lesson", key, _open, titles)
        _offer_course()
    sidebar.display()
    if key == "exercises":
        exercises.show()
        return
    count = len(steps_of(key, current_visitor().fractions))
    step = controls.one_of(settings.STEP, range(1, count + 1))
    _open(key, step)
    following = list(titles)[list(titles).index(key) + 1]

    def go(wanted: int) -> None:
        if wanted > count:
            _open(following)
        else:
            _open(key, wanted)

    player.show(key, step, "Next lesson" if following in LESSONS else "On to the exercises", go)


def _offer_course() -> None:
    """The lessons and levels as one file, to give to students."""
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
