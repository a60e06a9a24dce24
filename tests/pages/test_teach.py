"""The Teach page, without a browser."""

import io
import zipfile

import pytest

from pages.parts.state import address
from pages.parts.widgets import downloads, jobs
from sbag_core.model.basics.progress import Watch
from tests.pages.driver import App
from tests.teaching.homework.classes import ANSWERS, CLASS_LISTS, ROSTERS, records


@pytest.fixture(autouse=True)
def files(monkeypatch):
    """What each download button would give. Tasks run here, since a worker is slow to start."""
    offered = {}
    monkeypatch.setattr(downloads, "button", lambda label, get, *_: offered.update({label: get}))
    monkeypatch.setattr(jobs, "compute", lambda task, *given, **_: Watch().run(task, *given))
    return offered


def upload(app, name, content=None):
    app.test.file_uploader[0].upload(name, content or (CLASS_LISTS / name).read_bytes())
    return app.run()


def made(app, files):
    app.set("secret", "pear").click("Make the sheets")
    return files["Download the homework"]()


def marking(roster, answers, files):
    app = upload(App("teach", view="sheets"), roster)
    packed = made(app, files)
    return upload(upload(app.set("setting-view", "marking"), "homework.zip", packed), answers)


def sheets_in(packed):
    return sorted(n for n in zipfile.ZipFile(io.BytesIO(packed)).namelist() if "sheets/" in n)


@pytest.mark.parametrize("roster", ["roster-in-german.csv", "roster-without-header.tsv"])
def test_typed_names_join_an_uploaded_roster(roster, files):
    app = upload(App("teach", view="sheets"), roster).set("draft-names", "Late Comer\nJörg Müller")
    assert len(sheets_in(made(app, files))) == 3
    assert "is on the roster already" in app.text()


def key_in(packed):
    return records(zipfile.ZipFile(io.BytesIO(packed)).read("key.csv"))


@pytest.mark.parametrize("roster", ROSTERS)
def test_who_gets_a_sheet(roster, files):
    packed = made(upload(App("teach", view="sheets"), roster), files)
    assert [row["student"] for row in key_in(packed)] == ROSTERS[roster]


def test_a_late_student_is_added_to_homework_that_is_set(files):
    app = upload(App("teach", view="sheets"), "roster-with-roles.csv").click("Make the sheets")
    first = files.pop("Download the homework")()
    app = app.reloaded()
    assert key_in(files["Download the homework"]()) == key_in(first)
    app.click("Remove").set("draft-names", "Late Comer")
    assert "To keep sheets that you have handed out" in app.text()
    app.upload("homework.zip", first, 1).click("Make the sheets")
    second = files["Download the homework"]()
    assert key_in(second)[:3] == key_in(first)
    app.set("setting-view", "marking").upload("homework.zip", second)
    upload(app, "answers-with-groups.csv")
    book = records(files["Download the gradebook"]())
    assert [row["Name"] for row in book] == [*ROSTERS["roster-with-roles.csv"], "Late Comer"]


def test_canvas_is_asked_about_fixed_and_filled_in(files):
    app = marking("canvas-gradebook.csv", "canvas-quiz.csv", files)
    assert "Marks as CSV" not in files
    app.test.radio[0].set_value(1)
    app.run()
    assert "0 unreadable, 2 missing" in app.text()
    assert "Row 4: Li Wei (10555)" in app.text()
    app.set("fix-student-4", "Li, Wei")
    assert "0 unreadable, 1 missing" in app.text()
    assert b'"Li, Wei",10233,S0003,wli@example.edu,ECON 301,0' in files["Download the gradebook"]()


@pytest.mark.parametrize(("roster", "answers", "reasons"), ANSWERS)
def test_which_answer_is_marked(roster, answers, reasons, files):
    marking(roster, answers, files)
    for row, reason in zip(records(files["Marks as CSV"]()), reasons, strict=True):
        assert row["reason"].startswith(reason)


@pytest.mark.parametrize(
    ("roster", "field", "refused", "right", "kept"),
    [
        ("canvas-with-grades.csv", "assignment", "", "Essay", 2),
        ("moodle-current.csv", "points", "10", "5", 1),
    ],
)
def test_a_grade_is_replaced_only_on_request(roster, field, refused, right, kept, files):
    app = marking(roster, "form-by-student-number.csv", files)
    assert app.set(f"draft-{field}", refused).test.warning
    assert not app.set(f"draft-{field}", right).test.warning
    assert len(records(files["Download the gradebook"]())) == 2 - kept
    app.set("draft-replace", True)
    assert len(records(files["Download the gradebook"]())) == 2
    assert app.text().count("is replaced") == kept


def test_a_newer_export_goes_with_its_homework(files):
    app = marking("moodle-worksheet.csv", "form-by-student-number.csv", files)
    packed = files["Download the homework"]()
    upload(app, "moodle-current.csv")
    assert len(records(files["Download the gradebook"]())) == 1
    app.click("Remove").upload("homework.zip", packed)
    assert len(records(files["Download the gradebook"]())) == 2


def test_files_and_fixes_outlast_a_reload_until_they_are_cleared(files):
    app = marking("moodle-worksheet.csv", "form-by-email.csv", files)
    app.set("fix-strategy-3", "P(Radio) = 2/7, P(Web) = 5/7").set("setting-view", "course")
    app = app.set("setting-view", "marking").reloaded()
    assert "0 unreadable" in app.text()
    assert address.query(app.visitor) == address.query(App("teach", view="marking").visitor)
    assert len(app.click("Clear all").reloaded().test.file_uploader) == 2


def test_a_fix_stays_with_its_row_in_a_later_export(files):
    app = marking("moodle-worksheet.csv", "form-by-email.csv", files)
    assert "0 unreadable" not in app.text()
    app.set("fix-strategy-3", "P(Radio) = 2/7, P(Web) = 5/7")
    header, *rows = app.visitor.draft("marking")["answers"][0].data.splitlines()
    app.widget("remove-answers").click()
    app.run().upload("later.csv", b"\n".join([header, b"", b"", *reversed(rows)]))
    assert "0 unreadable" in app.text()


@pytest.mark.parametrize(("old", "new"), [("homework", "sheets"), ("mark", "marking")])
def test_links_to_the_exercises_homework_lead_here(old, new):
    app = App("lessons", lesson="exercises", view=old)
    assert (app.visitor.route, app.widget("setting-view").value) == ("teach", new)
