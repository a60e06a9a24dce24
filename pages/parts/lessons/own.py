"""A lesson from a file. It can use only the files that this visitor has uploaded."""

import streamlit as st

from pages.parts.lessons import course
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.jobs import documents
from sbag_core.jobs.documents import OpenedLesson
from sbag_core.model import quote, some
from sbag_core.teaching import EXAMPLE, MOST_BYTES

KEY = "own"
"""Its name in an address."""
_MOST_FILES = 30


def _take(name: str, data: bytes) -> None:
    visitor = current_visitor()
    if len(data) > MOST_BYTES:
        visitor.notices.append(f"{quote(name)} is over the limit of {MOST_BYTES // 1000} kB.")
        return
    # The newest comes last, and a lesson takes the place of the one before.
    older = [
        (other, content)
        for other, content in visitor.lesson_files.items()
        if other != name and not (_is_lesson(name, data) and _is_lesson(other, content))
    ]
    visitor.lesson_files = dict([*older, (name, data)][-_MOST_FILES:])
    controls.put(settings.STEP, 1)


def _is_lesson(name: str, data: bytes) -> bool:
    return name.lower().endswith(".toml") or b"sbag-lesson" in data


def _lesson_name() -> str | None:
    files = current_visitor().lesson_files
    return next((name for name, data in files.items() if _is_lesson(name, data)), None)


def uploader() -> None:
    controls.upload(
        "A lesson file, and then each game or picture that it names", "lesson-file", _take
    )
    if files := current_visitor().lesson_files:
        say.small(f"Uploaded: {some(files)}." + ("" if _lesson_name() else " None is a lesson."))


def opened() -> OpenedLesson | None:
    """Return the visitor's lesson. None if there is none, or if it has a fault, which is shown."""
    visitor, name = current_visitor(), _lesson_name()
    if name is None:
        return None
    with say.errors():
        files = visitor.lesson_files
        lesson = jobs.compute(documents.lesson, name, files, visitor.fractions, heavy=True)
        # The first version of the browser's copy has its ticks under the title's digest alone.
        key = lesson.data["key"]
        old = key.rpartition("-")[0]
        visitor.finished = {step.replace(f"{old}/", f"{key}/") for step in visitor.finished}
        return lesson
    return None


def _play() -> None:
    controls.put(settings.LESSON, KEY)
    controls.put(settings.STEP, 1)
    current_visitor().go("lessons")


def show() -> None:
    """The section of the Teach page."""
    say.text(
        "A lesson is one text file: a game, your words, and a task for each step. Download the "
        "example, change it in any text editor, and upload it here to check it and to play it."
    )
    downloads.button("Download an example", EXAMPLE.read_bytes, "lesson.toml")
    uploader()
    lesson = opened()
    if lesson is None:
        return
    say.heading(lesson.data["title"])
    for line in lesson.outline:
        say.text(line)
    st.button("Play it", type="primary", on_click=_play)
    course.download(_lesson_name(), lesson.data["title"])
