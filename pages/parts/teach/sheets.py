"""Setting homework: a sheet for each student, and the key."""

from typing import Any

import streamlit as st

from pages.parts.lessons import exercises
from pages.parts.state.visitor import current_visitor
from pages.parts.teach import inputs
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.jobs import tasks
from sbag_core.model import SbagError, counted, joined, some
from sbag_core.teaching import LIKE, Recipe, Roster, new_secret, read_ask, read_roster, with_more

_ADDING = "Add students to homework that is set"


def _roster(draft: dict[str, Any]) -> Roster | None:
    """Return the uploaded students, and then the typed ones."""
    notes: list[str] = []
    file = inputs.upload("A roster, or an export of your gradebook (CSV or Excel)", draft, "roster")
    roster = inputs.read(file, read_roster, notes) if file else None
    if file:
        inputs.corrections(file)
    label = "More students, one a line" if file else "Or type the students, one a line"
    typed = controls.drafted(st.text_area, label, draft, "names", "", height=110).strip()
    if typed and (roster or not file):
        more = read_roster(typed.encode(errors="replace"), [], (), "utf-8", "keep")
        roster = with_more(roster, more, notes) if roster else more
    if roster:
        names = some(person.name for person in roster.people.values())
        inputs.say_notes([f"{counted(len(roster.people), 'student')}: {names}.", *notes])
    return roster


def _recipe(draft: dict[str, Any]) -> Recipe:
    kind, parts = exercises.choose_kind(), exercises.choose_parts()
    shares = dict.fromkeys(parts, 1)
    with st.container(horizontal=True):
        for part in parts if len(parts) > 1 else []:
            shares[part] = controls.drafted(
                st.number_input, f"Points for {part}", draft, part, 1, min_value=1, width=130
            )
    ask = read_ask(",".join(f"{part}={share}" for part, share in shares.items()))
    if kind != LIKE:
        return Recipe(kind, None, ask)
    game = current_visitor().game
    title = controls.drafted(
        st.text_input, "The sheets' title", draft, f"title {game.name}", game.name
    )
    return Recipe(kind, game.changed(name=title), ask)


def show() -> None:
    draft = current_visitor().draft("setting")
    say.text(
        "Each student gets a game of their own, with a proved key. For an exam on one game, "
        "download its questions and answer from Exercises, on the Lessons page."
    )
    left, right = st.columns(2, gap="large")
    with right:
        choices = st.container()
        with st.expander(_ADDING, bool(draft.get("earlier"))):
            earlier = inputs.upload("Its zip file. Its sheets stay as they are.", draft, "earlier")
        with st.expander("Use a secret of your own"):
            # Not in the draft, which the browser stores.
            label = "The same names and secret give the same sheets. Left empty, it is random."
            secret = st.text_input(label, key="secret", type="password", persist_state="session")
    before = inputs.homework(earlier) if earlier else None
    with choices:
        recipe = before.recipe if before else _recipe(draft)
        if before:
            say.text(f"{before.sheets[0].exercise.game.name}. It asks: {joined(list(recipe.ask))}.")
    if recipe.kind == LIKE and not recipe.like:
        # Earlier releases did not keep the teacher's game.
        recipe = recipe._replace(like=current_visitor().game)
    with left:
        roster = _roster(draft)
    inputs.clearing(draft)

    people = roster and (roster.people, roster.table.rows)
    key = jobs.key_of(tasks.homework, people, *recipe, secret, earlier and earlier.upload.digest)
    # The drawn secret stays with these inputs, so that a reload gives the same sheets again.
    asked, label = draft.get("asked", {}), "Make the sheets"
    if any(asked.values()) and key not in asked and not (secret or before):
        label = "Make new sheets for everyone"
        say.text(f"To keep sheets that you have handed out, use '{_ADDING}'.")
    if st.button(label, type="primary") and key not in asked:
        if not roster:
            raise SbagError("Give the students first.")
        asked = draft["asked"] = {key: None if secret else new_secret()}
    if key not in asked:
        return
    recipe = recipe if before else recipe._replace(drawn=asked[key])
    key = jobs.key_of(tasks.homework, key, recipe.drawn)
    with st.container():
        arguments = roster, recipe, secret or None, before
        made = jobs.compute(tasks.homework, *arguments, heavy=True, private=True, key=key)
    if made:
        packed, notes = made
        say.text(
            "The zip file holds a sheet for each student in the folder sheets. Keep the rest to "
            "yourself: it is the key, and marking needs it."
        )
        inputs.say_notes(notes)
        subject = f"homework {recipe.like.name if recipe.like else recipe.kind}"
        downloads.button(
            "Download the homework", lambda: packed, downloads.file_name(".zip", subject)
        )
