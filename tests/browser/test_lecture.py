"""docs/lecture.md, link by link, on a projector."""

import re
from itertools import count

import pytest
from playwright.sync_api import expect

from sbag_core.files import LECTURE
from sbag_core.teaching.lessons.catalogue import steps_of
from tests.browser.board.hands import Pointer, button, finish
from tests.browser.projector import FAULTS, NOT_SPOKEN_OF, picture

PROJECTOR = {"width": 1024, "height": 768}
LINKS = re.findall(r"http://localhost:8501/([^)]*)", LECTURE.read_text(encoding="utf-8"))
# The steps that the plan plays, where it goes on beyond the one in its link.
STEPS = {"commit": (1, 2, 3), "reach": (1, 2, 3), "slips": (1, 2, 3)}


@pytest.fixture
def projector(open_app, request):
    """Opens a link. `check()` notes what is wrong with the screen, and the test fails on it."""
    faults, numbers = [], count(1)

    def opened(link, **more):
        app = open_app(link, viewport=PROJECTOR, **more)
        app.sees("Stop presenting")

        def check():
            app.settle()
            number = next(numbers)
            picture(app, f"{request.node.name[:70]}-{number:02}")
            faults.extend(f"{number}. {own}" for own in app.page.evaluate(FAULTS, NOT_SPOKEN_OF))

        return app, check

    yield opened
    assert not faults, "; ".join(faults)


def press(app, name):
    app.page.get_by_role("button", name=name, exact=True).click()


def play(app, check, name, start=lambda: None):
    press(app, name)
    start()
    app.sees("24 of 24 answered")
    check()
    press(app, "Reveal")
    app.sees("24 joined")
    check()


def test_the_rooms_links(projector):
    links = [link for link in LINKS if link.startswith("teach")]
    app, check = projector(links[0], reduced_motion="reduce")
    press(app, "Try it with a pretend class")
    app.sees("24 joined")
    expect(app.page.get_by_role("button", name="QR code", exact=True)).to_have_count(0)
    check()
    play(app, check, "Lead")
    app.go(links[1])
    play(app, check, "Lead")
    play(app, check, "Follow")

    def ask():
        app.page.get_by_label("Question").fill("Can mixing beat the best single medium?")
        app.page.get_by_label("Choices").fill(
            "No\nA little\nBy half\nTwice over\nMore\nI cannot tell"
        )
        press(app, "Start the vote")

    app.go(links[2])
    press(app, "Play Example 4.2 (budgets 1 and 1) instead")
    app.sees("Scan this")
    play(app, check, "Vote", ask)
    play(app, check, "Lead")
    play(app, check, "Follow")
    app.go(links[3])
    press(app, "Play Price war instead")
    app.sees("Scan this")
    play(app, check, "Follow")
    app.page.get_by_label("Leaders face this class").check()
    play(app, check, "Lead")
    assert len(links) == 4


@pytest.mark.parametrize("link", [link for link in LINKS if link.startswith("lessons")])
def test_a_lessons_link(projector, link):
    key, first = re.search(r"lesson=([\w-]+)&step=(\d+)", link).groups()
    app, check = projector(link)
    for number in STEPS.get(key, [int(first)]):
        if number != int(first):
            button(app.page, "Next step").click()
        step = steps_of(key, False)[number - 1]
        expect(app.page.locator(".player h1")).to_have_text(step.title)
        check()
        finish(Pointer(app.page), step)
        check()


@pytest.mark.parametrize("link", [own for own in LINKS if not own.startswith(("lessons", "teach"))])
def test_any_other_link(projector, link):
    app, check = projector(link)
    check()
    if link.startswith("algorithms"):
        for _ in range(2):
            app.click("Next")
        for part in ("The game", "The strategy", "Over the steps"):
            app.tap(part)
            check()


def test_the_lesson_on_the_duopoly(projector, open_app):
    link = "lessons?lesson=duopoly&step=1"
    app, check = projector(f"{link}&presenting=1")
    phone = open_app(link, viewport={"width": 390, "height": 720})
    for number, step in enumerate(steps_of("duopoly", False)):
        for own in (app, phone):
            finish(Pointer(own.page), step)
        check()
        picture(phone, f"duopoly-phone-{number}")
        marks = [
            word
            for word in ("Nash", "commit")
            if app.page.locator(f"svg text:text-is('{word}')").count()
        ]
        assert marks == [[], ["Nash"], ["Nash", "commit"], []][number]
        for own in (app, phone):
            own.page.locator(".player .primary").click()
