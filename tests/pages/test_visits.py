"""Whole visits that need no browser."""

import hashlib
import io
import json
import re
import zipfile

import sbag_core as sbag
from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import jobs
from sbag_core.files import link
from sbag_core.teaching import EXAMPLE
from tests.pages.driver import App

STRATEGY = "The leader's strategy"


def arriving(query):
    """A new visitor, who comes by that address."""
    app = App("explore")
    app.visitor = app.test.session_state["visitor"] = Visitor()
    app.test.query_params = query
    return app.run()


def test_checking_by_hand(files):
    app = App("check", "example-4.1").enter(STRATEGY, "u1+u2: 1")
    assert "0.96×0.5+0.04×0.8=0.512" in re.sub("<.*?>", "", app.sent())
    assert "The follower has a better reply" in app.set("setting-reply", "u1").text()

    app.set("game-choice", "example-4.4")
    app.enter(STRATEGY, "u1+u4: 0.20, u1+u2+u4: 0.20, u1+u3+u4: 0.20")
    assert "sum to 0.6, not 1" in app.text().replace("\\", "")
    assert "Is this an equilibrium? Yes." in app.click("Rescale them to sum to 1").text()
    app.enter(STRATEGY, "u1+u4: 0.333, u1+u2+u4: 0.333, u1+u3+u4: 0.334")
    assert "fall off a tie" in app.text()
    assert app.click("Try that strategy").value("Your value") == "18"
    assert "18 (the optimum)" in app.set("setting-view", "proof").tables()
    assert "Worst Nash equilibrium" in app.set("setting-view", "commitment").tables()
    app.set("setting-view", "download").click("Download as LaTeX")
    assert r"\end{document}" in files[0]


def test_a_saved_result_opens_on_check_by_hand(files):
    App("explore", solver="greedy").click("Result as JSON")
    App("explore", "example-4.4").click("Result as JSON")
    app = App("check")
    assert app.value("Your value") == "1.1"
    assert "This is not a result file" in app.upload("market.json", b"{}", -1).text()
    assert app.upload("result.json", files[0].encode(), -1).value("Your value") == "0.6"
    thirds = App("check", "example-4.4", strategy="u1").upload("result.json", files[1].encode(), -1)
    assert "Is this an equilibrium? Yes." in thirds.text()


def test_replaying_a_solver():
    app = App("algorithms", "example-4.4", solver="greedy")
    assert "Add {u1}: it raises the reach most, by 10." in app.text()
    assert "Add {u2}" in app.click("Next").text()
    assert "promises nothing" in app.set("setting-solver", "approx").text()


def test_comparing_the_solvers():
    app = App("experiments")
    assert "45.5%" in app.tables()
    assert "'v2' has both" in app.tables()


def test_a_visitor_is_told_of_the_time_limit(monkeypatch):
    monkeypatch.setattr(jobs, "SECONDS", 0.5)
    hard = sbag.generate("hard", 40, 300, 2400, leader_budget=9, follower_budget=2)
    assert "limit of 0.5 seconds" in App("explore", hard).text().replace("\\", "")


def test_a_damaged_link_says_so():
    app = arriving({"s": link.encode(sbag.load("example-4.4"), {})[:-30]})
    assert "The link is damaged" in app.text()
    assert app.value("Leader's value") == "50"  # the first market, and no remnant of the link's


def test_pasting_correcting_and_saving(files):
    paste = "Or paste text, from a spreadsheet for example"
    app = App("build", view="load").enter(paste, "user\titem\trating\n1\t1\t5\n2\t1\t3")
    assert "1 medium, 2 customers, 2 edges" in app.click("Read it").text()
    assert "2 media, 1 customer, 2 edges" in app.enter("Swap media and customers", True).text()
    assert "gives no p for 2 edges" in app.click("Use this market").text().replace("\\", "")
    app.enter("p", "1/2").enter("p_recapture", "0").click("Use this market")
    assert app.set("setting-view", "save").value("Leader's value") == "0.5"
    app.click("Download as JSON")
    assert json.loads(files[0])["media"] == ["1", "2"]
    assert "CSV cannot hold" in app.enter("Format", ".csv").text()


def test_a_generated_market_that_is_too_big_for_a_link_and_for_the_canvas():
    app = App("build", view="generate").enter("Customers", 3000).enter("Edges", 5000)
    assert "too big for a link" in app.click("Generate").text()
    assert "too big to draw" in app.set("setting-view", "draw").text()
    assert address.query(app.visitor).keys() >= {"unsaved"}


def test_practising_setting_and_marking(files):
    app = App("lessons", lesson="exercises", exercise=17)
    answer = "Your answer to (c)"
    assert "The leader can get more" in app.enter(answer, "web").click("Check it").text()
    assert "235" not in app.text() + app.sent()
    assert "Right." in app.enter(answer, "2/7 radio + 5/7 web").click("Check it").text()
    assert "Right." in app.reloaded().text()
    app.click("Answer as Markdown")
    assert "Why no commitment does better" in files.pop()

    app = App("teach", view="sheets").set("draft-names", "Ana\n<b>Ben").set("secret", "pear")
    assert "2 students" in app.click("Make the sheets").text()
    assert "pear" not in repr(app.visitor.settings)
    app.click("Download the homework").set("setting-view", "marking")
    key = zipfile.ZipFile(io.BytesIO(files[0])).read("key.csv")
    app.upload("homework.zip", files[0]).upload("answers.csv", key)
    assert "2 right, 0 rounded" in app.text()
    app.click("Marks as CSV")
    assert b"<b>Ben,right" in files[1]


def test_the_app_hands_out_the_course(files):
    app = App("teach", "florence", view="course").enter("Games to play on", ["florence"])
    app.click("Download the course")
    assert "Games to play on" in files[0]


def test_an_uploaded_lesson_is_one_visitors_own():
    mine = App("lessons", lesson="own").upload("tram.toml", EXAMPLE.read_bytes())
    assert "Checking tickets" in mine.sent()
    assert "Upload the lesson" in App("lessons", lesson="own").text()


def test_a_second_lesson_opens_at_its_first_step_and_without_the_ticks_of_the_first():
    text = EXAMPLE.read_bytes()
    app = App("lessons", lesson="own")
    # As the first version of the browser's copy holds it.
    app.visitor.finished.add(f"own-{hashlib.sha256(b'Checking tickets').hexdigest()[:8]}/1")
    app.upload("tram.toml", text)
    key = re.search(r"'about': '(.*?)'", app.sent())[1]
    assert app.visitor.finished == {f"{key}/1"}
    app.visitor.put(settings.STEP, 3)
    app.run().upload("bus.toml", text.replace(b"-8", b"-9"))
    assert app.visitor.get(settings.STEP) == 1
    assert f"'about': '{key}'" not in app.sent()
    assert app.visitor.finished == {f"{key}/1"}


def test_play_it_leads_to_a_level_whose_answer_was_not_on_show():
    app = App("explore", "coffee-war").click("Play it")
    assert (app.visitor.route, app.visitor.get(settings.LEVEL)) == ("play", "ground")
    assert "Pick your ground" in app.sent()
