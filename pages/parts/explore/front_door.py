"""What a newcomer sees first: the name, the game in two sentences, and the ways in."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor

_GAME = (
    "An advertiser, the <b class='sbag-leader'>leader</b>, commits to odds for which media it "
    "buys. A rival, the <b class='sbag-follower'>follower</b>, sees those odds and buys media to "
    "win and steal customers."
)
_NAME = "<strong>SBAG<small>Stackelberg Budget<br>Allocation Game</small></strong>"
_WAYS_IN = {"play": "Play it", "lessons": "Learn it", "build": "Load your own"}


def _go(page: str) -> None:
    visitor = current_visitor()
    visitor.next_page = page
    if page == "build":
        visitor.put(settings.VIEW, "load")


def show() -> None:
    with st.container(key="front-door", horizontal=True, vertical_alignment="center", gap="small"):
        st.html(f'<div class="sbag-door">{_NAME}<p>{_GAME}</p></div>')
        with st.container(horizontal=True, width="content", gap="xsmall"):
            for page, words in _WAYS_IN.items():
                st.button(
                    words,
                    key=f"way-in-{page}",
                    on_click=_go,
                    args=(page,),
                    type="primary" if page == "play" else "secondary",
                )
