import csv
import io
import random
from fractions import Fraction

import pytest

from sbag_core.model.basics.errors import SbagError
from sbag_core.teaching.homework.exercises.exercise import read_ask
from sbag_core.teaching.homework.lists.answers import plain_answer
from sbag_core.teaching.homework.marking.answer import read_weights
from sbag_core.teaching.homework.marking.class_marks import mark_class
from sbag_core.teaching.homework.setting.record import Recipe
from tests.games import FULL
from tests.teaching.homework.classes import RIGHT, WRONG, given, homework_for, marked

WITH_IDS = "student,id,email\nWei Li,10233,wli@x.org\nAna Silva,10234,ana@x.org"


def test_names_find_their_students():
    answers = "student;strategy\nSILVA, Jose;Web\n7;Web\nAna;Web\nANA;Web\nBen Okoor;Web\n李明; "
    marks = marked("José Silva\n007\nana\nAna\nBen Okoro\n李明", answers)
    wanted = ["wrong", "wrong", "missing", "unreadable", "missing", "missing"]
    assert [own.mark for own in marks.by_student.values()] == wanted
    assert "It fits 2 students" in marks.unmatched()[0]
    assert "Did you mean 'Ben Okoro'" in marks.unmatched()[1]


@pytest.mark.parametrize(("attempt", "wanted"), [(1, "wrong"), (3, "unreadable")])
def test_a_row_that_fits_two_students_holds_back_a_mark_unless_it_is_older(attempt, wanted):
    answers = f"name,attempt,strategy\nWei Li,2,Web\nWEI LI,{attempt},Radio"
    assert marked("Wei Li\nLi Wei", answers).by_student["Wei Li"].mark == wanted


@pytest.mark.parametrize(
    ("header", "row", "wanted"),
    [
        ("name,id", "Li Wei,10555", "missing"),
        ("name,id", "Wei Li,10555", "missing"),
        ("name,id", "Vicky,010233", "wrong"),
        ("name,id", "Vicky,10233.0", "wrong"),
        ("name,id", "Li Wei,", "wrong"),
        ("name,id", "Ana Silva,10233", "missing"),
        ("name,email", "Wei Li,other@x.org", "missing"),
        ("name,email", ",WLI@x.org", "wrong"),
        ("id,email", "10233,ana@x.org", "missing"),
        ("student,section", "wli@x.org,1", "wrong"),
        ("wer,nummer", "Vicky,10233", "wrong"),
        ("ID,Name", "1,Wei Li", "wrong"),
    ],
)
def test_an_id_or_email_comes_before_a_name(header, row, wanted):
    ben = {
        "name": "Ben",
        "student": "Ben",
        "wer": "Ben",
        "email": "ben@x.org",
        "ID": "2",
        "section": "2",
    }
    last = ",".join(ben.get(title.replace("Name", "name"), "10235") for title in header.split(","))
    answers = f"{header},strategy\n{row},Web\n{last},Web"
    assert given(f"{WITH_IDS}\nBen,10235,ben@x.org", answers) == [wanted, "missing", "wrong"]


@pytest.mark.parametrize(
    ("title", "key"), [("id", "555"), ("section id", "555"), ("email", "a@b.c")]
)
def test_a_column_that_shares_nothing_with_the_roster_overrules_no_name(title, key):
    assert given(WITH_IDS, f"name,{title},strategy\nWei Li,{key},Web") == ["wrong", "missing"]


@pytest.mark.parametrize("stray", ["Wei Lee,", "Wei Li,10333", "Wei,"])
@pytest.mark.parametrize(("attempt", "wanted"), [(1, "wrong"), (3, "unreadable")])
def test_no_zero_is_given_while_a_later_attempt_may_be_unmatched(stray, attempt, wanted):
    answers = f"name,id,attempt,strategy\nWei Li,10233,2,Web\n{stray},{attempt},{RIGHT}"
    assert given(WITH_IDS, answers) == [wanted, "missing"]


def test_the_teacher_can_say_that_only_names_count():
    answers = "name,email,strategy\nWei Li,private@y.org,Web"
    assert given(WITH_IDS, answers, student_column=["name"]) == ["wrong", "missing"]


def test_two_ids_are_two_people_even_if_the_roster_has_none():
    assert given("Wei Li", "name,id,strategy\nWei Li,10233,Web\nLi Wei,10555,Web") == ["missing"]


