"""Every view of every page, on markets and settings that leave little to show."""

import pytest

import sbag_core as sbag
from sbag_core.files import link
from tests.games import FULL
from tests.pages.test_every_page import JUNK, MARKETS

VIEWS = {
    "Explore": [],
    "Build": ["Tables", "Generate", "Save", "Draw"],
    "Check by hand": ["Payoff table", "Proof", "What commitment is worth", "Download"],
    "Algorithms": [],
    "Experiments": ["What if", "If the follower errs"],
}


@pytest.mark.skipif(not FULL, reason="tests/pages/test_every_page.py reads the same views")
@pytest.mark.parametrize("name", MARKETS)
def test_no_chart_is_drawn_with_a_number_that_is_none(open_app, name):
    app = open_app("?s=" + link.encode(sbag.from_dict(MARKETS[name]), JUNK))
    for page, views in VIEWS.items():
        app.visit(page)
        if name == "empty" and page != "Build":
            app.sees("needs at least one medium")
            continue
        for view in views:
            app.tap(view)
            assert app.page.get_by_test_id("stAlertContentError").count() == 0, view
