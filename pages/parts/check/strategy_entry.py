"""Entering a strategy and a reply. The typed form is the one truth; the board rewrites it."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.analysis import mismatch
from sbag_core.files import read_result
from sbag_core.model import (
    Game,
    Names,
    Printed,
    SbagError,
    Solution,
    WrongSum,
)
from sbag_core.solvers import Ranking, evaluate, referee_of
from sbag_core.views import view_of


def typed(game: Game, optimum: Printed) -> str | None:
    """Draws the text box. Returns the strategy in it, or None after saying what is wrong."""
    visitor = current_visitor()
    own, is_proposed = visitor.get(settings.STRATEGY), visitor.get(settings.IS_PROPOSED)
    text: str = (visitor.get(settings.PROPOSAL) if is_proposed else own) or optimum.text
    help_text = say.literal(f"{view_of(game).how_to_type} Leave it empty for the optimum.")
    controls.for_setting(
        st.text_input, "The leader's strategy", settings.STRATEGY, text, help=help_text
    )
    if is_proposed and own and own != text:
        st.button("Back to your own strategy", on_click=_use, args=(own,), type="tertiary")
    try:
        game.read_mix(text)
    except SbagError as error:
        if isinstance(error, WrongSum) and error.rescaled:
            say.warning(error)
            label = "Rescale them to sum to 1"
            st.button(
                label,
                on_click=controls.put,
                args=(settings.STRATEGY, error.rescaled),
                type="primary",
            )
        else:
            say.error(error)
            st.button("Go back to the optimum", on_click=_use, args=("",))
        return None
    return text


def _use(strategy: str) -> None:
    """Makes it the visitor's own, and lets the follower play its best response."""
    controls.put(settings.STRATEGY, strategy)
    controls.put(settings.REPLY, "")


def result_upload(game: Game) -> None:
    def opened(name: str, data: bytes) -> None:
        visitor = current_visitor()
        try:
            result = read_result(data)
            visitor.notices += filter(None, [mismatch(game, result)])
            played = evaluate(game, result.typed, fractions=result.exact, slack=result.exact_slack)
            visitor.propose(referee_of(game).printed(played).text)
        except SbagError as error:
            visitor.notices.append(f"{name} was not opened. {error}")

    with st.expander("Open a saved result"):
        controls.upload("A result of this game, as JSON", "result", opened)


def replies(game: Game, ranking: Ranking) -> dict[str, Names]:
    """Return the replies that the follower can be made to play, by their titles."""

    def title(label: str) -> str:
        who = next((name for name in game.type_names if label.startswith(f"{name}: ")), None)
        return f"Force {label[len(who) + 2 :]} on {who}" if who else f"Force {label}"

    return {title(row.label): row.reply for row in ranking.replies}


def forced(game: Game, offered: dict[str, Names]) -> Names | None:
    """Return the reply that is forced. A link holds it as it is typed, or by its title."""
    text = current_visitor().get(settings.REPLY)
    try:
        return game.reply_names(game.read_reply(offered.get(text, text))) if text else None
    except SbagError:
        # The game has changed under it.
        return None


def reply(played: Solution, offered: dict[str, Names]) -> None:
    write = played.game.write_reply
    options = {"": "Its best response"} | {write(names): title for title, names in offered.items()}
    current = write(played.played) if played.is_forced else ""
    options.setdefault(current, f"Force {played.reply_words()}")
    controls.for_setting(st.selectbox, "The follower plays", settings.REPLY, current, options)
