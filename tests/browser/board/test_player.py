import re

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import link
from sbag_core.teaching.lessons.catalogue import EXAMPLE, LESSONS, LEVELS, steps_of
from sbag_core.teaching.lessons.course import course_html
from sbag_core.teaching.lessons.terms import TERMS
from tests.browser.board.hands import Finger, Keyboard, Pointer, button, finish
from tests.browser.board.seeing import cut_off, is_uncovered, small_print
from tests.browser.driver import SEEDED_CHANCE, address_market, centre

PHONE = {"viewport": {"width": 390, "height": 720}, "has_touch": True, "is_mobile": True}


def take_lesson(hand, key, after_step=lambda: None):
    steps = steps_of(key, False)
    for number, step in enumerate(steps, 1):
        finish(hand, step)
        after_step()
        if number < len(steps):
            hand.press(button(hand.page, "Next step"))
            expect(hand.page.locator(".player h1")).to_be_in_viewport()


def test_every_lesson_by_pointer(open_course):
    page, defined = open_course("commit/1"), set()

    def uses_only_defined_terms():
        """This sees the board's own words too."""
        for words in page.locator(".player strong").all_inner_texts():
            defined.update(
                name for name, term in TERMS.items() if re.fullmatch(term.pattern, words)
            )
        shown = " ".join(page.locator(".board, .verdict").all_inner_texts())
        assert {name for name, term in TERMS.items() if term.is_in(shown)} <= defined

    for key in LESSONS:
        take_lesson(Pointer(page), key, uses_only_defined_terms)
        page.locator(".player .primary").click()
    page.get_by_role("link", name="All lessons").click()
    page.reload()
    expect(page.get_by_text("✓ finished")).to_have_count(len(LESSONS))


def test_a_lesson_fits_a_projector_and_the_app_keeps_its_place_and_ticks(open_app):
    app = open_app("lessons?lesson=reach&step=2&sample=example-4.3")
    target = app.page.get_by_role("link", name="Open this in Explore").get_attribute("href")
    assert link.decode(target.removeprefix("./?s="))[0] == steps_of("reach", False)[1].game
    app.page.set_viewport_size({"width": 1024, "height": 768})
    player = app.click("Back").click("Present").page.locator(".player")

    def fits():
        for part in (".board", ".verdict", ".moral", ".buttons", "h1"):
            expect(player.locator(part)).to_be_in_viewport(ratio=0.99)
        assert small_print(player) + cut_off(player) == []

    take_lesson(Pointer(app.page), "reach", fits)
    expect(app.page).to_have_url(re.compile("lesson=reach&step=4"))
    app.click("Next lesson").click("Stop presenting").reload().sees("You move first")
    expect(app.part("lesson").get_by_text("✓")).to_contain_text(LESSONS["reach"].title)
    assert address_market(app) == sbag.load("example-4.3")


def test_on_a_phone_each_levels_handle_and_next_button_stay_in_view(open_app):
    app = open_app("play?level=ground", **PHONE)
    page, player = app.page, app.page.locator(".player")
    handle = player.get_by_role("slider").or_(player.locator(".medium .box")).first

    def is_playable():
        assert small_print(player) + cut_off(player) == []
        return is_uncovered(handle) and is_uncovered(player.locator(".buttons button").last)

    class Thumb(Finger):
        def set_weights(self, weights):
            """Misses first. The page must not have to be scrolled for either try."""
            assert is_playable()
            handle.press("Home")
            expect(player.locator(".verdict.wrong")).to_be_visible()
            assert is_playable()
            self.drag_to(weights)

    for key in LEVELS:
        (step,) = steps_of(key, False)
        expect(player.locator("h1")).to_have_text(step.title)
        assert is_playable(), key
        finish(Thumb(page), step)
        app.settle()
        assert is_playable(), key
        player.locator(".primary").tap()
    app.settle().sees("Show the optimum")
    app.back().sees("Level 6 ✓")


@pytest.mark.parametrize(("hand", "device"), [(Keyboard, {}), (Finger, PHONE)])
def test_a_lesson_and_a_level_by_keyboard_and_by_touch(open_course, hand, device):
    page = open_course("no-pure/1", **device)
    take_lesson(hand(page), "no-pure")
    page.evaluate("location.hash = 'sets/1'")
    take_lesson(hand(page), "sets")


def test_a_tap_on_the_followers_marker_reaches_the_medium_under_it(open_course):
    page = open_course("sets/1", reduced_motion="reduce", **PHONE)
    marker = page.locator("polygon.marker").first
    marker.evaluate("marker => marker.scrollIntoView({block: 'center'})")
    picked = page.locator(".medium[aria-pressed=true]")
    expect(picked).to_have_count(0)
    page.touchscreen.tap(*centre(marker))
    expect(picked).to_have_count(1)


def test_a_step_can_be_shown_and_tried_again_and_a_sum_lights_its_edges(open_course):
    page = open_course("mixing/4", reduced_motion="reduce")
    button(page, "Show me").click()
    expect(page.locator(".moral")).to_contain_text("0.095+0.5=0.595")
    page.locator(".moral [data-edges]").first.hover()
    expect(page.locator(".pill.lit")).to_have_text("0.1, 0")
    button(page, "Try again").click()
    expect(page.get_by_role("status")).to_contain_text("0.6")
    page.evaluate(SEEDED_CHANCE)
    button(page, "Step 2: Toss a coin").click()
    expect(page.locator(".player h1")).to_have_text("Toss a coin")
    for name in ("Show me", "Run campaigns"):
        button(page, name).click()
    words = page.locator(".campaigns p").inner_text()
    assert float(re.search(r"campaigns is ([\d.]+)\. The value is 50", words)[1]) == pytest.approx(
        50, abs=2
    )
    assert re.search(r"About 19 runs in 20 end between 4[\d.]+ and 5[\d.]+\.$", words)
    page.go_back()
    expect(page.locator(".player h1")).to_have_text("The paper's Example 4.2")


