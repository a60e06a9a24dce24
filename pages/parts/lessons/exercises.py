"""The Exercises page: practice with a seeded exercise, or a variation on the current game."""

from functools import partial

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, say, sidebar
from sbag_core.files import link
from sbag_core.jobs import tasks
from sbag_core.model import brief
from sbag_core.teaching import (
    EXERCISE_KINDS,
    LIKE,
    PART_TEXTS,
    Ask,
    Exercise,
    answer,
    handout,
    letters,
    mark,
    numbers,
    questions,
    read_ask,
    rules,
    worded,
)
from sbag_core.views import view_of

_ON_TEACH = {"homework": "sheets", "mark": "marking"}
"""Stored links to these views lead to the Teach page."""
_FORMS = {"html": ("HTML", "html"), "latex": ("LaTeX", "tex"), "markdown": ("Markdown", "md")}
_HEADLINES = {"right": "Right.", "rounded": "Nearly.", "wrong": "Not yet."}


def choose_kind() -> str:
    titles = {name: kind.title for name, kind in EXERCISE_KINDS.items()}
    titles[LIKE] = f"Variations on {brief(current_visitor().game.name) or 'your game'}"
    return controls.select("The game", settings.EXERCISE_KIND, titles)


def choose_parts() -> list[str]:
    setting, titles = settings.EXERCISE_PARTS, {name: p.title for name, p in PART_TEXTS.items()}
    parts = [p for p in titles if p in current_visitor().get(setting)] or list(setting.default)
    controls.for_setting(st.pills, "What to ask", setting, parts, titles, selection_mode="multi")
    return parts


def _downloads(exercise: Exercise, ask: Ask, seed: int | None) -> None:
    fractions = current_visitor().fractions

    def content(part: str, form: str) -> str:
        return handout(exercise, ask, part, fractions).render(form)

    for part in ("questions", "answer"):
        with st.container(horizontal=True):
            for form, (name, ending) in _FORMS.items():
                file = downloads.file_name(
                    f"-{part}.{ending}", f"exercise {exercise.kind} {seed or ''}"
                )
                downloads.button(f"{part.title()} as {name}", partial(content, part, form), file)
    # In a tab of its own, so the visitor's game stays as it is.
    word = link.encode(exercise.game, {"fractions": fractions})
    st.link_button("Open this in Explore", f"./?s={word}")


def _answers(exercise: Exercise, ask: Ask, key: str) -> None:
    letter, texts, places = letters(exercise, ask), {}, {}
    draft = current_visitor().draft("exercises")
    for part, question in questions(exercise, ask).items():
        say.text(question)
        if part not in ask:
            continue
        with st.container(horizontal=True):
            label = f"Your answer to {letter[part]}"
            more = {"placeholder": label, "label_visibility": "collapsed"}
            texts[part] = controls.drafted(
                st.text_input, label, draft, f"{key}-{part}", "", None, **more
            )
            with st.popover("Hint", key=f"hint-{part}"):
                say.text(worded(exercise, PART_TEXTS[part].hint))
        places[part] = st.container()
    # A box is read once it is left, so the click has nothing more to do.
    st.button("Check it", type="primary")
    for part, own in mark(exercise, ask, texts, tell=False).parts.items():
        if own.mark != "missing":
            tell = places[part].success if own.mark == "right" else places[part].warning
            tell(say.literal(f"{_HEADLINES.get(own.mark, '')} {own.reason}"))


def show() -> None:
    visitor = current_visitor()
    if section := _ON_TEACH.get(visitor.get(settings.VIEW)):
        visitor.go("teach", section)
        st.rerun()
    say.title("Exercises")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind, is_itself = choose_kind(), False
        number = controls.seed("Seed", settings.EXERCISE_SEED)
        st.button("Another", on_click=controls.put, args=(settings.EXERCISE_SEED, number + 1))
        if kind == LIKE:
            sidebar.game()
            draft = visitor.draft("exercises")
            is_itself = controls.drafted(st.toggle, "The game itself", draft, "itself", False)
    ask = read_ask(",".join(choose_parts()))
    source, seed = visitor.game if kind == LIKE else kind, None if is_itself else number
    with st.container():
        exercise = jobs.compute(tasks.exercise, source, seed, ask)
    if exercise is None:
        return
    # Keyed by the game, so that the next one starts with empty boxes and its answer hidden.
    key = exercise.game.game_fingerprint
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _answers(exercise, ask, key)
    with right:
        if chart := view_of(exercise.game).bare_chart(280):
            charts.show(chart, "exercise", "The game", subject=f"{kind} {seed}")
        story = filter(None, [exercise.game.description])
        say.blocks([*story, *numbers(exercise, visitor.fractions), *rules(exercise)])
    if st.toggle("Show the worked answer", key=f"worked-{key}"):
        say.blocks(answer(exercise, ask))
    _downloads(exercise, ask, seed)
