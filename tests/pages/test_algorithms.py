import itertools
import re

import pytest

import sbag_core as sbag
from pages.parts.algorithms import player
from sbag_core.solvers.registry import SOLVERS
from tests.pages.driver import App


def test_another_solver_or_option_opens_at_its_first_step():
    app = App("algorithms", solver="multiple-lp").click("Next").click("Next")
    assert app.widget("setting-replay").value == 3
    assert app.set("setting-solver", "approx").widget("setting-replay").value == 1
    app.click("Next").set("setting-approx-rounds", 7)
    assert app.widget("setting-replay").value == 1


@pytest.mark.parametrize("solver", SOLVERS)
def test_each_step_lights_a_line_of_the_method(solver):
    steps = sbag.solve(sbag.load("example-4.4"), solver, record=True).steps
    lines = steps[-1].method
    assert all(0 <= step.line < len(lines) - 1 for step in steps[:-1])
    assert lines[steps[-1].line].startswith("Return")
    text = App("algorithms", "example-4.4", solver=solver).text()
    assert text.count('aria-current="step"') == 1
    assert "The market at this step" in text


def test_play_moves_on_until_it_is_paused_or_ends(monkeypatch):
    app = App("algorithms", solver="multiple-lp").click("Play")
    assert app.visitor.playing_since is not None
    assert app.click("Pause").visitor.playing_since is None
    monkeypatch.setattr(player, "_SECONDS_A_STEP", 0)
    slider = app.click("Play").widget("setting-replay")
    assert (slider.value, app.visitor.playing_since) == (slider.max, None)


def test_exact_on_disjoint_customers_tells_of_its_own_method():
    market = sbag.generate("disjoint", 5, 30, 30, leader_budget=2)
    steps = sbag.solve(market, record=True).steps
    told = " ".join([*steps[-1].method, *(step.text for step in steps)])
    assert "No customer sees two media" in told
    assert not re.search("[Gg]reedy|multipliers", told)
    recovering = [step for step in steps if step.text.startswith("Recovery")]
    assert {step.method[step.line] for step in recovering} == {
        "Split r into sets, each with a weight."
    }


@pytest.mark.parametrize("name", sbag.sample_names())
def test_robust_tells_of_each_rise_and_of_nothing_else(name):
    steps = sbag.solve(sbag.load(name), "robust", record=True).steps[:-1]
    for before, step in itertools.pairwise(steps):
        rose = step.track["best worst value"] > before.track["best worst value"]
        assert ("rises to" in step.text) == rose
        assert not re.search("Go back|farthest", step.text)
