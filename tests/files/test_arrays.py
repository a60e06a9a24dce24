import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import sbag_core as sbag
from tests.games import small_game

P, STEAL = [[0.1, 0, 0], [1, 0.7, 0]], [[0.5, 0.2, 0], [0, 0.3, 0]]


@pytest.mark.parametrize(
    "kind", [list, np.array, np.float32, pd.DataFrame, scipy.sparse.csr_array, np.vectorize(str)]
)
def test_any_matrix_gives_the_same_market_and_comes_back(kind):
    market = sbag.from_arrays(kind(P), kind(STEAL))
    assert [(e.medium, e.customer, str(e.p), str(e.p_recapture)) for e in market.edges] == [
        ("u1", "v1", "1/10", "1/2"),
        ("u1", "v2", "0", "1/5"),
        ("u2", "v1", "1", "0"),
        ("u2", "v2", "7/10", "3/10"),
    ]
    assert [array.tolist() for array in market.to_arrays()] == [P, STEAL]
    assert sbag.from_dict(sbag.to_dict(market)) == market


def test_frames_go_by_their_labels():
    p, steal = (pd.DataFrame(rows, ["TV", "Web"], list("abc")) for rows in (P, STEAL))
    market = sbag.from_arrays(p, steal.iloc[::-1, ::-1], sizes=pd.Series({"c": 3, "b": 2, "a": 1}))
    assert market == sbag.from_arrays(
        P, STEAL, media=["TV", "Web"], customers=["a", "b", "c"], sizes=np.arange(1, 4)
    )
    with pytest.raises(sbag.SbagError, match="different labels"):
        sbag.from_arrays(p, steal.rename(index=str.lower))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"p": [[0.1, np.nan, 0], [0, 0, 0]]}, r"p\[0, 1\]: nan is not a number"),
        ({"p_recapture": [[0, 0, 0], [0, 0, 2]]}, r"p_recapture\[1, 2\]: 2 is not a probability"),
        ({"p_recapture": -1}, "not a probability"),
        ({"p_recapture": None}, "not a number"),
        ({"p_recapture": [[0.5]]}, "has the shape"),
        ({"p": [0.1, 0.2]}, "a row for each medium"),
        ({"p": [[0.1], [0.1, 0.2]]}, "not all of one length"),
        ({"media": ["TV"]}, "media has 1 entry, but p has 2 rows"),
        ({"media": ["TV", "TV"]}, "used twice"),
        ({"customers": "abc"}, "must be a list"),
        ({"sizes": [1, 0, 1]}, "size of 'v2'"),
    ],
)
def test_bad_arrays_name_the_place(changes, message):
    with pytest.raises(sbag.SbagError, match=message):
        sbag.from_arrays(**{"p": P, "p_recapture": STEAL} | changes)


@pytest.mark.parametrize("seed", range(30))
def test_the_whole_round_trip(seed):
    market = sbag.from_dict(small_game(seed))
    assert sbag.from_arrays(*market.to_arrays(), like=market) == market


def test_a_change_to_the_arrays_keeps_the_rest_of_the_market():
    market = sbag.load("one-of-each")
    p, p_recapture = market.to_arrays()
    halved = sbag.from_arrays(p / 2, p_recapture, like=market, follower_budget=0)
    assert (halved.customers, halved.leader_caps) == (market.customers, market.leader_caps)
    assert (halved.leader_budget, halved.follower_budget) == (market.leader_budget, 0)
    assert [edge.p for edge in halved.edges] == [edge.p / 2 for edge in market.edges]
    frame = pd.DataFrame(p, market.media_names, market.customer_names)
    stealing = pd.DataFrame(p_recapture, market.media_names, market.customer_names)
    assert sbag.from_arrays(frame[::-1], stealing, like=market) == market
    with pytest.raises(sbag.SbagError, match="but like has"):
        sbag.from_arrays(p[1:], 0, like=market)
