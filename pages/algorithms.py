"""How does this solver get there?"""

import streamlit as st

from pages.parts import registry
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, results, say, sidebar
from sbag_core.explain.sentences import replay
from sbag_core.figures.bars import strategy_chart, value_bars
from sbag_core.figures.lines import track_chart
from sbag_core.solvers.common.run import MOST_BARS
from sbag_core.solvers.registry import SOLVERS


def show() -> None:
    market = current_visitor().market
    sidebar.market()
    solver, options = sidebar.solver()
    sidebar.display()
    say.title(f"{SOLVERS[solver].title}, step by step")
    if results.needs_market(market):
        return
    with st.container():
        solution = results.solve(market, solver, {**options, "record": True}).solution
    steps = replay(solution)
    number = _choose_step(len(steps))
    step = steps[number - 1]
    with st.container(key="step-text"):
        say.sentence(step.text)

    left, right = st.columns(2, gap="medium")
    with left:
        if step.bars:
            bars = value_bars(
                list(step.bars),
                list(step.bars.values()),
                step.bars_title,
                [step.picked] if step.picked else [],
            )
            note = f"The largest {MOST_BARS} at most." if len(step.bars) == MOST_BARS else ""
            charts.show(bars._replace(note=note), "weighed", step.bars_title)
        elif number == len(steps):
            results.headline(solution)
        else:
            say.small("There is nothing to weigh up at this step.")
    with right:
        strategy = solution.strategy if number == len(steps) else step.strategy
        if strategy:
            charts.show(strategy_chart(market, strategy, 150), "strategy", "The strategy in hand")
        if any(step.track for step in steps):
            charts.show(track_chart(steps, number), "track", "Over the steps")
    if current_visitor().fractions:
        say.small("Solvers work in floating point, so their steps are shown as decimals.")
    results.details(market, solution)


def _choose_step(count: int) -> int:
    """The number of the step to show, from 1."""
    number = controls.one_of(settings.REPLAY, range(1, count + 1))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button(
            "Back", on_click=controls.put, args=(settings.REPLAY, number - 1), disabled=number == 1
        )
        st.button(
            "Next",
            on_click=controls.put,
            args=(settings.REPLAY, number + 1),
            disabled=number == count,
            type="primary",
        )
        if count > 1:
            controls.for_setting(
                st.slider,
                f"Step (1 to {count:,})",
                settings.REPLAY,
                number,
                min_value=1,
                max_value=count,
            )
    return number


if __name__ == "__main__":
    registry.run()
