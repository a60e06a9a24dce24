"""The lecture plan, which is docs/lecture.md with its links led to this server."""

import re

import streamlit as st

from sbag_core.files import LECTURE

_APP = "http://localhost:8501/"
_LINK_TO_A_DOC = re.compile(r"\[([^]]+)\]\(([\w-]+\.md)[^)]*\)")


def show() -> None:
    plan = LECTURE.read_text(encoding="utf-8").replace(f"]({_APP}", "](./")
    # The app does not serve the other docs, and its page has a title already.
    plan = _LINK_TO_A_DOC.sub(r"\1 (docs/\2)", plan)
    st.markdown(re.sub(r"^#", "####", plan, flags=re.MULTILINE), anchors=False)
