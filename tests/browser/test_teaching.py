import re

from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import link
from sbag_core.model import decimal
from tests.browser.driver import App, address_market


def test_a_point_opens_with_its_solver(open_app):
    chosen = {"view": "what-if", "solvers": ["best-pure"]}
    app = open_app("experiments?s=" + link.encode(sbag.load("example-4.2"), chosen))
    app.click_at(app.part("sweep").locator(".scatterlayer .point").nth(1)).reads("0.6")
    app.back().sees("What to change")
    app.go("experiments?sample=example-4.2&view=mixing")
    app.click_at(app.part("sweep").get_by_text("0.5", exact=True).first).reads("1.1", "0.599")


def test_a_point_is_a_variation_and_back_returns_to_the_same_curve(open_app):
    market, chosen = sbag.load("example-4.2"), {"view": "what-if", "knob": "reach"}
    app = open_app("experiments?s=" + link.encode(market, chosen | {"solvers": ["exact"]}))

    def curve():
        return app.part("sweep").locator(".js-plotly-plot").evaluate("plot => plot.data[0].y")

    before = curve()
    for leave in (app.back, lambda: app.visit("Experiments")):
        app.click_at(app.part("sweep").locator(".scatterlayer .point").nth(5))
        app.sees("Every p (× the given value): 0.5.")
        assert address_market(app) == market
        leave()
        assert curve() == before
    app.back().reload().reads(decimal(before[5]))
    app.click("Back to your game").reads("1.1")


def test_the_trials_of_a_stopped_table_1_outlast_a_reload_and_are_in_a_new_tab(open_app):
    app = open_app("experiments?sample=example-4.2&view=table-1").type("Draws", "500")
    app.page.get_by_role("button", name="Run").click()
    expect(app.page.locator(".js-plotly-plot")).to_be_visible()
    app.page.get_by_role("button", name="Stop").click()
    before = app.reload().page.get_by_text(re.compile(r"[1-9][\d,]* of 3,000 trials")).inner_text()
    assert b"exact" in app.download("Table as CSV")
    App(app.context, app.url).go(app.page.url).sees(before)


def test_by_keyboard_alone(open_app):
    app = open_app("?sample=example-4.2")

    def press_on(role, name, *keys):
        """Tab until that control has the focus."""
        target = app.page.get_by_role(role, name=name).first
        for _ in range(60):
            if target.evaluate("element => element.matches(':focus')"):
                break
            app.page.keyboard.press("Tab")
        expect(target).to_be_focused()
        for key in keys:
            app.page.keyboard.press(key)
        app.settle()

    press_on("slider", "Follower's budget", "ArrowLeft")
    app.reads("1.1", "0")
    press_on("link", "Lessons", "Enter")
    press_on("button", "Cut", "Enter")
    app.sees("Right.")
    press_on("link", "Check by hand", "Enter")
    press_on("textbox", "The leader's strategy", "Control+a", "u", "3", "Enter")
    app.reads("0.599")
    press_on("link", "Algorithms", "Enter")
    press_on("button", "Next", "Enter")
    expect(app.part("setting-replay").get_by_test_id("stSliderThumbValue")).to_have_text("2")
    press_on("link", "Experiments", "Enter")
    press_on("radio", "Compare", "ArrowRight", "Space")
    app.sees("What to change")
