"""Naming the game, and saving it in any format."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts.build.preview import without_flags
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import FORMATS, formats_for, loss, written
from sbag_core.model import SbagError

_QUICK_EDGES = 2_000


def show() -> None:
    visitor = current_visitor()
    game = visitor.game

    def retitle(field: str, text: Any) -> None:
        visitor.change(visitor.game.changed(**{field: text}))

    controls.tied(st.text_input, "Name", "game-name", game.name, partial(retitle, "name"))
    controls.tied(
        st.text_area,
        "Description",
        "game-description",
        game.description,
        partial(retitle, "description"),
    )
    titles = {ending: f"{FORMATS[ending].title} ({ending})" for ending in formats_for(game)}
    extension = controls.select("Format", settings.FORMAT, titles)
    writer = FORMATS[extension]
    say.text(without_flags(loss(game, extension) or f"{writer.title} holds the whole game."))
    try:
        content = jobs.compute(written, game, extension, heavy=game.size.items > _QUICK_EDGES)
    except SbagError as error:
        say.error(error)
        return
    downloads.button(
        f"Download as {writer.title}",
        lambda: content,
        downloads.file_name(extension),
        writer.mime,
        "game",
    )
