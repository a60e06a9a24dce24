from fractions import Fraction

import sbag_core as sbag
from pages.parts.state.memory import Table1Memory
from pages.parts.widgets import jobs
from sbag_core.analysis import Parameter
from sbag_core.jobs import tasks
from sbag_core.model.basics.progress import Watch
from sbag_core.views.study import caption, draws_csv
from tests.pages.driver import App


def test_table_1_says_what_it_uses_and_outlasts_a_budget_slider(files):
    app = App("experiments", "one-of-each", view="table-1", graph="current", draws=1)
    assert "its customers&#x27; sizes and its caps are used" in app.text()
    app.click("Run").set("leader-budget", 1).click("Every draw as CSV")
    assert files == [draws_csv(sbag.run_experiment(sbag.load("one-of-each"), draws=1))]


def test_more_draws_continue_the_study(files, monkeypatch):
    resumed, in_worker = [], jobs.in_worker

    def noted(key, task, arguments, so_far):
        resumed.append(len(arguments[-1].trials) if arguments[-1] else 0)
        return in_worker(key, task, arguments, so_far)

    monkeypatch.setattr(jobs, "in_worker", noted)
    app = App("experiments", view="table-1", graph="current", draws=1).click("Run")
    app.set("setting-draws", 2).click("Continue").click("Every draw as CSV")
    app.set("setting-draws", 1).click("Every draw as CSV")
    assert resumed == [0, 6]
    market = sbag.load("example-4.2")
    assert files == [draws_csv(sbag.run_experiment(market, draws=draws)) for draws in (2, 1)]


def test_no_run_of_table_1_takes_trials_away():
    market, memory = sbag.load("example-4.2"), Table1Memory()
    longer = sbag.run_experiment(market, draws=2)
    others = [sbag.run_experiment(market, draws=1, seed=seed) for seed in range(5)]
    for study in (longer, *others):
        memory.keep(study)
    assert list(memory.studies.values()) == [longer, *others[1:]]


def test_table_1_shows_its_trials_after_each_draw():
    shown = []
    watch = Watch(show=lambda study: shown.append((len(study.trials), study.planned)))
    tasks.table1(watch, sbag.load("example-4.2"), 3, 0, None)
    assert shown == [(6, 18), (12, 18)]


def test_table_1_keeps_the_papers_top_media_and_explains_the_papers_column():
    market = sbag.generate("typical", 30, 40, 120)
    app = App("experiments", market, view="table-1", graph="current", paper="movielens")
    assert "20 media" in app.text()
    study = sbag.run_experiment(sbag.load("example-4.2"), draws=1)
    assert "the paper gives" in caption(study, "movielens")
    assert "the paper gives" not in caption(study, None)


def test_a_map_of_a_security_game_and_a_range_that_is_refused():
    app = App("experiments", "two-smugglers", view="what-if", judge="regions", detail=11)
    app.set("setting-knob-up", "prior")
    assert app.test.table[0].value["Cells"].astype(int).sum() == 4 * 11
    assert "must be above 0 and below 1" in app.set("range-up-1", "1").text()


def test_a_counterexample_opens_clean_and_under_its_solver():
    own = {"strategy": "u1: 1", "reply": "u2"}
    app = App("experiments", view="counterexample", suspect="greedy", tries=30, **own)
    assert "checked in fractions" in app.click("Search").text()
    app.click("Open it under Greedy")
    assert app.visitor.game == sbag.counterexample("greedy", tries=30).market
    assert app.visitor.settings["solver"] == "greedy"
    assert not own.keys() & app.visitor.settings.keys()
    assert app.click("4.2").value("Leader's value") == "1.1"


def test_the_papers_examples_do_not_keep_the_safer_plan():
    app = App("explore", "example-4.4").click("Find a safer plan")
    assert app.click("4.3").value("Leader's value") == "1"


def test_a_variation_outlasts_a_reload_and_is_the_game_only_once_it_is_edited():
    app, own = App("explore"), sbag.load("example-4.2")
    app.visitor.look_at({Parameter("reach"): Fraction(1, 2)})
    varied, app = app.visitor.game, app.run().reloaded()
    assert [edge.p for edge in varied.edges] == [edge.p / 2 for edge in own.edges]
    assert (app.visitor.game, app.visitor.past) == (varied, [])
    assert "Every p (× the given value): 0.5." in app.text().replace("\\", "")
    assert app.reloaded().click("Back to your game").visitor.game == own
    assert app.reloaded().click("Make it your game").visitor.base_game == varied
    assert app.set("leader-budget", 2).visitor.base_game == varied.with_budgets(2)
    assert "a variation" not in app.text()
    assert app.click("Undo").visitor.game == own
