"""What is a Stackelberg equilibrium, and why mix?"""

import streamlit as st

from pages.parts import registry
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say, sidebar
from sbag_core.explain.document import Block, render
from sbag_core.explain.exercises import EXERCISE_KINDS
from sbag_core.figures.graph import market_chart
from sbag_core.formats import link
from sbag_core.jobs import tasks
from sbag_core.lessons.catalogue import LESSONS, lesson
from sbag_core.lessons.step import LessonStep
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
        _exercises()
        return
    market, steps = lesson(key, current_visitor().fractions)
    number = controls.one_of(settings.STEP, range(1, len(steps) + 1))
    _go(key, number)
    step, answers = steps[number - 1], current_visitor().answers
    say.small(f"{LESSONS[key][0]}: step {number} of {len(steps)}")
    say.title(step.title)
    left, right = st.columns([9, 11], gap="large")
    with left:
        say.text(step.text)
        with st.container(key="question"):
            _ask(step, (key, number), answers)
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


def _ask(step: LessonStep, where: tuple[str, int], answers: dict[tuple[str, int], int]) -> None:
    places, name = range(len(step.options)), f"answer-{where[0]}-{where[1]}"
    question = f"**{say.literal(step.question)}**"
    if step.slider:
        with st.form(name, border=False):
            st.select_slider(
                question,
                places,
                answers.get(where, 0),
                step.options.__getitem__,
                key=f"{name}-move",
            )
            st.form_submit_button(
                "Play it",
                on_click=lambda: answers.update({where: st.session_state[f"{name}-move"]}),
            )
    else:
        controls.tied(
            st.radio,
            question,
            name,
            answers.get(where),
            lambda choice: answers.update({where: choice}),
            dict(enumerate(map(say.literal, step.options))),
            horizontal=sum(map(len, step.options)) < 50,
        )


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
        _open_in_explore(market)


def _open_in_explore(market: Instance) -> None:
    """In a tab of its own, so the visitor's market stays as it is."""
    st.link_button(
        "Open this in Explore",
        f"./?s={link.encode(market, {'fractions': current_visitor().fractions})}",
    )


def _downloads(part: str, title: str, blocks: list[Block], seed: int) -> None:
    for form, name, ending in (("markdown", "Markdown", "md"), ("latex", "LaTeX", "tex")):
        charts.download(
            f"{part.title()} as {name}",
            render(title, blocks, form).encode(),
            f"exercise-{seed}-{part}.{ending}",
        )


def _exercises() -> None:
    _go("exercises")
    say.title("Exercises")
    with st.container(horizontal=True):
        kind = controls.select(
            "The point to make",
            settings.EXERCISE_KIND,
            {name: kind.title for name, kind in EXERCISE_KINDS.items()},
        )
        seed = controls.number("Seed (give each student their own)", settings.EXERCISE_SEED)
    with st.container():
        market, questions, answer = jobs.compute(
            tasks.exercise, kind, seed, current_visitor().fractions, heavy=True
        )
    left, right = st.columns(2, gap="large")
    with left:
        say.blocks(questions)
    with right:
        charts.show(
            market_chart(market, fractions=current_visitor().fractions, height=280),
            "exercise",
            "The market as a graph",
        )
        with st.container(horizontal=True):
            _downloads("questions", market.name, questions, seed)
            _downloads("answer", market.name, answer, seed)
            _open_in_explore(market)
    if st.toggle("Show the worked answer"):
        say.blocks(answer)


if __name__ == "__main__":
    registry.run()
