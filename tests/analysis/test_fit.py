import json
import math

import numpy as np
import pandas as pd
import pytest

import sbag_core as sbag
from sbag_core.analysis.fit import Play, fit_plays
from sbag_core.cli.main import main
from tests.games import FULL

GAME = sbag.load("why-commit")
LOW, HIGH = "Up: 0.2, Down: 0.8", "Up: 0.6, Down: 0.4"
CLASS = 9 * [(LOW, "Right")] + [(LOW, "Left")] + 6 * [(HIGH, "Left")] + 4 * [(HIGH, "Right")]


def log_likelihood(temperature):
    """Against LOW the worse reply is behind by 0.6, and against HIGH by 0.2."""
    slips = [1 / (1 + math.exp(gap / temperature)) for gap in (0.6, 0.2)]
    return math.log(slips[0] * (1 - slips[0]) ** 9 * slips[1] ** 4 * (1 - slips[1]) ** 6)


def test_the_known_class():
    fit = sbag.fit(GAME, CLASS)
    assert (fit.temperature, fit.plays) == (pytest.approx(0.301213, abs=1e-6), 20)
    for end in fit.interval:
        assert log_likelihood(fit.temperature) - log_likelihood(end) == pytest.approx(1.92, 1e-3)
    assert [share.real for share in fit.shares] == [0.75, 0.2, 0.05]
    assert fit.shares[2].model == pytest.approx(0.5 / (1 + math.exp(0.6 / fit.temperature)))
    best = sbag.solve(GAME, "noisy", temperature=fit.temperature)
    assert best.strategy["Up"] == pytest.approx(0.1363, abs=1e-4)
    assert best.noisy_value == pytest.approx(2.972213, abs=1e-6)
    assert sbag.fit(GAME, pd.DataFrame(CLASS, columns=["Commitment", "answer"])) == fit
    as_mappings = [(sbag.evaluate(GAME, mix).strategy, reply) for mix, reply in CLASS]
    assert sbag.fit(GAME, as_mappings) == fit


def test_no_number_is_made_up():
    for plays in ([], CLASS[:2], 9 * [("Up: 0.5, Down: 0.5", "Left")]):
        fit = sbag.fit(GAME, plays)
        assert (fit.temperature, fit.interval) == (None, None)
        assert "too few" in fit.words
    perfect = sbag.fit(GAME, CLASS[:9])
    assert (perfect.temperature, perfect.interval[0]) == (0, 0)
    assert 9 * math.log(1 + math.exp(-0.6 / perfect.interval[1])) == pytest.approx(1.92, 1e-3)
    for wrong in (5, 8):
        random = sbag.fit(GAME, 5 * [(LOW, "Right")] + wrong * [(LOW, "Left")])
        assert (random.temperature, random.interval[1]) == (None, math.inf)
        assert "no better than chance" in random.words


@pytest.mark.parametrize("size", [30, 300])
def test_the_interval_holds_the_truth_as_often_as_it_says(size):
    dice, held, classes = np.random.default_rng(size), 0, 2000 if FULL else 150
    for _ in range(classes):
        truth, values = dice.uniform(0.1, 0.5), dice.random((size, 4))
        gaps = values.max(axis=1, keepdims=True) - values
        # The best reply after Gumbel noise is a logit choice.
        picks = (values / truth + dice.gumbel(size=values.shape)).argmax(axis=1)
        low, high = fit_plays(
            [Play(own[y], own) for own, y in zip(gaps, picks, strict=True)]
        ).interval
        held += low <= truth <= high
    assert held / classes == pytest.approx(0.95, abs=3 * math.sqrt(0.95 * 0.05 / classes))


def test_every_row_is_accounted_for(tmp_path, capsys):
    rows = [f"follow;no;{mix};{reply};" for mix, reply in CLASS]
    rows += [f"follow;yes;{LOW};Left;", "lead;no;;Up;", "", f"follow;no;{LOW};Lft;"]
    rows += [f"follow;no;{LOW};Left;7"]
    path = tmp_path / "plays.csv"
    path.write_text("\n".join(["Week 2", "kind;pretend;commitment;answer;follower_value", *rows]))
    assert main(["fit", "why-commit", str(path), "--json"]) == 0
    out, errors = capsys.readouterr()
    assert json.loads(out)["temperature"] == pytest.approx(0.301213, abs=1e-6)
    for words in ("Row 26 is left out. There is no reply called 'Lft'", "1 row of pretend"):
        assert words in errors
    assert "Row 27 is left out. It is from another game" in errors
    assert main(["fit", "coffee-war", str(path)]) == 2
    assert "No play could be read. Row 3" in capsys.readouterr().err


def test_only_the_offered_replies_and_the_own_type_count():
    wide = sbag.table_game([[0, 0, 0]], [[2, 1, 2]], rows=["Up"], columns=["A, b", "B", "C"])
    frame = pd.DataFrame({"commitment": "Up", "answer": ["A, b", '"A, b"', "A, b", "B"]})
    assert sbag.fit(wide, frame).temperature == pytest.approx(1 / math.log(1.5))
    frame["offered"] = '["A, b", "B"]'
    assert sbag.fit(wide, frame).temperature == pytest.approx(1 / math.log(3))
    either = sbag.with_types(
        {
            "one": (0.5, GAME),
            "two": (0.5, sbag.table_game([[0], [0]], [[1], [1]], rows=["Up", "Down"])),
        }
    )
    assert sbag.fit(either, [(*play, "one") for play in CLASS]) == sbag.fit(GAME, CLASS)
    with pytest.raises(sbag.SbagError, match="needs a type"):
        sbag.fit(either, CLASS)
