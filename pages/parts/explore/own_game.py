"""Explore, for a table game or a security game."""

from typing import Any

import streamlit as st

from pages.parts.explore import front_door, mixes
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, results, say
from sbag_core.analysis import draw_week, printed_plan
from sbag_core.jobs import games
from sbag_core.model import GameSolution, OwnGame, SecurityGame, joined, listed_game, only_type
from sbag_core.views import (
    PAYOFF_KEY,
    NumberStyle,
    Table,
    answers_chart,
    how_firm,
    knowing_table,
    payoff_cells,
    plan_chart,
    targets_chart,
)

_MOST_CELLS_SHOWN = 2_000


def show(game: OwnGame, solver: str, options: dict[str, Any]) -> None:
    front_door.title(game.name or "Your game")
    with st.container():
        solution = results.solve_game(game, solver, **options)
    results.headline(solution)
    with st.container(key="firmness", horizontal=True, vertical_alignment="center", gap="small"):
        say.text(how_firm(solution))
        if solution.margin == 0 and solver != "robust" and len(game.types) == 1:
            st.button("Find a safer plan", on_click=controls.put, args=(settings.SOLVER, "robust"))
    left, right = st.columns([11, 8], gap="medium")
    with left:
        _picture(solution)
        if len(game.types) > 1 and solution.status == "optimal":
            say.heading("What not knowing costs")
            rows = jobs.compute(games.if_known, solution, heavy=games.is_heavy(game))
            say.blocks(knowing_table(rows, results.shown))
        if not isinstance(game, SecurityGame) and len(game.rows) > 1:
            view = "curve"
            if len(game.rows) > 2:
                view = controls.switch("Figure", settings.FIGURE, mixes.TITLES)
            mixes.show(game, solution, view, games.is_heavy(game))
    with right:
        title = "The patrol" if isinstance(game, SecurityGame) else "The leader's strategy"
        charts.show(plan_chart(solution, 90), "strategy", title)
        charts.show(answers_chart(solution, 215), "replies", "The follower's replies")
    with st.container(horizontal=True):
        st.button("Check it, and see the proof", on_click=_check_by_hand, args=(solution,))
        results.result_buttons(solution)
        if isinstance(game, SecurityGame):
            seed = current_visitor().get(settings.WEEK)
            label = "Draw another week" if seed else "Draw a week of patrols"
            st.button(label, key="week", on_click=controls.put, args=(settings.WEEK, seed + 1))
    if isinstance(game, SecurityGame) and seed:
        days = [
            [day, joined(t) or "nothing"] for day, t in draw_week(game, solution.plan, seed).items()
        ]
        say.table(Table(["Day", "Guard"], days), wrap=True)
        say.small(
            "Each day is drawn afresh from the patrol, so a week need not match the coverage."
        )
    if words := jobs.compute(games.optima_besides, solution, heavy=games.is_heavy(game)):
        say.heading("Other optima")
        say.text(words)


def _picture(solution: GameSolution) -> None:
    game = solution.game
    kind = controls.chosen_type(game)
    if isinstance(game, SecurityGame):
        charts.show(targets_chart(solution, 300, kind), "targets", "What an attack is worth")
    elif len(game.rows) * len(game.replies(kind)) <= _MOST_CELLS_SHOWN:
        say.heading("The payoffs")
        table = payoff_cells(
            listed_game(only_type(game, kind)), NumberStyle(current_visitor().fractions)
        )
        say.table(table, wrap=len(table.header) <= 7 and len(table.rows) <= 10)
        say.small(PAYOFF_KEY)
    else:
        say.small(f"The payoffs are shown here for up to {_MOST_CELLS_SHOWN:,} cells.")


def _check_by_hand(solution: GameSolution) -> None:
    visitor = current_visitor()
    visitor.propose("" if solution.solver == "exact" else printed_plan(solution).text)
    visitor.put(settings.VIEW, "proof")
    visitor.next_page = "check"
