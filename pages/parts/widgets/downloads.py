"""Files that always belong to the controls on screen.

Streamlit's own button serves what the last run gave it, which is out of date if the same click
also commits a text box. Here the click starts a run, and that run makes and delivers the file.
"""

import mimetypes
import re
from collections.abc import Callable

import streamlit as st

from pages.parts import scripts
from pages.parts.state.visitor import current_visitor

_LONGEST_STEM = 40


def file_name(ending: str, subject: str | None = None) -> str:
    """A name such as "example-4.2-result.json", for the ending "-result.json".

    It starts with the words of `subject`, which is by default the current game's name.
    """
    subject = current_visitor().game.name if subject is None else subject
    words = re.findall(r"\w+(?:\.\d+)?", subject.lower())
    return ("-".join(words)[:_LONGEST_STEM].strip("-.") or "game") + ending


def button(label: str, content: Callable[[], bytes | str], name: str, key: str = "") -> None:
    """Draw a button that makes its file when it is clicked. `key` tells apart equal labels."""
    visitor, key = current_visitor(), f"download-{key or label}"

    def clicked() -> None:
        visitor.wanted_download = key

    with st.container(width="content"):
        st.button(label, key=key, on_click=clicked)
        if visitor.wanted_download != key:
            return
        delivery = f"delivery-{visitor.tab.runs}"
        mime = mimetypes.guess_type(name)[0] or "application/octet-stream"
        with st.container(key=f"unseen-file-{delivery}"):
            st.download_button("File", content(), name, mime, delivery, on_click="ignore")
            scripts.mount("widgets/downloads", f"{delivery}-script", {"key": delivery})
        visitor.wanted_download = ""
