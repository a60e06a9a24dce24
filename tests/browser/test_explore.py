import json
import re
from contextlib import suppress

import psutil
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import json_format
from tests.games import document

HARD = json_format.write(sbag.generate("hard", 40, 300, 2400, leader_budget=9, follower_budget=2))


def workers(server):
    return psutil.Process(server.pid).children()


def test_samples_budgets_solvers_and_an_upload(open_app):
    app = open_app("?sample=example-4.2")
    app.reads("1.1", "0.599")
    app.sees("Proved optimal")
    expect(app.part("graph")).to_be_in_viewport(ratio=1)
    expect(app.page.get_by_text("The leader mixes u1 (50%) and u2 (50%)")).to_be_in_viewport()

    # The slider's range changes here, but not its value.
    app.choose("Game", "A weak follower")
    expect(app.part("follower-budget").get_by_test_id("stSliderThumbValue")).to_have_text("1")
    app.choose("Game", "Example 4.4").reads("18", "10")
    expect(app.part("leader-budget").get_by_test_id("stSliderThumbValue")).to_have_text("3")
    app.choose("Solver", "Best pure").reads("17")
    app.sees("Proved the best pure value")
    app.slide("follower-budget", -2).reads("22", "0")
    app.choose("Solver", "Exact").slide("leader-budget", -1).reads("16")

    app.upload("mine.csv", b"medium;customer;p;p_recapture\nDaily;Ana;0,8;0,25\n")
    app.sees("1 medium, 1 customer, 1 edge.")
    app.click("Use this market").reads("0.6", "0.36")
    app.tap("Exact fractions").reads("3/5", "9/25")
    assert json.loads(app.download("Result as JSON"))["fractions"]["leader_value"] == "3/5"
    assert b"summary,leader_value,0.6" in app.download("Result as CSV")

    broken = document(["Daily"], ["Ana"], [("Daily", "Ana", 8, 0)])
    app.upload("broken.json", json.dumps(broken).encode())
    app.sees("Edge 1 ('Daily' to 'Ana'), p: 8 is not a probability")
    app.click("Cancel").reads("3/5")
    app.click("Undo").reads("16")


def test_caps_clicks_tables_and_pictures(open_app):
    app = open_app("?sample=one-of-each", permissions=["clipboard-read"])
    app.reads("128")
    app.tap("Caps per category").type("Leader: audio", "2").reads("131.955")
    app.click_at(app.part("graph").locator(".scatterlayer .trace").nth(-2).locator(".point").first)
    app.sees("The sums for Commuters")
    app.part("strategy-as-table").get_by_text("Table").click()
    assert b'"{Podcast, Daily}",0.65' in app.settle().download("Download as CSV")

    app.tap("Share and pictures").click("Copy")
    assert app.page.evaluate("navigator.clipboard.readText()").endswith(app.page.url.split("?")[1])
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        app.choose("camera button", kind).part("graph").hover()
        with app.page.expect_download() as picture:
            app.part("graph").locator(".modebar-btn").first.click()
        assert picture.value.path().read_bytes().startswith(start)


def test_names_stay_text(open_app):
    name = "<b>$5*a*$</b>"
    other = ":red[x] www.a.org"
    market = document([name, other], [name], [(name, name, 1, 0), (other, name, 0.5, 0)], name=name)
    app = open_app().upload("names.json", json.dumps(market).encode())
    expect(app.page.get_by_role("heading", level=1)).to_have_text(name)
    expect(app.part("graph").locator(".y2tick")).to_have_text(name)
    app.visit("Check by hand").type("The leader's strategy", f'"{other}": 1')
    expect(app.part("verdict")).to_contain_text(f"{name}: 1 is worth 1")
    app.tap("Payoff table")
    assert app.page.get_by_test_id("stMain").locator("em, b, .katex, a[href*='a.org']").count() == 0


def test_a_long_solve_can_be_watched_stopped_and_abandoned(open_app, server):
    app = open_app("?sample=example-4.2")
    app.page.locator("input[type=file]").set_input_files(
        {"name": "hard.json", "mimeType": "text/plain", "buffer": HARD}
    )
    app.sees("upper bound")
    app.sees("It stops by itself after 300 seconds.")
    (worker,) = workers(server)
    open_app("check?sample=example-4.2").reads("1.1")
    # On a busy machine, a worker of the lowest priority would be killed before it could answer.
    with suppress(psutil.AccessDenied):
        worker.nice(0)
    app.click("Stop").sees(
        re.compile(r"Stopped early, within [\d.]+% of the optimum, which is at most")
    )
    assert workers(server) == []

    app.page.get_by_role("button", name="Try again").click()
    app.sees("upper bound")
    running = workers(server)
    app.choose("Solver", "Greedy").sees("Not proved optimal")
    assert psutil.wait_procs(running, timeout=30)[1] == []


def test_a_point_of_an_erring_follower_opens(open_app):
    app = open_app("experiments?sample=example-4.4&view=errs")
    robust_value, strong, *_ = app.part("erring").locator(".scatterlayer .trace").all()
    # At a slack of 0 the strong equilibrium has lost its tie, and no other line is near.
    app.click_at(strong.locator(".point").first).reads("14", "10")
    app.sees("Is this an equilibrium? No.")

    # At a slack of 0.2 the robust value is above every line.
    app.back().sees("What the leader gets")
    ticks = app.part("erring").locator(".xtick").all_text_contents()
    app.click_at(robust_value.locator(".point").nth(ticks.index("0.2") - 1)).reads("17.6")
    expect(app.page.get_by_role("combobox", name=re.compile("Solver"))).to_have_value("Robust")
