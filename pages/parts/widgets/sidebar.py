"""The controls that all pages share."""

from collections.abc import Callable
from itertools import chain
from typing import Any

import streamlit as st

from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor, current_visitor
from pages.parts.widgets import charts, controls, notices, say
from sbag_core.files import (
    OFF_THE_MENU,
    any_sample,
    game_names,
    name_of_sample,
    sample_described_as,
    sample_names,
)
from sbag_core.model import Game, brief, counted, isolated
from sbag_core.solvers import SOLVERS, Solver, SolverOption, solvers_of
from sbag_core.views import Dial, view_of

_MOST_CAPS = 20


def game() -> None:
    visitor = current_visitor()
    view = view_of(visitor.game)
    with st.sidebar:
        _choice(visitor)
        for dial in view.dials():
            turn(st.slider, dial.label, dial, dial.key, max_value=dial.most)
        with st.container():
            if caps := view.caps():
                _caps(caps)


def turn(widget: Callable[..., object], label: str, dial: Dial, key: str, **more: Any) -> None:
    """Draw a widget that turns one of the game's dials."""

    def changed(new: object) -> None:
        # Looked up afresh, since another control may have changed the game in the same click.
        view = view_of(current_visitor().game)
        for own in (*view.dials(), *chain(*view.caps())):
            if own.key == dial.key:
                current_visitor().change(own.applied(new))

    value = dial.value and min(dial.value, dial.most)
    controls.tied(widget, label, key, value, changed, min_value=0, **more)


def _choice(visitor: Visitor) -> None:
    now = visitor.game
    # A sample that was changed in any way is not that sample, so choosing it again resets it.
    current = name_of_sample(now)
    names = (n for n in (*sample_names(), *game_names()) if n not in OFF_THE_MENU or n == current)
    games = {name: any_sample(name) for name in names}
    titles = {name: game.name for name, game in games.items()}
    own = brief(now.name) or "Your game"
    if now.name in titles.values():
        own = f"{now.name.partition(':')[0]}, changed"
    # The visitor's own games, as they were when another one was opened.
    for left in (version.game for version in visitor.past if version.settings is not None):
        if left.name not in titles.values() and left != now and not name_of_sample(left):
            games[title := f"{brief(left.name) or 'Your game'} ({left.describe()})"] = left
            titles[title] = title

    def chosen(name: str | None) -> None:
        if name:
            visitor.open(games[name])

    controls.tied(
        st.selectbox, "Game", "game-choice", current, chosen, titles, placeholder=isolated(own)
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        say.small(now.describe())
        st.button(
            "Undo",
            key="undo",
            on_click=visitor.undo,
            disabled=not visitor.past,
            type="tertiary",
            help="Go back to the game as it was",
        )


def _caps(caps: list[tuple[Dial, Dial]]) -> None:
    with st.expander("Caps per category"):
        for pair in caps[:_MOST_CAPS]:
            for dial, column in zip(pair, st.columns(2), strict=True):
                with column:
                    label = say.literal(dial.label)
                    turn(st.number_input, label, dial, dial.key, placeholder="no cap")
        if len(caps) > _MOST_CAPS:
            rest = counted(len(caps) - _MOST_CAPS, "more category", "more categories")
            say.small(f"Caps on {rest} are set in the file.")


def solver() -> tuple[str, dict[str, Any]]:
    """The chosen solver's name, and its options."""
    options: dict[str, Any] = {}
    offered = solvers_of(current_visitor().game)
    with st.sidebar.container():
        chosen = SOLVERS[
            controls.select(
                "Solver", settings.SOLVER, {name: SOLVERS[name].title for name in offered}
            )
        ]
        say.small(chosen.promise)
        if chosen.options:
            with st.expander("Options"):
                for option in chosen.options:
                    options[option.name] = _option(chosen, option)
    return chosen.name, options


def _option(solver: Solver, option: SolverOption) -> object:
    label, setting = option.name.title(), settings.for_option(solver, option)
    if option.choices:
        choices = {choice: choice for choice in option.choices}
        return controls.select(label, setting, choices, help=option.help)
    if isinstance(option.default, str):
        return controls.text(label, setting, help=option.help)
    return controls.number(label, setting, help=option.help)


def temperature() -> float | None:
    """Return how noisy the follower is, or None if it best-responds."""
    label, explanation = "The follower's temperature", f"{SOLVERS['noisy'].options[0].help}."
    with st.sidebar.container(), say.errors():
        typed = controls.text(
            label, settings.TEMPERATURE, placeholder="None: it never errs", help=explanation
        )
        return current_visitor().game.read_temperature(typed) if typed.strip() else None
    return None


def display() -> None:
    visitor = current_visitor()
    with st.sidebar:
        controls.for_setting(st.toggle, "Exact fractions", settings.FRACTIONS, visitor.fractions)
        share = st.expander("Share and pictures", key="share", on_change="rerun")
        if share.open:
            with share:
                _sharing(visitor)
                controls.select(
                    "A chart's camera button saves", settings.IMAGE, charts.IMAGE_FORMATS
                )
        if not address.fits_link(visitor) and not share.open:
            _sharing(visitor)


def story() -> None:
    """The game's description, if it has one."""
    if words := described(current_visitor().game):
        with st.sidebar.container():
            say.heading("About this game")
            say.small(words)


def described(game: Game) -> str:
    """Return the game's description, and a warning if that is of a sample as it once was."""
    own = sample_described_as(game) or game
    if game.description and own.game_fingerprint != game.game_fingerprint:
        return f"{game.description} That describes the sample as it was before you changed it."
    return game.description


def _sharing(visitor: Visitor) -> None:
    if address.fits_link(visitor):
        say.small("The address bar always holds this screen:")
        say.link(f"{st.context.url or ''}?{address.query_string(visitor)}", "shared-link")
    elif not address.at_risk(visitor):
        say.small("This game is too big for a link, so only this browser keeps it.")
        notices.save_game(visitor, "share")
