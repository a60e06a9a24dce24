"""The Exercises page: practice with a seeded exercise."""

from functools import partial

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, say
from sbag_core.files import link
from sbag_core.jobs import tasks
from sbag_core.teaching import (
    EXERCISE_KINDS,
    Exercise,
    answer,
    key,
    mark,
    market_table,
    questions,
    rules,
    sheet,
)
from sbag_core.views import NumberStyle, market_chart

_ON_TEACH = {"homework": "sheets", "mark": "marking"}
"""Stored links to these views lead to the Teach page."""
_FORMS = {"html": ("HTML", "html"), "latex": ("LaTeX", "tex"), "markdown": ("Markdown", "md")}
_HEADLINES = {
    "right": "Right.",
    "rounded": "Nearly.",
    "wrong": "Not the best.",
}


def _kind() -> str:
    titles = {name: kind.title for name, kind in EXERCISE_KINDS.items()}
    return controls.select("The point to make", settings.EXERCISE_KIND, titles)


def _downloads(exercise: Exercise, seed: int) -> None:
    fractions = current_visitor().fractions

    def content(part: str, form: str) -> str:
        return (key(exercise) if part == "answer" else sheet(exercise, fractions)).render(form)

    for part in ("questions", "answer"):
        with st.container(horizontal=True):
            for form, (name, ending) in _FORMS.items():
                downloads.button(
                    f"{part.title()} as {name}",
                    partial(content, part, form),
                    f"exercise-{exercise.kind}-{seed}-{part}.{ending}",
                )
    # In a tab of its own, so the visitor's market stays as it is.
    word = link.encode(exercise.market, {"fractions": fractions})
    st.link_button("Open this in Explore", f"./?s={word}")


def _check(exercise: Exercise, seed: int) -> None:
    with (
        st.form(f"try-{exercise.kind}-{seed}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        typed = st.text_input(
            "Your strategy for (c)",
            placeholder="Radio: 1/4, Web: 3/4",
            key=f"tried-{exercise.kind}-{seed}",
            persist_state="session",
        )
        st.form_submit_button("Check it", type="primary")
    if typed.strip():
        result = mark(exercise.market, typed, tell_optimum=False)
        words = f"{_HEADLINES.get(result.mark, '')} {result.reason}"
        (st.success if result.mark == "right" else st.warning)(say.literal(words))


def show() -> None:
    visitor = current_visitor()
    if section := _ON_TEACH.get(visitor.get(settings.VIEW)):
        visitor.put(settings.VIEW, section)
        visitor.next_page = "teach"
        st.rerun()
    say.title("Exercises")
    with st.container(horizontal=True):
        kind = _kind()
        seed = controls.seed("Seed (another gives another market)", settings.EXERCISE_SEED)
    with st.container():
        exercise = jobs.compute(tasks.exercise, kind, seed)
    if exercise is None:
        return
    left, right = st.columns(2, gap="large")
    with left:
        say.blocks([*questions(exercise), *rules(exercise.market)])
    with right:
        charts.show(
            market_chart(exercise.market, fractions=current_visitor().fractions, height=280),
            "exercise",
            "The market",
            subject=f"{kind} {seed}",
        )
        say.table(
            market_table(exercise.market, NumberStyle(current_visitor().fractions)), wrap=True
        )
        _check(exercise, seed)
        say.small("For how such a proof goes, see Proof on the page Check by hand.")
    # Keyed by the exercise, so that the next one starts with its answer hidden.
    if st.toggle("Show the worked answer", key=f"worked-{kind}-{seed}"):
        say.blocks(answer(exercise))
    _downloads(exercise, seed)
