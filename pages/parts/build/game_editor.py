"""Making and editing a table game or a security game."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.parts.build import grid, importer
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say, sidebar
from sbag_core.api import with_prices
from sbag_core.files import Form, game_cells
from sbag_core.model import Instance, SbagError, TableGame, TypedGame, brief
from sbag_core.views import view_of

_MOST_CELLS = 5_000
_MOST_PRICES = 30
_EXAMPLE = "      Left   Right\nUp    2, 1   4, 0\nDown  1, 0   3, 1"


def show() -> None:
    game = current_visitor().game
    if isinstance(game, TypedGame):
        _edit(game)
    with st.expander("Start another") if isinstance(game, TypedGame) else st.container():
        _start()
    if isinstance(game, Instance) and game.media:
        with st.expander("This market, with prices"):
            _prices(game)
        with st.expander("This market, with an unknown rival"):
            _rivals(game)


def _start() -> None:
    start = current_visitor().open
    with st.container(horizontal=True):
        st.button("New payoff table", on_click=start, args=(game_cells.blank_table(),))
        st.button("New security game", on_click=start, args=(game_cells.blank_security_game(),))
    label = "Or type or paste a whole table: a pair in each cell, or one table for each player"
    text = importer.paste_box(label, _EXAMPLE, 110)
    if st.button("Use this table"):
        importer.open_typed_game(text)


def _edit(game: TypedGame) -> None:
    if game.size.items > _MOST_CELLS:
        say.info(f"Games are edited here up to {_MOST_CELLS:,} cells. Edit this one in its file.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = controls.chosen_type(game)
        payoffs = game_cells.payoff_cells(game, kind)

        def resize(what: str, size: int) -> None:
            current_visitor().change(payoffs.resized(_as_it_is_now(game), **{what: size}))

        sizes = [(f"{payoffs.word.title()}s", "rows", game.options)]
        sizes += [("Columns", "columns", game.replies(kind))] if payoffs.top else []
        for label, what, names in sizes:
            key, changed = f"game-{label}", partial(resize, what)
            controls.tied(st.number_input, label, key, len(names), changed, min_value=1, width=130)
        for dial in view_of(game).dials():
            key = f"game-{dial.label}"
            sidebar.turn(st.number_input, dial.label, dial, key, max_value=dial.most, width=130)
    grid.editor(payoffs, payoffs.hint)
    _types(game, kind)


def _as_it_is_now(shown: TypedGame) -> TypedGame:
    """Return the game for a callback to change. The same click may have committed a cell."""
    game = current_visitor().game
    if not isinstance(game, type(shown)) or len(game.types) != len(shown.types):
        raise SbagError("The game has changed in the meantime. Try that again.")
    return game


def _types(game: TypedGame, kind: int) -> None:
    visitor, count = current_visitor(), len(game.types)

    @controls.reporting
    def add() -> None:
        visitor.change(game_cells.with_new_type(_as_it_is_now(game), kind))
        visitor.put(settings.TYPE, count)

    @controls.reporting
    def remove() -> None:
        # What waits in the tables of the later types moves up with them.
        names = [game_cells.payoff_cells(game, own).name for own in range(kind, count)]
        moved = [*(visitor.waiting.get(name, []) for name in names[1:]), []]
        left = game_cells.without_type(_as_it_is_now(game), kind)
        visitor.change(left, dict(zip(names, moved, strict=True)))

    with st.container():
        if count > 1:
            grid.editor(game_cells.TypeCells(), "The priors must sum to 1.")
    with st.container(horizontal=True):
        st.button("Add a follower type", on_click=add)
        if count > 1:
            st.button(say.literal(f"Remove {brief(game.type_names[kind])}"), on_click=remove)
        elif isinstance(game, TableGame):
            st.button("Let the other player lead", on_click=visitor.open, args=(game.swapped(),))


def _offer_to_make(key: str, make: Callable[[], TypedGame]) -> None:
    if st.button("Make the game", key=key):
        with say.errors():
            current_visitor().open(make())
            st.rerun()


def _prices(market: Instance) -> None:
    if len(market.media) > _MOST_PRICES:
        say.info(f"Prices are set here for up to {_MOST_PRICES} media.")
        return
    form = Form("prices", ("Medium", "Price"), [(name, "1") for name in market.media_names])
    hint = "A player may buy a set only if it is within its money, and within its budget."
    rows, money = grid.editor(form, hint), {}
    with st.container(horizontal=True):
        for player, budget in zip(("leader", "follower"), market.budgets, strict=True):
            label, name = f"The {player}'s money", f"{player}_money"
            draft = current_visitor().draft("money")
            money[name] = controls.drafted(st.text_input, label, draft, name, str(budget))
    prices = {row[0]: row[1] for row in rows if any(row)}
    _offer_to_make("make-priced", lambda: with_prices(market, prices, **money))


def _rivals(market: Instance) -> None:
    budget = market.follower_budget
    usual: list[tuple[str, ...]] = [("Rich", "1/2", str(budget + 1)), ("Poor", "1/2", str(budget))]
    hint = "The leader knows how likely each rival is, but not which one it faces."
    rows = grid.editor(Form("rivals", ("Rival", "Prior", "Budget"), usual), hint)
    _offer_to_make("make-rivals", lambda: game_cells.with_rival_rows(market, rows))
