"""Showing a component that moves by itself, and tells Python afterwards.

Each message holds the component's whole state, so it does not matter if Streamlit drops one for a
newer. Python sends back the number of the last that it saw.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts import scripts
from pages.parts.state.visitor import current_visitor, session_value
from pages.parts.widgets import controls
from sbag_core.teaching import PLAYER_STYLE

_SCRIPTS = {
    "board": scripts.source(Path(__file__).parent, "adapter.js", "mountBoard"),
    "player": scripts.source(Path(__file__).parent, "adapter.js", "mountPlayer"),
}
_STYLE = f"""{PLAYER_STYLE}
.sbag {{ --ink: var(--st-text-color); --paper: var(--st-background-color); --top-bar: 4rem;
  font-family: var(--st-font); font-size: 1rem; }}
/* In Present's large type, a step would not fit a narrow projector. */
.player {{ font-size: clamp(16px, min(1.66vw, 2.22vh), 1rem); }}
.board {{ font-size: clamp(16px, min(1.56vw, 2.08vh), 1rem); }}"""


def mount(key: str, data: dict[str, Any], on_message: Callable[[dict[str, Any]], None]) -> None:
    """Shows the "board" or the "player", as `key` says. `on_message` gets each new message."""
    visitor = current_visitor()

    def heard() -> None:
        message = (session_value(key) or {}).get("message")
        if not message or message["number"] <= visitor.board_message:
            return
        visitor.board_message = message["number"]
        controls.reporting(on_message)(message)

    # Registered on each run, since the registry belongs to the runtime and not to this module.
    component = st.components.v2.component(
        f"sbag_{key}", html='<div class="sbag"><div></div></div>', css=_STYLE, js=_SCRIPTS[key]
    )
    component(key=key, data=data | {"seen": visitor.board_message}, on_message_change=heard)
