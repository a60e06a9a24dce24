"""What is a Stackelberg equilibrium, and why mix?"""

import streamlit as st

from pages.parts.board import player
from pages.parts.lessons import exercises
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, sidebar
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
