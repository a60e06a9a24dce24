"""Nothing stale is shown or saved, and no work is lost to Back, a reload or a break."""

import json
import re
from urllib.parse import urlparse

import psutil
from playwright.sync_api import expect

import sbag_core as sbag
from benchmarks.server import serve
from sbag_core.analysis.experiments.generators import generate
from sbag_core.files import json_format, link
from tests.browser.driver import address_market, centre

HARD = generate("hard", 40, 400, 2400, leader_budget=1, follower_budget=2)
BIG = "20 media, 200 customers, 800 edges"


def generated(app):
    app.part("generate").get_by_role("button").click()
    app.settle().sees(BIG)
    return app


def test_a_long_solve_hides_the_last_result_and_outlasts_a_drop(open_app, server):
    keeps = """const Real = WebSocket;
        window.WebSocket = class extends Real {
          constructor(...given) { super(...given); window.socket = this; }
        }"""
    app = open_app(prepare=lambda app: app.page.add_init_script(keeps))
    app.upload("hard.json", json_format.write(HARD)).sees("Proved optimal")
    for _ in range(8):
        app.part("leader-budget").get_by_role("slider").press("ArrowRight")
    # On a slow machine, some budgets on the way are solved too.
    expect(app.page).to_have_url(re.compile(r"unsaved=\w+\.9\.2"))
    app.sees("upper bound")
    for old in ("Proved optimal", "Result as JSON", "Leader's value", "The follower's replies"):
        expect(app.page.get_by_text(old).first).to_be_hidden()

    running = psutil.Process(server.pid).children()
    app.context.set_offline(True)
    app.page.evaluate("socket.close()")
    app.page.wait_for_timeout(3500)  # Long enough to lose the worker to someone who needed it.
    app.context.set_offline(False)
    expect(app.page.get_by_role("button", name="Stop")).to_be_enabled()
    assert psutil.Process(server.pid).children() == running != []
    app.click("Stop").sees("Stopped")


def test_a_long_solve_hides_an_old_refusal_and_compares_old_table(open_app):
    hard = generate("hard", 40, 70, 500, leader_budget=10, follower_budget=2)
    app = open_app("?s=" + link.encode(hard, {"solver": "disjoint-lp"}))
    stop = app.page.get_by_role("button", name="Stop")
    app.sees("cannot solve this market")
    app.pick("Solver", "Exact")
    expect(stop).to_be_visible()
    expect(app.page.get_by_text("cannot solve this market")).to_be_hidden()

    app.choose("Game", "Example 4.2").visit("Experiments").sees("45.5%")
    app.page.get_by_role("button", name="Undo", exact=True).click()
    expect(stop).to_be_visible()
    for old in ("45.5%", "Every solver on this game"):
        expect(app.page.get_by_text(old).filter(visible=True)).to_have_count(0)
    app.choose("Game", "Example 4.2")


def test_a_download_has_what_was_just_typed(open_app):
    app = open_app("build?view=save")
    app.page.get_by_label("Name", exact=True).fill("Typed, not entered")
    assert json.loads(app.download("Download as JSON"))["name"] == "Typed, not entered"

    app.go("lessons?lesson=exercises&seed=17")
    seed = app.page.get_by_role("textbox", name="Seed")
    expect(seed).to_have_value("17")
    first = app.download("Questions as Markdown")
    seed.fill("20261234567")
    second = app.download("Questions as Markdown")
    assert b"20261234567" in second
    assert first != second


def test_back_goes_to_the_last_step_or_view_and_keeps_the_market(open_app):
    app = open_app("lessons?lesson=no-pure")
    app.click("Next step").sees("Leave some bait")
    app.back().sees("The best single set")
    app.page.evaluate("history.forward()")
    app.settle().sees("Leave some bait")
    app.visit("Check by hand").tap("Proof").slide("leader-budget", 1).tap("Payoff table")
    app.back().sees("The most for the leader, by reply")
    app.reload().back().sees("Point at a number")
    assert address_market(app).leader_budget == 2
    app.back().sees("Leave some bait")


