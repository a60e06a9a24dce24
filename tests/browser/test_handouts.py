"""What needs a browser of the homework and the pages that print."""

import re
import subprocess
import sys

import sbag_core as sbag
from benchmarks.server import system_chromium
from sbag_core.teaching.homework.exercises.built_in import make_exercise
from sbag_core.teaching.homework.exercises.exercise import read_ask
from sbag_core.teaching.homework.sheets.kinds import exercise_on
from sbag_core.teaching.homework.sheets.sheet import sheet


def test_a_sheet_prints_on_one_page_and_a_large_report_on_four(browser):
    market = sbag.generate("typical", 20, 844, 3506, leader_budget=4, follower_budget=2)
    homework = sheet(make_exercise("greedy-fails", 17), student="Ana", code="SB-1234567")
    ask = read_ask("reply,pure,nash,strategy,value,worst")
    exams = [
        sheet(exercise_on(sbag.load(name), ask), ask) for name in ("gym-bait", "two-smugglers")
    ]
    with browser.new_context() as context:
        tab = context.new_page()
        for page, most in (*((own, 1) for own in (homework, *exams)), (sbag.report(market), 4)):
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
