import sbag_core as sbag
from sbag_core.experiments.exports import draws_csv
from tests.pages.driver import App


def test_table_1_says_what_it_uses_and_outlasts_a_budget_slider(files):
    app = App("experiments", "one-of-each", view="table-1", graph="current", draws=1)
    assert "its customers&#x27; sizes and its caps are used" in app.text()
    app.click("Run").set("leader-budget", 1).click("Every draw as CSV")
    assert files == [draws_csv(sbag.run_experiment(sbag.load("one-of-each"), draws=1))]