def test_a_big_market_and_its_undo_come_back_after_a_reload(open_app):
    app = generated(open_app("build?view=generate&sample=example-4.4"))
    app.choose("Solver", "Greedy").slide("leader-budget", -1)
    value = app.part("leader-value").get_by_test_id("stMetricValue").inner_text()
    app.reload().sees(BIG)
    app.reads(value)
    open_app(app.page.url).sees("Load its file again")
    app.choose("Game", "Example 4.1").reload().click("Undo").sees(BIG)
    app.click("Undo").click("Undo")
    assert address_market(app) == sbag.load("example-4.4")


def test_a_market_that_cannot_be_kept_is_said_to_be_at_risk(open_app):
    refuses = "IDBFactory.prototype.open = Storage.prototype.setItem = () => { throw 'no room'; }"
    app = open_app("build?view=generate", prepare=lambda app: app.page.add_init_script(refuses))
    generated(app)
    expect(app.part("notices")).to_contain_text("A reload would lose it")
    assert len(json.loads(app.download("Save it as a file"))["edges"]) == 800
    with app.page.expect_event("dialog") as asked:
        app.page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.accept()


def test_a_server_restart_loses_nothing(open_app, tmp_path):
    with serve(tmp_path) as first:
        tables = open_app("experiments?view=table-1", url=first.url)
        tables.type("Draws", "1").click("Run").sees("The paper's three")
        before = tables.download("Every draw as CSV")
        generated(tables.visit("Build").tap("Generate"))
        tables.visit("Experiments").tap("The paper's Table 1")

        drawing = open_app("build?sample=example-4.2", url=first.url)
        drawing.page.mouse.click(*centre(drawing.page.get_by_role("button", name="add a medium")))
        drawing.settle().sees("4 media")
        drawing.part("undo").get_by_role("button").filter(visible=True).click()
        drawing.settle().sees("3 media")
        for app in (tables, drawing):
            app.page.evaluate("window.isOld = true")
    with serve(tmp_path, port=urlparse(first.url).port):
        for app in (tables, drawing):
            app.page.wait_for_function("!window.isOld", timeout=90_000)
            app.settle()
        tables.sees(BIG)
        assert tables.download("Every draw as CSV") == before
        assert address_market(drawing) == sbag.load("example-4.2")
        drawing.click("Redo").sees("4 media")


def test_the_copy_is_kept_after_its_database_was_closed(open_app):
    closes = """{ const open = IDBFactory.prototype.open; window.databases = [];
      IDBFactory.prototype.open = function (...given) { const request = open.apply(this, given);
        request.addEventListener("success", () => databases.push(request.result));
        return request; }; }"""
    app = open_app("play", prepare=lambda app: app.page.add_init_script(closes))
    app.page.evaluate("databases.forEach((database) => database.close())")
    app.slide("leader-budget", 1).reload()
    expect(app.page.get_by_role("button", name="Undo", exact=True)).to_be_enabled()


def test_an_upload_outlasts_a_reload_and_leaves_the_browser_when_it_is_cancelled(open_app):
    names = """async () => {
      const result = (request) => new Promise((go) => request.onsuccess = () => go(request.result));
      const database = await result(indexedDB.open("sbag"));
      const keys = await result(database.transaction("files").objectStore("files").getAllKeys());
      return keys.join() + sessionStorage.getItem("sbag-index"); }"""
    app = open_app("build?view=load").upload("edges.csv", b"medium,customer\nDaily,Ana\n")
    app.type("p", "1/4").reload().sees("Reading edges.csv")
    expect(app.page.get_by_role("textbox", name="p", exact=True)).to_have_value("1/4")
    assert "private-" in app.page.evaluate(names)
    assert "private-" not in app.click("Cancel").page.evaluate(names)
