"""The page that a phone gets, and the style that it shares with the teacher's console."""

from pathlib import Path
from string import Template

from sbag_core.views.board import assets

ROOM_WEB = Path(__file__).parent / "web"
ROOM_STYLE = assets.STYLE + (ROOM_WEB / "room.css").read_text(encoding="utf-8")


def phone_html() -> str:
    """Return the whole page. It is the same for every room, and needs no other file."""
    page = Template((ROOM_WEB / "phone.html").read_text(encoding="utf-8"))
    return page.substitute(style=ROOM_STYLE, scripts=assets.inline_modules(ROOM_WEB / "phone.js"))
