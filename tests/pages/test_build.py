from tests.pages.driver import App


def test_a_value_out_of_range_is_refused_aloud():
    app = App("build", view="generate").set("setting-media", 600)
    assert "Media must be a whole number from 1 to 500, not 600." in app.text()
    assert app.widget("setting-media").value == 20


def test_a_large_seed_is_used():
    app = App("build", view="generate").set("setting-seed", "20261234567").click("Generate")
    assert "seed 20261234567" in app.visitor.market.description
