"""Is my sum right?"""

from functools import partial

import streamlit as st

from pages.parts.board import live
from pages.parts.check import strategy_entry, views
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, sidebar
from sbag_core.jobs import tasks

_VIEWS = {
    "sums": ("Board and sums", views.sums),
    "payoffs": ("Payoff table", views.payoffs),
    "proof": ("Proof", views.proof),
    "commitment": ("What commitment is worth", views.commitment),
    "download": ("Download", views.download),
}


def show() -> None:
    game, fractions = current_visitor().game, current_visitor().fractions
    sidebar.game()
    temperature = sidebar.temperature()
    sidebar.display()
    sidebar.story()
    if results.is_bare(game):
        return
    with st.sidebar:
        strategy_entry.result_upload(game)
    with st.container():
        best = results.best_known(game)
    # On a projector, a view that is about the game alone gets the strategy's room too.
    is_about_game = current_visitor().get(settings.VIEW) in ("payoffs", "proof", "commitment")
    is_hidden = is_about_game and current_visitor().get(settings.PRESENTING)
    top = st.container(key="unseen-strategy" if is_hidden else "own-strategy")
    left, middle, right = top.columns([8, 5, 11], gap="small")
    with left:
        text = strategy_entry.typed(game, best.printed)
    if text is None and not is_hidden:
        return
    text = text or best.printed.text
    with right, st.container(key=f"{live.AFTER_MOVE}-values"):
        given = best.solution, text, temperature
        check = partial(jobs.compute, tasks.checked, *given)
        played, ranking, verdict = check(None, fractions)
        offered = strategy_entry.replies(game, ranking)
        if (forced := strategy_entry.forced(game, offered)) is not None:
            played, ranking, verdict = check(forced, fractions)
        views.values(played, best.solution)
    with top:
        views.verdict(verdict, played.notes)
    with middle:
        strategy_entry.reply(played, offered)
    view = controls.switch("Look at", settings.VIEW, {n: title for n, (title, _) in _VIEWS.items()})
    _VIEWS[view][1](views.Work(text, played, ranking, best))
