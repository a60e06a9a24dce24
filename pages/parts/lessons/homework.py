"""Setting and marking homework. Names, answers and the secret stay out of the page's address."""

from functools import partial

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import downloads, jobs, say
from sbag_core.files.escape import csv_bytes
from sbag_core.jobs import tasks
from sbag_core.model.numbers import decimal
from sbag_core.model.wording import counted
from sbag_core.teaching.homework.folder import RECORD, read_record
from sbag_core.teaching.homework.lists import read_answers, read_roster
from sbag_core.views.documents.blocks import Table

_MOST_NOTES = 20


def _say_notes(notes: list[str]) -> None:
    for line in notes[:_MOST_NOTES]:
        say.warning(line)
    if len(notes) > _MOST_NOTES:
        say.small(f"There are {len(notes) - _MOST_NOTES:,} more such notes.")


def set_for_class(kind: str) -> None:
    say.text(
        "Each student gets a market of their own, which depends on their name and on your secret. "
        "The same names and secret always give the same sheets."
    )
    left, right = st.columns(2, gap="large")
    typed = left.text_area("The students, one a line", height=160)
    file = right.file_uploader("Or a roster with a column called student (CSV or Excel)")
    secret = right.text_input("A secret that no student can guess", type="password")
    data = file.getvalue() if file else typed.strip().encode(errors="replace")
    asked = jobs.key_of(tasks.homework, data, kind, secret)
    if st.button("Make the sheets", type="primary"):
        current_visitor().homework_asked = asked
    if current_visitor().homework_asked != asked:
        return
    if not data or not secret.strip():
        say.warning("Give both the students and a secret.")
        return
    notes: list[str] = []
    students = read_roster(data, notes)
    if file:
        _say_notes(notes)
    with st.container():
        packed = jobs.compute(tasks.homework, students, kind, secret, heavy=True, private=True)
    say.text(
        f"The zip file holds {counted(len(students), 'sheet')} in the folder sheets. Keep the rest "
        "to yourself: it is the key, and marking needs it."
    )
    downloads.button("Download the homework", lambda: packed or b"", f"homework-{kind}.zip")


def mark_answers() -> None:
    left, right = st.columns(2, gap="large")
    record = left.file_uploader(f"The homework's zip file, or its {RECORD}")
    file = right.file_uploader("The answers, with columns student and strategy (CSV or Excel)")
    if not (record and file):
        say.text("Every optimal strategy is marked right, whether or not it is the key's.")
        return
    markets = {name: own.market for name, own in read_record(record.getvalue()).items()}
    notes: list[str] = []
    answers = read_answers(file.getvalue(), notes)
    with st.container():
        marks = jobs.compute(
            tasks.marked,
            markets,
            answers,
            heavy=True,
            private=True,
            key=jobs.key_of(tasks.marked, record.getvalue(), answers),
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        say.heading(marks.tally())
        downloads.button("Marks as CSV", partial(csv_bytes, marks.rows()), "marks.csv")
    _say_notes(notes + marks.notes)
    rows = [
        [student, mark, "" if value is None else decimal(value), reason]
        for student, (mark, value, reason) in marks.by_student.items()
    ]
    say.table(Table(["Student", "Mark", "Value", "Reason"], rows), wrap=len(rows) <= 200)
