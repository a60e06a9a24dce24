"""A short pass in Safari's engine: the pages, a phone in the room, and the course file."""

import http.client
import json
import os
import shutil
import subprocess
import time
from contextlib import ExitStack, closing, suppress

import psutil
import pytest

from benchmarks.server import free_port
from sbag_core.teaching.lessons.course import course_html
from tests.browser.driver import PATIENCE

pytestmark = [
    pytest.mark.xdist_group("webkit"),
    pytest.mark.skipif(
        not (os.environ.get("CI") or shutil.which("WebKitWebDriver")),
        reason="needs Debian's webkit2gtk-driver and xvfb",
    ),
]
FIND = """const [selector, words] = arguments;
  const hosts = [...document.querySelectorAll("*")].filter((part) => part.shadowRoot);
  const found = [document, ...hosts.map((host) => host.shadowRoot)]
    .flatMap((root) => [...root.querySelectorAll(selector)])
    .find((part) => part.getClientRects().length && part.textContent.includes(words));
  """
ERRORS = '[data-testid="stException"], [data-testid="stAlertContentError"]'
HOME_KEY = "\ue011"


class WebKit:
    """As much of the WebDriver protocol as these tests need."""

    def __init__(self, port):
        self.port, self.session = port, ""
        self.session = "/" + self.ask("", capabilities={})["sessionId"]

    def ask(self, path, method="POST", **given):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as line:
            body = json.dumps(given) if method == "POST" else None
            line.request(method, f"/session{self.session}{path}", body)
            answer = line.getresponse()
            value = json.load(answer)["value"]
        assert answer.status == 200, value
        return value

    def run(self, script, *arguments):
        return self.ask("/execute/sync", script=script, args=arguments)

    def has(self, selector, words="", then=""):
        """Whether such an element is on show, also in a component."""
        return self.run(f"{FIND} {then}; return Boolean(found)", selector, words)

    def sees(self, selector, words="", then=""):
        deadline = time.monotonic() + 2 * PATIENCE / 1000
        while not self.has(selector, words, then):
            is_failing = self.has(ERRORS) or time.monotonic() > deadline
            assert not is_failing, (selector, words, self.run("return document.body.innerText"))
            time.sleep(0.1)

    def find(self, selector):
        self.sees(selector)
        return self.run(f"{FIND} return found", selector, "")

    def press(self, words, selector="button"):
        self.sees(selector, words, then="found?.click()")

    def keys(self, selector, text):
        (element,) = self.find(selector).values()
        self.ask(f"/element/{element}/value", text=text)


def stop(process):
    for own in [*psutil.Process(process.pid).children(recursive=True), process]:
        with suppress(psutil.NoSuchProcess):
            own.terminate()


@pytest.fixture(scope="module")
def webkit(tmp_path_factory):
    with ExitStack() as stack:

        def start(*command, **more):
            process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **more)
            stack.enter_context(process)
            stack.callback(stop, process)
            return process

        screen = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]
        display = start("Xvfb", *screen, stdout=subprocess.PIPE, text=True).stdout.readline()
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(tmp_path_factory.mktemp("webkit")),
            "DISPLAY": f":{display.strip()}",
            # There is no graphics card, and no desktop.
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
            "NO_AT_BRIDGE": "1",
        }
        port = free_port()
        driver = start("WebKitWebDriver", f"--port={port}", env=environment)
        while not psutil.Process(driver.pid).net_connections():
            assert driver.poll() is None
            time.sleep(0.05)
        browser = WebKit(port)
        browser.ask("/window/rect", width=1366, height=768)
        yield browser


def test_the_pages(webkit, server):
    # Check by hand asks for one script several times at once.
    webkit.ask("/url", url=f"{server.url}/check?sample=example-4.4")
    webkit.sees(".board .status", "18")
    webkit.sees(".typeset math")
    for title, selector, words in [
        ("Play", ".board .ranking", "{u"),
        ("Build", ".canvas svg", "u1"),
        ("Lessons", ".player table", "Cut"),
        ("Algorithms", ".sbag-method", "Return"),
        ("Experiments", "table", "Exact"),
        ("Explore", ".js-plotly-plot", "u1"),
        ("Teach", "button", "Open a room"),
    ]:
        assert not webkit.has(ERRORS)
        webkit.press(title, "header a")
        webkit.sees(selector, words)


def test_a_phone_joins_and_commits(webkit, open_app):
    teacher = open_app("teach?sample=why-commit").click("Open a room")
    teacher.sees("sbag app --room")
    webkit.ask("/url", url=teacher.page.locator("#qr").get_attribute("title"))
    webkit.press("Join")
    teacher.click("Lead")
    webkit.keys("[role=slider]", HOME_KEY)
    webkit.press("Commit")
    webkit.sees("#status", "Your answer is in")
    teacher.click("Reveal")
    webkit.sees(".verdict", "Your commitment earns 3.")


def test_the_course_file_by_pointer(webkit, tmp_path):
    (tmp_path / "course.html").write_text(course_html(), encoding="utf-8")
    webkit.ask("/url", url=f"{(tmp_path / 'course.html').as_uri()}#commit/3")
    half = webkit.run("return arguments[0].getBBox().width / 2", webkit.find("line.mark"))
    drag = [
        {"type": "pointerMove", "origin": webkit.find(".knob"), "x": 0, "y": 0},
        {"type": "pointerDown", "button": 0},
        {"type": "pointerMove", "origin": "pointer", "x": round(half), "y": 0},
        {"type": "pointerUp", "button": 0},
    ]
    webkit.ask("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": drag}])
    webkit.sees(".verdict", "Done. The follower plays Hold. You get 3.5.")
