"""What is a Stackelberg equilibrium, and why mix?"""

import streamlit as st

from pages.parts.board import player
from pages.parts.lessons import exercises, own
from pages.parts.state import settings
from pages.parts.widgets import controls, say, sidebar
from sbag_core.jobs.documents import OpenedLesson
from sbag_core.teaching import LESSONS


def _open(key: str, step: int = 1) -> None:
    controls.put(settings.LESSON, key)
    controls.put(settings.STEP, step)


def show() -> None:
    titles = {
        key: player.ticked(f"{number}\\. {entry.title}", key)
        for number, (key, entry) in enumerate(LESSONS.items(), 1)
    }
    titles |= {"exercises": "Exercises", own.KEY: "A lesson from a file"}
    key = controls.one_of(settings.LESSON, list(titles))
    with st.sidebar:
        controls.tied(st.radio, "Lesson", "lesson", key, _open, titles)
    sidebar.display()
    if key == "exercises":
        exercises.show()
    elif key != own.KEY:
        following = list(titles)[list(titles).index(key) + 1]
        onward = "Next lesson" if following in LESSONS else "On to the exercises"
        _play(key, player.ours(key), following, onward)
    else:
        with st.container():
            opened = own.opened()
        if opened:
            _play(key, opened, key, "Start again")
        else:
            say.text("Upload the lesson that you were given. To write one, see the Teach page.")
        with st.sidebar if opened else st.container():
            own.uploader()


def _play(key: str, lesson: OpenedLesson, following: str, onward: str) -> None:
    count = len(lesson.data["steps"])
    step = controls.one_of(settings.STEP, range(1, count + 1))
    _open(key, step)

    def go(wanted: int) -> None:
        if wanted > count:
            _open(following)
        else:
            _open(key, wanted)

    player.show(lesson, step, onward, go)
