import itertools
import math

import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.model.market.constraint import BudgetConstraint
from sbag_core.solvers.follower import search
from sbag_core.solvers.search import screens
from sbag_core.solvers.search.best_sets import BestSets
from sbag_core.solvers.search.set_search import SetSearch
from sbag_core.solvers.search.set_table import SetTable
from tests.games import FULL, document, small_game
from tests.reference import Reference


def allowed_sets(rule):
    media = range(len(rule.group))
    sets = (s for size in range(rule.budget + 1) for s in itertools.combinations(media, size))
    return [
        s
        for s in sets
        if all((rule.group[list(s)] == g).sum() <= c for g, c in enumerate(rule.caps))
    ]


@pytest.mark.parametrize("seed", range(1500 if FULL else 150))
def test_tree_and_table_find_the_best_sets_for_weights_of_either_sign(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    count, capped = int(rng.integers(4, 11)), seed % 3 == 0
    chance = rng.random((count, 14)) * rng.choice([0.2, 1, 1.4]) * (rng.random((count, 14)) < 0.4)
    chance, weights = np.minimum(chance, 1), rng.normal(rng.choice([0, 0.7, 3]), 1, 14)
    caps = np.array([count, *rng.integers(0, 4, 2)] if capped else [count])
    rule = BudgetConstraint(int(rng.integers(1, 8)), rng.integers(0, len(caps), count), caps)
    sets = allowed_sets(rule)
    assert [rule.unpad(row) for row in rule.sets()] == sets
    assert rule.count() == len(sets)
    assert rule.count(maximal=True) == sum(len(s) == len(sets[-1]) for s in sets)
    worth = {s: weights @ (1 - (1 - chance[list(s)]).prod(axis=0)) for s in sets}

    wanted = int(rng.choice([1, 5]))
    tree = SetSearch(chance, rule, lambda: None)
    tree.table_cost = math.inf
    results = [tree.search(weights, BestSets(count=wanted))]
    monkeypatch.setattr(screens, "_SPARSE_COST", 0)
    for most, screen in [(1e9, screens.NarrowScreen), (-1, screens.WideScreen)] * (rule.rank > 2):
        monkeypatch.setattr(screens, "_MOST_ENTRIES", most)
        found, table = BestSets(count=wanted), SetTable(chance, rule)
        assert isinstance(table._screen, screen)
        table.search(weights, found, lambda: None)
        results.append(found.ranked())
    for result in results:
        assert [value for _, value in result] == pytest.approx(
            sorted(worth.values())[::-1][:wanted]
        )
        assert [value for _, value in result] == pytest.approx([worth[s] for s, _ in result])


@pytest.mark.parametrize("seed", range(80))
def test_ties_too_many_to_list_still_go_to_the_leader(seed, monkeypatch):
    monkeypatch.setattr(search, "MOST_TIES", 2)
    game = small_game(seed)
    reference = Reference(game)
    strategy = {reference.choices("leader")[-1]: 1}
    solution, (_, f, g) = sbag.evaluate(sbag.from_dict(game), strategy), reference.respond(strategy)
    assert (solution.leader_value, solution.follower_value) == pytest.approx((float(f), float(g)))


def test_seventy_five_million_tied_replies():
    names = [f"n{number}" for number in range(100)]
    market = sbag.from_dict(document(names, names, [(n, n, 0.5, 0.5) for n in names], 3, 5))
    solution = sbag.evaluate(market, "n0+n2+n4")
    assert solution.response == ("n1", "n3", "n5", "n6", "n7")
    assert (solution.leader_value, solution.follower_value) == pytest.approx((1.5, 2.5))


@pytest.mark.parametrize("family", ["typical", "hard"])
def test_best_response_among_79_million_replies(family):
    market = sbag.generate(family, 100, 2000, 8000, leader_budget=10, follower_budget=5)
    strategy = {market.media_names[:10]: 0.5, market.media_names[5:15]: 0.5}
    best = sbag.evaluate(market, strategy)
    assert len(best.response) == 5
    for other in sorted(set(market.media_names) - set(best.response))[::5]:
        swapped = sbag.evaluate(market, strategy, response=(*best.response[:-1], other))
        assert swapped.follower_value < best.follower_value


@pytest.mark.parametrize("seed", range(20))
def test_the_narrow_screen_never_overstates_a_loss(seed, monkeypatch):
    monkeypatch.setattr(screens, "_SPARSE_COST", 0)
    rng = np.random.default_rng(seed)
    chance = np.minimum(1.4 * rng.random((9, 400)), 1) * (rng.random((9, 400)) < 0.5)
    if seed % 2:
        # Identical media make Cauchy-Schwarz tight, so only the allowance covers the rounding.
        chance[:] = chance[0]
    weights = rng.normal(rng.choice([-3, 0, 1]), 1, 400)
    weights /= np.abs(weights).sum()
    table = SetTable(
        chance, BudgetConstraint(int(rng.integers(4, 8)), np.zeros(9, dtype=int), np.array([9]))
    )
    assert isinstance(table._screen, screens.NarrowScreen)
    for block, (left, right) in enumerate(table._screen.sides(weights)):
        up = slice(*table._head_starts[block : block + 2])
        down = slice(table._tail_starts[block], None)
        lost = (table._heads.missed[up] * weights) @ table._tails.missed[down].T
        assert (left[:, up].T @ right[:, down] - table._screen.error <= lost).all()
