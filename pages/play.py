"""Can I do as well myself?"""

import streamlit as st

from pages.parts.board import live, player
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say, sidebar
from sbag_core.jobs import boards, tasks
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_reply, read_strategy
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.rounding import unrounded
from sbag_core.teaching.lessons.catalogue import LEVELS
from sbag_core.views.board.opening import exact_mix, optimum_mark, pure_mark
from sbag_core.views.board.scene import USUAL
from sbag_core.views.explain.firmness import how_firm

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
    elif not results.needs_market(current_visitor().market):
        _free_play(current_visitor().market)


def _level(key: str) -> None:
    keys = [*LEVELS, _FREE]
    following = keys[keys.index(key) + 1]

    def go(step: int) -> None:
        if step > 1:
            controls.put(settings.LEVEL, following)

    player.show(key, 1, "Next level" if following in LEVELS else "On to free play", go)


def _own_mix(market: Instance, best_pure: Solution) -> ExactMix:
    """The visitor's strategy, read as Check by hand reads it."""
    text = current_visitor().get(settings.STRATEGY)
    try:
        return unrounded(market, text) or read_strategy(market, text)
    except SbagError:
        # There is none yet, or the market has changed under it.
        return read_strategy(market, best_pure.strategy)


def _free_play(market: Instance) -> None:
    visitor = current_visitor()
    with st.container():
        best_pure = live.best_pure(market)
    marks, star = [pure_mark(best_pure)], None
    with st.container(horizontal=True, vertical_alignment="center"):
        say.title(market.name or "Your market")
        is_revealed = visitor.get(settings.REVEALED)
        controls.for_setting(st.toggle, "Show the optimum", settings.REVEALED, is_revealed)
        button = st.container(width="content")
    say.text(
        "You are the leader. Drag the blue handle to change your odds, and click media to mix in "
        "other sets. The follower sees the odds and answers. Does any mix keep more customers than "
        "the best pure choice, which always buys the same? In some markets none does."
    )
    with st.container():
        if is_revealed:
            optimum, _, printed = results.best_known(market)
            marks.append(optimum_mark(optimum))
            star = exact_mix(market, optimum, printed)
            button.button("Take me there", on_click=live.put_strategy, args=(market, star))
        mix = _own_mix(market, best_pure)
        outcome = jobs.compute(
            boards.outcome, market, mix, visitor.fractions, heavy=tasks.is_heavy(market)
        )
    played = read_reply(market, outcome.response)
    panels = (*USUAL, "campaigns")
    live.show(market, mix, panels=panels, played=played, marks=tuple(marks), star=star)
    with st.container(key=live.AFTER_MOVE):
        if mix == star and not optimum.exact and len(mix) > 1:
            say.small("This mix stands just on the safe side of a tie. Rounded, it may fall off.")
        for words in (how_firm(outcome), *outcome.notes):
            say.small(words)
