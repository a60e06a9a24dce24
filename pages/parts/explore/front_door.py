"""What a newcomer sees first: the name, the game in two sentences, and the ways in."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import say
from sbag_core.files import sample
from sbag_core.teaching import LEVELS

_NAME = "<strong>SBAG<small>Stackelberg Budget<br>Allocation Game</small></strong>"
_WAYS_IN = {"play": "Play it", "lessons": "Learn it", "build": "Load your own"}


def _go(page: str) -> None:
    visitor = current_visitor()
    visitor.go(page, "load" if page == "build" else None)
    if page == "play":
        # Not free play, on the game whose optimum this page has just shown.
        visitor.put(settings.LEVEL, next(iter(LEVELS)))


def show(intro: str) -> None:
    for player in ("leader", "follower"):
        intro = intro.replace(player, f"<b class='sbag-{player}'>{player}</b>", 1)
    with st.container(key="front-door", horizontal=True, vertical_alignment="center", gap="small"):
        st.html(f'<div class="sbag-door">{_NAME}<p>{intro}</p></div>')
        with st.container(horizontal=True, width="content", gap="xsmall"):
            for page, words in _WAYS_IN.items():
                st.button(
                    words,
                    key=f"way-in-{page}",
                    on_click=_go,
                    args=(page,),
                    type="primary" if page == "play" else "secondary",
                )


def title(words: str) -> None:
    """The game's name and beside it a button for each of the paper's examples."""
    with st.container(key="title", horizontal=True, vertical_alignment="center", gap="xsmall"):
        say.title(words)
        st.html('<p class="sbag-small">The paper\'s examples:</p>', width="content")
        for number in ("4.1", "4.2", "4.3", "4.4"):
            st.button(number, on_click=current_visitor().open, args=(sample(f"example-{number}"),))
