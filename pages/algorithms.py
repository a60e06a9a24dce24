"""How does this solver get there?"""

import streamlit as st

from pages.parts.algorithms import player
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, jobs, results, say, sidebar
from sbag_core.jobs import tasks
from sbag_core.model import Instance, Step
from sbag_core.solvers import MOST_BARS, SOLVERS
from sbag_core.views import market_chart, strategy_chart, track_chart, value_bars


def show() -> None:
    sidebar.market()
    market = current_visitor().market
    solver, options = sidebar.solver()
    sidebar.display()
    sidebar.story()
    say.title(f"{SOLVERS[solver].title}, step by step")
    if results.needs_market(market):
        return
    with st.container():
        outcome = results.solve(market, solver, {**options, "record": True})
    solution, steps = outcome.solution, outcome.solution.steps
    number = player.choose_step(len(steps))
    step, is_last = steps[number - 1], number == len(steps)

    left, right = st.columns([4, 5], gap="medium")
    with left:
        say.heading("The method")
        say.method(step.method, step.line)
        with st.container(key="step-text"):
            say.sentence(step.text)
        if step.bars:
            _weighed(step)
        elif is_last:
            results.headline(outcome)
    with right:
        _market_at(market, step)
        if is_last:
            chart = strategy_chart(market, solution.strategy, 110, outcome.printed)
            charts.show(chart, "strategy", "The strategy in hand")
        elif step.strategy:
            charts.show(
                strategy_chart(market, step.strategy, 110), "strategy", "The strategy in hand"
            )
    if any(step.track for step in steps):
        charts.show(track_chart(steps, number), "track", "Over the steps")
    if current_visitor().fractions:
        say.small("Solvers work in floating point, so their steps are shown as decimals.")
    results.details(market, solution)


def _weighed(step: Step) -> None:
    picked = [step.picked] if step.picked else []
    bars = value_bars(list(step.bars), list(step.bars.values()), step.bars_title, picked)
    note = f"The largest {MOST_BARS} at most." if len(step.bars) == MOST_BARS else ""
    charts.show(bars._replace(note=note), "weighed", step.bars_title)


def _market_at(market: Instance, step: Step) -> None:
    """With the strategy in hand played out, if it is a whole one yet."""
    played = None
    with st.container():
        if step.is_whole:
            heavy = tasks.is_heavy(market)
            played = jobs.compute(tasks.played, market, dict(step.strategy), heavy=heavy)
    chart = market_chart(market, played, height=310)
    charts.show(chart, "graph", "The market at this step")
