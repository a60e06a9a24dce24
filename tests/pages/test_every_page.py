"""What holds for every page."""

import pytest

import sbag_core as sbag
from tests.games import document
from tests.pages.driver import App

VIEWS = {
    "build": ["tables", "generate", "save", "draw"],
    "check": ["payoffs", "proof", "commitment", "download"],
    "experiments": ["what-if", "counterexample", "errs"],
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
