import pytest

import sbag_core as sbag
from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor
from sbag_core.files import link


def arrived(route, **given):
    visitor = Visitor(route=route)
    address.arrive(visitor, given)
    return visitor


def test_an_address_brings_back_the_market_and_the_settings():
    first = arrived("lessons", sample="example-4.4", lesson="mixing", step="2", fractions="1")
    first.change(first.game.with_budgets(2))
    second = arrived("lessons", **address.query(first))
    assert second.game == sbag.load("example-4.4").with_budgets(2)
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
    assert visitor.game == sbag.load("coffee-war")


def test_a_stored_link_that_names_no_game_opens_the_one_that_it_did():
    assert arrived("check", view="proof").game == sbag.load("example-4.2")


def test_a_stored_link_brings_its_waiting_rows():
    word = link.encode(sbag.load("example-4.2"), {"waiting": ["edges\tBad.\tu1\tv9\tx\t", "junk"]})
    assert arrived("build", s=word).waiting == {"edges": [("Bad.", ("u1", "v9", "x", ""), None)]}


@pytest.mark.parametrize("change", ["p 99 1/2", "p 0 7", "p -9 0", "nothing 0 1", "p", "p x 1", ""])
def test_a_variation_that_makes_no_sense_shows_the_game_itself(change):
    game = sbag.load("example-4.2")
    word = link.encode(game, {"variation": [game.fingerprint[:12], change]})
    assert arrived("", s=word).game == game


def test_back_restores_the_place_and_nothing_else():
    visitor = arrived("check", view="proof")
    earlier = address.place(visitor)
    visitor.put(settings.VIEW, "sums")
    visitor.put(settings.STRATEGY, "u1: 1")
    visitor.change(sbag.load("example-4.4"))
    address.return_to(visitor, earlier)
    assert (visitor.get(settings.VIEW), visitor.get(settings.STRATEGY)) == ("proof", "u1: 1")
    assert visitor.game == sbag.load("example-4.4")
