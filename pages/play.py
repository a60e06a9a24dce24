"""Can I do as well myself?"""

import streamlit as st

from pages.parts.board import live, player
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say, sidebar
from sbag_core.jobs import boards
from sbag_core.model import AnyGame, AnySolution, ExactMix, Instance, SbagError
from sbag_core.teaching import LEVELS
from sbag_core.views import (
    board_mix,
    board_reply,
    how_firm,
    invitation,
    optimum_mark,
    pure_mark,
    solution_mix,
)

_FREE = "market"


def show() -> None:
    titles = {_FREE: "Free play"} | {
        key: player.ticked(f"Level {number}", key) for number, key in enumerate(LEVELS, 1)
    }
    level = controls.switch("What to play", settings.LEVEL, titles)
    if level == _FREE:
        sidebar.market()
    else:
        with st.sidebar:
            say.small("A level has a market of its own. For any other, choose Free play.")
    sidebar.display()
    if level != _FREE:
        _level(level)
        return
    game = current_visitor().game
    if not (isinstance(game, Instance) and results.needs_market(game)):
        _free_play(game)


def _level(key: str) -> None:
    keys = [*LEVELS, _FREE]
    following = keys[keys.index(key) + 1]

    def go(step: int) -> None:
        if step > 1:
            controls.put(settings.LEVEL, following)

    onward = "Next level" if following in LEVELS else "On to free play"
    player.show(player.ours(key), 1, onward, go)


def _own_mix(game: AnyGame, best_pure: AnySolution) -> ExactMix:
    try:
        return board_mix(game, current_visitor().get(settings.STRATEGY))
    except SbagError:
        # There is none yet, or the game has changed under it.
        return solution_mix(game, best_pure)


def _optimum(game: AnyGame) -> tuple[AnySolution, ExactMix]:
    if isinstance(game, Instance):
        optimum, _, printed = results.best_known(game)
        return optimum, board_mix(game, printed.weights)
    found = results.solve_game(game)
    return found, solution_mix(game, found)


def _free_play(game: AnyGame) -> None:
    visitor = current_visitor()
    with st.container():
        best_pure = live.best_pure(game)
    marks, star = [pure_mark(best_pure)], None
    with st.container(horizontal=True, vertical_alignment="center"):
        say.title(game.name or "Your game")
        is_revealed = visitor.get(settings.REVEALED)
        controls.for_setting(st.toggle, "Show the optimum", settings.REVEALED, is_revealed)
        button = st.container(width="content")
    if not visitor.get(settings.PRESENTING):
        say.text(" ".join(invitation(game)))
    with st.container():
        if is_revealed:
            optimum, star = _optimum(game)
            marks.append(optimum_mark(optimum))
            button.button("Take me there", on_click=live.put_strategy, args=(game, star))
        mix = _own_mix(game, best_pure)
        outcome = jobs.compute(
            boards.outcome, game, mix, visitor.fractions, heavy=live.is_heavy(game)
        )
    played = board_reply(game, outcome.played)
    live.show(game, mix, with_campaigns=True, played=played, marks=tuple(marks), star=star)
    with st.container(key=live.AFTER_MOVE):
        if mix == star and isinstance(game, Instance) and not optimum.exact and len(mix) > 1:
            say.small("This mix stands just on the safe side of a tie. Rounded, it may fall off.")
        for words in (how_firm(outcome), *outcome.notes):
            say.small(words)
