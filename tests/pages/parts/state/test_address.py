import pytest

import sbag_core as sbag
from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor


def arrived(route, **given):
    visitor = Visitor(route=route)
    address.arrive(visitor, given)
    return visitor


def test_an_address_brings_back_the_market_and_the_settings():
    first = arrived("lessons", sample="example-4.4", lesson="mixing", step="2", fractions="1")
    first.change(first.market.with_budgets(2))
    second = arrived("lessons", **address.query(first))
    assert second.market == sbag.load("example-4.4").with_budgets(2)
    assert second.settings == {"fractions": True, "lesson": "mixing", "step": 2}


@pytest.mark.parametrize(
    ("route", "name"), [("lessons", "exercise"), ("build", "seed"), ("experiments", "table-seed")]
)
def test_a_seed_belongs_to_the_page(route, name):
    assert arrived(route, seed="17").settings == {name: 17}


@pytest.mark.parametrize(
    ("given", "words"),
    [({"s": "1.AAAA"}, "damaged"), ({"sample": "exampel-4.1"}, "Did you"), ({"seed": "x"}, "seed")],
)
def test_what_cannot_be_used_is_reported(given, words):
    visitor = arrived("", **given)
    assert words in visitor.notices[0]
    assert visitor.market == sbag.load("coffee-war")


def test_a_stored_link_that_names_no_game_opens_the_one_that_it_did():
    assert arrived("check", view="proof").market == sbag.load("example-4.2")


def test_back_restores_the_place_and_nothing_else():
    visitor = arrived("check", view="proof")
    earlier = address.place(visitor)
    visitor.put(settings.VIEW, "sums")
    visitor.put(settings.STRATEGY, "u1: 1")
    visitor.change(sbag.load("example-4.4"))
    address.return_to(visitor, earlier)
    assert (visitor.get(settings.VIEW), visitor.get(settings.STRATEGY)) == ("proof", "u1: 1")
    assert visitor.market == sbag.load("example-4.4")
