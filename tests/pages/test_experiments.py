import sbag_core as sbag
from pages.parts.widgets import jobs
from sbag_core.views.study import draws_csv
from tests.pages.driver import App


def test_table_1_says_what_it_uses_and_outlasts_a_budget_slider(files):
    app = App("experiments", "one-of-each", view="table-1", graph="current", draws=1)
    assert "its customers&#x27; sizes and its caps are used" in app.text()
    app.click("Run").set("leader-budget", 1).click("Every draw as CSV")
    assert files == [draws_csv(sbag.run_experiment(sbag.load("one-of-each"), draws=1))]


def test_more_draws_continue_the_study(files, monkeypatch):
    resumed, compute = [], jobs.compute

    def noted(task, graph, draws, seed, study, **options):
        resumed.append(len(study.trials) if study else 0)
        return compute(task, graph, draws, seed, study, **options)

    monkeypatch.setattr(jobs, "compute", noted)
    app = App("experiments", view="table-1", graph="current", draws=1).click("Run")
    app.set("setting-draws", 2).click("Continue").click("Every draw as CSV")
    app.set("setting-draws", 1).click("Every draw as CSV")
    assert resumed == [0, 6]
    market = sbag.load("example-4.2")
    assert files == [draws_csv(sbag.run_experiment(market, draws=draws)) for draws in (2, 1)]
