"""Comparing the solvers: on the current game, and on the worst that a search can find."""

from functools import partial

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, say
from sbag_core.analysis import compare as compare_solvers
from sbag_core.files import written
from sbag_core.jobs import tasks
from sbag_core.model import Game
from sbag_core.solvers import SOLVERS
from sbag_core.views import compare_chart, market_chart


def show_in_explore(solver: str, options: dict[str, str] | None = None) -> None:
    """Show the game in Explore, under the solver and the options that a point stood for."""
    visitor = current_visitor()
    visitor.try_out(settings.SOLVER, solver)
    for option in SOLVERS[solver].options:
        value = (options or {}).get(option.name, option.default)
        visitor.try_out(settings.for_option(SOLVERS[solver], option), value)
    visitor.go("explore")


def _open(game: Game, solver: str) -> None:
    current_visitor().open(game)
    show_in_explore(solver)


def compare(game: Game) -> None:
    fractions = current_visitor().fractions
    with st.container():
        entries = jobs.compute(
            compare_solvers,
            game,
            fractions,
            heavy=jobs.is_heavy(game, fractions),
            score=lambda entries: sum(entry.solution is not None for entry in entries),
        )
    chart = compare_chart(entries)
    say.heading("Every solver on this game")
    charts.plot(chart, "compare", "Each solver's value")
    say.small(chart.note)
    say.table(chart.table(), wrap=True)


def search() -> None:
    """The view "Find a counterexample". It starts from nothing, whatever the current game is."""
    say.text(
        "The search tries small random markets for the lowest ratio of a solver's value to the "
        "optimum. It shrinks what it finds to few nodes and round numbers, and checks that in "
        "fractions."
    )
    titles = {name: solver.title for name, solver in SOLVERS.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        solver = controls.select("Solver", settings.SUSPECT, titles)
        media = controls.number("Media, at most", settings.SEARCH_MEDIA)
        customers = controls.number("Customers, at most", settings.SEARCH_CUSTOMERS)
        tries = controls.number("Tries", settings.TRIES, step=500)
        seed = controls.seed("Seed", settings.SEED)
    arguments = solver, media, customers, seed, tries
    # The button holds for these numbers only, so that a change does not start a search unasked.
    st.button(
        "Search", type="primary", on_click=controls.put, args=(settings.SEARCHED, repr(arguments))
    )
    if current_visitor().get(settings.SEARCHED) != repr(arguments):
        return
    with st.container():
        found = jobs.compute(
            tasks.counterexample, *arguments, heavy=True, score=lambda found: 1 + found.tries
        )
    say.text(str(found))
    if found.market is None:
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        charts.show(
            market_chart(found.market, height=260), "graph", "The market", subject=found.market.name
        )
    with right:
        budgets = found.market.leader_budget, found.market.follower_budget
        say.text("The leader's budget is {}, and the follower's {}.".format(*budgets))
        for title, name in (
            (f"Open it under {titles[solver]}", solver),
            ("Open its optimum", "exact"),
        ):
            st.button(say.literal(title), on_click=_open, args=(found.market, name))
        file = downloads.file_name(".json", found.market.name)
        downloads.button("Download the market", partial(written, found.market, ".json"), file)
