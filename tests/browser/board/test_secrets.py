"""A board that hides its curve, a sealed one, and one with given dots."""

import itertools
import re
from fractions import Fraction

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.solvers.referees import referee_of
from sbag_core.teaching.lessons.catalogue import LEVELS, steps_of
from sbag_core.teaching.lessons.course import course_html
from sbag_core.views.board.scene import EVERYTHING, Commitment, Scene
from sbag_core.views.kinds import view_of
from tests.browser.board.bare import call, open_bare, show
from tests.browser.board.hands import Finger, Pointer, button
from tests.browser.driver import centre

SECRETS = ".value, .band, .jump, .top-line, .crossing, .region, .star, .track .notch"
COFFEE = sbag.load("coffee-war")
RADIO, PAPER = (0,), (1,)


def mix(radio):
    return {RADIO: Fraction(radio), PAPER: 1 - Fraction(radio)}


def test_the_follower_answers_only_a_commitment_and_the_dots_outlast_the_reveal(page):
    scene = Scene(view_of(COFFEE).board(False), mix(1), hidden=EVERYTHING, star=mix("1/2"))
    show(page, scene)
    hand, status = Pointer(page), page.locator(".status b")
    (x, y), axis = centre(page.get_by_role("slider")), page.locator(".axis").last.bounding_box()
    hand.down(x, y)
    hand.move(axis["x"] + axis["width"] / 2, y)
    expect(status).to_have_text("?")
    expect(page.locator(f"{SECRETS}, polygon.marker")).to_have_count(0)
    expect(page.locator(".ranking")).to_be_hidden()
    hand.up()
    expect(status).to_have_text("50")
    expect(page.locator("g.spot")).to_have_text(["Value 10", "Value 50"])
    expect(page.locator(SECRETS)).to_have_count(0)
    show(page, scene._replace(hidden=()))
    expect(page.locator("line.value")).to_have_count(3)
    expect(page.locator("g.spot")).to_have_count(2)


@pytest.mark.parametrize("name", ["coffee-war", "market-entry", "two-smugglers"])
def test_a_sealed_board_takes_a_mix_and_tells_nothing(page, name):
    game = sbag.load(name)
    board = view_of(game).board(False)
    start = referee_of(game).read("Ferry: 1/2")[0] if name == "two-smugglers" else mix("1/2")
    show(page, Scene(board, start, star=start).sealed())
    page.get_by_role("slider").first.press("End")
    expect(page.locator(f"{SECRETS}, .status, .reply, .attack, polygon.marker")).to_have_count(0)
    sent = board.read_mix(call(page, "() => board.mix()", None))
    assert {chosen: weight for chosen, weight in sent.items() if weight} == {(0,): 1}


def test_given_dots_lie_on_the_curve_that_is_revealed(page):
    shares = [Fraction(k % 11, 10) for k in range(300)]
    values = {s: sbag.evaluate(COFFEE, {("Radio",): s, ("Paper",): 1 - s}) for s in set(shares)}
    dots = tuple(Commitment(mix(s), values[s].leader_value, s < 0.25) for s in shares)
    scene = Scene(
        view_of(COFFEE).board(False), mix(1), hidden=EVERYTHING, dots=dots, has_handle=False
    )
    show(page, scene)
    expect(page.locator(f"{SECRETS}, [role=slider]")).to_have_count(0)
    expect(page.locator("g.spot")).to_have_count(11)
    expect(page.locator("g.spot.faint")).to_have_count(3)
    show(page, scene._replace(hidden=()))
    on_curve = """() => [...document.querySelectorAll(".spot circle")].map(({ cx, cy }) =>
      [...document.querySelectorAll("line.value")].some((line) =>
        line.isPointInStroke(new DOMPoint(cx.baseVal.value, cy.baseVal.value))))"""
    assert call(page, on_curve, None) == [True] * 11


def test_dots_of_one_mix_with_different_values_stay_apart(page):
    dots = tuple(Commitment(mix("1/2"), value) for value in (20, 20, 45))
    show(page, Scene(view_of(COFFEE).board(False), mix(1), dots=dots, has_handle=False))
    expect(page.locator("g.spot")).to_have_count(2)


