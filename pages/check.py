"""Is my sum right?"""

import streamlit as st

from pages.parts.board import live
from pages.parts.check import strategy_entry, views
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say, sidebar
from sbag_core.analysis.verdict import Verdict
from sbag_core.jobs import tasks
from sbag_core.model.errors import SbagError
from sbag_core.model.notation import read_reply

_VIEWS = {
    "sums": ("Board and sums", views.sums),
    "payoffs": ("Payoff table", views.payoffs),
    "proof": ("Proof", views.proof),
    "commitment": ("What commitment is worth", views.commitment),
    "download": ("Download", views.download),
}


def show() -> None:
    market, fractions = current_visitor().market, current_visitor().fractions
    sidebar.market()
    sidebar.display()
    if results.needs_market(market):
        return
    with st.sidebar:
        strategy_entry.result_upload(market)
    with st.container():
        optimum, _, printed = results.best_known(market)
    left, middle, right = st.columns([9, 5, 8], gap="small")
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
        with st.container(horizontal=True, gap="small"):
            results.value("Your value", outcome.solution.leader_value, "leader-value")
            results.value(
                "Optimum" if optimum.status == "optimal" else "Best known",
                optimum.leader_value,
                "optimum",
            )
            results.value("Follower's value", outcome.solution.follower_value, "follower-value")
    with st.container(key=f"{live.AFTER_MOVE}-verdict"):
        _verdict(verdict)
        for note in outcome.solution.notes:
            say.small(note)
    with middle:
        strategy_entry.reply(outcome, forced is not None)
    view = controls.switch(
        "Look at", settings.VIEW, {name: title for name, (title, _) in _VIEWS.items()}
    )
    _VIEWS[view][1](views.Work(market, mix, forced, outcome, optimum, printed))


def _verdict(verdict: Verdict) -> None:
    with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
        box = st.success if verdict.equilibrium else st.warning
        box(f"**{verdict.answer}** {say.literal(verdict.reason)}")
        if verdict.suggestion:
            st.button(
                "Try that strategy",
                on_click=current_visitor().propose,
                args=(verdict.suggestion,),
            )
