"""Every view of every page, on markets and settings that leave little to show."""

import pytest

import sbag_core as sbag
from sbag_core.formats import link
from tests.games import document

VIEWS = {
    "Explore": [],
    "Build": ["Tables", "Generate", "Save", "Draw"],
    "Check by hand": ["Payoff table", "Proof", "Geometry", "What commitment is worth", "Download"],
    "Algorithms": [],
    "Experiments": ["What if", "What mixing gains"],
}
JUNK = {
    "solver": 3,
    "view": ["a"],
    "customer": 99,
    "corners": [1],
    "reply": "?",
    "replay": -1,
    "solvers": "x",
}
MARKETS = {
    "empty": document([], [], []),
    "no edges": document(["a", "b"], ["x"], [], 10**12, 0),
    "no budget": document(["a"], ["a"], [("a", "a", 1, 1)], 0, 5),
}


@pytest.mark.parametrize("name", MARKETS)
def test_no_view_breaks(open_app, name):
    app = open_app("?s=" + link.encode(sbag.from_dict(MARKETS[name]), JUNK))
    for page, views in VIEWS.items():
        app.visit(page)
        if name == "empty" and page != "Build":
            app.sees("needs at least one medium")
            continue
        for view in views:
            app.tap(view)
            assert app.page.get_by_test_id("stAlertContentError").count() == 0, view
