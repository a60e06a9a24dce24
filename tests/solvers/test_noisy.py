"""The solver `noisy`, against the logit rule written out from its definition."""

import itertools
import json
import random

import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.views.documents.blocks import Sum
from sbag_core.views.explain.noise import logit_sums
from tests.games import FULL, small_game
from tests.solvers.games.making import listed, security, table

SEEDS = range(400 if FULL else 16)


def tables_of(game):
    """For each type its prior, and f and g shaped pure strategies x replies."""
    if isinstance(game, sbag.Instance):
        return [(1, *(frame.to_numpy() for frame in sbag.payoff_tables(game)))]
    return [(float(prior), np.array(f, float), np.array(g, float)) for prior, f, g in listed(game)]


def noisy_values(game, mixes, temperature):
    total = 0
    for prior, f, g in tables_of(game):
        weights = np.exp((mixes @ g - (mixes @ g).max(axis=1, keepdims=True)) / temperature)
        total += prior * (weights * (mixes @ f)).sum(axis=1) / weights.sum(axis=1)
    return total


def grid(count):
    """Some thousands of mixes of so many pure strategies: evenly spaced, or else drawn."""
    if count > 5:
        return np.random.default_rng(0).dirichlet([0.15] * count, 20_000)
    steps = [1, 5000, 200, 45, 22][count - 1]
    cuts = itertools.combinations_with_replacement(range(steps + 1), count - 1)
    return np.diff([(0, *own, steps) for own in cuts]) / steps


@pytest.mark.parametrize(
    ("name", "temperature", "plan", "value", "strong"),
    [
        ("why-commit", 0.01, [0.4701, 0.5299], 3.465055, 2.5),
        ("why-commit", 0.1, [0.3182, 0.6818], 3.266839, 2.5),
        ("why-commit", 2, [1], 2.755081, 2.5),
        ("harbour-patrol", 0.1, [0.583, 0.584, 0.415, 0.418], -0.786737, -1.265625),
        ("harbour-patrol", 1, [0.609, 0.665, 0.400, 0.327], -0.961651, -1.265625),
        ("coffee-war", 5, [0.5, 0.5], 39.037286, 39.037286),
        ("example-4.4", 0.1, [0.577, 0.212, 0.212], 17.054310, 15.333333),
        ("example-4.4", 0.01, [0.373, 0.313, 0.313], 17.859972, 15.333333),
    ],
)
def test_the_known_values(name, temperature, plan, value, strong, tmp_path):
    game = sbag.load(name)
    found = sbag.solve(game, "noisy", temperature=temperature)
    assert list(found.typed.values()) == pytest.approx(plan, abs=6e-4)
    assert found.noisy_value == pytest.approx(value, abs=1e-6)
    assert found.is_proved == (name != "example-4.4")
    assert (found.status, found.upper_bound) == ("feasible", None)
    assert sbag.solve(game, temperature=temperature).noisy_value == pytest.approx(strong, abs=1e-6)
    for fractions in (False, True):
        found = sbag.solve(game, "noisy", temperature=temperature, fractions=fractions)
        (tmp_path / "result.json").write_text(json.dumps(found.to_dict()))
        stored = sbag.load_result(tmp_path / "result.json")
        assert stored.to_dict() == found.to_dict()
        assert stored.to_dict()["noisy_value_bound"] == found.noisy_value_bound


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["table", "patrol", "types", "market"])
def test_no_point_of_a_grid_beats_the_bound(kind, seed):
    draw = random.Random(seed)
    if kind == "market":
        game = sbag.from_dict(small_game(seed))
    elif kind == "patrol":
        payoffs = [[draw.randint(0, 5) * sign for _ in range(3)] for sign in (1, -1, -1, 1)]
        payoffs[3] = [bare + 1 for bare in payoffs[3]]
        game = sbag.security_game(*payoffs, guards=draw.randint(0, 3))
    else:
        game = table(seed, 1) if kind == "table" else draw.choice([table, security])(seed)
    temperature = float(game.read_slack("100%")) * 10.0 ** draw.choice([-6, -3, -2, -1, 0, 6])
    found = sbag.solve(game, "noisy", temperature=temperature)
    assert sbag.evaluate(game, found.typed, temperature=temperature).noisy_value == pytest.approx(
        found.noisy_value, abs=1e-8
    )
    assert found.noisy_value >= sbag.solve(game, temperature=temperature).noisy_value - 1e-4
    leader = tables_of(game)[0][1]
    if kind in ("table", "patrol") or found.is_proved:
        best = noisy_values(game, grid(len(leader)), temperature).max()
        assert max(best, found.noisy_value) <= found.noisy_value_bound
        # A market's bound has some room for floats, by the size of the market.
        room = 1e-4 * (np.ptp(leader) or 10) + 1e-8 * float(getattr(game, "total_size", 0))
        assert found.noisy_value_bound <= found.noisy_value + room


@pytest.mark.parametrize("seed", SEEDS[:: 1 if FULL else 4])
def test_a_cold_follower_is_nearly_the_strong_one(seed):
    numbers = np.random.default_rng(seed).uniform(0.1, 1, (4, 3, 3)).round(6)
    tables = [sbag.table_game(*pair) for pair in (numbers[:2], numbers[2:])]
    for game in (
        tables[0],
        sbag.with_types({"one": (0.3, tables[0]), "two": (0.7, tables[1])}),
        sbag.security_game(*(numbers[:, 0] * [[1], [-1], [-1], [1]]), guards=1),
        sbag.from_arrays(numbers[0], numbers[1], leader_budget=2),
    ):
        cold = sbag.solve(game, "noisy", temperature="0.00001%").noisy_value
        assert cold == pytest.approx(sbag.solve(game).leader_value, abs=1e-3)


def test_sets_are_added_on_a_market_too_large_to_list():
    market = sbag.generate("hard", 9, 30, 120, leader_budget=2, follower_budget=1, seed=3)
    found = sbag.solve(market, "noisy", temperature="5%")
    tables = sbag.payoff_tables(market)
    assert len(tables.leader) > 30
    whole = sbag.solve(sbag.table_game(*tables), "noisy", temperature=found.temperature)
    assert found.noisy_value == pytest.approx(whole.noisy_value, abs=1e-6)


@pytest.mark.parametrize("temperature", [0, -1, "warm", float("nan"), float("inf")])
def test_a_temperature_is_above_0(temperature):
    game = sbag.load("why-commit")
    with pytest.raises(sbag.SbagError, match="temperature must be above 0"):
        sbag.solve(game, "noisy", temperature=temperature)
    with pytest.raises(sbag.SbagError, match="temperature must be above 0"):
        sbag.evaluate(game, "Up", temperature=temperature)


@pytest.mark.parametrize("name", ["why-commit", "two-smugglers", "southern-women"])
def test_the_written_sum_adds_up(name):
    played = sbag.solve(sbag.load(name), temperature="5%")
    sums = [block for block in logit_sums(played) if isinstance(block, Sum)]
    for own in sums:
        assert eval(own.expression) == pytest.approx(float(own.result), rel=2e-5)
    assert float(sums[-1].result) == pytest.approx(played.noisy_value, rel=1e-5)
    assert "Against a noisy follower" in sbag.report(played.game, played).render("markdown")
