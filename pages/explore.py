"""What happens in this game?"""

import streamlit as st

from pages.parts.build import importer
from pages.parts.explore import firmness, front_door, mixes, own_game
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, results, say, sidebar
from sbag_core.jobs import tasks
from sbag_core.model import Instance, SbagError, label, read_reply, read_strategy
from sbag_core.solvers import evaluate
from sbag_core.views import NumberStyle, Sums, fates_chart, market_chart, strategy_chart


def show() -> None:
    market, fractions = current_visitor().game, current_visitor().fractions
    sidebar.market()
    solver, options = sidebar.solver()
    with st.sidebar:
        importer.uploader("Or upload a game")
    sidebar.display()
    sidebar.story()
    front_door.show()
    if file := importer.waiting():
        with st.container():
            importer.preview(file)
    else:
        # Takes the last preview's place at once; st.empty would wait for the solve to end.
        st.html("<span hidden></span>")
    if not isinstance(market, Instance):
        own_game.show(market, solver, options)
        return
    front_door.title(market.name or "Your market")
    if results.needs_market(market):
        return
    with st.container():
        outcome = results.solve(market, solver, options)
    solution = outcome.solution
    results.headline(outcome)
    firmness.show(market, solution)

    customer = results.selected_customer(market)
    left, right = st.columns([11, 8], gap="medium")
    with left:
        graph = market_chart(market, solution, fractions, customer, height=330)
        charts.show(graph, "graph", "The market", results.select_customer)
    with right:
        charts.show(
            strategy_chart(market, solution.strategy, 90, outcome.printed),
            "strategy",
            "The leader's strategy",
        )
        charts.show(
            results.replies(market, outcome, height=215), "replies", "The follower's replies"
        )
    with st.container():
        if customer is not None:
            say.heading(f"The sums for {market.customer_names[customer]}")
            sums = Sums(market, read_strategy(market, solution.strategy), NumberStyle(fractions))
            say.blocks(sums.customer(customer, read_reply(market, solution.response)))
    view = controls.switch("Figure", settings.FIGURE, {"fates": "The customers"} | mixes.TITLES)
    if view == "fates":
        charts.show(fates_chart(solution), "fates", "Each customer's fate")
    else:
        mixes.show(market, solution, view, tasks.is_heavy(market))

    with st.container(horizontal=True):
        results.result_buttons(solution)
        st.button("Check this by hand", on_click=firmness.check_by_hand, args=(outcome,))
    _published(market)
    firmness.other_optima(market, solution)
    results.details(market, solution)


def _published(market: Instance) -> None:
    try:
        published = evaluate(
            market, market.published_strategy, fractions=current_visitor().fractions
        )
    except SbagError:
        # There is none, or it does not fit the budget as it is now.
        return
    say.text(
        f"The published strategy is {market.published_strategy}. The follower answers it with "
        f"{label(published.response)} and gets {results.shown(published.follower_value)}; "
        f"the leader keeps {results.shown(published.leader_value)}."
    )
