"""The controls that all pages share."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor, current_visitor
from pages.parts.widgets import charts, controls, notices, say
from sbag_core.files import any_sample, game_names, name_of_sample, sample_markets, sample_names
from sbag_core.model import Instance, SecurityGame, brief, counted, describe_game, isolated
from sbag_core.solvers import GAME_SOLVERS, SOLVERS, Solver, SolverOption

_BUDGETS = {"leader": ("Leader's budget ($k_L$)", 30), "follower": ("Follower's budget ($k_F$)", 8)}
_MOST_CAPS = 20


def market() -> None:
    visitor = current_visitor()
    with st.sidebar:
        _choice(visitor)
        if isinstance(visitor.game, Instance):
            for player in _BUDGETS:
                _budget(visitor, player)
            _caps(visitor)
        elif isinstance(visitor.game, SecurityGame):
            _guards(visitor, visitor.game)


def _guards(visitor: Visitor, game: SecurityGame) -> None:
    def changed(guards: int) -> None:
        visitor.change(replace(game, guards=guards))

    most = len(game.targets)
    controls.tied(
        st.slider, "Guards", "guards", min(game.guards, most), changed, min_value=0, max_value=most
    )


def _choice(visitor: Visitor) -> None:
    now = visitor.game
    titles = {name: any_sample(name).name for name in (*sample_names(), *game_names())}
    # A sample that was changed in any way is not that sample, so choosing it again resets it.
    current = name_of_sample(now)
    own = brief(now.name) or "Your game"
    if now.name in titles.values():
        own = f"{now.name.partition(':')[0]}, changed"

    def chosen(name: str | None) -> None:
        if name:
            visitor.open(any_sample(name))

    controls.tied(
        st.selectbox, "Game", "market-choice", current, chosen, titles, placeholder=isolated(own)
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        say.small(describe_game(now))
        st.button(
            "Undo",
            key="undo",
            on_click=visitor.undo,
            disabled=not visitor.past,
            type="tertiary",
            help="Go back to the game as it was",
        )


def _budget(visitor: Visitor, player: str) -> None:
    label, usual = _BUDGETS[player]
    budget, media = getattr(visitor.market, f"{player}_budget"), len(visitor.market.media)
    most = max(min(media, usual), min(budget, max(media, 9)), 3)
    if budget > most:
        label += f": {budget:,}, which is every medium"

    def changed(new: int) -> None:
        visitor.change(visitor.market.with_budgets(**{player: new}))

    controls.tied(
        st.slider,
        label,
        f"{player}-budget",
        min(budget, most),
        changed,
        min_value=0,
        max_value=most,
    )


def _caps(visitor: Visitor) -> None:
    categories = list(
        dict.fromkeys(medium.category for medium in visitor.market.media if medium.category)
    )

    def changed(field: str, category: str, cap: int | None) -> None:
        caps = {**getattr(visitor.market, field), category: cap}
        changes: dict[str, Any] = {
            field: {name: cap for name, cap in caps.items() if cap is not None}
        }
        visitor.change(replace(visitor.market, **changes))

    with st.container():
        if not categories:
            return
        with st.expander("Caps per category"):
            for category in categories[:_MOST_CAPS]:
                for player, column in zip(_BUDGETS, st.columns(2), strict=True):
                    cap = getattr(visitor.market, f"{player}_caps").get(category)
                    with column:
                        controls.tied(
                            st.number_input,
                            say.literal(f"{player.title()}: {brief(category)}"),
                            f"cap-{player}-{category}",
                            cap and min(cap, 10**6),
                            partial(changed, f"{player}_caps", category),
                            min_value=0,
                            placeholder="no cap",
                        )
            if len(categories) > _MOST_CAPS:
                rest = counted(len(categories) - _MOST_CAPS, "more category", "more categories")
                say.small(f"Caps on {rest} are set in the file.")


def solver() -> tuple[str, dict[str, Any]]:
    """The chosen solver's name, and its options."""
    options: dict[str, Any] = {}
    offered = SOLVERS if isinstance(current_visitor().game, Instance) else GAME_SOLVERS
    with st.sidebar.container():
        chosen = SOLVERS[
            controls.select(
                "Solver", settings.SOLVER, {name: SOLVERS[name].title for name in offered}
            )
        ]
        say.small(chosen.promise if offered is SOLVERS else "The paper's solvers need a market.")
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
        text = current_visitor().get(setting)
        controls.for_setting(st.text_input, label, setting, text, help=option.help)
        return text
    return controls.number(label, setting, help=option.help)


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
    game = current_visitor().game
    if not game.description:
        return
    with st.sidebar.container():
        say.heading("About this game")
        say.small(game.description)
        described = next((s for s in sample_markets() if s.description == game.description), game)
        if replace(game, name=described.name) != described:
            say.small("That describes the sample with its own budgets and caps, which you changed.")


def _sharing(visitor: Visitor) -> None:
    if address.fits_link(visitor):
        say.small("The address bar always holds this screen:")
        say.link(f"{st.context.url or ''}?{address.query_string(visitor)}", "shared-link")
    elif not address.at_risk(visitor):
        say.small("This market is too big for a link, so only this browser keeps it.")
        notices.save_market(visitor, "share")
