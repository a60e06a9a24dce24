import io

import openpyxl
import pytest

from sbag_core.model.errors import SbagError
from sbag_core.teaching.homework.lists import read_answers, read_roster

NAMES = ["Ana Silva", "Zoë"]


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
        "Students\n\nid;STUDENT ;group\n1;Ana Silva;A, B\n;;\n2;Zoë;C\n;Total;2".encode(),
        "sep=|\nid|student\n1|Ana  Silva\n2|Zoë".encode(),
        "First name\tSurname\tEmail\nAna\tSilva\ta@example.org\nZoë\t\tz@example.org".encode(),
        workbook(
            [["Read me"]], [["Class of 2026"], [], ["No.", "Student"], [1, NAMES[0]], [2, "Zoë"]]
        ),
        workbook([[None, name] for name in NAMES]),
    ],
    ids=range(9),
)
def test_untidy_rosters_read_like_a_clean_one(data):
    assert read_roster(data, []) == NAMES


@pytest.mark.parametrize("header", ["", "student\n"])
@pytest.mark.parametrize("line", ["Silva, Ana", '"Silva, Ana"'])
def test_a_comma_in_a_single_column_belongs_to_the_name(header, line):
    assert read_roster(f"{header}{line}\n007\nNA".encode(), []) == ["Silva, Ana", "007", "NA"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"student\nAna\nBen\nAna", "Rows 2 and 4 both name 'Ana'"),
        (b"student\n", "names no student"),
        (b"", "empty"),
        (b"who,mail\nAna,a@example.org", "none is called 'student'"),
        (b"Ana;1\nBen;2", "none is called 'student'"),
        (b'student\n"Ana\nBen', "Row 2: a quote is never closed"),
        (b"student,group\nSilva, Ana,1", "Row 2 has more cells"),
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
    ],
    ids=range(5),
)
def test_answers(data):
    assert read_answers(data, []) == [("Ana", "Radio: 0,5, Web: 1/2")]