def test_a_forms_own_numbers_are_not_the_rosters():
    roster = "id,student\n1,Ana\n2,Ben"
    assert given(roster, f"ID,Name,strategy\n1,Benny,{RIGHT}\n2,Ana,Web") == ["wrong", "missing"]
    namesakes = "id,student\n1,Ana\n2,Ana"
    assert given(namesakes, f"id,name,strategy\n1,Ana,{RIGHT}\n2,Ana,Web") == ["right", "wrong"]


def test_a_code_settles_a_name_and_never_overrules_one():
    roster = "student,id\nFang Wang,10234\nFang Wang,10235\nAna,10236"
    for row, wanted in (
        ("Fang Wang,,SB-1000003: Web", ["missing", "wrong", "missing"]),
        ("Annie,,Web (sb 1000004)", ["missing", "missing", "wrong"]),
        ("Ana,,SB-1000003 Web", ["missing", "missing", "unreadable"]),
        ("Ana,10555,SB-1000004 Web\nFang Wang,10234,Web", ["wrong", "missing", "missing"]),
    ):
        assert given(roster, f"name,id,strategy\n{row}") == wanted
    assert given(roster, "name,code,strategy\nFang Wang,SB-1000002,Web")[0] == "wrong"


@pytest.mark.parametrize(
    ("title", "early", "late", "wanted"),
    [
        ("attempt", "9", "10", "right"),
        ("Timestamp", "2026/05/05 9:00:00 AM GMT+2", "2026/05/05 1:00:00 PM GMT+2", "right"),
        ("Submitted", "2026-10-20 14:00:00 UTC", "2026-10-20 11:00:00 GMT-5", "right"),
        ("Submitted", "2026-10-25T02:30:00+02:00", "2026-10-25T02:10:00+01:00", "right"),
        ("Submitted", "2026-10-20 11:00:00 CST", "2026-10-20 14:00:00 UTC", "unreadable"),
        ("Submitted", "2026-10-20 11:00:00", "2026-10-20 14:00:00 UTC", "unreadable"),
        ("Completed", "30 April 2026 9:00 AM", "1 May 2026 8:00 AM", "right"),
        ("Zeit", "30.04.2026 09:00", "01.05.2026 08:00", "right"),
        ("Time", "5/6/26 9:00", "5/7/26 8:00", "right"),
        ("Time", "05/06/2026 9:00", "06/05/2026 9:00", "unreadable"),
        ("Time", "2026-05-05", "2026-05-05", "unreadable"),
        ("Section", "1", "2", "unreadable"),
    ],
)
def test_the_latest_attempt_counts_wherever_it_stands(title, early, late, wanted):
    rows = [f"Ana;{early};{WRONG}", f"Ana;{late};{RIGHT}"]
    for ordered in (rows, rows[::-1]):
        assert given("Ana", "\n".join([f"student;{title};strategy", *ordered])) == [wanted]


def test_attempts_in_no_order_get_the_mark_that_they_share():
    assert given("Ana", "student,strategy\nAna,Web\nAna,Radio\nAna,-") == ["wrong"]


def test_the_marks_follow_the_teachers_fixes():
    answers = f"student,strategy\nAnna,{RIGHT}\nBen,Wbe\nCy,Web\nCy,{RIGHT}"
    assert [p.answer.row for p in marked("Ana\nBen\nCy", answers).problems] == [2, 3, 4, 5]
    marks = marked(
        "Ana\nBen\nCy",
        answers,
        {2: {"student": "Ana"}, 3: {"strategy": "Web"}, 4: {"strategy": ""}},
    )
    assert marks.tally() == "2 right, 0 rounded, 1 wrong, 0 unreadable, 0 missing"
    assert (marks.problems, marks.summary()) == ([], ["1 answer: the best pure strategy."])


def test_the_summary_says_which_part_failed_most():
    homework = homework_for("Ana\nBen")._replace(recipe=Recipe(ask=read_ask("strategy=2,value")))
    answers = f"student,strategy,value\nAna,{RIGHT},1\nBen,{WRONG},1"
    marks = mark_class(homework, homework.read_answers(answers.encode(), []))
    assert marks.summary()[0].endswith("failed most: value (2), strategy (1).")
    assert [row[4] for row in marks.rows(Fraction(6))] == ["points", "4", "0"]


