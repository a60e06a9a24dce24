import json

import sbag_core as sbag
from pages.parts.state import address, copy
from pages.parts.state.memory import Upload
from pages.parts.state.visitor import Visitor
from sbag_core.files import Problem

BIG = sbag.generate("typical", 20, 200, 800)


def working():
    visitor = Visitor(settings={"solver": "greedy"})
    visitor.open(BIG)
    visitor.change(BIG.with_budgets(3, 2))
    return visitor


def reloaded(visitor, given=None, damage=lambda files: files):
    index, files = json.loads(json.dumps(copy.take(visitor)))
    fresh = Visitor()
    address.arrive(fresh, given or address.query(visitor))
    copy.restore(fresh, index, damage(files))
    return fresh


def test_everything_comes_back():
    old = working()
    old.change(old.game, {"edges": [Problem("Bad.", ("a", "b", "x", ""), ("a", "b"))]})
    old.change(BIG.with_budgets(4))
    old.undo()
    old.finished.add("mixing/1")
    old.table1.keep(sbag.run_experiment(sbag.load("example-4.2"), draws=1))
    old.draft("marking").update(files=[Upload("a.csv", b"a,b")], fixes={"3": "TV"})
    new = reloaded(old)
    for field in (
        "game",
        "waiting",
        "past",
        "future",
        "settings",
        "finished",
        "table1",
        "drafts",
        "notices",
    ):
        assert getattr(new, field) == getattr(old, field), field


def test_a_link_opened_in_the_same_tab_can_be_undone():
    new = reloaded(working(), {"sample": "example-4.4"})
    assert new.game == sbag.load("example-4.4")
    new.undo()
    assert new.game == BIG.with_budgets(3, 2)


def test_a_file_is_sent_once_whatever_the_budgets():
    visitor = working()
    assert len(copy.take(visitor)[1]) == 3  # two games, and the settings left with the first
    visitor.change(visitor.game.with_budgets(5))
    assert copy.take(visitor)[1] == {}


def test_a_damaged_copy_says_so():
    new = reloaded(working(), damage=lambda files: {name: files[name][:-9] for name in files})
    assert new.notices[0].endswith(f"Load its file again. Showing {new.game.name} instead.")
    assert (new.game, new.past) == (sbag.load("coffee-war"), [])


def test_a_market_past_the_limit_is_at_risk(monkeypatch):
    assert not address.at_risk(working())
    monkeypatch.setattr(copy, "MOST_ITEMS", 1000)
    visitor = working()
    assert address.at_risk(visitor)
    assert copy.take(visitor)[0]["market"] == []
