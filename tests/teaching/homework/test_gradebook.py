"""Our file meets a gradebook that has changed since its export, and changes only our marks.

The importers follow `lib/gradebook_importer.rb` in Canvas and `mod/assign/feedback/offline` in
Moodle. Where a setting decides, they take the one that lets more through.
"""

import copy
import csv
import io
import random
import re
from fractions import Fraction

import openpyxl
import pytest

from sbag_core.model.basics.errors import SbagError
from sbag_core.teaching.homework.marking.class_marks import mark_class
from sbag_core.teaching.homework.marking.gradebook import (
    filled_gradebook,
    gradebook_file,
    write_gradebook,
)
from tests.games import FULL
from tests.teaching.homework.classes import RIGHT, WRONG, homework_for

SEEDS = range(500 if FULL else 30)
NAMES = ["Wang, Fang", "Silva, Ana", "Chen, Ben", "Müller, Zoë"]
POINTS = {RIGHT: 2.5, WRONG: 0, "no idea": None, "": None}


def table(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue()


def book_for(roster, answers, assignment=None, replace=False, notes=None):
    homework = homework_for(roster)
    marks = mark_class(homework, homework.read_answers(answers.encode(), []))
    notes = [] if notes is None else notes
    return filled_gradebook(homework, marks, Fraction(5, 2), assignment, notes, replace)


def our_rows(rng, export, assignment, replace, emails):
    """Return each student's points, and the rows of our file."""
    typed = {key: rng.choice(list(POINTS)) for key in emails}
    separator = rng.choice(",;")
    answers = table([["email", "strategy"], *([emails[k], text] for k, text in typed.items())])
    book = book_for(table(export, separator), answers, assignment, replace)
    text = gradebook_file(book, "book.csv").decode()
    points = {key: POINTS[text] for key, text in typed.items()}
    return points, list(csv.reader(io.StringIO(text), delimiter=separator))


def number(text):
    return float(text.replace(",", ".")) if re.fullmatch(r"[\d.,]+", text) else text


def canvas_import(book, names, header, *rows):
    """Every cell that it is given counts, blanks included. A stranger is found by name."""
    first = 2 if header[:2] == ["LastName", "FirstName"] else 1
    assert first == 2 or header[0] == "Student"
    assert header[first : first + 4] == ["ID", "SIS User ID", "SIS Login ID", "Section"]
    for row in rows:
        if "Points Possible" not in row[0]:
            namesakes = (key for key in book if names[key] == ", ".join(row[:first]))
            key = row[first] if row[first] in book else next(namesakes, None)
            cells = zip(header[first + 4 :], map(number, row[first + 4 :]), strict=True)
            book.get(key, {}).update(cells)


@pytest.mark.parametrize("seed", SEEDS)
def test_canvas(seed):
    rng = random.Random(seed)
    titles = ["Notes", "Essay (101)", "Week 3 (102)", "Current Score", "Override Score"]
    values = ["", "", "", 1.5, 2.5, "EX", "A-"]
    names = {str(10_001 + n): rng.choice(NAMES) for n in range(8)}
    emails = {key: f"u{key}@example.edu" for key in names}
    then = {key: {title: rng.choice(values) for title in titles} for key in names}
    is_split, replace = rng.random() < 0.5, rng.random() < 0.5
    who = ["LastName", "FirstName"] if is_split else ["Student"]
    export = [
        [*who, "ID", "SIS User ID", "SIS Login ID", "Section", *titles],
        ["    Points Possible", *[""] * (len(who) + 4), "20.00", "2.50", "(read only)", ""],
    ]
    for key, name in names.items():
        cells = name.split(", ") if is_split else [name]
        export.append([*cells, key, f"S{key}", emails[key], "A", *then[key].values()])
    column = rng.choice(["Week 3 (102)", "Week 4"])
    points, rows = our_rows(rng, export, column.removesuffix(" (102)"), replace, emails)

    now = copy.deepcopy(then)
    for cells in now.values():
        cells |= {title: rng.choice(values) for title in rng.sample([*titles, "Quiz (103)"], 3)}
    # One has left, and Canvas would give their mark to a namesake.
    now.pop(rng.choice([k for k in now if list(names.values()).count(names[k]) == 1] or [0]), 0)
    wanted = copy.deepcopy(now)
    for key in now:
        if points[key] is not None and (replace or then[key].get(column, "") in ("", points[key])):
            wanted[key][column] = points[key]
    canvas_import(now, names, *rows)
    assert now == wanted


def moodle_import(book, ignore_modified, header, *rows):
    """A blank grade is skipped, but blank feedback is taken."""
    for row in (dict(zip(header, cells, strict=True)) for cells in rows):
        own = book.get(row["Identifier"])
        if not own or (row["Last modified (grade)"] != own["modified"] and not ignore_modified):
            continue
        if row["Grade"] and number(row["Grade"]) <= 5:
            own["grade"] = number(row["Grade"])
        own["feedback"] = row.get("Feedback comments", own["feedback"])


@pytest.mark.parametrize("seed", SEEDS)
def test_moodle(seed):
    rng = random.Random(seed)
    emails = {f"Participant {5101 + n}": f"u{n}@example.edu" for n in range(8)}
    then = {key: {"grade": "", "feedback": "", "modified": "-"} for key in emails}
    for key in rng.sample(list(then), 3):
        given = {"grade": rng.choice(["", 1.5, 2.5]), "feedback": rng.choice(["", "", "Good"])}
        then[key] = given | {"modified": "Tuesday, 5 May 2026, 10:00 AM"}
    header = "Identifier,Full name,Email address,Maximum grade,Grade,Feedback comments"
    export = [[*header.split(","), "Last modified (grade)"]]
    export += [[k, rng.choice(NAMES), emails[k], "5.00", *then[k].values()] for k in then]
    replace, ignore_modified = rng.random() < 0.5, rng.random() < 0.5
    points, rows = our_rows(rng, export, None, replace, emails)

    before = copy.deepcopy(then)
    for key in (changed := rng.sample(list(before), 3)):
        before[key] = {"grade": 4.0, "feedback": "Seen since", "modified": "later"}
    now = copy.deepcopy(before)
    moodle_import(now, ignore_modified, *rows)
    for key, (grade, feedback, _) in ((key, own.values()) for key, own in then.items()):
        is_free = replace or grade == "" or (grade == points[key] and not feedback)
        if points[key] is None or not is_free or (key in changed and not ignore_modified):
            assert now[key] == before[key]
            continue
        assert now[key]["grade"] == points[key]
        is_ours = now[key]["feedback"].startswith("Right." if points[key] else "Wrong.")
        assert now[key]["feedback"] == before[key]["feedback"] or is_ours
        assert replace or not (feedback and is_ours)


ANA = f"student,strategy\nAna,{RIGHT}"


@pytest.mark.parametrize(
    ("roster", "assignment", "message"),
    [
        ("Identifier,Full name,Grade,Scale\nParticipant 1,Ana,,Pass", None, "on a scale"),
        ("Identifier,Full name,Grade\nParticipant 1,Ana,", "Week 3", "only from 'Grade'"),
        ("Student,ID,Section,Notes\nAna,101,A,", "Notes", "not read 'Notes' as an assignment"),
        ("Student,ID,Section,Essay (7)\nAna,101,A,", "Final Score", "not read 'Final Score'"),
        ("student,id\nAna,101", "id", "says who the students are"),
    ],
)
def test_a_column_that_would_be_skipped_or_do_harm_is_refused(roster, assignment, message):
    with pytest.raises(SbagError, match=message):
        book_for(roster, ANA, assignment)


def test_a_new_canvas_column_is_announced_with_the_nearest():
    book_for("Student,ID,Section,Essay (7)\nAna,101,A,", ANA, "Esay", notes=(notes := []))
    assert "'Esay' is new, so Canvas will add it. Did you mean 'Essay (7)'?" in notes


def test_any_other_roster_comes_back_whole_with_its_decimal_mark():
    book = book_for("student;id;section;quiz\nAna;101;A;1,5\nBen;102;A;2", ANA)
    assert [row[3:] for row in book.rows] == [["quiz", "points"], ["1,5", "2,5"], ["2", ""]]


def test_no_file_is_written_over_that_holds_more(tmp_path):
    book = book_for("student,id\nAna,1.10", ANA)
    for name in ("book.csv", "book.xlsx") * 2:
        write_gradebook(tmp_path / name, book, replace=False)
    workbook = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert list(workbook.active.values)[1] == ("Ana", "1.10", 2.5)
    workbook.create_sheet().append(["notes"])
    workbook.save(tmp_path / "book.xlsx")
    (tmp_path / "book.csv").write_text("student,id,points,essay\nAna,1.10,,17")
    for path in tmp_path.iterdir():
        held = path.read_bytes()
        with pytest.raises(SbagError, match="Cannot write over"):
            write_gradebook(path, book, replace=True)
        assert path.read_bytes() == held
