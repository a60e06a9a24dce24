"""Making and editing a table game or a security game."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from pages.parts import scripts
from pages.parts.build import cells, importer, tables
from pages.parts.build.preview import without_flags
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.api import with_prices
from sbag_core.files import TARGET_TITLES, Rows, game_cells
from sbag_core.model import Instance, SbagError, TableGame, TypedGame, brief

_MOST_CELLS = 5_000
_MOST_PRICES = 30
_EXAMPLE = "      Left   Right\nUp    2, 1   4, 0\nDown  1, 0   3, 1"


def show() -> None:
    visitor = current_visitor()
    game = visitor.game
    if isinstance(game, TypedGame):
        _edit(game)
        say.heading("Start another")
    with st.container(horizontal=True):
        kind: Literal["primary", "secondary"] = (
            "primary" if isinstance(game, Instance) else "secondary"
        )
        st.button(
            "New payoff table", on_click=visitor.open, args=(game_cells.blank_table(),), type=kind
        )
        st.button(
            "New security game", on_click=visitor.open, args=(game_cells.blank_security_game(),)
        )
    _paste_form()
    if isinstance(game, Instance) and game.media:
        with st.expander("This market, with prices"):
            _prices(game)
        with st.expander("This market, with an unknown rival"):
            _rivals(game)
    scripts.run("paste", tables.PASTE_SCRIPT, "paste")


def _open(make: Callable[[], TypedGame]) -> None:
    try:
        game = make()
    except SbagError as error:
        say.error(without_flags(error))
        return
    current_visitor().open(game)
    st.rerun()


def _paste_form() -> None:
    label = "Or type or paste a whole table: a pair in each cell, or one table for each player"
    text = importer.paste_box(label, _EXAMPLE, 110)
    if st.button("Use this table"):
        importer.open_typed_game(text)


def _edit(game: TypedGame) -> None:
    visitor, is_table = current_visitor(), isinstance(game, TableGame)
    if game.size.items > _MOST_CELLS:
        say.info(f"Games are edited here up to {_MOST_CELLS:,} cells. Edit this one in its file.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = controls.chosen_type(game)
        rows = game_cells.payoff_rows(game, kind)

        def take(edited: Rows) -> None:
            visitor.change(game_cells.with_payoff_rows(_current(), kind, edited))

        def resize(height: int | None = None, width: int | None = None) -> None:
            now = game_cells.payoff_rows(_current(), kind)
            height = len(now) if height is None else height + is_table
            take(game_cells.resized(now, height, width and width + 1, is_table=is_table))

        sizes: dict[str, tuple[int, Callable[[int], None]]] = {
            "Rows" if is_table else "Targets": (len(game.options), resize)
        }
        if is_table:
            sizes["Columns"] = len(game.replies(kind)), partial(resize, None)
        for label, (size, changed) in sizes.items():
            controls.tied(
                st.number_input, label, f"game-{label}", size, changed, min_value=1, width=130
            )
        st.space("stretch")
        st.button("Undo", key="game-undo", on_click=visitor.undo, disabled=not visitor.past)
        st.button("Redo", key="game-redo", on_click=visitor.redo, disabled=not visitor.future)
    if is_table:
        say.small(
            "The leader picks a row, and the follower a column. In each cell, type the leader's "
            "payoff and then the follower's, as in 2, 1. The names can be changed too."
        )
    else:
        say.small("What an attack on each target pays each player, if it is covered and if not.")
    header = ("",) if is_table else TARGET_TITLES
    cells.editor("payoffs", lambda: (visitor.game, kind), rows, header, take, is_table)
    _types(game, kind)


def _current() -> TypedGame:
    """A callback must change the game as it is by then, not as the last run showed it."""
    game = current_visitor().game
    if not isinstance(game, TypedGame):
        raise SbagError("That game is no longer open.")
    return game


def _types(game: TypedGame, kind: int) -> None:
    visitor = current_visitor()

    def add() -> None:
        try:
            visitor.change(game_cells.with_new_type(game, kind))
            visitor.put(settings.TYPE, len(game.types))
        except SbagError as error:
            visitor.notices.append(str(error))

    def take(rows: Rows) -> None:
        visitor.change(game_cells.with_type_rows(_current(), rows))

    with st.container():
        if len(game.types) > 1:
            header = "Follower type", "Prior (they must sum to 1)"
            cells.editor("types", lambda: visitor.game, game_cells.type_rows(game), header, take)
    with st.container(horizontal=True):
        st.button("Add a follower type", on_click=add)
        if len(game.types) > 1:
            label = say.literal(f"Remove {brief(game.type_names[kind])}")
            st.button(label, on_click=visitor.change, args=(game_cells.without_type(game, kind),))
        elif isinstance(game, TableGame):
            st.button("Let the other player lead", on_click=visitor.open, args=(game.swapped(),))


def _prices(market: Instance) -> None:
    if len(market.media) > _MOST_PRICES:
        say.info(f"Prices are set here for up to {_MOST_PRICES} media.")
        return
    say.small("A player may buy a set only if it is within its money, and within its budget.")
    start = [[name, "1"] for name in market.media_names]
    rows = cells.editor("prices", lambda: market.media_names, start, ("Medium", "Price"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        mine = st.text_input("The leader's money", str(market.leader_budget))
        theirs = st.text_input("The follower's money", str(market.follower_budget))
        wanted = st.button("Make the game", key="make-priced")
    if wanted:
        prices = {row[0]: row[1] for row in rows}
        _open(lambda: with_prices(market, prices, leader_money=mine, follower_money=theirs))


def _rivals(market: Instance) -> None:
    say.small("The leader knows how likely each rival is, but not which one it faces.")
    budget = market.follower_budget
    start = [["Rich", "1/2", str(budget + 1)], ["Poor", "1/2", str(budget)], ["", "", ""]]
    rows = cells.editor("rivals", lambda: budget, start, ("Rival", "Prior", "Budget"))
    if st.button("Make the game", key="make-rivals"):
        _open(lambda: game_cells.with_rival_rows(market, rows))
