"""Can I do as well myself?"""

import streamlit as st

from pages.parts.board import live, player
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say, sidebar
from sbag_core.jobs import tasks
from sbag_core.model import ExactMix, Game, SbagError, Solution
from sbag_core.solvers import referee_of, with_temperature
from sbag_core.teaching import LEVELS
from sbag_core.views import (
    how_firm,
    invitation,
    noise_words,
    optimum_mark,
    pure_mark,
    pure_start,
    solution_mix,
)

_FREE = "market"


def show() -> None:
    titles = {_FREE: "Free play"} | {
        key: player.ticked(f"Level {number}", key) for number, key in enumerate(LEVELS, 1)
    }
    level = controls.switch("What to play", settings.LEVEL, titles)
    if level == _FREE:
        sidebar.game()
        temperature = sidebar.temperature()
    else:
        with st.sidebar:
            say.small("A level has a market of its own. For any other, choose Free play.")
    sidebar.display()
    if level != _FREE:
        _level(level)
        return
    game = current_visitor().game
    if not results.is_bare(game):
        _free_play(game, temperature)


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


def _free_play(game: Game, temperature: float | None) -> None:
    visitor = current_visitor()
    with st.container():
        best_pure = jobs.compute(pure_start, game)
    marks, star, is_on_a_tie = [] if temperature else [pure_mark(best_pure)], None, False
    with st.container(horizontal=True, vertical_alignment="center"):
        say.title(game.name or "Your game")
        is_revealed = visitor.get(settings.REVEALED)
        controls.for_setting(st.toggle, "Show the optimum", settings.REVEALED, is_revealed)
        button = st.container(width="content")
    if not visitor.get(settings.PRESENTING):
        task, question = invitation(game)
        say.text(
            f"{task} {'It is noisy: how much can you get on average?' if temperature else question}"
        )
    with st.container():
        if is_revealed:
            if temperature:
                marks[:], printed = live.against_noise(game, temperature)
            else:
                optimum, _, printed, _ = results.best_known(game)
                marks, is_on_a_tie = [*marks, optimum_mark(optimum)], not optimum.exact
            star, _ = referee_of(game).read(printed.weights)
            button.button("Take me there", on_click=live.put_strategy, args=(game, star))
        mix = _own_mix(game, best_pure)
        arguments = game, "play", mix, None, visitor.fractions
        outcome = jobs.compute(tasks.refereed, *arguments)
    outcome = with_temperature(outcome, temperature)
    scene = {"played": game.read_reply(outcome.played), "marks": tuple(marks), "star": star}
    live.show(game, mix, None, True, None if outcome.noisy_value is None else temperature, **scene)
    with st.container(key=live.AFTER_MOVE):
        if mix == star and is_on_a_tie and len(mix) > 1:
            say.small("This mix stands just on the safe side of a tie. Rounded, it may fall off.")
        for words in (noise_words(outcome) or how_firm(outcome), *outcome.notes):
            say.small(words)
