"""The view "If the follower errs"."""

import streamlit as st

from pages.parts.experiments.views import open_in_explore
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say
from sbag_core.analysis import FOLLOWERS, erring
from sbag_core.jobs import tasks
from sbag_core.model import Instance, decimal, write_mix, write_set
from sbag_core.views import erring_chart

_TITLE = "What the leader keeps"


def show(market: Instance) -> None:
    visitor = current_visitor()
    slack, own = visitor.get(settings.SLACK), visitor.get(settings.STRATEGY)
    kind, planned, typed = st.columns([5, 4, 6])
    with kind:
        follower = controls.select("The follower", settings.FOLLOWER, FOLLOWERS)
    with planned:
        explanation = "In customers, such as 0.5, or as a share of the total size, such as 0.1%"
        controls.for_setting(
            st.text_input, "Slack to plan for", settings.SLACK, slack, help=explanation
        )
    with typed:
        example = ", ".join(f"{write_set((name,))}: 1/2" for name in market.media_names[:2])
        controls.for_setting(
            st.text_input, "Your own strategy", settings.STRATEGY, own, placeholder=example
        )
    with st.container():
        result = jobs.compute(
            erring,
            market,
            follower,
            slack,
            own,
            heavy=tasks.is_heavy(market),
            score=lambda result: sum(len(curve.points) for curve in result.curves),
            so_far=erring_chart,
        )
        for note in result.notes:
            say.warning(note)

    def clicked(places: list[int]) -> None:
        curve = result.curves[places[0]]
        point = curve.points[places[1]]
        if curve.solution is None:
            open_in_explore(market, "robust")
            visitor.put(settings.SLACK, decimal(point.setting))
            return
        reply = "" if point.reply is None else write_set(point.reply)
        visitor.propose(write_mix(curve.solution.strategy), reply)
        visitor.put(settings.VIEW, "")
        visitor.next_page = "check"

    charts.show(erring_chart(result), "erring", _TITLE, clicked)
