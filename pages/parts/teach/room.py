"""The teacher's console. Streamlit only hands it a game: it then talks to the room's routes."""

from typing import Any

import streamlit as st

from pages.parts import scripts
from pages.parts.room.routes import ROOMS
from pages.parts.state.visitor import current_visitor, session_value
from pages.parts.widgets import jobs
from sbag_core.model import SbagError
from sbag_core.teaching import ROOM_STYLE, ROOM_WEB, RoomGame, title_of

_HTML = (ROOM_WEB / "console.html").read_text(encoding="utf-8")
_STYLE = f"""{ROOM_STYLE}
.sbag {{ --ink: var(--st-text-color); --paper: var(--st-background-color);
  font-family: var(--st-font); font-size: 1rem; }}"""


def show() -> None:
    game = current_visitor().game
    # Not through `scripts.hear`: a click may cut this run short, and the next must then answer.
    request = ((session_value("room") or {}).get("messages") or [None])[-1]
    answer = st.session_state.get("room-answer", {"seen": 0})
    with st.container():
        if request and request["number"] > answer["seen"]:
            answer = st.session_state["room-answer"] = {"seen": request["number"]} | _grant(request)
    named = {"name": title_of(game), "fingerprint": game.fingerprint}
    scripts.mount("room/console", "room", {"game": named, **answer}, html=_HTML, css=_STYLE)


def _grant(request: dict[str, Any]) -> dict[str, str]:
    """Put the current game into the room that the request names, or into a new one."""
    visitor = current_visitor()
    try:
        game = jobs.compute(RoomGame, visitor.game, visitor.fractions)
        if request.get("code"):
            room = ROOMS.for_teacher(request["code"], request.get("key"))
            # One assignment is safe from this thread. A round keeps the game that it began with.
            room.game = game
        else:
            room = ROOMS.open(game)
    except SbagError as error:
        return {"problem": str(error)}
    return {"code": room.code, "key": room.key}
