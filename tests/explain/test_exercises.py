import pytest

import sbag_core as sbag
from sbag_core.explain.document import to_markdown
from sbag_core.explain.exercises import EXERCISE_KINDS, make_exercise
from tests.explain.typeset import check_printed
from tests.games import FULL
from tests.reference import Reference


@pytest.mark.parametrize("kind", EXERCISE_KINDS)
def test_exercises_are_distinct_and_have_their_property(kind):
    markets = [make_exercise(kind, seed).market for seed in range(50 if FULL else 10)]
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
    again = make_exercise(kind, 7)
    assert again.market == markets[7]
    assert check_printed(to_markdown("", again.answer)) > 10
