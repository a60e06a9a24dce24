"""Naming the game, and saving it in any format."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import FORMATS, formats_for, loss, written

_QUICK_EDGES = 2_000


def show() -> None:
    visitor = current_visitor()
    game = visitor.game

    def retitle(field: str, text: Any) -> None:
        visitor.change(visitor.game.changed(**{field: text}))

    for field, box in (("name", st.text_input), ("description", st.text_area)):
        text = getattr(game, field)
        controls.tied(box, field.title(), f"game-{field}", text, partial(retitle, field))
    titles = {ending: f"{FORMATS[ending]} ({ending})" for ending in formats_for(game)}
    extension = controls.select("Format", settings.FORMAT, titles)
    form = FORMATS[extension]
    say.text(say.without_flags(loss(game, extension) or f"{form} holds the whole game."))
    with say.errors():
        content = jobs.compute(written, game, extension, heavy=game.size.items > _QUICK_EDGES)
        name = downloads.file_name(extension)
        downloads.button(f"Download as {form}", lambda: content, name, "game")
