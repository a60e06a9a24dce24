"""Stepping through a replay by hand, or letting it play."""

import time

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls

_SECONDS_A_STEP = 2.0


def _go_to(number: int) -> None:
    current_visitor().playing_since = None
    controls.put(settings.REPLAY, number)


def _play_from(number: int) -> None:
    controls.put(settings.REPLAY, number)
    current_visitor().playing_since = time.monotonic()


def choose_step(count: int) -> int:
    """The number of the step to show, from 1."""
    visitor = current_visitor()
    number = controls.one_of(settings.REPLAY, range(1, count + 1))
    if number == count:
        visitor.playing_since = None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Back", on_click=_go_to, args=(number - 1,), disabled=number == 1)
        if visitor.playing_since is None:
            words, act, start = "Play", _play_from, 1 if number == count else number
        else:
            words, act, start = "Pause", _go_to, number
        # One button, so that it keeps the focus.
        st.button(words, key="play", on_click=act, args=(start,), disabled=count == 1, width=72)
        st.button(
            "Next", on_click=_go_to, args=(number + 1,), disabled=number == count, type="primary"
        )
        if count > 1:
            label, key = f"Step (1 to {count:,})", f"setting-{settings.REPLAY.name}"
            controls.tied(st.slider, label, key, number, _go_to, min_value=1, max_value=count)
    with st.container(key="unseen-player"):
        if visitor.playing_since is not None:
            _move_on_when_due(number)
    return number


@st.fragment(run_every=_SECONDS_A_STEP / 4)
def _move_on_when_due(number: int) -> None:
    since = current_visitor().playing_since
    if since is not None and time.monotonic() >= since + _SECONDS_A_STEP:
        _play_from(number + 1)
        st.rerun()
