import pytest

import sbag_core as sbag
from sbag_core.files.editing.market_cells import apply_edit
from tests.games import document

MARKET = sbag.load("one-of-each")


def change(side, name, /, **to):
    return apply_edit(MARKET, {"op": "change", "side": side, "name": name, "to": to})


def test_a_cap_goes_with_its_last_medium():
    market = MARKET
    for name in ("Radio", "Podcast"):
        assert market.leader_caps
        market = apply_edit(market, {"op": "remove", "side": "medium", "name": name})[0]
    assert not market.leader_caps


def test_a_good_value_is_kept_beside_a_bad_one():
    market, problems = change("customer", "Commuters", name="Runners", size="25 000")
    assert market.customers[0][:2] == ("Commuters", 25_000)
    assert problems == ["Another customer is called 'Runners' already. It stays 'Commuters'."]


@pytest.mark.parametrize(
    ("side", "name", "to", "words"),
    [
        ("medium", "Radio", {"name": ""}, "A medium needs a name. It stays 'Radio'."),
        ("customer", "Runners", {"size": "x"}, "The customer 'Runners', size: 'x' is not a number"),
    ],
)
def test_an_error_speaks_of_what_is_on_screen(side, name, to, words):
    market, problems = change(side, name, **to)
    assert market is MARKET
    assert problems[0].startswith(words)


def recategorised(*steps):
    """The caps after each (medium, category) in turn, of a market that caps 'audio'."""
    media = [{"name": name, "category": "audio"} for name in "ab"]
    media.append({"name": "c", "category": "print"})
    past = [sbag.from_dict(document(media, [], [], leader_caps={"audio": 1}))]
    for name, category in steps:
        edit = {"op": "change", "side": "medium", "name": name, "to": {"category": category}}
        past.append(apply_edit(past[-1], edit, past[:-1])[0])
    return dict(past[-1].leader_caps)


def test_a_cap_follows_a_renamed_category_and_no_other():
    assert recategorised(("a", "sound")) == {"audio": 1}
    assert recategorised(("a", "sound"), ("b", "sound")) == {"sound": 1}
    assert recategorised(("a", "print"), ("b", "print")) == {}
