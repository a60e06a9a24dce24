"""The Teach page, without a browser."""

import io
import zipfile

import pytest

import sbag_core as sbag
from pages.parts.widgets import downloads, jobs
from sbag_core.model.basics.progress import Watch
from tests.pages.driver import App
from tests.teaching.homework.classes import CLASS_LISTS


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


def test_a_late_student_is_added_to_homework_that_is_set(files):
    first = made(App("teach", view="sheets").set("draft-names", "Ana"), files)
    app = App("teach", view="sheets").set("draft-names", "Ben")
    app.test.file_uploader[1].upload("homework.zip", first)
    assert sheets_in(made(app.run(), files)) == ["sheets/mixing-Ana.html", "sheets/mixing-Ben.html"]


def test_variations_on_the_current_market(files):
    app = App("teach", view="sheets").set("draft-names", "Ana").set("setting-wish", "like")
    assert sheets_in(made(app, files)) == ["sheets/like-Ana.html"]


def test_variations_on_a_table(files):
    app = App(
        "teach", sbag.table_game([[2, 4], [1, 3]], [[1, 0], [0, 1]]), view="sheets", wish="like"
    )
    assert sheets_in(made(app.set("draft-names", "Ana"), files)) == ["sheets/like-Ana.html"]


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


@pytest.mark.parametrize(
    ("answers", "reasons"),
    [
        ("moodle-worksheet.csv", ["Read as Radio: 2/7, Web: 5/7", "Ben Chen,missing"]),
        ("moodle-quiz.csv", ["Read as Radio: 0.5, Paper: 0.5", "Read as Paper: 1."]),
        ("form-by-email.csv", ["Read as Web: 1.", "Ben Chen,unreadable"]),
    ],
)
def test_moodle(answers, reasons, files):
    marking("moodle-worksheet.csv", answers, files)
    _, *rows = files["Marks as CSV"]().decode().splitlines()
    assert [reason in row for reason, row in zip(reasons, rows, strict=True)] == [True, True]


def test_a_retyped_answer_is_marked_and_outlasts_another_section(files):
    app = marking("moodle-worksheet.csv", "form-by-email.csv", files)
    app.set("fix-strategy-3", "P(Radio) = 2/7, P(Web) = 5/7").set("setting-view", "course")
    assert "0 unreadable" in app.set("setting-view", "marking").text()
    assert "Benny" not in repr(app.visitor.settings)


@pytest.mark.parametrize(("old", "new"), [("homework", "sheets"), ("mark", "marking")])
def test_links_to_the_exercises_homework_lead_here(old, new):
    app = App("lessons", lesson="exercises", view=old)
    assert (app.visitor.route, app.widget("setting-view").value) == ("teach", new)
