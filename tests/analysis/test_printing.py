"""What `sbag solve` prints can be typed back."""

import re

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.model.notation import write_set
from sbag_core.solvers.follower import printing
from sbag_core.solvers.referees import referee_of
from sbag_core.teaching.homework.exercises.built_in import EXERCISE_KINDS, make_exercise
from tests.games import FULL


def run(capsys, *words):
    assert main(words) == 0
    return capsys.readouterr()


def figure(text, name):
    return float(re.search(rf"^{name} +([^\s,]+)", text, re.MULTILINE)[1])


def check_typing_back(market, tmp_path, capsys):
    path = str(tmp_path / "market.json")
    sbag.save(market, path)
    for solver, slack in (("exact", "0"), ("robust", "0.1%"), ("approx", "0")):
        printed = run(capsys, "solve", path, "--solver", solver, "--slack", slack).out
        rows = re.findall(r"^  (\S+) +\{(.*)\}$", printed, re.MULTILINE)
        typed = ", ".join(
            f"{write_set(tuple(filter(None, names.split(', '))))}: {weight}"
            for weight, names in rows
        )
        again = run(capsys, "evaluate", path, "--strategy", typed, "--slack", slack).out
        for name in ["Leader's value", "Worst value"][: 2 if solver == "robust" else 1]:
            assert figure(again, name) == figure(printed, name)


@pytest.mark.parametrize("name", sbag.sample_names())
def test_the_samples(name, tmp_path, capsys):
    check_typing_back(sbag.load(name), tmp_path, capsys)


@pytest.mark.parametrize("seed", range(20 if FULL else 2))
@pytest.mark.parametrize("kind", EXERCISE_KINDS)
def test_exercises(kind, seed, tmp_path, capsys):
    check_typing_back(make_exercise(kind, seed).game, tmp_path, capsys)


def test_optima_on_several_ties(tmp_path, capsys):
    markets = (
        sbag.generate("hard", 9, 60, leader_budget=2, follower_budget=2, seed=seed)
        for seed in range(60)
    )
    on_ties = (market for market in markets if sbag.solve(market).margin == 0)
    for _ in range(30 if FULL else 2):
        check_typing_back(next(on_ties), tmp_path, capsys)


def test_simple_fractions_are_printed_as_such(capsys):
    assert "  1/3  {u1, u4}" in run(capsys, "solve", "example-4.4").out


def test_where_no_rounding_is_safe_every_digit_is_printed(monkeypatch):
    monkeypatch.setattr(printing, "_PLACES", [1])
    market = sbag.generate("hard", 12, 600, 1500, seed=0, leader_budget=2, follower_budget=1)
    best = sbag.solve(market)
    typed = referee_of(market).printed(best).text
    assert re.search(r"\.\d{14}", typed)
    assert sbag.evaluate(market, typed, fractions=True).response == best.response


@pytest.mark.parametrize("third", ["0.333333", "0.33", "33.3%", "0,333"])
def test_weights_that_miss_1_by_their_own_rounding_are_rescaled(third):
    typed = f"u1+u4: {third}; u1+u2+u4: {third}; u1+u3+u4: {third}"
    solution = sbag.evaluate(sbag.load("example-4.4"), typed)
    assert solution.leader_value == pytest.approx(18)
    assert "rescaled" in solution.notes[0]


@pytest.mark.parametrize("weights", [(0.5, 0.4), (0.5, 0.47), (0.501, 0.497), ("1/2", "1/3")])
def test_weights_that_miss_by_more_are_refused(weights):
    with pytest.raises(sbag.SbagError, match="not 1"):
        sbag.evaluate(sbag.load("example-4.2"), "u1: {}, u2: {}".format(*weights))


def test_the_command_says_when_a_rounded_optimum_has_fallen_off_its_tie(tmp_path, capsys):
    typed = "u1+u4: 0.34, u1+u2+u4: 0.33, u1+u3+u4: 0.33"
    said = run(capsys, "evaluate", "example-4.4", "--strategy", typed).err
    assert "fall off" not in said
    typed = "u1+u4: 0.33, u1+u2+u4: 0.34, u1+u3+u4: 0.33"
    said = run(capsys, "evaluate", "example-4.4", "--strategy", typed).err
    assert "fall off a tie" in said
    assert "u1+u4: 1/3" in said
