import pytest

import sbag_core as sbag
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.explain.sentences import gap_words
from sbag_core.views.kinds import view_of
from tests.games import document


def test_one_customer_is_singular_and_a_long_name_is_cut():
    name = "x" * 500
    market = sbag.from_dict(document([name], ["Ana"], [(name, "Ana", 1, 0.5)]))
    best = sbag.solve(market)
    sentence = view_of(best.game).sentence(best, referee_of(market).printed(best))
    assert "reaching 1 customer;" in sentence
    assert len(sentence) < 200


@pytest.mark.parametrize("sample", ["example-4.2", "example-4.4", "one-of-each"])
@pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "disjoint-lp"])
def test_the_last_strategy_comes_from_the_step_before(sample, solver):
    solution = sbag.solve(sbag.load(sample), solver, record=True)
    before, last = solution.steps[-2:]
    assert dict(before.strategy) == pytest.approx(dict(last.strategy), abs=1e-6)
    assert dict(last.strategy) == pytest.approx(dict(solution.strategy), abs=1e-6)


@pytest.mark.parametrize(
    ("value", "bound", "words"),
    [
        (98, 100, "2%"),
        (97.99, 100, "2.1%"),
        (81.07, 90.47, "11%"),
        (99.293, 100, "0.71%"),
        (0, 5, "5"),
        (-46.9, -16.3, "31"),
        (-1, 1, "2"),
    ],
)
def test_a_gap_is_rounded_up(value, bound, words):
    assert gap_words(value, bound) == f"within {words} of the optimum"
