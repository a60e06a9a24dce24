"""Can I do as well myself?"""

import streamlit as st

from pages.parts.board import live, player
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say, sidebar
from sbag_core.jobs import tasks
from sbag_core.model import ExactMix, Game, SbagError, Solution
from sbag_core.solvers import referee_of
from sbag_core.teaching import LEVELS
from sbag_core.views import how_firm, invitation, optimum_mark, pure_mark, solution_mix

_FREE = "market"


def show() -> None:
    titles = {_FREE: "Free play"} | {
        key: player.ticked(f"Level {number}", key) for number, key in enumerate(LEVELS, 1)
    }
    level = controls.switch("What to play", settings.LEVEL, titles)
    if level == _FREE:
        sidebar.game()
    else:
        with st.sidebar:
            say.small("A level has a market of its own. For any other, choose Free play.")
    sidebar.display()
    if level != _FREE:
        _level(level)
        return
    game = current_visitor().game
    if not results.is_bare(game):
        _free_play(game)


def _level(key: str) -> None:
    keys = [*LEVELS, _FREE]
    following = keys[keys.index(key) + 1]

    def go(step: int) -> None:
        if step > 1:
            controls.put(settings.LEVEL, following)

    onward = "Next level" if following in LEVELS else "On to free play"
    player.show(player.ours(key), 1, onward, go)


def _own_mix(game: Game, best_pure: Solution) -> ExactMix:
    try:
        return referee_of(game).read(current_visitor().get(settings.STRATEGY))[0]
    except SbagError:
        # There is none yet, or the game has changed under it.
        return solution_mix(best_pure)


def _free_play(game: Game) -> None:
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
            optimum, _, printed, _ = results.best_known(game)
            star, _ = referee_of(game).read(printed.weights)
            marks.append(optimum_mark(optimum))
            button.button("Take me there", on_click=live.put_strategy, args=(game, star))
        mix = _own_mix(game, best_pure)
        arguments = game, "play", mix, None, visitor.fractions
        outcome = jobs.compute(tasks.refereed, *arguments, heavy=jobs.is_heavy(game))
    played = game.read_reply(outcome.played)
    live.show(game, mix, is_free_play=True, played=played, marks=tuple(marks), star=star)
    with st.container(key=live.AFTER_MOVE):
        if mix == star and not optimum.exact and len(mix) > 1:
            say.small("This mix stands just on the safe side of a tie. Rounded, it may fall off.")
        for words in (how_firm(outcome), *outcome.notes):
            say.small(words)
