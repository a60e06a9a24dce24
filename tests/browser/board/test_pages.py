from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import link
from tests.browser.board.hands import Pointer, button
from tests.browser.driver import centre


def status(app):
    return app.page.locator(".board").get_by_role("status").locator("b")


def test_a_drag_waits_for_no_server_and_python_then_agrees(open_app):
    app = open_app("check?sample=example-4.2")
    app.page.evaluate(
        """() => { const send = WebSocket.prototype.send; window.sent = 0;
        WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); }; }"""
    )
    hand, handle = Pointer(app.page), app.page.get_by_role("slider", name="Weight of {u1}")
    x, y = centre(handle)
    hand.down(x, y)
    hand.move(x + 400, y)
    expect(status(app)).to_have_text("0.6")
    expect(app.part("verdict")).to_be_hidden()
    assert app.page.evaluate("window.sent") == 0
    hand.up()
    app.settle().reads("0.6")
    expect(app.page.get_by_label("The leader's strategy", exact=True)).to_have_value("u1: 1")
    handle.press("PageDown")
    app.settle().sees("Is this an equilibrium? Yes.")
    expect(handle).to_have_attribute("aria-valuenow", "90")

    app.type("The leader's strategy", "u1: 1/2, u2: 1/2")
    expect(handle).to_have_attribute("aria-valuenow", "50")
    app.page.locator(".ranking").get_by_role("button", name="{u1}").click()
    expect(app.settle().part("sums")).to_contain_text("0.095+0.5=0.595")
    app.part("sums").locator("[data-edges]").first.hover()
    expect(app.page.locator(".pill.lit")).to_have_count(1)


def test_the_star_is_worth_the_optimum_and_goes_while_a_reply_is_forced(open_app):
    chosen = {"strategy": "u1+u4: 1/2, u1+u2+u4: 1/4, u1+u3+u4: 1/4"}
    app = open_app("check?s=" + link.encode(sbag.load("example-4.4"), chosen))
    star = app.page.locator(".board .star")
    app.sees("Is this an equilibrium? No.")
    app.click_at(star).reads("18")
    app.sees("Is this an equilibrium? Yes.")
    app.choose("The follower plays", "Force {u1, u2}")
    expect(star).to_have_count(0)


def test_the_old_address_of_the_geometry_opens_its_triangle(open_app):
    chosen = {"view": "geometry", "corners": ["u1", "u2", "u3"]}
    app = open_app("check?s=" + link.encode(sbag.load("example-4.2"), chosen))
    expect(app.page.locator(".region")).to_have_count(3)


def test_free_play_makes_sets_and_hides_the_optimum_until_asked(open_app):
    market = sbag.load("southern-women")
    app = open_app("play?sample=southern-women")
    assert "optimum" not in app.page.locator(".board").inner_text()
    for names in (["E1", "E2"], ["E3"]):
        for name in names:
            button(app.page, name).click()
        app.click("Add it to the mix")
    app.page.get_by_role("slider", name="Weight of {E3}").press("End")
    value = f"{sbag.evaluate(market, 'E3').leader_value:g}"
    expect(status(app.settle())).to_have_text(value)
    expect(status(app.reload())).to_have_text(value)
    expect(app.page.locator(".board").get_by_role("slider")).to_have_count(4)
    app.tap("Show the optimum").click("Take me there")
    expect(status(app)).to_have_text(f"{sbag.solve(market).leader_value:g}")
