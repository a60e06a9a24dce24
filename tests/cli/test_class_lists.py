"""Files in the shapes that gradebooks and quizzes export, from the roster and back into it."""

import csv
import io
from pathlib import Path

import pytest

from sbag_core.cli.main import main
from sbag_core.files.grids.reader import read_grid
from sbag_core.teaching.homework.setting.folder import read_folder
from tests.teaching.homework.classes import ANSWERS, CANVAS, CLASS_LISTS, MOODLE, ROSTERS


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def set_for(roster):
    assert main(["homework", str(CLASS_LISTS / roster), "--secret", "pear", "-o", "out"]) == 0
    return read_folder(Path("out")).sheets


def marks(capsys, answers, *flags):
    capsys.readouterr()
    assert main(["mark", "out", str(CLASS_LISTS / answers), *flags]) == 0
    printed = capsys.readouterr()
    return {row["student"]: row for row in csv.DictReader(io.StringIO(printed.out))}, printed.err


def rows(path):
    return list(csv.reader(io.StringIO(Path(path).read_text(encoding="utf-8-sig"))))


def answers_from_the_key(column, wrong):
    """The first student is right, the second wrong, and any others are silent."""
    _, first, second, *_ = rows("out/key.csv")
    Path("a.csv").write_text(
        f"{column}\tstrategy\n{first[1]}\t{first[3]}\n{second[1]}\t{wrong}", "utf-8"
    )
    return Path("a.csv").resolve()


def test_canvas(capsys):
    students = [sheet.student for sheet in set_for(CANVAS)]
    assert "row 8: a test student" in capsys.readouterr().err
    assert main(["mark", "out", str(CLASS_LISTS / "canvas-quiz.csv")]) == 2
    asked = capsys.readouterr().err
    assert [flag in asked for flag in ("--answer-column 7", "--answer-column 9")] == [True, True]

    given, notes = marks(capsys, "canvas-quiz.csv", "--answer-column", "9")
    assert [row["mark"] == "missing" for row in given.values()] == [False, True, True, False]
    assert "Read as Radio: 2/3, Web: 1/3" in given[students[0]]["reason"]
    assert "Not marked: row 4, 'Li Wei (10555)'" in notes


@pytest.mark.parametrize("flags", [[], ["--assignment", "homework 3"]])
def test_points_go_back_into_canvas(capsys, flags):
    set_for(CANVAS)
    marks(capsys, answers_from_the_key("student", "{}"), "--points", "10", "-o", "b.csv", *flags)
    wanted = rows(CLASS_LISTS / CANVAS)
    wanted[3][5], wanted[4][5] = "10", "0"
    assert rows("b.csv") == [wanted[row][:6] for row in (0, 3, 4)]


def test_a_new_canvas_assignment_leaves_the_others_alone(capsys):
    set_for(CANVAS)
    marks(capsys, answers_from_the_key("name", "{}"), "--assignment", "Week 4", "-o", "b.csv")
    written = rows("b.csv")
    assert [row[-1] for row in written] == ["Week 4", "1", "1", "0"]
    assert [row[:-1] for row in written[2:]] == [r[:5] for r in rows(CLASS_LISTS / CANVAS)[3:5]]


def test_a_newer_export_is_filled_in_and_keeps_a_grade_given_by_hand(capsys):
    set_for(CANVAS)
    newer = rows(CLASS_LISTS / CANVAS)
    newer[5][5], newer[3:] = "EX", newer[:2:-1]
    with Path("newer.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(newer)
    flags = ["--roster", "newer.csv", "--assignment", "Homework 3", "-o", "b.csv"]
    marks(capsys, answers_from_the_key("student", "{}"), *flags)
    assert [row[5] for row in rows("b.csv")[1:]] == ["1", "0"]


@pytest.mark.parametrize("roster", ROSTERS)
def test_who_gets_a_sheet(roster):
    assert [sheet.student for sheet in set_for(roster)] == ROSTERS[roster]


@pytest.mark.parametrize(("roster", "answers", "reasons"), ANSWERS)
def test_which_answer_is_marked(capsys, roster, answers, reasons):
    set_for(roster)
    for row, reason in zip(marks(capsys, answers)[0].values(), reasons, strict=True):
        assert row["reason"].startswith(reason)


@pytest.mark.parametrize(
    ("roster", "refused", "flags", "kept"),
    [
        ("canvas-with-grades.csv", [], ["--assignment", "Essay"], ["A-", "EX"]),
        ("moodle-current.csv", ["--points", "10"], [], ["4.00"]),
    ],
)
def test_a_grade_is_replaced_only_on_request(capsys, roster, refused, flags, kept):
    set_for(roster)
    answers = answers_from_the_key("name", "{}")
    assert main(["mark", "out", str(answers), "-o", "b.csv", *refused]) == 2
    _, notes = marks(capsys, answers, "-o", "b.csv", *flags)
    assert all(f"keeps '{grade}'" in notes for grade in kept)
    assert len(rows("b.csv")) == 3 - len(kept)
    marks(capsys, answers, "-o", "b.csv", "--replace", *flags)
    assert len(rows("b.csv")) == 3
    assert not {"Notes", "Override Score"} & set(rows("b.csv")[0])


def test_points_and_feedback_go_back_into_moodle(capsys):
    set_for(MOODLE)
    answers = answers_from_the_key("name", "no idea")
    marks(capsys, answers, "--points", "7.5", "-o", "b.csv")
    written, wanted = rows("b.csv"), rows(CLASS_LISTS / MOODLE)
    assert written[1][-1].startswith("Right. Read as ")
    wanted[1][4], wanted[1][-1] = "7.5", written[1][-1]
    assert written == [[row[c] for c in (0, 1, 4, 9, 10)] for row in wanted[:2]]
    for flags in (["--points", "11"], ["--assignment", "Identifier"], ["-o", "out/key.csv"]):
        assert main(["mark", "out", str(answers), "-o", "c.csv", *flags]) == 2
    assert not Path("c.csv").exists()


@pytest.mark.parametrize("output", ["b.csv", "b.xlsx"])
@pytest.mark.parametrize("roster", ["roster-in-german.csv", "roster-without-header.tsv"])
def test_rosters_with_no_known_header(capsys, roster, output):
    sheets = set_for(roster)
    assert [list(sheet.person.ids.values()) for sheet in sheets] == [["0412233"], ["0412234"]]
    assert sorted(sheets[1].student.replace(",", "").split()) == ["Ayşe", "Öztürk"]
    Path("a.csv").write_text("Nummer;Antwort\n412234;{Web}")
    marks(capsys, Path("a.csv").resolve(), "-o", output)
    first, second = read_grid(Path(output).read_bytes()).rows()[-2:]
    assert ("0412233" in first, first[-1], second[-1]) == (True, "", "0")
