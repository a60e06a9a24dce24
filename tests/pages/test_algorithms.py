from tests.pages.driver import App


def test_another_solver_or_option_opens_at_its_first_step():
    app = App("algorithms", solver="multiple-lp").click("Next").click("Next")
    assert app.test.get_by_key("setting-replay").value == 3
    assert app.set("setting-solver", "approx").test.get_by_key("setting-replay").value == 1
    app.click("Next").set("setting-approx-rounds", 7)
    assert app.test.get_by_key("setting-replay").value == 1
