"""Marking homework: the class as a whole, the answers to look at, and the gradebook."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import streamlit as st

from pages.parts.teach import inputs
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import csv_bytes
from sbag_core.jobs import tasks
from sbag_core.model import SbagError, counted, decimal, parse_number
from sbag_core.teaching import (
    RECORD,
    Answer,
    Fix,
    Homework,
    Marks,
    Unmarked,
    default_assignment,
    filled_gradebook,
    gradebook_file,
    mark_class,
    most_points,
    read_answers,
    read_record,
    read_roster,
    with_roster,
)
from sbag_core.views import Table

_PROBLEMS_A_PAGE = 10
_WIDTHS = [2, 3, 3, 4]


def show() -> None:
    left, right = st.columns(2, gap="large")
    with left:
        record = inputs.upload(f"The homework's zip file, or its {RECORD}", "record")
    with right:
        file = inputs.upload("The answers, as your quiz or form exports them", "answers")
    if not (record and file):
        say.text("Every optimal strategy is marked right, whether or not it is the key's.")
        return
    if "homework" not in record.said:
        record.said["homework"] = read_record(record.data)
    homework: Homework = record.said["homework"]
    notes: list[str] = []
    answers = inputs.read(file, partial(read_answers, homework=homework), notes)
    inputs.say_notes(notes)
    inputs.corrections(file)
    if answers is None:
        return
    key = jobs.key_of(tasks.marked, record.digest, answers)
    with st.container():
        first = jobs.compute(tasks.marked, homework, answers, heavy=True, private=True, key=key)
    if first is None:
        return
    # Fixes speak of one homework and one reading of the answers.
    fixes: dict[int, Fix] = file.said.setdefault(key, {})
    marks = mark_class(homework, answers, fixes, first.known) if fixes else first

    say.heading(marks.tally())
    if mistakes := marks.mistakes():
        listed = "; ".join(f"{kind} ({count})" for kind, count in mistakes)
        say.text(f"The wrong answers were: {listed}.")
    _fix_up(homework, answers, first.problems, marks, fixes)
    _gradebook(homework, marks, record)
    rows = [
        [student, mark, "" if value is None else decimal(value), reason]
        for student, (mark, value, reason, _) in marks.by_student.items()
    ]
    say.table(Table(["Student", "Mark", "Value", "Reason"], rows), wrap=len(rows) <= 200)


def _fix_up(
    homework: Homework,
    answers: Sequence[Answer],
    at_first: Sequence[Unmarked],
    marks: Marks,
    fixes: dict[int, Fix],
) -> None:
    """One line for each answer that gave no mark. It stays after its fix, to be changed again."""
    now = {problem.answer.row: problem for problem in marks.problems}
    found = {problem.answer.row: problem.student for problem in (*marks.problems, *at_first)}
    listed = [answer for answer in answers if answer.row in found or answer.row in fixes]
    if not listed:
        return
    students = {"": "Choose a student"} | {s.student: s.student for s in homework.sheets}

    def change(row: int, field: str, value: str) -> None:
        fixes[row] = fixes.get(row, Fix())._replace(**{field: value})

    with st.container(border=True, key="fix-up", gap="xsmall"):
        say.text(
            f"{counted(len(now), 'answer')} to look at. Retype an answer, say whose it is, or "
            "empty it to leave it out."
        )
        start = _page_start(len(listed))
        for answer in listed[start : start + _PROBLEMS_A_PAGE]:
            row, fix = answer.row, fixes.get(answer.row, Fix())
            student = fix.student or found.get(row) or ""
            # A text box has one line, and a semicolon means the same as a line break.
            text = answer.text.replace("\n", "; ") if fix.text is None else fix.text
            who, typed, chosen, result = st.columns(_WIDTHS, vertical_alignment="center")
            with who:
                say.small(f"Row {row}: {answer.person.described()}")
            for place, widget, field, value, options in (
                (typed, st.text_input, "text", text, None),
                (chosen, st.selectbox, "student", student, students),
            ):
                with place:
                    controls.tied(
                        widget,
                        f"The {'student' if options else 'answer'} of row {row}",
                        f"fix-{field}-{row}",
                        value,
                        partial(change, row, field),
                        options,
                        label_visibility="collapsed",
                    )
            with result:
                if row in now:
                    say.small(now[row].cause)
                elif text.strip() and student in marks.by_student:
                    say.small(f"✓ {student} is marked {marks.by_student[student].mark}.")
                else:
                    say.small("✓ Left out.")


def _page_start(count: int) -> int:
    if count <= _PROBLEMS_A_PAGE:
        return 0
    starts = range(0, count, _PROBLEMS_A_PAGE)
    titles = {n: f"{n + 1} to {min(n + _PROBLEMS_A_PAGE, count)} of {count}" for n in starts}
    return int(inputs.field(st.selectbox, "Show", "problems-from", 0, titles, width=220))


def _gradebook(homework: Homework, marks: Marks, record: inputs.File) -> None:
    notes: list[str] = []
    with st.expander("Fill in a newer export of the roster"):
        newer = inputs.upload("The gradebook as it is now", "newer-roster")
        if roster := inputs.read(newer, read_roster, notes) if newer else None:
            homework = with_roster(homework, roster)
    table = homework.roster
    with st.container(horizontal=True, vertical_alignment="bottom"):
        assignment = inputs.field(
            st.text_input,
            "The gradebook's column, old or new",
            "assignment",
            default_assignment(table) or "",
            store=record.said,
            width=300,
        )
        most = most_points(table, assignment) or Fraction(1)
        points = inputs.field(
            st.text_input,
            "Points if right or rounded",
            "points",
            decimal(most),
            store=record.said,
            width=200,
        )
        try:
            number = parse_number(points, "The points")
            rows = filled_gradebook(homework, marks, number, assignment, notes)
        except SbagError as error:
            notes.append(str(error))
        else:
            content = partial(gradebook_file, rows, "gradebook.csv", table.separator)
            downloads.button("Download the gradebook", content, "gradebook.csv")
        downloads.button("Marks as CSV", partial(csv_bytes, marks.rows()), "marks.csv")
    inputs.say_notes(notes)
