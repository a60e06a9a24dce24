"""What happens in this game?"""

from functools import partial

import streamlit as st

from pages.parts.board import picture
from pages.parts.build import importer
from pages.parts.explore import firmness, front_door, week
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, results, say, sidebar
from sbag_core.analysis import known_types
from sbag_core.files import result_csv, result_json
from sbag_core.model import Solution
from sbag_core.views import (
    NumberStyle,
    curve_chart,
    fates_chart,
    knowing_table,
    mixes_around,
    triangle_chart,
    view_of,
)

_FIGURES = {
    "fates": ("The customers", "Each customer's fate"),
    "curve": ("The curve", "The leader's value, mix by mix"),
    "triangle": ("The triangle", "The leader's value, mix by mix"),
}


def show() -> None:
    game, fractions = current_visitor().game, current_visitor().fractions
    view = view_of(game)
    sidebar.game()
    solver, options = sidebar.solver()
    with st.sidebar:
        importer.uploader("Or upload a game")
    sidebar.display()
    front_door.show(view.intro)
    if file := importer.waiting():
        with st.container():
            importer.preview(file)
    else:
        # Takes the last preview's place at once; st.empty would wait for the solve to end.
        st.html("<span hidden></span>")
    front_door.title(game.name or "Your game")
    if results.is_bare(game):
        return
    with st.container():
        solved = results.solve(game, solver, options)
    solution = solved.solution
    results.headline(solved, sidebar.described(game))
    firmness.show(solution)

    left, right = st.columns([11, 8], gap="medium")
    with left:
        has_room = picture.show(solution, 330, can_pick=True)
        _not_knowing(solution)
    with right:
        results.strategy(solved, 90)
        charts.show(results.replies(solved, 215), "replies", "The follower's replies")
    with st.container():
        if (customer := results.selected_customer(game)) is not None:
            say.heading(f"The sums for {view.customers[customer]}")
            reach, contest = view.customer_sums(solution, customer, NumberStyle(fractions))
            say.blocks([*reach, *contest])
    if view.figures:
        with left if has_room else st.container():
            _figure(solution, view.figures)

    drawn = week.chosen(solution)
    with st.container(horizontal=True):
        st.button("Check this by hand", on_click=results.check_by_hand, args=(solved, "sums"))
        st.button("See the proof", on_click=results.check_by_hand, args=(solved, "proof"))
        for form, write in (("JSON", result_json), ("CSV", result_csv)):
            name = downloads.file_name(f"-result.{form.lower()}")
            downloads.button(f"Result as {form}", partial(write, solution, drawn), name)
        week.button(solution, drawn)
    week.show(solution, drawn)
    if remark := view.remark(fractions):
        say.text(remark)
    firmness.not_the_only_one(solution)
    results.details(solution)


def _not_knowing(solution: Solution) -> None:
    if len(solution.responses) == 1:
        return
    if rows := jobs.compute(known_types, solution):
        say.heading("What not knowing costs")
        say.blocks(knowing_table(rows, results.shown))


def _figure(solution: Solution, offered: tuple[str, ...]) -> None:
    name = offered[0]
    if len(offered) > 1:
        name = controls.switch(
            "Figure", settings.FIGURE, {own: _FIGURES[own][0] for own in offered}
        )
    with say.errors(say.info):
        if name == "fates":
            chart = fates_chart(solution)
        else:
            count, draw = (2, curve_chart) if name == "curve" else (3, triangle_chart)
            with st.container():
                chart = draw(jobs.compute(mixes_around, solution, count), 380)
        charts.show(chart, name, _FIGURES[name][1])
