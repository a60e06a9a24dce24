"""A new solver needs nothing but its entry, whatever its options and details are called."""

import json

import pytest

from sbag_core.cli.main import main
from sbag_core.solvers.common.entry import Solver, SolverOption
from sbag_core.solvers.registry import SOLVERS
from tests.pages.driver import App


def pick_by_seed(game, run, seed):
    run.mix = {(seed % len(game.p),): 1.0}
    run.details["C"] = 7.0


@pytest.fixture(autouse=True)
def dice(monkeypatch):
    seed = SolverOption("seed", 0, "Which medium", 0, 99)
    monkeypatch.setitem(
        SOLVERS, "dice", Solver("dice", "Dice", "None.", pick_by_seed, options=(seed,))
    )


def test_from_a_command(capsys):
    assert main(["samples"]) == 0
    assert main(["solve", "example-4.2", "--solver", "dice", "--option", "seed=2"]) == 0
    assert "Leader's value    0.599" in capsys.readouterr().out
    assert main(["solve", "example-4.2", "--solver", "dice", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["strategy"][0]["media"], result["details"]) == (["u1"], {"C": 7})


@pytest.mark.parametrize("page", ["explore", "algorithms"])
def test_from_a_page(page):
    app = App(page, solver="dice")
    assert app.value("Leader's value") == "0.6"
    assert app.set("setting-dice-seed", 2).value("Leader's value") == "0.599"
    assert "guarantee" not in app.text()
