"""What a teacher has uploaded. It is in a draft, so it outlasts a reload and is in no address."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from pages.parts.build.preview import ask_reading
from pages.parts.state.memory import Upload
from pages.parts.widgets import controls, jobs, say
from sbag_core.files import Unsure
from sbag_core.model import SbagError
from sbag_core.teaching import Homework, read_record

Content = TypeVar("Content")
_MOST_NOTES = 10


class File(NamedTuple):
    role: str
    upload: Upload
    said: dict[str, Any]
    """What the teacher has said about this file. It goes when the file goes."""


def upload(label: str, draft: dict[str, Any], role: str) -> File | None:
    """Draw an uploader or the name of the file that it was given, and return that file."""

    def take(name: str, data: bytes) -> None:
        draft[role] = [Upload(name, data), {}]

    file, said = draft.get(role, (None, None))
    with st.container(key=f"file-{role}"):
        if file is None:
            controls.upload(label, f"teach-{role}", take)
            return None
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            say.text(file.name)
            st.button("Remove", key=f"remove-{role}", on_click=draft.pop, args=(role, None))
    return File(role, file, said)


def clearing(draft: dict[str, Any]) -> None:
    if draft:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Clear all", on_click=draft.clear)
            say.small(
                "This browser keeps these files and what you type here, until you clear them."
            )


def homework(file: File) -> Homework:
    key = jobs.key_of(read_record, file.upload.digest)
    return jobs.compute(read_record, file.upload.data, key=key, private=True)


def read(file: File, reader: Callable[..., Content], notes: list[str]) -> Content | None:
    """Return the file's content, or None while a question about it is open."""
    options: dict[str, Any] = {}
    if encoding := file.said.get(f"{file.role}-encoding", "").strip():
        options["encoding"] = encoding
    if column := file.said.get(f"{file.role}-column", "").strip():
        options["student_column"] = [column]
    while True:
        found: list[str] = []
        try:
            content = reader(file.upload.data, notes=found, **options)
        except Unsure as question:
            if not (chosen := ask_reading(question.cause, question.readings, file.said)):
                return None
            for name, value in chosen.items():
                options[name] = [*options.get(name, []), value] if "column" in name else value
        except SbagError as error:
            say.error(f"{file.upload.name}: {say.without_flags(error)}")
            return None
        else:
            notes += found
            return content


def corrections(file: File) -> None:
    """For a file that was understood wrongly."""
    with (
        st.expander(say.literal(f"Correct how {file.upload.name} is read")),
        st.container(horizontal=True),
    ):
        for name, label, example in (
            (f"{file.role}-column", "The students' column", "a title, or a number"),
            (f"{file.role}-encoding", "Encoding", "such as cp1250"),
        ):
            controls.drafted(st.text_input, label, file.said, name, "", placeholder=example)


def say_notes(notes: list[str]) -> None:
    if notes:
        say.small(say.without_flags(" ".join(notes[:_MOST_NOTES])))
    if more := notes[_MOST_NOTES:]:
        with st.expander(f"More notes ({len(more):,})"):
            say.small(say.without_flags(" ".join(more)))
