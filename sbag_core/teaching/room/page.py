"""The room's own pages, and the style that they share with the teacher's console."""

import json
from pathlib import Path
from string import Template

from sbag_core.views.board import assets

ROOM_WEB = Path(__file__).parent / "web"
ROOM_STYLE = assets.STYLE + (ROOM_WEB / "room.css").read_text(encoding="utf-8")


def page_html(name: str, data: object = None) -> str:
    """Return the "phone" or the "reveal", which needs no other file.

    Without `data`, the phone's page asks a server, and is the same for every room.
    """
    page = Template((ROOM_WEB / f"{name}.html").read_text(encoding="utf-8"))
    scripts = assets.inline_modules(ROOM_WEB / f"{name}.js")
    # No name in a game may end the element that holds the data.
    held = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return page.substitute(style=ROOM_STYLE, scripts=scripts, data=held)
