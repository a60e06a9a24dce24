"""JavaScript that has nothing to show."""

from pathlib import Path
from typing import Any

import streamlit as st


def source(folder: Path, *names: str) -> str:
    """The files as one text. As scripts they share a scope, in this order."""
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def run(name: str, script: str, key: str, data: object = None, **callbacks: Any) -> None:
    """The script's default export is called when it is mounted, and whenever `data` changes."""
    # Registered on each run, since the registry belongs to the runtime and not to this module.
    component = st.components.v2.component(f"sbag_{name}", js=script)
    with st.container(key=f"unseen-{key}"):
        component(key=key, data=data, **callbacks)
