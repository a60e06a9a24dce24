"""The messages at the top of every page."""

from functools import partial

import streamlit as st

from pages.parts.state import address
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import downloads, say
from sbag_core.files import written


def show(visitor: Visitor, keep_last: bool) -> None:
    """A message stays until the visitor's next move. `keep_last` says that this run is not one."""
    if not keep_last:
        visitor.shown_notices, visitor.shown_confirmations = [], []
    if visitor.notices:
        # A typed value was refused, so a file asked for with the same click would not have it.
        visitor.wanted_download = ""
    visitor.shown_notices += visitor.notices
    visitor.shown_confirmations += visitor.confirmations
    visitor.notices, visitor.confirmations = [], []
    # Always present, so that what follows keeps its place when a message comes or goes.
    with st.container(key="notices"):
        for notice in visitor.shown_notices:
            say.error(notice)
        for confirmation in visitor.shown_confirmations:
            st.success(say.literal(confirmation))
        if visitor.varied_from:
            with st.container(key="variation", horizontal=True, vertical_alignment="center"):
                say.info(f"You are looking at a variation of your game. {visitor.variation}")
                st.button("Back to your game", on_click=visitor.vary, args=((),))
                st.button("Make it your game", on_click=visitor.change, args=(visitor.game,))
        if address.at_risk(visitor):
            with st.container(horizontal=True, vertical_alignment="center"):
                say.warning(
                    "This game is too big for a link, and this browser cannot keep it either. "
                    "A reload would lose it."
                )
                save_game(visitor, "at-risk")


def save_game(visitor: Visitor, key: str) -> None:
    content = partial(written, visitor.game, ".json")
    downloads.button("Save it as a file", content, downloads.file_name(".json"), key=key)
