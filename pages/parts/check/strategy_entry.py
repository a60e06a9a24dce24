"""Entering a strategy and a reply. The typed form is the one truth; the board rewrites it."""

from fractions import Fraction

import streamlit as st

from pages.parts.board.live import put_strategy
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.analysis import Printed, mismatch, printed_plan, printed_weights, replayed
from sbag_core.files import read_game_result, read_result
from sbag_core.jobs.tasks import Outcome
from sbag_core.model import (
    AnyGame,
    ExactMix,
    Instance,
    SbagError,
    label,
    read_weights,
    rescaled,
    stored,
    write_set,
)
from sbag_core.solvers import unrounded


def typed(optimum: Printed, how: str) -> str:
    """Draws the text box, and returns the strategy in it. `how` says what to write."""
    visitor = current_visitor()
    own, is_proposed = visitor.get(settings.STRATEGY), visitor.get(settings.IS_PROPOSED)
    text: str = (visitor.get(settings.PROPOSAL) if is_proposed else own) or optimum.text
    help_text = f"{how} Leave it empty for the optimum."
    controls.for_setting(
        st.text_input, "The leader's strategy", settings.STRATEGY, text, help=help_text
    )
    if is_proposed and own and own != text:
        st.button("Back to your own strategy", on_click=_use, args=(own,), type="tertiary")
    return text


def refuse(error: SbagError) -> None:
    say.error(error)
    st.button("Go back to the optimum", on_click=_use, args=("",))


def show(market: Instance, optimum: Printed) -> ExactMix | None:
    """The strategy, or None after saying what is wrong with it."""
    how = (
        "Sets joined by +, each with its weight: u1+u4: 1/3, u2: 2/3. Write {} for buying nothing."
    )
    text = typed(optimum, how)
    try:
        mix = read_weights(market, text)
    except SbagError as error:
        refuse(error)
        return None
    total = Fraction(sum(mix.values()))
    if abs(total - 1) > 1e-9:
        say.warning(f"The weights sum to {stored(total)}, not 1.")
        st.button(
            "Rescale them to sum to 1",
            on_click=put_strategy,
            args=(market, rescaled(mix)),
            type="primary",
        )
        return None
    return unrounded(market, text) or rescaled(mix)


def _use(strategy: str) -> None:
    """Makes it the visitor's own, and lets the follower play its best response."""
    controls.put(settings.STRATEGY, strategy)
    controls.put(settings.REPLY, "")


def result_upload(game: AnyGame) -> None:
    def opened(name: str, data: bytes) -> None:
        visitor = current_visitor()
        try:
            if isinstance(game, Instance):
                result = read_result(data)
                visitor.notices += filter(None, [mismatch(game, result)])
                visitor.propose(printed_weights(game, result).text)
            else:
                visitor.propose(printed_plan(replayed(game, read_game_result(data))).text)
        except SbagError as error:
            visitor.notices.append(f"{name} was not opened. {error}")

    with st.expander("Open a saved result"):
        controls.upload("A result of this game, as JSON", "result", opened)


def reply(outcome: Outcome, forced: bool) -> None:
    options = {"": "Its best response"} | {
        write_set(row.media): f"Force {label(row.media)}" for row in outcome.ranking.replies
    }
    current = write_set(outcome.solution.response) if forced else ""
    controls.for_setting(st.selectbox, "The follower plays", settings.REPLY, current, options)
