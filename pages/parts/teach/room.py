"""The teacher's console. Streamlit only hands it a game: it then talks to the room's routes."""

from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts import scripts
from pages.parts.room.routes import ROOMS
from pages.parts.state.visitor import current_visitor, session_value
from pages.parts.widgets import jobs
from sbag_core.model import SbagError
from sbag_core.teaching import ROOM_STYLE, ROOM_WEB, RoomGame, title_of

_SCRIPT = scripts.source(Path(__file__).parents[1] / "room", "console.js")
_HTML = (ROOM_WEB / "console.html").read_text(encoding="utf-8")
_STYLE = f"""{ROOM_STYLE}
.sbag {{ --ink: var(--st-text-color); --paper: var(--st-background-color);
  font-family: var(--st-font); font-size: 1rem; }}"""


def show() -> None:
    game = current_visitor().game
    request = (session_value("room") or {}).get("request")
    answer = st.session_state.get("room-answer")
    with st.container():
        if request and request["number"] != (answer or {}).get("number"):
            answer = st.session_state["room-answer"] = {"number": request["number"]} | _grant(
                request
            )
    # Registered on each run, since the registry belongs to the runtime and not to this module.
    component = st.components.v2.component("sbag_room", html=_HTML, css=_STYLE, js=_SCRIPT)
    named = {"name": title_of(game), "fingerprint": game.fingerprint}
    component(key="room", data={"game": named, "answer": answer}, on_request_change=lambda: None)


def _grant(request: dict[str, Any]) -> dict[str, str]:
    """Put the current game into the room that the request names, or into a new one."""
    visitor = current_visitor()
    try:
        heavy = jobs.is_heavy(visitor.game)
        game = jobs.compute(RoomGame, visitor.game, visitor.fractions, heavy=heavy)
        if request.get("code"):
            room = ROOMS.for_teacher(request["code"], request.get("key"))
            # One assignment is safe from this thread. A round keeps the game that it began with.
            room.game = game
        else:
            room = ROOMS.open(game)
    except SbagError as error:
        return {"problem": str(error)}
    return {"code": room.code, "key": room.key}
