"""What holds for every page."""

import pytest
from streamlit.testing.v1 import AppTest

import sbag_core as sbag
from pages.parts.registry import PAGES
from sbag_core.files.locations import APP
from tests.games import document
from tests.pages.driver import App

VIEWS = {
    "build": ["tables", "generate", "save", "draw"],
    "check": ["payoffs", "proof", "commitment", "download"],
    "experiments": ["what-if", "mixing", "errs"],
}
JUNK = {
    "solver": 3,
    "view": ["a"],
    "customer": 99,
    "corners": [1],
    "revealed": True,
    "reply": "?",
    "replay": -1,
    "solvers": "x",
}
MARKETS = {
    "empty": document([], [], []),
    "no edges": document(["a", "b"], ["x"], [], 10**12, 0),
    "no budget": document(["a"], ["a"], [("a", "a", 1, 1)], 0, 5),
}


@pytest.mark.parametrize("page", ["explore", "play", "build", "check", "algorithms", "experiments"])
@pytest.mark.parametrize("name", MARKETS)
def test_no_view_breaks_on_markets_and_settings_that_leave_little_to_show(name, page):
    app = App(page, sbag.from_dict(MARKETS[name]), **JUNK)
    if name == "empty" and page != "build":
        assert "needs at least one medium" in app.text()
        return
    assert not app.test.error
    for view in VIEWS.get(page, []):
        assert app.set("setting-view", view).widget("setting-view").value == view
        assert not app.test.error, view


@pytest.mark.parametrize("page", PAGES)
def test_a_pages_own_file_runs_the_app(page):
    """A server that has just started runs that file, and not app.py."""
    test = AppTest.from_file(str(APP.parent / "pages" / f"{page}.py"), default_timeout=60).run()
    assert not test.exception
    assert test.session_state["visitor"].arrived
