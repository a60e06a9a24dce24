"""Homework in which every student has the same market, for tests of who gets which mark."""

from pathlib import Path

from sbag_core.teaching.exercises import make_exercise
from sbag_core.teaching.homework.answers import read_answers
from sbag_core.teaching.homework.class_marks import mark_class
from sbag_core.teaching.homework.record import Homework, Sheet
from sbag_core.teaching.homework.roster import read_roster

CLASS_LISTS = Path(__file__).with_name("class_lists")
MARKET = make_exercise("mixing", 17).market
RIGHT, WRONG = "2/7 Radio + 5/7 Web", "Web"


def homework_for(text):
    """The codes are SB-1000001 and so on, by the roster's row."""
    roster = read_roster(text.encode(), [])
    sheets = [
        Sheet(person.described(), person, "", f"SB-{10**6 + row}", MARKET, row)
        for row, person in roster.people.items()
    ]
    return Homework("mixing", sheets, roster.table)


def marked(roster, answers, fixes=None, **options):
    homework = homework_for(roster)
    return mark_class(homework, read_answers(answers.encode(), homework, [], **options), fixes)


def given(roster, answers, fixes=None, **options):
    return [own.mark for own in marked(roster, answers, fixes, **options).by_student.values()]
