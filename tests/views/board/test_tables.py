import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.tabulate import tabulate
from sbag_core.views.board.replies import RANKED, replies_that_matter
from sbag_core.views.board.tables import market_board
from tests.games import document


@pytest.mark.parametrize("seed", range(6))
def test_no_reply_that_is_left_out_could_be_listed_or_played(seed):
    market = sbag.generate("hard", 12, 15, leader_budget=2, follower_budget=2, seed=seed)
    sets = [(0, 1), (2, 3), (4, 5), ()]
    kept, table = replies_that_matter(MarketArrays.of(market), sets), tabulate(market, sets)
    assert len(kept) < len(table.replies)
    for weights in np.random.default_rng(seed).dirichlet([0.4] * 4, 200):
        first = np.argsort(-(table.follower.astype(float) @ weights))[:RANKED]
        assert {table.replies[place] for place in first} <= kept.keys()
        assert kept[table.replies[first[0]]]


def test_of_thousands_of_equal_replies_the_first_are_kept():
    market = sbag.from_dict(document([f"m{n}" for n in range(25)], "x", [], 1, 3))
    assert list(replies_that_matter(MarketArrays.of(market), [()])) == [(), (0,), (1,), (2,), (3,)]


def test_a_large_market_is_grouped_and_says_so():
    market = sbag.generate("typical", 30, 200, leader_budget=2)
    picture = market_board(market, False, [(28, 29)]).data["market"]
    assert sum(row["size"] for row in picture["rows"]) == 200
    assert len(picture["rows"]) == 12
    assert {28, 29} <= {medium["id"] for medium in picture["media"]}
    assert picture["note"].endswith("see best. Left out: 10 media.")


def test_large_sets_are_labelled_by_what_tells_them_apart():
    market = sbag.generate("typical", 30, 50, leader_budget=10)
    sets = [(*range(9), 9), (*range(9), 10)]
    labels = [entry["label"] for entry in market_board(market, False, sets).data["sets"]]
    assert labels == ["{m10} + 9 shared", "{m11} + 9 shared"]
