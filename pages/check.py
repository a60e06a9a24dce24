"""Is my sum right?"""

import streamlit as st

from pages.parts.board import live
from pages.parts.check import own_game, strategy_entry, views
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import jobs, results, sidebar
from sbag_core.jobs import tasks
from sbag_core.model import Instance, SbagError, read_reply

_VIEWS = {
    "sums": views.sums,
    "payoffs": views.payoffs,
    "proof": views.proof,
    "commitment": views.commitment,
    "download": views.download,
}


def show() -> None:
    market, fractions = current_visitor().game, current_visitor().fractions
    sidebar.market()
    sidebar.display()
    sidebar.story()
    if not isinstance(market, Instance):
        own_game.show(market)
        return
    if results.needs_market(market):
        return
    with st.sidebar:
        strategy_entry.result_upload(market)
    with st.container():
        optimum, _, printed = results.best_known(market)
    left, middle, right = st.columns([8, 5, 11], gap="small")
    with left:
        mix = strategy_entry.show(market, printed)
    if mix is None:
        return
    try:
        typed = current_visitor().get(settings.REPLY)
        forced = read_reply(market, typed) if typed else None
    except SbagError:
        # The market has changed under a forced reply.
        forced = None
    with right, st.container(key=f"{live.AFTER_MOVE}-values"):
        outcome, verdict = jobs.compute(
            tasks.checked, market, mix, forced, optimum, fractions, heavy=tasks.is_heavy(market)
        )
        views.values(outcome.solution, optimum)
    views.verdict(verdict, outcome.solution.notes)
    with middle:
        strategy_entry.reply(outcome, forced is not None)
    _VIEWS[views.chosen()](views.Work(market, mix, forced, outcome, optimum, printed))