def test_a_swipe_scrolls_and_moves_no_handle(browser):
    phone = {"viewport": {"width": 390, "height": 500}, "has_touch": True, "is_mobile": True}
    with browser.new_context(**phone) as context:
        page = open_bare(context)
        show(page, Scene(view_of(COFFEE).board(False), mix(1)))
        finger, handle = Finger(page), page.get_by_role("slider")
        x, y = centre(page.locator(".surface"))
        finger.down(x, y)
        for step in range(1, 5):
            finger.move(x + step, y - 25 * step)
        finger.up()
        assert page.evaluate("scrollY") > 40
        expect(handle).to_have_attribute("aria-valuenow", "100")
        page.touchscreen.tap(*centre(page.locator(".surface")))
        expect(handle).not_to_have_attribute("aria-valuenow", "100")


def test_a_jump_is_news_only_while_it_is_true(page):
    show(page, Scene(view_of(COFFEE).board(False), mix("1/2")))
    handle, news = page.get_by_role("slider"), page.locator(".news")
    handle.press("End")
    expect(news).to_have_text("The follower switches to {Radio}. ▼ The value drops.")
    handle.press("ArrowLeft")
    expect(news).to_have_text("The follower plays {Radio}.")


def test_no_level_shows_its_optimum_before_it_is_won_or_asked_for(browser, tmp_path):
    path = tmp_path / "course.html"
    path.write_text(course_html(), encoding="utf-8")
    with browser.new_context() as context:
        page = context.new_page()
        for key in LEVELS:
            (step,) = steps_of(key, False)
            best = sbag.evaluate(step.game, step.game.named(step.task.solution.mix))
            value = re.compile(rf"(?<![\d.]){best.leader_value:g}(?!\.?\d)")
            page.goto(f"{path.as_uri()}#{key}/1")
            expect(page.locator("h1").last).to_have_text(step.title)
            if step.scene.clicks == "mix":
                page.locator(".maker button").click()
            expect(page.locator(".odds").locator(SECRETS)).to_have_count(0)
            expect(page.locator(".intro, .answer, .meter, .odds").get_by_text(value)).to_have_count(
                0
            )
            button(page, "Show me").click()
            expect(page.locator(".status b")).to_have_text(value)
            expect(page.locator(".star")).to_have_count(int(step.scene.clicks != "set"))


@pytest.mark.parametrize("key", ["guessing", "brink", "sets", "florence"])
def test_the_followers_lines_cross_at_the_cores_ties(page, key):
    (step,) = steps_of(key, False)
    scene = step.task.solution
    show(page, scene)
    drawn = """() => {
      const ends = [...document.querySelectorAll("line.top-line")];
      const [left, right] = [ends[0].x1.baseVal.value, ends.at(-1).x2.baseVal.value];
      return [...document.querySelectorAll("circle.crossing")].map(({ cx, cy }) => [
        (cx.baseVal.value - left) / (right - left),
        [...document.querySelectorAll("line.reply-line")].filter((line) =>
          line.isPointInStroke(new DOMPoint(cx.baseVal.value, cy.baseVal.value))).length,
      ]);
    }"""
    crossings = call(page, drawn, None)

    def play(share, reply=None):
        weights = step.game.named(dict(zip(scene.mix, (share, 1 - share), strict=True)))
        return sbag.evaluate(step.game, weights, response=reply, fractions=True)

    ties = [Fraction(share).limit_denominator(200) for share, _ in crossings]
    assert [share for share, _ in crossings] == pytest.approx(ties, abs=1e-5)
    assert min(lines for _, lines in crossings) >= 2
    # A reply that is best at both ends of a piece is best all along it, so no tie is missing.
    ends = list(itertools.pairwise([Fraction(0), *ties, Fraction(1)]))
    replies = [play((start + end) / 2).response for start, end in ends]
    assert all(one != other for one, other in itertools.pairwise(replies))
    for reply, piece in zip(replies, ends, strict=True):
        assert all(play(end, reply).follower_value == play(end).follower_value for end in piece)
