"""Lessons as one file, to give to students."""

from functools import partial

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import OFF_THE_MENU, any_sample, game_names, name_of_sample, sample_names
from sbag_core.jobs import documents
from sbag_core.model import brief

_CURRENT = "current"


def show() -> None:
    say.text(
        "Give your students all lessons and levels in one file. It needs no server or network."
    )
    download(None, "A short course on Stackelberg games")


def download(lesson: str | None, usual_title: str) -> None:
    """Offer the course of the uploaded file `lesson`, or else ours."""
    visitor = current_visitor()
    title = controls.text("The course's title", settings.COURSE_TITLE, placeholder=usual_title)
    offered = {} if name_of_sample(visitor.game) else {_CURRENT: visitor.game}
    offered |= {n: any_sample(n) for n in (*sample_names(), *game_names()) if n not in OFF_THE_MENU}
    titles = {name: brief(game.name, 60) or "Your game" for name, game in offered.items()}
    chosen = [name for name in visitor.get(settings.COURSE_GAMES) if name in offered]
    controls.for_setting(st.multiselect, "Games to play on", settings.COURSE_GAMES, chosen, titles)
    games = [offered[name] for name in chosen]
    arguments = games, lesson, visitor.lesson_files, visitor.fractions, title
    content = partial(jobs.compute, documents.course, *arguments, heavy=bool(lesson), private=True)
    name = downloads.file_name(".html", title or usual_title) if title or lesson else "course.html"
    downloads.button("Download it as a course" if lesson else "Download the course", content, name)
