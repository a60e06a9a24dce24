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
def test_each_view_has_the_right_value_on_markets_that_leave_little_to_show(name, page):
    app = App(page, sbag.from_dict(MARKETS[name]), **JUNK)
    if name == "empty" and page != "build":
        assert "needs at least one medium" in app.text()
        return
    for view in [None, *VIEWS.get(page, [])]:
        if view:
            assert app.set("setting-view", view).widget("setting-view").value == view
        assert not app.test.error, view
        if page in ("explore", "check") or (page, name) == ("build", "no budget"):
            # The leader reaches nobody. Without a budget, it leaves its one customer to the other.
            values = [app.test.metric[0].value, app.value("Follower's value")]
            assert values == ["0", "1" if name == "no budget" else "0"], view
        elif page == "play":
            assert "'label': 'best pure', 'value': ['0', '1']" in app.sent()
        elif page == "algorithms":
            assert app.text().count('aria-current="step"') == 1
        elif page == "experiments" and not view:
            assert set(app.test.table[0].value["Value"]) == {"0"}