FORMS = [
    "Radio: {a}, Web: {b}",
    "{a} Radio + {b} Web",
    "{a} on {{Radio}} and {b} on {{Web}}",
    "P(R) = {a}, P(W) = {b}",
    "Radio with probability {a}, Web with p={b}",
    "<p>Radio = {a}</p><p>Web = {b}</p>",
    "({a}, 0, {b})",
]
# Not P: in place of an initial, it makes another answer that is just as clear.
JUNK = [*"<>≠≤!?^|#-+=,;:/(){}0127xRW", " not ", " or ", " never ", " Paper ", " 1-", " unless "]


def garbled(text, rng):
    """One slip: a character is lost or replaced, or something is put in."""
    place = rng.randrange(len(text))
    return text[:place] + rng.choice(["", rng.choice(JUNK)]) + text[place + rng.randrange(2) :]


def is_same_or_unreadable(text, share):
    try:
        weights, _ = read_weights(("Radio", "Paper", "Web"), plain_answer(text))
    except SbagError:
        return True
    # Weights that do not sum to 1 get no mark.
    return weights == {("Radio",): share, ("Web",): 1 - share} or sum(weights.values()) != 1


def test_no_garbled_answer_is_read_as_another_strategy():
    rng = random.Random(0)
    for _ in range(100_000 if FULL else 5_000):
        share = Fraction(rng.randrange(1, 7), 7)
        text = garbled(rng.choice(FORMS).format(a=share, b=1 - share), rng)
        assert is_same_or_unreadable(text, share), text


def shuffled_table(rng, header, rows):
    order = rng.sample(range(len(header)), len(header))
    out = io.StringIO()
    writer = csv.writer(out, delimiter=rng.choice(",;\t"))
    writer.writerows([row[c] for c in order] for row in [header, *rng.sample(rows, len(rows))])
    return out.getvalue()


@pytest.mark.parametrize("seed", range(300 if FULL else 25))
def test_no_student_gets_anothers_mark(seed):
    """Every answer has a weight of its own, so that a mark's reason shows which one was marked."""
    rng = random.Random(seed)
    names = ["Wei Li", "Li Wei", "Fang Wang", "Ana Silva", "Ben Chen", "Zoë Müller", "Cy Okoro"]
    ids = rng.sample(range(10_000, 10_030), 12)
    people = [(rng.choice(names), str(number), f"u{number}@x.org") for number in ids]
    students, keys = people[:8], rng.choice([[1], [2], [1, 2], []])
    # Where an answer has only a name, nothing could tell a stranger from a student of that name.
    strangers = people[8:] if keys else [("Di Stranger", "", "")]
    shares, rows, latest = iter(rng.sample(range(1, 101), 60)), [], {}
    for person in students + strangers:
        for attempt in range(1, rng.choice([1, 2, 2, 3, 4])):
            share = Fraction(next(shares), 101)
            text = rng.choice(FORMS).format(a=share, b=1 - share)
            is_garbled = rng.random() < 0.2
            latest[person] = share, is_garbled
            who = [rng.choice([person[0], person[0].upper()]), *(person[k] for k in keys)]
            when = attempt if seed % 2 else f"2026-05-{attempt:02} 10:00:00 UTC"
            rows.append([*who, when, garbled(text, rng) if is_garbled else text])
    header = ["name", *(["", "sis_id", "Email"][k] for k in keys)]
    header += ["attempt" if seed % 2 else "submitted", "Part (c)"]
    roster = shuffled_table(rng, ["Student", "SIS User ID", "Email address"], students)
    marks = marked(roster, shuffled_table(rng, header, rows))

    for person in students:
        own = marks.by_student[f"{person[0]} ({person[1]})"]
        share, is_garbled = latest.get(person, (None, False))
        alike = [other for other in students if set(other[0].split()) == set(person[0].split())]
        if share is None:
            assert own.mark == "missing"
        elif own.mark == "wrong":
            assert f"Read as Radio: {share}," in own.reason
        else:
            is_in_doubt = is_garbled or "is not matched" in own.reason
            assert (own.mark == "unreadable" and is_in_doubt) or (not keys and len(alike) > 1)
