"""Playing on the board as a person does: by pointer, by keyboard or by touch."""

import re

from playwright.sync_api import expect

from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.teaching.lessons.step import Activity, Goal, NumberQuestion, Switch
from tests.browser.driver import centre


class Pointer:
    def __init__(self, page):
        self.page = page

    def press(self, target):
        target.click()

    def down(self, x, y):
        self.page.mouse.move(x, y)
        self.page.mouse.down()

    def move(self, x, y):
        self.page.mouse.move(x, y)

    def up(self):
        self.page.mouse.up()

    def set_weights(self, weights):
        self.page.locator(".odds .frame").evaluate("at => at.scrollIntoView({block: 'center'})")
        self.drag_to(weights)

    def drag_to(self, weights):
        """Finds the ends by running into them, all in one drag, and lets go a little off."""
        handle = self.page.locator(".odds").get_by_role("slider")
        box = self.page.locator(".odds .surface").bounding_box()
        left, right, middle = box["x"], box["x"] + box["width"], box["x"] + box["width"] / 2
        bottom = box["y"] + box["height"]
        self.down(*centre(handle))
        ends = []
        for corner in [(right, bottom), (left, bottom), (middle, box["y"])][: len(weights)]:
            self.move(*corner)
            ends.append(centre(handle))
        x, y = (
            sum(float(w) * end[k] for w, end in zip(weights, ends, strict=True)) for k in (0, 1)
        )
        self.move(x + 0.4, y)
        self.up()


class Finger(Pointer):
    def __init__(self, page):
        self.page, self.session = page, page.context.new_cdp_session(page)

    def press(self, target):
        target.tap()

    def _touch(self, kind, *points):
        touches = [{"x": x, "y": y} for x, y in points]
        self.session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        # A touch reaches the page with the next frame.
        self.page.evaluate("new Promise((go) => requestAnimationFrame(() => setTimeout(go)))")

    def down(self, x, y):
        self._touch("touchStart", (x, y))

    def move(self, x, y):
        self._touch("touchMove", (x, y))

    def up(self):
        self._touch("touchEnd")


class Keyboard:
    def __init__(self, page):
        self.page = page

    def _tab_to(self, target):
        for _ in range(80):
            if target.evaluate("element => element.matches(':focus')"):
                break
            self.page.keyboard.press("Tab")
        expect(target).to_be_focused()

    def press(self, target):
        self._tab_to(target)
        self.page.keyboard.press("Enter")

    def set_weights(self, weights):
        handle = self.page.locator(".odds").get_by_role("slider")
        self._tab_to(handle)
        self.page.keyboard.press("Home")
        # The triangle's top set comes first, and it has a third in the lesson that is played.
        while len(weights) == 3 and "1/3 of" not in self.page.locator(".set").last.inner_text():
            self.page.keyboard.press("ArrowUp")
        for _ in range(30):
            if self.page.locator(".verdict.right").count():
                return
            self.page.keyboard.press("ArrowRight")


def button(page, name):
    return page.locator(".sbag").get_by_role("button", name=name, exact=True)


def finish(hand, step):
    """Does the step's task, after first getting a question wrong."""
    page, task = hand.page, step.task
    expect(page.locator(".player h1")).to_have_text(step.title)
    expect(page.locator(".moral")).to_be_empty()
    if isinstance(task, Goal | Switch):
        _reach(hand, step)
    elif isinstance(task, NumberQuestion):
        for typed, verdict in ((task.value + 7, "Not quite"), (task.value, "Right")):
            page.get_by_label("Your answer").fill(str(typed))
            hand.press(button(page, "Check"))
            expect(page.locator(".verdict")).to_contain_text(verdict)
    elif isinstance(task, Activity) and task.kind == "campaigns":
        hand.press(button(page, "Run campaigns"))
        expect(page.locator(".campaigns")).to_contain_text(re.compile(r"Campaign \d+:"))
        hand.press(button(page, "Skip to the end"))
    elif isinstance(task, Activity):
        box = page.get_by_label("The leader's value for Cut against Hold")
        # On the way to 100 comes a 1, which would solve it.
        box.fill("")
        box.press_sequentially("100")
        box.press("Enter")
        expect(box).to_have_value("4")
        expect(page.locator(".verdict")).to_be_empty()
        box.fill("9")
        box.press("Enter")
        expect(page.locator(".verdict")).to_contain_text(
            "A mix gets 6, and the best pure strategy 3"
        )
        box.fill("3")
        box.press("Tab")
    else:
        wrong, *_, right = sorted(task, key=lambda option: option.is_right)
        hand.press(button(page, wrong.label))
        expect(page.locator(".verdict")).to_contain_text("Not quite")
        hand.press(button(page, right.label))
    expect(page.locator(".verdict")).to_contain_text("✓")
    expect(page.locator(".moral")).not_to_be_empty()


def _reach(hand, step):
    page, start, goal = hand.page, step.scene, step.task.solution

    def click(media):
        for name in step.game.names(tuple(media)):
            hand.press(page.locator(".market").get_by_role("button", name=name, exact=True))

    if isinstance(step.game, SecurityGame):
        _guard(page, [step.game.guards * weight for weight in goal.mix.values()][:-1])
    elif start.clicks == "reply" and isinstance(step.game, TableGame):
        hand.press(button(page, step.game.replies(0)[goal.forced[0]]))
    elif start.clicks == "reply":
        click(goal.forced)
    elif start.clicks == "set":
        (now,), (wanted,) = start.mix, goal.mix
        click([*(set(now) - set(wanted)), *(set(wanted) - set(now))])
    else:
        if start.clicks == "mix":
            for place, chosen in enumerate(goal.mix):
                click(chosen)
                hand.press(button(page, "Add it to the mix" if place else "Buy only this"))
        hand.set_weights(list(goal.mix.values()))


def _guard(page, coverages):
    """Clears every target, and then gives each its coverage, rounded down to a twentieth."""
    handles = page.locator(".targets").get_by_role("slider").all()
    for handle in handles:
        handle.press("Home")
    for handle, coverage in zip(handles, coverages, strict=True):
        while float(handle.get_attribute("aria-valuenow")) < 5 * int(20 * coverage):
            handle.press("ArrowRight")
