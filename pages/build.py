"""How do I get my own game in, and out again?"""

import streamlit as st

from pages.parts import scripts
from pages.parts.board import picture
from pages.parts.build import canvas, game_editor, generator, importer, market_editor, save
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, results, say, sidebar
from sbag_core.model import Instance, as_market

_FOR_MARKETS = {
    "draw": ("Draw", canvas),
    "tables": ("Tables", market_editor),
    "generate": ("Generate", generator),
}
_FOR_ALL = {
    "game": ("Your own game", game_editor),
    "load": ("Load", importer),
    "save": ("Save", save),
}
_OWN_GAMES = (
    "A payoff table is the game of any textbook: the leader mixes its rows, and the follower picks "
    "a column. In a security game, the leader spreads guards over targets, and the follower "
    "attacks one. Either may have several types of follower. To read one from a file, "
    "choose Load."
)


def _new_market() -> None:
    visitor = current_visitor()
    visitor.open(Instance())
    if visitor.get(settings.VIEW) == "game":
        visitor.put(settings.VIEW, "draw")


def show() -> None:
    canvas.take_edits()
    visitor = current_visitor()
    game, is_market = visitor.game, isinstance(visitor.game, Instance)
    views = _FOR_MARKETS | _FOR_ALL if is_market else _FOR_ALL
    sidebar.game()
    solver, options = sidebar.solver()
    sidebar.display()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        titles = {name: title for name, (title, _) in views.items()}
        view = controls.switch("What to do", settings.VIEW, titles)
        st.space("stretch")
        st.button("Undo", on_click=visitor.undo, disabled=not visitor.past, type="tertiary")
        st.button("Redo", on_click=visitor.redo, disabled=not visitor.future, type="tertiary")
        st.button("New empty market", on_click=_new_market)
    scripts.mount("build/paste", "paste", {})
    if view == "load":
        importer.show()
        return
    left, right = st.columns([17, 8] if view == "game" else [13, 8], gap="medium")
    with left:
        if view == "draw" and not canvas.fits(as_market(game)):
            say.info("This market is too big to draw, so here are its tables.")
            view = "tables"
        views[view][1].show()
    with right, st.container(key="built-result"):
        if view == "game" and is_market:
            say.text(_OWN_GAMES)
            return
        if is_market and not len(as_market(game).table):
            say.text("The equilibrium appears here as soon as a medium is joined to a customer.")
            return
        with st.container():
            solved = results.solve(game, solver, options)
        results.headline(solved)
        results.strategy(solved, 130)
        st.button("See the proof", on_click=results.check_by_hand, args=(solved, "proof"))
    if view == "save":
        with left:
            say.small(
                "To save a chart, point at it and press its camera button. Share and pictures, "
                "in the sidebar, sets PNG or SVG."
            )
            picture.show(solved.solution, 380)
