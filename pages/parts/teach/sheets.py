"""Setting homework: a sheet for each student, and the key."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.teach import inputs
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.jobs import tasks
from sbag_core.model import Instance, brief, counted, some
from sbag_core.teaching import EXERCISE_KINDS, LIKE, Roster, read_record, read_roster, with_more


def _roster(file: inputs.File | None, typed: str) -> Roster | None:
    """The uploaded students, and then the typed ones."""
    notes: list[str] = []
    roster = inputs.read(file, read_roster, notes) if file else None
    if file:
        inputs.corrections(file)
    if typed.strip() and (roster or not file):
        more = read_roster(typed.strip().encode(errors="replace"), [], encoding="utf-8")
        roster = with_more(roster, more, notes) if roster else more
    if roster:
        names = some(person.name for person in roster.people.values())
        inputs.say_notes([f"{counted(len(roster.people), 'student')}: {names}.", *notes])
    return roster


def show() -> None:
    game = current_visitor().game
    market = game if isinstance(game, Instance) else None
    say.text(
        "Each student gets a market of their own, which depends on their name and on your secret. "
        "The same names and secret always give the same sheets."
    )
    left, right = st.columns(2, gap="large")
    with left:
        file = inputs.upload("A roster, or an export of your gradebook (CSV or Excel)", "roster")
        label = "More students, one a line" if file else "Or type the students, one a line"
        typed = inputs.field(st.text_area, label, "names", height=110)
    with right:
        titles = {name: kind.title for name, kind in EXERCISE_KINDS.items()}
        if market:
            titles[LIKE] = f"Variations on {brief(market.name) or 'your market'}"
        kind = controls.select("The point to make", settings.EXERCISE_KIND, titles)
        secret = inputs.field(
            st.text_input, "A secret that no student can guess", "secret", type="password"
        )
        with st.expander("Add students to homework that is already set"):
            earlier = inputs.upload("Its zip file. Every sheet in it stays as it is.", "earlier")
    roster = _roster(file, typed)

    source = market if kind == LIKE else kind
    people = roster and (roster.people, roster.table.rows)
    key = jobs.key_of(tasks.homework, people, source, secret, earlier and earlier.digest)
    if st.button("Make the sheets", type="primary"):
        inputs.kept()["asked"] = key
    if inputs.kept().get("asked") != key:
        return
    if not roster or not secret.strip():
        say.warning("Give both the students and a secret.")
        return
    before = read_record(earlier.data) if earlier else None
    with st.container():
        made = jobs.compute(
            tasks.homework, roster, source, secret, before, heavy=True, private=True, key=key
        )
    if made:
        packed, notes = made
        say.text(
            f"The zip file holds {counted(len(roster.people), 'sheet')} in the folder sheets. "
            "Keep the rest to yourself: it is the key, and marking needs it."
        )
        inputs.say_notes(notes)
        downloads.button("Download the homework", lambda: packed, f"homework-{kind}.zip")
