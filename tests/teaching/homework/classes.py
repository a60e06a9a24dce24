"""Homework in which every student has the same market, for tests of who gets which mark."""

import csv
import io
from pathlib import Path

from sbag_core.teaching.homework.exercises.built_in import make_exercise
from sbag_core.teaching.homework.lists.roster import read_roster
from sbag_core.teaching.homework.marking.class_marks import mark_class
from sbag_core.teaching.homework.setting.record import Homework, Recipe, Sheet

CLASS_LISTS = Path(__file__).with_name("class_lists")
EXERCISE = make_exercise("mixing", 17)
RIGHT, WRONG = "2/7 Radio + 5/7 Web", "Web"


def homework_for(text):
    """The codes are SB-1000001 and so on, by the roster's row."""
    roster = read_roster(text.encode(), [])
    sheets = [
        Sheet(person.described(), person, "", f"SB-{10**6 + row}", EXERCISE, row)
        for row, person in roster.people.items()
    ]
    return Homework(Recipe(), sheets, roster.table)


def marked(roster, answers, fixes=None, **options):
    homework = homework_for(roster)
    return mark_class(homework, homework.read_answers(answers.encode(), [], **options), fixes)


def given(roster, answers, fixes=None, **options):
    return [own.mark for own in marked(roster, answers, fixes, **options).by_student.values()]


# Each file in CLASS_LISTS with its right result, for the command and the app alike.
CANVAS, MOODLE = "canvas-gradebook.csv", "moodle-worksheet.csv"
ROSTERS = {
    CANVAS: ["Alvarez, María José", "Li, Wei", "Wang, Fang (10234)", "Wang, Fang (10235)"],
    MOODLE: ["Ana Silva", "Ben Chen"],
    "moodle-current.csv": ["Ana Silva", "Ben Chen"],
    "canvas-split-names.csv": ["Ana Silva", "Ben Chen"],
    "canvas-with-grades.csv": ["Silva, Ana", "Chen, Ben"],
    "roster-in-german.csv": ["Jörg Müller", "Ayşe Öztürk"],
    "roster-without-header.tsv": ["Müller, Jörg", "Öztürk, Ayşe"],
    "roster-id-and-name.csv": ["Holt Mia", "Sen Raj"],
    "roster-with-roles.csv": ["Ana Silva", "Ben Chen", "Dev Patel"],
    "roster-mostly-unnamed.csv": ["Mia Holt", "Raj Sen", "Lea Voss"],
}
ANSWERS = [
    (MOODLE, MOODLE, ["Read as Radio: 2/7, Web: 5/7", "There is no answer"]),
    (MOODLE, "moodle-quiz.csv", ["Read as Radio: 0.5, Paper: 0.5", "Read as Paper: 1."]),
    (MOODLE, "form-by-email.csv", ["Read as Web: 1.", "Cannot read"]),
    ("roster-with-roles.csv", "answers-with-groups.csv", ["Read as Web: 1."] * 3),
    ("moodle-current.csv", "form-by-student-number.csv", ["Read as Web: 1.", "Read as Radio: 1."]),
]


def records(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
