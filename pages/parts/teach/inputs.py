"""What a teacher has typed and uploaded. It stays in the session, and out of the page's address."""

import hashlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from pages.parts.build.preview import without_flags
from pages.parts.widgets import controls, say
from sbag_core.files import Unsure
from sbag_core.model import SbagError

Content = TypeVar("Content")
_MOST_NOTES = 10


class File(NamedTuple):
    name: str
    data: bytes
    digest: str
    said: dict[str, Any]
    """What the teacher has said about this file. It goes when the file goes."""


def kept() -> dict[str, Any]:
    """Outlasts a change of section or page, unlike a widget's own state."""
    store: dict[str, Any] = st.session_state.setdefault("teaching", {})
    return store


def field(
    widget: Callable[..., object],
    label: str,
    name: str,
    default: Any = "",
    options: Mapping[Any, str] | None = None,
    store: dict[str, Any] | None = None,
    **more: Any,
) -> Any:
    """A widget for `store[name]`, and its value."""
    store = kept() if store is None else store
    value = store.get(name, default)
    value = value if options is None or value in options else default
    keep = partial(store.__setitem__, name)
    controls.tied(widget, label, f"teach-{name}", value, keep, options, **more)
    return value


def upload(label: str, name: str) -> File | None:
    """An uploader, or the name of the file that it was given."""
    store = kept()

    def take(file_name: str, data: bytes) -> None:
        store[name] = File(file_name, data, hashlib.sha256(data).hexdigest(), {})

    file: File | None = store.get(name)
    with st.container(key=f"file-{name}"):
        if file is None:
            controls.upload(label, f"teach-{name}", take)
            return None
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            say.text(file.name)
            st.button("Remove", key=f"remove-{name}", on_click=store.pop, args=(name, None))
    return file


def read(file: File, reader: Callable[..., Content], notes: list[str]) -> Content | None:
    """The file's content, or None while a question about its columns is open."""
    options: dict[str, Any] = {}
    if encoding := file.said.get("encoding", "").strip():
        options["encoding"] = encoding
    if column := file.said.get("student-column", "").strip():
        options["student_column"] = [column]
    while True:
        found: list[str] = []
        try:
            content = reader(file.data, notes=found, **options)
        except Unsure as question:
            (option,) = question.readings[0].options
            titles = {str(r.options[option]): say.literal(r.title) for r in question.readings}
            captions = [say.literal(reading.outcome) for reading in question.readings]
            label = say.literal(question.cause)
            column = field(st.radio, label, option, None, titles, file.said, captions=captions)
            if column is None:
                return None
            options[option] = [column] if option == "student_column" else column
        except SbagError as error:
            say.error(f"{file.name}: {without_flags(error)}")
            return None
        else:
            notes += found
            return content


def corrections(file: File) -> None:
    """For a file that was understood wrongly."""
    with (
        st.expander(say.literal(f"Correct how {file.name} is read")),
        st.container(horizontal=True),
    ):
        for name, label, example in (
            ("student-column", "The students' column", "a title, or a number"),
            ("encoding", "Encoding", "such as cp1250"),
        ):
            field(st.text_input, label, name, store=file.said, placeholder=example)


def say_notes(notes: list[str]) -> None:
    more = [f"There are {len(notes) - _MOST_NOTES:,} more notes."] * (len(notes) > _MOST_NOTES)
    if notes:
        say.small(without_flags(" ".join([*notes[:_MOST_NOTES], *more])))
