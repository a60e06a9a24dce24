import pytest

import sbag_core as sbag
from sbag_core.teaching.homework.exercises.built_in import EXERCISE_KINDS, make_exercise
from tests.games import FULL
from tests.reference import Reference


@pytest.mark.parametrize("kind", EXERCISE_KINDS)
def test_exercises_are_distinct_and_have_their_property(kind):
    markets = [make_exercise(kind, seed).game for seed in range(50 if FULL else 3)]
    assert len({(market.edges, market.customers) for market in markets}) == len(markets)
    for market in markets:
        game = Reference(sbag.to_dict(market))
        if kind == "mixing":
            baseline = game.best_pure()
        elif kind == "unspent":
            baseline = game.optimum(
                [chosen for chosen in game.choices("leader") if len(chosen) == 2]
            )
        else:
            baseline = game.respond(sbag.solve(market, "greedy").strategy)[1]
        assert game.optimum() > baseline
    assert make_exercise(kind, 2).game == markets[2]


@pytest.mark.parametrize(
    ("kind", "fingerprint"),
    [
        ("mixing", "4ed623d03bdb6fe9"),
        ("greedy-fails", "15aa5df4652df2b5"),
        ("unspent", "09cf103fdae37e63"),
    ],
)
def test_a_seed_keeps_its_market(kind, fingerprint):
    assert make_exercise(kind, 17).game.game_fingerprint == fingerprint
