"""What is a Stackelberg equilibrium, and why mix?"""

import streamlit as st

from pages.parts import registry
from pages.parts.lessons import exercises
from pages.parts.lessons.step import ask, open_in_explore
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, say, sidebar
from sbag_core.figures.graph import market_chart
from sbag_core.lessons.catalogue import LESSONS, lesson
from sbag_core.model.instance import Instance

_TITLES = {
    key: f"{number}\\. {title}" for number, (key, (title, _)) in enumerate(LESSONS.items(), 1)
}
_TITLES["exercises"] = "Exercises"


def _go(key: str, step: int = 1) -> None:
    controls.put(settings.LESSON, key)
    controls.put(settings.STEP, step)


def show() -> None:
    key = controls.one_of(settings.LESSON, list(_TITLES))
    with st.sidebar:
        controls.tied(st.radio, "Lesson", "lesson", key, _go, _TITLES)
    sidebar.display()
    if key == "exercises":
        exercises.show()
        return
    market, steps = lesson(key, current_visitor().fractions)
    number = controls.one_of(settings.STEP, range(1, len(steps) + 1))
    _go(key, number)
    step, answers = steps[number - 1], current_visitor().answers
    if answers.get((key, number), 0) not in range(len(step.options)):
        # The browser's copy may come from a release whose lessons were different.
        del answers[key, number]
    say.small(f"{LESSONS[key][0]}: step {number} of {len(steps)}")
    say.title(step.title)
    left, right = st.columns([9, 11], gap="large")
    with left:
        say.text(step.text)
        with st.container(key="question"):
            ask(step, (key, number), answers)
        reveal = step.reveal(answers[key, number]) if (key, number) in answers else None
        with st.container(key="reveal"):
            if reveal:
                (st.success if reveal.right else st.warning)(
                    "Right."
                    if reveal.right
                    else "Not quite. Here is why; then try again if you like."
                )
                say.blocks(reveal.blocks)
    with right:
        chart = (
            reveal.chart if reveal else market_chart(market, fractions=current_visitor().fractions)
        )
        charts.show(chart, "lesson-chart", "What happens" if reveal else "The market")
        _navigation(key, number, len(steps), market, bool(reveal))


def _navigation(key: str, number: int, count: int, market: Instance, answered: bool) -> None:
    following = (
        (key, number + 1) if number < count else (list(_TITLES)[list(_TITLES).index(key) + 1], 1)
    )
    with st.container(horizontal=True):
        st.button("Back", on_click=_go, args=(key, number - 1), disabled=number == 1)
        st.button(
            "Next step" if number < count else "Next lesson",
            on_click=_go,
            args=following,
            type="primary" if answered else "secondary",
        )
        open_in_explore(market)


if __name__ == "__main__":
    registry.run()