def test_an_edited_table_outlasts_a_reload_until_it_is_tried_again(open_course):
    page = open_course("commit/4")
    box = page.get_by_label("The leader's value for Cut against Hold")
    box.fill("9")
    box.press("Enter")
    page.reload()
    expect(page.locator(".gauge")).to_contain_text("optimum 6")
    expect(box).to_have_value("9")
    button(page, "Try again").click()
    page.reload()
    expect(box).to_have_value("4")


def test_the_course_file_works_from_disk_without_a_network(browser, tmp_path):
    market, path = sbag.load("southern-women"), tmp_path / "course.html"
    path.write_text(course_html([market]), encoding="utf-8")
    with browser.new_context(offline=True, **PHONE) as context:
        requests, errors, page = [], [], context.new_page()
        context.on("request", lambda request: requests.append(request.url.partition("#")[0]))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(path.as_uri())
        for title, key in (("Play the leader", "mixing"), ("Three ways", "three")):
            page.get_by_role("link", name=title).tap()
            take_lesson(Finger(page), key)
            value = sbag.solve(steps_of(key, False)[-1].game).leader_value
            expect(page.get_by_role("status")).to_have_text(f"Leader's value {value:g}")
            assert page.evaluate("document.documentElement.scrollWidth") <= 390
            page.get_by_role("link", name="All lessons").tap()
        page.reload()
        expect(page.get_by_text("✓ finished")).to_have_count(2)
        page.get_by_role("link", name="Southern Women").tap()
        button(page, "Show the optimum").tap()
        expect(page.get_by_role("status")).to_contain_text(f"{sbag.solve(market).leader_value:g}")
    assert (set(requests), errors) == ({path.as_uri()}, [])


def test_a_step_that_was_shown_is_ticked_only_once_it_is_done_afresh(open_course):
    page = open_course("commit/3")
    button(page, "Show me").click()
    dot, handle = page.locator(".dot[aria-current]"), page.get_by_role("slider")
    handle.press("ArrowLeft")
    handle.press("ArrowRight")
    expect(page.locator(".verdict")).to_contain_text("You get 3.5. To earn the tick, press Try")
    expect(dot).to_have_text("3")
    button(page, "Try again").click()
    finish(Pointer(page), steps_of("commit", False)[2])
    expect(dot).to_have_text("✓")


def test_no_target_is_pointed_out_while_the_step_asks_for_it(open_course):
    page = open_course("targets/3")
    expect(page.locator(".attack .bar")).to_have_count(4)
    expect(page.locator(".attack:is(.played, .possible)")).to_have_count(0)
    button(page, "Fuel depot").click()
    expect(page.locator(".target-row:has(.played) .name")).to_have_text("Fuel depot")


def test_the_course_works_in_a_sandbox_under_a_course_sites_script_policy(browser, course_file):
    policy = {"Content-Security-Policy": "script-src 'self' 'unsafe-eval' 'unsafe-inline'"}
    frame = '<iframe sandbox="allow-scripts" src="course#reach/4" width="900" height="700">'
    with browser.new_context() as context:
        context.route("**/site", lambda route: route.fulfill(body=frame, content_type="text/html"))
        context.route("**/course", lambda route: route.fulfill(path=course_file, headers=policy))
        page = context.new_page()
        page.goto("http://localhost/site")
        course = page.frame_locator("iframe")
        course.get_by_label("Your answer").fill("0.7")
        course.get_by_label("Your answer").press("Enter")
        expect(course.locator(".verdict")).to_contain_text("Not quite")
        course.get_by_label("Your answer").fill("0.512")
        course.get_by_role("button", name="Check").click()
        expect(course.locator(".verdict")).to_contain_text("Right")
        course.get_by_role("link", name="All lessons").click()
        expect(course.get_by_text("1 of 4 steps")).to_be_visible()


def test_a_typed_number_may_be_a_fraction_or_rounded(open_course):
    page = open_course("reach/4")
    verdicts = {
        "0,51": "Right",
        "0.5": "always reached v2",
        "51.2 %": "Right",
        "0.52": "Not quite",
        "64/125": "Right",
        "1/0": "Type one number",
    }
    for typed, verdict in verdicts.items():
        page.get_by_label("Your answer").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator(".verdict")).to_contain_text(verdict)


def test_an_uploaded_lesson_plays_outlasts_a_reload_and_becomes_a_course(
    open_app, browser, tmp_path
):
    text = EXAMPLE.read_bytes().replace(b'game = "Tickets"', b'game = "tram.csv"')
    table = b"|Pay|Dodge\nCheck|1,-2|-1,-8\nTrust|2,-2|-2,0"
    app = open_app("teach?view=lesson").upload("tram.toml", text)
    app.sees("no such file came with the lesson")
    app.upload("tram.csv", table).sees("reaches 1.75")
    path = tmp_path / "course.html"
    path.write_bytes(app.download("Download it as a course"))
    app.click("Play it").sees("The passenger's choice")
    finish(Pointer(app.page), steps_of("example", False)[0])
    app.click("Next step").reload().sees("Make them pay")
    expect(app.page.locator(".dot").first).to_have_text("✓")
    with browser.new_context(offline=True, **PHONE) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        page.get_by_role("link", name="Checking tickets").tap()
        take_lesson(Finger(page), "example")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        button(page, "Back to the list").tap()
        expect(page.get_by_text("✓ finished")).to_have_count(1)
