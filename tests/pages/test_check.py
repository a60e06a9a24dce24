import pytest

import sbag_core as sbag
from tests.pages.driver import App

OPTIMUM = "u1+u4: 1/3, u1+u2+u4: 1/3, u1+u3+u4: 1/3"


def test_a_suggested_strategy_is_worth_what_was_promised():
    app = App("check", "example-4.4", strategy="u1+u2+u3: 1", reply="")
    best = app.widget("setting-reply").options[1].removeprefix("Force ")
    app.set("setting-reply", best.strip("{}").replace(", ", "+"))
    assert "is worth 18" in app.text()
    assert app.click("Try that strategy").value("Your value") == "18"


@pytest.mark.parametrize("reply", ["", "u1", "u1+u2", "u1+u4", "u2+u3", "{}"])
def test_the_download_agrees_with_the_verdict(files, reply):
    app = App("check", "example-4.4", strategy=OPTIMUM, reply=reply, view="download")
    app.click("Download as Markdown")
    yes = "Is this an equilibrium? Yes." in app.text()
    assert ("so this is a strong Stackelberg equilibrium" in files[0]) == yes
    assert yes == (app.value("Your value") == "18" and app.value("Follower's value") == "10")


def test_explore_hands_its_plan_to_check_by_hand():
    app = App("explore", "example-4.4", solver="robust").click("Check this by hand")
    typed = app.widget("setting-strategy").value
    market = sbag.load("example-4.4")
    planned = sbag.solve(market, "robust").leader_value
    assert sbag.evaluate(market, typed).leader_value == pytest.approx(planned, rel=1e-3)
    assert planned < 18


def test_a_proposal_does_not_replace_the_strategy_that_was_typed():
    app = App("check", "example-4.4", strategy="u1+u2+u3: 1").click("Try that strategy")
    assert app.value("Your value") == "18"
    assert app.click("Back to your own strategy").widget("setting-strategy").value == "u1+u2+u3: 1"
