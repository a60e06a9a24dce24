"""A round with no server: the file to post, and the reveal of a form's export."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.teach import inputs
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.teaching import read_answers, reveal, round_html, title_of


def show() -> None:
    visitor = current_visitor()
    game, draft, notes = visitor.game, visitor.draft("round"), list[str]()
    compute = partial(jobs.compute, private=True)
    if not draft:
        say.text(
            f"Post a round of {title_of(game)} on your course page. Each student plays it, and "
            "pastes one line into your form or quiz. Then bring the form's export back here."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            label, kept = "How many choices leaders mix", visitor.draft("round-file")
            more: dict[str, Any] = {"min_value": 2, "placeholder": "The optimum's", "width": 260}
            sets = controls.drafted(st.number_input, label, kept, "sets", **more)
            for kind in ("lead", "follow"):
                content = partial(compute, round_html, game, kind, sets)
                name = downloads.file_name(f"-{kind}.html")
                downloads.button(f"Download a {kind.title()} round", content, name)
    file = inputs.upload("The students' lines, as your form exports them", draft, "lines")
    if file is None:
        return
    answers = inputs.read(file, partial(read_answers, words=game.options), notes)
    shown = st.container()
    inputs.corrections(file)
    if answers is None:
        return
    with shown:
        revealed = compute(reveal, game, answers, notes)
        inputs.say_notes(revealed.notes)
        st.iframe(revealed.html(), height="content")
        name = downloads.file_name("-reveal.html")
        downloads.button("Download the reveal", revealed.html, name)
