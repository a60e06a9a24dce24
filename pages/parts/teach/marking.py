"""Marking homework: the class as a whole, the answers to look at, and the gradebook."""

import json
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.teach import inputs
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import csv_bytes
from sbag_core.jobs import tasks
from sbag_core.model import SbagError, counted, decimal, parse_size
from sbag_core.teaching import (
    RECORD,
    Answer,
    Homework,
    Marks,
    Unmarked,
    default_assignment,
    filled_gradebook,
    gradebook_file,
    mark_class,
    most_points,
    with_roster,
)
from sbag_core.views import Table

_PROBLEMS_A_PAGE = 10


def show() -> None:
    draft = current_visitor().draft("marking")
    left, right = st.columns(2, gap="large")
    with left:
        record = inputs.upload(f"The homework's zip file, or its {RECORD}", draft, "record")
    with right:
        file = inputs.upload("The answers, as your quiz or form exports them", draft, "answers")
    inputs.clearing(draft)
    if not (record and file):
        say.text("Every optimal strategy is marked right, whether or not it is the key's.")
        return
    homework, notes = inputs.homework(record), list[str]()
    answers = inputs.read(file, homework.read_answers, notes)
    inputs.say_notes(notes)
    inputs.corrections(file)
    if answers is None:
        return
    key = jobs.key_of(tasks.marked, record.upload.digest, answers)
    with st.container():
        first = jobs.compute(tasks.marked, homework, answers, heavy=True, private=True, key=key)
    if first is None:
        return
    # What the teacher says holds for this homework, also once latecomers have been added to it.
    said = draft.setdefault(homework.sheets[0].exercise.game.game_fingerprint, {})
    fixes, names = said.setdefault("fixes", {}), _names_of_rows(answers)
    by_row = {row: fixes[name] for row, name in names.items() if name in fixes}
    marks = mark_class(homework, answers, by_row, first.known) if by_row else first

    say.heading(marks.tally())
    for line in marks.summary():
        say.text(line)
    _fix_up(homework, answers, first.problems, marks, fixes, names)
    _gradebook(homework, marks, said, record.said)
    rows = []
    for student, own in marks.by_student.items():
        verdict = "partly right" if own.share and not own.earns else own.mark
        earned = "" if own.share is None else f"{float(own.share):.0%}"
        rows.append([student, verdict, earned, own.reason])
    say.table(Table(["Student", "Mark", "Earned", "Reason"], rows), wrap=len(rows) <= 200)


def _names_of_rows(answers: Sequence[Answer]) -> dict[int, str]:
    """Return a name for each row that a later export keeps, wherever the row stands there."""
    seen, names = Counter[str](), {}
    for answer in answers:
        content = json.dumps([answer.person, answer.texts, answer.codes])
        seen[content] += 1
        names[answer.row] = f"{content} {seen[content]}"
    return names


def _fix_up(
    homework: Homework,
    answers: Sequence[Answer],
    at_first: Sequence[Unmarked],
    marks: Marks,
    fixes: dict[str, dict[str, str]],
    names: dict[int, str],
) -> None:
    """One line for each answer that gave no mark. It stays after its fix, to be changed again."""
    now = {problem.answer.row: problem for problem in marks.problems}
    found = {problem.answer.row: problem.student for problem in (*marks.problems, *at_first)}
    listed = [answer for answer in answers if answer.row in found or names[answer.row] in fixes]
    if not listed:
        return
    students = {"": "Choose a student"} | {s.student: s.student for s in homework.sheets}

    def field(row: int, name: str, value: str, options: dict[str, str] | None = None) -> str:
        value = fixes.get(names[row], {}).get(name, value)
        widget: Any = st.selectbox if options else st.text_input
        controls.tied(
            widget,
            name.capitalize(),
            f"fix-{name}-{row}",
            value,
            lambda new: fixes.setdefault(names[row], {}).update({name: new}),
            options,
            width=240,
        )
        return value

    with st.container(border=True, key="fix-up"):
        say.text(
            f"{counted(len(now), 'answer')} to look at. Retype an answer, say whose it is, or "
            "empty it to leave it out."
        )
        start = _page_start(len(listed))
        for row, person, texts, *_ in listed[start : start + _PROBLEMS_A_PAGE]:
            entry = st.container(gap="xxsmall")
            with entry.container(horizontal=True):
                student = field(row, "student", found.get(row) or "", students)
                # A text box has one line, and a semicolon means the same as a line break.
                typed = [field(row, part, text.replace("\n", "; ")) for part, text in texts.items()]
            outcome = "✓ Left out."
            if row in now:
                outcome = now[row].cause
            elif "".join(typed).strip() and student in marks.by_student:
                outcome = f"✓ {student} is marked {marks.by_student[student].mark}."
            with entry:
                say.small(f"Row {row}: {person.described()}. {outcome}")


def _page_start(count: int) -> int:
    if count <= _PROBLEMS_A_PAGE:
        return 0
    starts = range(0, count, _PROBLEMS_A_PAGE)
    titles = {n: f"{n + 1} to {min(n + _PROBLEMS_A_PAGE, count)} of {count}" for n in starts}
    draft = current_visitor().draft("marking")
    return int(controls.drafted(st.selectbox, "Show", draft, "problems", 0, titles, width=220))


def _gradebook(
    homework: Homework, marks: Marks, said: dict[str, Any], once: dict[str, Any]
) -> None:
    """`said` goes with this homework and `once` with its file, so neither holds for the next."""
    notes: list[str] = []
    with st.expander("Go by a newer export of the roster", expanded=bool(once.get("newer"))):
        if newer := inputs.upload("The gradebook as it is now", once, "newer"):
            inputs.corrections(newer)
            updated = inputs.read(newer, partial(with_roster, homework), notes)
            if updated is None:
                return
            homework = updated
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label, usual = "The gradebook's column, old or new", default_assignment(homework)
        assignment = controls.drafted(st.text_input, label, said, "assignment", usual, width=260)
        usual = decimal(most_points(homework.table, assignment) or Fraction(1))
        typed = controls.drafted(st.text_input, "Full points", said, "points", usual, width=100)
        replace = controls.drafted(st.checkbox, "Replace grades", once, "replace", False)
        try:
            points = parse_size(typed, "The points")
            downloads.button("Marks as CSV", partial(csv_bytes, marks.rows(points)), "marks.csv")
            book = filled_gradebook(homework, marks, points, assignment, notes, replace)
        except SbagError as error:
            say.warning(say.without_flags(error))
        else:
            content = partial(gradebook_file, book, "gradebook.csv")
            downloads.button("Download the gradebook", content, "gradebook.csv")
    inputs.say_notes(notes)
