"""Naming the game, and saving it in any format."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.build.preview import without_flags
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import FORMATS, count_items, formats_for, loss
from sbag_core.jobs import tasks
from sbag_core.model import SbagError

_QUICK_EDGES = 2_000


def show() -> None:
    visitor = current_visitor()
    market = visitor.game

    def retitle(field: str, text: Any) -> None:
        visitor.change(replace(visitor.game, **{field: text}))

    controls.tied(st.text_input, "Name", "market-name", market.name, partial(retitle, "name"))
    controls.tied(
        st.text_area,
        "Description",
        "market-description",
        market.description,
        partial(retitle, "description"),
    )
    titles = {ending: f"{FORMATS[ending].title} ({ending})" for ending in formats_for(market)}
    extension = controls.select("Format", settings.FORMAT, titles)
    writer = FORMATS[extension]
    say.text(without_flags(loss(market, extension) or f"{writer.title} holds the whole game."))
    try:
        content = jobs.compute(
            tasks.written, market, extension, heavy=count_items(market) > _QUICK_EDGES
        )
    except SbagError as error:
        say.error(error)
        return
    downloads.button(
        f"Download as {writer.title}",
        lambda: content,
        downloads.file_name(extension),
        writer.mime,
        "market",
    )
