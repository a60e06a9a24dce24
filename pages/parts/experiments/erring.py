"""The view "If the follower errs"."""

from functools import partial

import streamlit as st

from pages.parts.experiments.views import show_in_explore
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say
from sbag_core.analysis import FOLLOWERS, PLANNERS, erring
from sbag_core.model import Game, decimal, write_set
from sbag_core.solvers import SOLVERS, referee_of
from sbag_core.views import erring_chart, view_of


def show(game: Game) -> None:
    visitor, draw = current_visitor(), partial(erring_chart, unit=view_of(game).unit)
    kind, planned, typed = st.columns([5, 4, 6])
    with kind:
        follower = controls.select("The follower", settings.FOLLOWER, FOLLOWERS)
    with planned:
        explanation = SOLVERS["robust"].options[0].help
        slack = controls.text("Slack to plan for", settings.SLACK, help=explanation)
    with typed:
        example = ", ".join(f"{write_set((name,))}: 1/2" for name in game.options[:2])
        own = controls.text("Your own strategy", settings.STRATEGY, placeholder=example)
    with st.container():
        result = jobs.compute(
            erring,
            game,
            follower,
            slack,
            own,
            score=lambda result: sum(len(curve.points) for curve in result.curves),
            so_far=draw,
        )
        for note in result.notes:
            say.warning(note)

    def clicked(places: list[int]) -> None:
        curve = result.curves[places[0]]
        point = curve.points[places[1]]
        if curve.solution is None:
            solver, option, _ = PLANNERS[follower]
            show_in_explore(solver, {option: decimal(point.setting)})
            return
        visitor.put(settings.TEMPERATURE, decimal(point.setting) if follower == "noise" else "")
        reply = "" if point.reply is None else game.write_reply(point.reply)
        visitor.propose(referee_of(game).printed(curve.solution).text, reply)
        visitor.go("check", "")

    charts.show(draw(result), "erring", "What the leader gets", on_click=clicked)
