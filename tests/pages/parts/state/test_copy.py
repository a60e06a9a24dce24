import json
from pathlib import Path

import pytest

import sbag_core as sbag
from pages.parts.state import address, copy
from pages.parts.state.memory import Upload
from pages.parts.state.visitor import Visitor
from sbag_core.files import Problem
from tests.pages.driver import App

BIG = sbag.generate("typical", 20, 200, 800)
STORED = Path(__file__).parents[3] / "files" / "version_1"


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


def restored(release):
    """These copies were written by the releases themselves."""
    stored = json.loads((STORED / f"browser-copy-{release}.json").read_text())
    visitor = Visitor(next_page="check")
    address.arrive(visitor, stored["address"])
    copy.restore(visitor, stored["index"], stored["files"])
    return visitor


@pytest.mark.parametrize("release", ["first", "second"])
def test_a_copy_from_an_earlier_release_opens_whole(release):
    visitor, market = restored(release), sbag.load("example-4.2")
    games = ["two-smugglers", "why-commit"] if release == "second" else []
    past = [sbag.load(name) for name in ["example-4.4", *games, "example-4.2"]]
    assert [v.game.game_fingerprint for v in visitor.past] == [g.game_fingerprint for g in past]
    assert (visitor.game.edges, visitor.game.budgets) == (market.edges, (2, 1))
    assert [version.game.budgets for version in visitor.future] == [(2, 2)]
    assert (visitor.finished, visitor.notices) == ({"mixing/1"}, [])
    assert visitor.draft("preview")["file"].data == b"medium,customer\nDaily,Ana\nDaily,Bo\n"
    study = sbag.run_experiment(market, draws=1)
    assert [t.key for t in visitor.table1.studies[study.identity].trials] == [
        trial.key for trial in study.trials
    ]


def test_an_earlier_copy_brings_its_lesson_and_its_stopped_solve():
    app = App.__new__(App).start(restored("second"))
    assert app.visitor.lesson_files == {"lesson.toml": b'format = "sbag-lesson"\n'}
    assert "This is the best so far" in app.test.warning[0].value.replace("\\", "")
