"""The app as a user sees it."""

import re
import time
from pathlib import Path
from urllib.parse import parse_qs, urlparse

from playwright.sync_api import Error, expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from sbag_core.files import link

PATIENCE = 30_000
expect.set_options(timeout=PATIENCE)
AT_REST = Path(__file__).with_name("at_rest.js")
SEEDED_CHANCE = """{ let state = 1;
  Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647; }"""
LAPTOP = {"width": 1366, "height": 768}


class Runs:
    """Follows the messages between a tab and its server, to tell when the last run is over.

    The page itself still looks idle between asking for a run and hearing that it has begun.
    """

    state = "over"

    def sent(self, frame):
        if BackMsg.FromString(frame).HasField("rerun_script"):
            self.state = "asked"

    def received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self.state = "begun"
        elif self.state == "begun" and message.HasField("script_finished"):
            is_replaced = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self.state = "asked" if is_replaced else "over"


class App:
    """One tab."""

    def __init__(self, context, url):
        self.url, self.context, self.page = url, context, context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.page.add_init_script(path=AT_REST)
        self.requests, self.errors = [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._note_bad_drawing)
        self.runs = Runs()
        self.page.on("websocket", self.follow_runs)

    def _note_bad_drawing(self, message):
        """An SVG attribute that is NaN or negative raises nothing. It is only logged."""
        if message.type == "error" and "> attribute " in message.text:
            self.errors.append(f"{message.text} at {message.location['url']}")

    def follow_runs(self, socket):
        if socket.url.endswith("/_stcore/stream"):
            socket.on("framesent", lambda frame: self.runs.sent(frame))
            socket.on("framereceived", lambda frame: self.runs.received(frame))

    def go(self, path=""):
        self.page.goto(path if path.startswith("http") else f"{self.url}/{path}")
        return self.settle()

    def settle(self):
        """Waits until the last run is over and drawn, and nothing in the page will ask for more."""
        self.wait_until("isQuiet() && isDrawn()", self.runs)
        assert self.page.locator('[data-testid="stException"]').all_inner_texts() == []
        return self

    def wait_until(self, condition, runs=None):
        """Waits for a condition of at_rest.js to hold, with no run under way before or after."""
        deadline, runs = time.monotonic() + 2 * PATIENCE / 1000, runs or Runs()
        while not (runs.state == "over" and self._holds(condition) and runs.state == "over"):
            assert time.monotonic() < deadline, f"Not {condition}, with a run that is {runs.state}."
            self.page.wait_for_timeout(25)

    def _holds(self, condition):
        try:
            return self.page.evaluate(f"nextIdleMoment().then(() => {condition})")
        except Error as error:
            if "context was destroyed" not in error.message:
                raise
            return False

    def reload(self):
        self.page.reload()
        return self.settle()

    def back(self):
        self.page.evaluate("history.back()")
        return self.settle()

    def part(self, key):
        """A tied widget's key is its name and a number."""
        return self.page.locator(f'.st-key-{key}, [class*="st-key-{key}--"]')

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def reads(self, leader, follower=None):
        for key, value in (("leader-value", leader), ("follower-value", follower)):
            if value is not None:
                expect(self.part(key).get_by_test_id("stMetricValue")).to_have_text(value)

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()
        return self.settle()

    def tap(self, text):
        self.page.get_by_text(text, exact=True).filter(visible=True).first.click()
        return self.settle()

    def visit(self, title):
        self.page.get_by_role("link", name=title, exact=True).click()
        return self.settle()

    def choose(self, label, option):
        self.pick(label, option)
        return self.settle()

    def pick(self, label, option):
        """Like `choose`, without waiting for the result."""
        box = self.page.get_by_role("combobox", name=re.compile(re.escape(label))).first
        # A list that is open closes again if the page is still scrolling.
        box.evaluate("box => box.scrollIntoView({block: 'center'})")
        self.wait_until("isStill()")
        box.click()
        if box.get_attribute("aria-expanded") != "true":
            box.press("ArrowDown")
        self.page.get_by_role("option", name=option).first.click()

    def type(self, label, text):
        box = self.page.get_by_label(label, exact=True).and_(self.page.locator("input, textarea"))
        box.fill(text)
        box.press("Tab")
        return self.settle()

    def slide(self, key, steps):
        thumb = self.part(key).get_by_role("slider")
        for _ in range(abs(steps)):
            thumb.press("ArrowRight" if steps > 0 else "ArrowLeft")
        return self.settle()

    def upload(self, name, content, within=None):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        with self.page.expect_response("**/upload_file/**"):
            (within or self.page).locator("input[type=file]").first.set_input_files(file)
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name).click()
        return download.value.path().read_bytes()

    def click_at(self, locator):
        """Plotly listens on a layer above its points, so click the place and not the element."""
        locator.scroll_into_view_if_needed()
        x, y = centre(locator)
        self.page.mouse.move(x - 1, y)
        self.page.mouse.move(x, y)
        self.settle()
        self.page.mouse.click(x, y)
        return self.settle()


class Grid:
    """An editable grid. It is a canvas, so its cells are read from what screen readers get."""

    def __init__(self, app, name):
        self.app, self.part = app, app.part(f"cells-{name}")

    def cells(self):
        # That table follows the canvas after a pause.
        self.app.page.wait_for_timeout(300)
        read = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return [row for row in self.part.locator("tbody tr").evaluate_all(read) if any(row)]

    def click(self, x, row):
        canvas = self.part.get_by_test_id("data-grid-canvas")
        canvas.scroll_into_view_if_needed()
        box, mouse = canvas.bounding_box(), self.app.page.mouse
        # The grid takes no selection until it has seen the pointer move over it.
        mouse.move(box["x"] + x - 1, box["y"] + 52 + 35 * row, steps=2)
        self.app.settle()
        mouse.click(box["x"] + x, box["y"] + 52 + 35 * row)

    def select(self, row, column):
        self.click(60, row)
        keys = self.app.page.keyboard
        if self.app.settle().page.locator(".gdg-input").count():
            keys.press("Escape")
        for _ in range(column):
            self.app.settle()
            keys.press("ArrowRight")
        return self.app.settle()

    def open(self, row, column):
        self.select(row, column).page.keyboard.press("Enter")
        return self.app.page.locator("textarea.gdg-input")

    def type(self, row, column, text):
        self.open(row, column).fill(text)
        self.app.page.keyboard.press("Enter")
        return self.app.settle()

    def paste(self, row, column, text):
        self.app.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.select(row, column).page.keyboard.press("Control+v")
        return self.app.settle()

    def delete(self, row):
        self.click(16, row)
        self.part.get_by_role("button", name="Delete row").click()
        return self.app.settle()


def address_market(app):
    return link.decode(parse_qs(urlparse(app.page.url).query)["s"][0])[0]


def centre(locator):
    # A redraw can replace the element between finding it and measuring it.
    box = next(box for _ in range(20) if (box := locator.bounding_box()))
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
