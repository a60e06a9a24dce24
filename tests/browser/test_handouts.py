"""What needs a browser of the homework and the pages that print."""

import io
import re
import subprocess
import sys
import zipfile

import sbag_core as sbag
from benchmarks.server import system_chromium
from sbag_core.teaching.exercises import make_exercise
from sbag_core.teaching.homework.sheet import sheet


def test_practising_setting_and_marking(open_app):
    app = open_app("lessons?lesson=exercises&seed=17")
    app.type("Your strategy for (c)", "web").click("Check it").sees("The leader can get more")
    assert "235" not in app.page.inner_text("body")
    app.type("Your strategy for (c)", "2/7 radio + 5/7 web").click("Check it").sees("Right.")

    app.go("lessons?lesson=exercises&view=homework").sees("Make the sheets")
    assert "/teach" in app.page.url
    app.type("Or type the students, one a line", "Ana\n<b>Ben")
    app.page.get_by_label("A secret that no student can guess").fill("pear")
    app.click("Make the sheets").sees("holds 2 sheets")
    assert "pear" not in app.page.url
    packed = app.download("Download the homework")
    key = zipfile.ZipFile(io.BytesIO(packed)).read("key.csv")

    app.tap("Mark homework").upload("homework.zip", packed)
    app.upload("answers.csv", key)
    app.sees("2 right, 0 rounded")
    assert b"<b>Ben,right" in app.download("Marks as CSV")


def test_a_sheet_prints_on_one_page_and_a_large_report_on_four(browser):
    market = sbag.generate("typical", 20, 844, 3506, leader_budget=4, follower_budget=2)
    homework = sheet(make_exercise("greedy-fails", 17), student="Ana", code="SB-1234567")
    with browser.new_context() as context:
        tab = context.new_page()
        for page, most in ((homework, 1), (sbag.report(market), 4)):
            tab.set_content(page.render())
            for paper in ("A4", "Letter"):
                assert 1 <= len(re.findall(rb"/Type /Page\b", tab.pdf(format=paper))) <= most


def test_a_figure_as_a_still_picture(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", system_chromium() or browser.browser_type.executable_path)
    command = [sys.executable, "-m", "sbag_core", "plot", "example-4.4", "--text-size", "30"]
    subprocess.run([*command, "-o", tmp_path / "a.svg"], check=True, timeout=120)
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert "font-size: 30px" in picture
    assert "V1 (10)" in picture
