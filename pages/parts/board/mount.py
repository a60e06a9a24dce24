"""Showing a component that moves by itself, and tells Python afterwards."""

from collections.abc import Callable
from typing import Any

from pages.parts import scripts
from pages.parts.widgets import controls
from sbag_core.teaching import PLAYER_STYLE

_STYLE = f"""{PLAYER_STYLE}
.sbag {{ --ink: var(--st-text-color); --paper: var(--st-background-color); --top-bar: 4rem;
  font-family: var(--st-font); font-size: 1rem; }}
/* In Present's large type, a step would not fit a narrow projector. */
.player {{ font-size: clamp(16px, min(1.66vw, 2.22vh), 1rem); }}
.board {{ font-size: clamp(16px, min(1.56vw, 2.08vh), 1rem); }}"""


def mount(key: str, data: dict[str, Any], on_message: Callable[[dict[str, Any]], None]) -> None:
    """Shows the "board" or the "player", as `key` says. `on_message` gets each new message."""
    html, heard = '<div class="sbag"><div></div></div>', controls.reporting(on_message)
    scripts.mount("board/adapter", key, data, heard, key, html=html, css=_STYLE)
