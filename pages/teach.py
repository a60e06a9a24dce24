"""How do I run this with my class?"""

import streamlit as st

from pages.parts.lessons import course, own
from pages.parts.state import settings
from pages.parts.teach import lecture, marking, room, rounds, sheets
from pages.parts.widgets import controls, say, sidebar

SECTIONS = {
    "room": ("Room", room.show),
    "round": ("No server", rounds.show),
    "lecture": ("Lecture", lecture.show),
    "sheets": ("Set homework", sheets.show),
    "marking": ("Mark homework", marking.show),
    "lesson": ("Your lesson", own.show),
    "course": ("Course file", course.show),
}
"""Under its `view` in the address, each section's title and the function that draws it."""


def show() -> None:
    sidebar.game()
    sidebar.display()
    with st.container(horizontal=True, vertical_alignment="center"):
        say.title("Teach")
        titles = {view: title for view, (title, _) in SECTIONS.items()}
        _, show_section = SECTIONS[controls.switch("What to do", settings.VIEW, titles)]
    show_section()
