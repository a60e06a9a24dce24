"""Homework in which every student has the same market, for tests of who gets which mark."""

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
