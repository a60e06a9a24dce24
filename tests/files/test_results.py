import json
import random
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.analysis.stored import mismatch
from sbag_core.files.native.result_reader import read_result
from sbag_core.files.native.results import result_json
from tests.files.test_bad_input import mutate
from tests.files.test_round_trip import STORED
from tests.games import small_game

GOOD = sbag.solve(sbag.load("example-4.2")).to_dict()


@pytest.mark.parametrize("seed", range(40))
def test_a_result_reads_back_whole(seed):
    market = sbag.from_dict(small_game(seed))
    solution = sbag.solve(market, ("exact", "approx", "greedy")[seed % 3], fractions=seed % 2 == 0)
    stored = read_result(result_json(solution).encode())
    assert (stored, stored.to_dict()) == (solution, solution.to_dict())
    assert mismatch(market, stored) is None


def test_a_result_names_its_market_and_budgets():
    example = sbag.load("example-4.2")
    named = GOOD["market"]
    assert (named["name"], named["leader_budget"], named["follower_budget"]) == (example.name, 1, 1)
    other = sbag.solve(example.with_budgets(2, 0)).to_dict()["market"]
    assert (other["leader_budget"], other["follower_budget"]) == (2, 0)
    assert other["fingerprint"] != named["fingerprint"]


def test_the_result_that_version_1_stored_still_opens():
    stored = sbag.load_result(STORED / "result.json")
    assert stored.to_dict().items() >= json.loads((STORED / "result.json").read_bytes()).items()
    # Daily keeps 0.8 * 0.5 of Zoë, and the podcast reaches a third of a customer of size 2/3.
    assert stored.leader_value == Fraction(2, 5) + Fraction(2, 9)
    assert mismatch(sbag.load(STORED / "market.json"), stored) is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "sbag-instance"}, "not a result file"),
        ({"version": 2, "new": 1}, "Update SBAG"),
        ({"status": "best"}, "status must be"),
        ({"leader_value": float("nan")}, "leader_value: .* not a number"),
        ({"strategy": [{"media": ["u1"]}]}, "Choice 1 lacks the field 'probability'"),
        ({"strategy": GOOD["strategy"] * 2}, "Choice 3, {u1}, is listed twice"),
        ({"response": [3]}, "Each item of response"),
    ],
)
def test_a_bad_result_names_the_item(change, message):
    with pytest.raises(sbag.SbagError, match=message):
        read_result(json.dumps(GOOD | change).encode())


def test_fuzzed_results_load_or_give_our_error():
    for data in (json.dumps(GOOD).encode(), (STORED / "result.json").read_bytes()):
        loaded = 0
        for seed in range(500):
            try:
                stored = read_result(mutate(data, random.Random(seed)))
            except sbag.SbagError:
                continue
            assert read_result(result_json(stored).encode()) == stored
            loaded += 1
        assert loaded > 5
