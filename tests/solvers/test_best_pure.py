import pytest

import sbag_core as sbag
from sbag_core.solvers import best_pure
from tests.games import FULL, small_game


@pytest.mark.parametrize("seed", range(1500 if FULL else 150))
def test_the_bounded_search_picks_the_same_set_as_trying_them_all(seed, monkeypatch):
    market = sbag.from_dict(small_game(seed))
    if seed % 5 == 0:
        family = ("typical", "hard", "disjoint")[seed % 3]
        market = sbag.generate(family, 10, 50, leader_budget=4, follower_budget=2, seed=seed)
    listed = sbag.solve(market, "best-pure")
    monkeypatch.setattr(best_pure, "_QUICK_TO_LIST", -1)
    monkeypatch.setattr(best_pure, "_try_every_set", None)
    assert sbag.solve(market, "best-pure", record=seed % 2 == 0) == listed
