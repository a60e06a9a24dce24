"""On a slow connection the user acts again before the answer to their last move has come."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import json_format
from tests.browser.driver import Runs, address_market, centre
from tests.browser.test_build import drag, fill_form, node, paste_into_row, saved

CLIPBOARD = ["clipboard-read", "clipboard-write"]


class SlowLine:
    """Stands between a page and its server, and can hold back what the server sends."""

    def __init__(self):
        self.held, self.lets_one_by = None, False
        self.answers = Runs()
        """The runs as the server has answered them. The tab knows only what it was let to hear."""

    def lay(self, app):
        self.app = app
        app.page.remove_listener("websocket", app.follow_runs)
        app.page.route_web_socket("**/stream", self.connect)

    def connect(self, tab):
        self.tab, self.server = tab, tab.connect_to_server()
        tab.on_message(self.from_tab)
        self.server.on_message(self.from_server)

    def from_tab(self, message):
        self.app.runs.sent(message)
        self.answers.sent(message)
        self.server.send(message)

    def from_server(self, message):
        self.answers.received(message)
        if self.held is None or self.lets_one_by:
            self.lets_one_by = False
            self.deliver(message)
        else:
            self.held.append(message)

    def deliver(self, message):
        self.tab.send(message)
        self.app.runs.received(message)

    @contextmanager
    def holding(self):
        self.held = []
        yield
        self.let_the_server_answer()
        held, self.held = self.held, None
        for message in held:
            self.deliver(message)
        self.app.settle()

    def let_the_server_answer(self):
        self.app.wait_until("isQuiet()", self.answers)


@pytest.fixture
def line():
    return SlowLine()


def test_a_second_edit_does_not_bring_the_sample_back(open_app, line):
    app = open_app("build?sample=example-4.2", prepare=line.lay)
    app.page.mouse.click(*centre(node(app, "customer", "v2")))
    with line.holding():
        fill_form(app, "Ana", 3)
        line.let_the_server_answer()
        drag(app, centre(node(app, "medium", "u3")), centre(node(app, "medium", "u1")))
    market = saved(app)
    assert market.customer_names == ("v1", "Ana", "v3", "v4")
    assert market.media_names == ("u3", "u1", "u2")


def test_a_sample_that_is_chosen_again_does_not_get_the_old_budget(open_app, line):
    app = open_app("?sample=example-4.2", prepare=line.lay).slide("leader-budget", 1)
    with line.holding():
        app.pick("Game", "Example 4.2")
        line.let_the_server_answer()
        app.page.get_by_text("Exact fractions").click()
    assert address_market(app) == sbag.load("example-4.2")
    app.reads("11/10")


def test_undo_twice_goes_back_two_steps(open_app, line):
    app = open_app("play?sample=example-4.2", prepare=line.lay)
    app.slide("leader-budget", 1).slide("follower-budget", 1)
    with line.holding():
        for _ in range(2):
            app.page.get_by_role("button", name="Undo", exact=True).click()
            line.let_the_server_answer()
    assert address_market(app) == sbag.load("example-4.2")


def test_a_table_that_was_undone_does_not_come_back(open_app, line):
    app = open_app("build?view=tables&sample=example-4.2", prepare=line.lay, permissions=CLIPBOARD)
    paste_into_row(app, 0, "u1\tv1\t0.25\t0.5")
    assert address_market(app).edges[0] == ("u1", "v1", 0.25, 0.5)
    with line.holding():
        app.part("undo").get_by_role("button").first.click()
        line.let_the_server_answer()
        app.page.get_by_text("Exact fractions").click()
    assert address_market(app) == sbag.load("example-4.2")


def test_a_file_is_loaded_once(open_app, line):
    app = open_app(prepare=line.lay)
    market = sbag.load("example-4.4")
    file = {"name": "a.json", "mimeType": "text/plain", "buffer": json_format.write(market)}
    with line.holding():
        # The server must say where the file goes, so the first thing that it sends is let through.
        line.lets_one_by = True
        with app.page.expect_response("**/upload_file/**"):
            app.page.locator("input[type=file]").set_input_files(file)
        line.let_the_server_answer()
        app.part("follower-budget").get_by_role("slider").press("ArrowLeft")
    assert address_market(app) == market.with_budgets(follower=0)


def test_a_refusal_outlasts_the_download_that_was_clicked_with_it(open_app, line):
    app = open_app("lessons?lesson=exercises&seed=17", prepare=line.lay)
    seed = app.page.get_by_role("textbox", name="Seed")
    with line.holding():
        seed.fill("seventeen")
        seed.press("Tab")
        line.let_the_server_answer()
        app.page.get_by_role("button", name="Questions as Markdown").click()
    expect(app.part("notices")).to_contain_text("seventeen")
    expect(seed).to_have_value("17")


def test_typing_goes_on_in_a_box_that_is_replaced_meanwhile(open_app, line):
    app = open_app("build?view=save&sample=example-4.2", prepare=line.lay)
    with line.holding():
        app.pick("Game", "Example 4.4")
        app.page.get_by_label("Name", exact=True).fill("Half")
    app.sees("28 customers")
    app.page.keyboard.type(" and half\n")
    assert address_market(app.settle()).name == "Half and half"


def test_the_focus_stays_on_a_refused_number_and_on_play(open_app):
    app = open_app("algorithms?solver=approx").tap("Options")
    rounds = app.page.get_by_role("spinbutton", name="Rounds")
    rounds.fill("-3")
    rounds.press("Enter")
    app.settle().sees("Rounds must be a whole number")
    expect(rounds).to_have_value("100")
    app.page.keyboard.type("50\n")
    expect(app.settle().page.get_by_text("Rounds must be")).to_have_count(0)
    expect(rounds).to_have_value("50")

    app.page.get_by_role("button", name="Play", exact=True).press("Enter")
    expect(app.page.get_by_role("button", name="Pause")).to_be_focused()


def test_going_back_to_a_recent_chart_does_not_freeze_the_page(open_app, line):
    """With Streamlit's message cache, the last run would name a chart that the browser dropped."""
    app = open_app("?sample=southern-women", prepare=line.lay)
    value = app.slide("leader-budget", 1).part("leader-value").get_by_test_id("stMetricValue")
    first = value.inner_text()
    app.slide("leader-budget", 1)
    thumb = app.part("leader-budget").get_by_role("slider")
    with line.holding():
        thumb.press("ArrowRight")
        line.let_the_server_answer()
        thumb.press("ArrowLeft")
        thumb.press("ArrowLeft")
    app.reads(first)


def test_what_is_typed_in_two_boxes_at_once_is_all_kept(open_app, line):
    app = open_app("build?view=save", prepare=line.lay)
    with line.holding():
        for label in ("Name", "Description"):
            box = app.page.get_by_label(label, exact=True)
            box.fill(f"My {label}")
            box.press("Tab")
    market = address_market(app)
    assert (market.name, market.description) == ("My Name", "My Description")
