import io

import openpyxl
import pytest

from sbag_core.model.basics.errors import SbagError
from sbag_core.teaching.homework.lists.answers import read_answers
from sbag_core.teaching.homework.lists.roster import read_roster
from tests.teaching.homework.classes import homework_for

NAMES = ["Ana Silva", "Zoë"]


def names_in(data, **options):
    return [person.name for person in read_roster(data, [], **options).people.values()]


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"student\nAna Silva\nZo\xc3\xab\n",
        b"Ana Silva\r\n\r\n Zo\xeb \r\n",
        "Ana Silva;;\nZoë;;".encode("utf-16"),
        "Name\nAna Silva\nZoe\u0308".encode("utf-8-sig"),
        "Students\n\nid;STUDENT ;group\n1;Ana Silva;A, B\n;;\n2;Zoë;C".encode(),
        "sep=|\nid|student\n1|Ana  Silva\n2|Zoë".encode(),
        "First name\tSurname\tEmail\nAna\tSilva\ta@example.org\nZoë\t\tz@example.org".encode(),
        workbook(
            [["Read me"]], [["Class of 2026"], [], ["No.", "Student"], [1, NAMES[0]], [2, "Zoë"]]
        ),
        workbook([[None, name] for name in NAMES]),
        "wer,wo\nAna Silva,a@example.org\nZoë,z@example.org".encode(),
        "Kurs 7\n\nNr;Vorname;Nachname;Gruppe\n10231;Ana;Silva;A\n10232;Zoë;;A".encode(),
    ],
    ids=range(11),
)
def test_untidy_rosters_read_like_a_clean_one(data):
    assert names_in(data) == NAMES


@pytest.mark.parametrize("header", ["", "student\n"])
@pytest.mark.parametrize("line", ["Silva, Ana", '"Silva, Ana"'])
def test_a_comma_in_a_single_column_belongs_to_the_name(header, line):
    assert names_in(f"{header}{line}\n007\nNA".encode()) == ["Silva, Ana", "007", "NA"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"student\nAna\nBen\nAna", "Rows 2 and 4 both name 'Ana'"),
        (b"student\n", "names no student"),
        (b"", "empty"),
        (b"Ana;1\nBen;2", "--student-column 1"),
        (b"Ana;Silva;Lisbon;10231\nBen;Chen;Leeds;10232", "Which column names the students"),
        (b'student\n"Ana\nBen', "Row 2: a quote is never closed"),
        (b"student,group\nSilva, Ana,1", "Row 2 has more cells"),
        (b"id;student\n1;Ana\n2;Ben\n;Total", "Row 4 could be data or a total"),
        (b"%PDF-1.4", "PDF"),
    ],
)
def test_a_roster_that_is_in_doubt_is_refused(data, message):
    with pytest.raises(SbagError, match=message):
        read_roster(data, [])


@pytest.mark.parametrize(
    "data",
    [
        b'student,strategy\nAna,"Radio: 0,5, Web: 1/2"',
        b"student,strategy\nAna,Radio: 0,5, Web: 1/2",
        b"Strategy;Student\nRadio: 0,5, Web: 1/2;Ana",
        b'Timestamp,Your name,What is your strategy?\n9:00,Ana,"Radio: 0,5, Web: 1/2"',
        workbook([["student", "strategy"], ["Ana", "Radio: 0,5, Web: 1/2"]]),
        "Zeit;Wer;Lösung\n9:00;Ana;Radio: 0,5, Web: 1/2".encode(),
        b"Ana;Radio: 0,5, Web: 1/2",
    ],
    ids=range(7),
)
def test_answers(data):
    (answer,) = homework_for("Ana\nBen").read_answers(data, [])
    assert (answer.person.name, answer.texts["strategy"]) == ("Ana", "Radio: 0,5, Web: 1/2")


@pytest.mark.parametrize("first", ["An\u200bna", "anna@example.org ", "anna@example.org\u200b"])
def test_a_first_row_with_an_untidy_name_is_not_taken_for_a_header(first):
    homework = homework_for("Name,Email\nAnna,anna@example.org\nBen,ben@example.org")
    answers = homework.read_answers(f"{first},Radio: 1\nBen,Web: 1".encode(), [])
    assert [answer.texts["strategy"] for answer in answers] == ["Radio: 1", "Web: 1"]


def test_a_name_may_be_chosen_in_two_columns():
    data = b"Ana;Silva;Lisbon;10231\nBen;Chen;Leeds;10232"
    assert names_in(data, student_column=["1", "2"]) == ["Ana Silva", "Ben Chen"]


def test_two_columns_with_strategy_in_their_titles_are_asked_about():
    data = b"student,Best pure strategy,Your strategy\nAna,Web,no idea"
    with pytest.raises(SbagError, match="--answer-column 3"):
        homework_for("Ana").read_answers(data, [])


@pytest.mark.parametrize(
    "layout",
    ["{}\n{}", "Your line\n{}\n{}", 'Your line\n"{}"\n"{}"', 'Time,Paste it\n9:00,"{}"\n9:01,"{}"'],
)
def test_with_no_roster_and_no_names_each_row_is_a_player(layout):
    lines, notes = ["Up: 1/2, Down: 1/2", "Against Up: 1, I answer Left"], []
    answers = read_answers(layout.format(*lines).encode(), notes, ("Up", "Down"))
    assert [(a.person.described(), a.texts["strategy"]) for a in answers] == [
        ("", t) for t in lines
    ]
    assert "each row is a player" in notes[0]
