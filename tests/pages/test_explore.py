import re
from collections import OrderedDict

import streamlit as st

import sbag_core as sbag
from pages.parts.state import address, copy, settings
from pages.parts.state.memory import Done
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import jobs
from sbag_core.files import link
from sbag_core.jobs import tasks
from sbag_core.model import VERSION
from sbag_core.model.basics.progress import Watch
from tests.games import document
from tests.pages.driver import App


def test_choosing_a_sample_again_resets_it():
    app = App("explore").set("leader-budget", 2)
    assert app.widget("game-choice").value is None
    assert "as it was before you changed it" in app.text()
    assert app.set("game-choice", "example-4.2").visitor.game == sbag.load("example-4.2")
    assert "with its own budgets" not in app.text()


def test_the_table_of_replies_has_them_all(files):
    app = App("explore", sbag.generate("typical", 20, 30, follower_budget=2))
    app.set("replies-as-table", True).click("Download as CSV")
    assert len(files[0].splitlines()) == 1 + 211
    assert f",SBAG {VERSION}".encode() in files[0].splitlines()[1]


def test_a_stop_with_nothing_to_show_does_not_call_it_the_best(monkeypatch):
    monkeypatch.setattr(jobs, "known", lambda key: Done(None, sbag.Refusal("-"), "Stopped"))
    app = App("explore")
    assert "Stopped before there was any result." in app.text()
    assert "best so far" not in app.test.warning[0].value
    assert not app.test.metric


def test_odd_names_leave_the_text_around_them_alone():
    market = document(["קול"], ["Ana"], [("קול", "Ana", 1, 0)], name="x" * 999)
    text = App("explore", sbag.from_dict(market)).text()
    assert "always buys <bdi>קול</bdi>; the follower" in text
    assert "x" * 99 not in text


def test_a_fragile_optimum_says_so_and_leads_to_the_safer_plan():
    app = App("explore", "example-4.4")
    assert "The follower is indifferent here" in app.text()
    assert "2 other replies" in app.text()
    assert app.click("Find a safer plan").value("Leader's value") == "17.944"
    assert "still leaves the leader 17.944" in app.text()
    app.click("What if it errs?")
    assert "is 18: no strategy attains it" in app.text()


def test_presenting_travels_in_the_address_but_not_in_the_code_for_the_room():
    app = App("explore", "example-4.4", solver="greedy").click("Present")
    assert app.visitor.settings["presenting"] is True
    assert address.for_the_room(app.visitor) == "sample=example-4.4&solver=greedy"
    app.set("leader-budget", 2)
    market, stored = link.decode(address.for_the_room(app.visitor).removeprefix("s="))
    assert (market, stored) == (app.visitor.game, {"solver": "greedy"})


def test_one_reply_is_singular():
    market = sbag.from_dict(document(["a"], ["x"], [("a", "x", 1, 0)], 1, 0))
    texts = [App("explore", market).text(), App("check", market, view="proof").text()]
    unopposed = sbag.load("example-4.2").with_budgets(1, 0)
    for solver in ("exact", "multiple-lp", "robust"):
        texts += [step.text for step in sbag.solve(unopposed, solver, record=True).steps]
    assert not re.findall(r"\b1 (?:replies|customers|media|edges|sets)\b", " ".join(texts))


def test_a_better_stopped_result_outlasts_another_try_and_a_reload(monkeypatch):
    market = sbag.load("example-4.4")
    tries = [tasks.solved(Watch(), market, solver, {}) for solver in ("exact", "greedy")]
    assert tries[0].solution.leader_value > tries[1].solution.leader_value
    in_server = jobs._in_server

    def stopped(task, arguments):
        is_solve = task is tasks.solved
        return Done(tries.pop(0), None, "Stopped") if is_solve else in_server(task, arguments)

    monkeypatch.setattr(jobs, "_shared", OrderedDict())
    monkeypatch.setattr(jobs, "_in_server", stopped)
    app = App("explore", market).click("Try again")
    assert (app.value("Leader's value"), tries) == ("18", [])

    app.visitor.tab.sent.clear()
    reloaded = Visitor(game=market)
    copy.restore(reloaded, *copy.take(app.visitor))
    app.test.session_state["visitor"] = reloaded
    assert app.run().value("Leader's value") == "18"
    assert "best so far" in app.text()


def test_the_slack_stays_with_its_market():
    visitor = Visitor(settings={settings.SLACK.name: "5"})
    visitor.open(sbag.load("example-4.4"))
    assert visitor.get(settings.SLACK) == settings.SLACK.default


def test_a_download_is_named_after_its_market(monkeypatch):
    names = []
    monkeypatch.setattr(st, "download_button", lambda *given, **more: names.append(given[2]))
    App("explore", "florence").click("Result as CSV")
    assert names == ["florentine-families-result.csv"]
