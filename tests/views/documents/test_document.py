from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Formula
from sbag_core.views.documents.to_html import to_html
from sbag_core.views.documents.to_latex import to_latex
from sbag_core.views.documents.to_markdown import to_markdown
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sums import Sums
from tests.games import small_game
from tests.views.explain.test_worked import worked
from tests.views.explain.typeset import check_html, check_printed


@pytest.mark.parametrize("fractions", [False, True])
def test_every_form_of_a_sum_evaluates_to_its_result(fractions):
    examples = [sbag.load(f"example-4.{number}") for number in (1, 2, 3, 4)]
    total = 0
    for market in [*examples, *(sbag.from_dict(small_game(seed)) for seed in range(10))]:
        blocks = worked(market, fractions)
        count = check_html(to_html(blocks))
        assert count == check_printed(to_latex("", blocks))
        assert count == check_printed(to_markdown("", blocks))
        total += count
    assert total > 300


def test_a_wrong_sum_is_caught_in_every_form():
    wrong = [NumberStyle(True).sum("", "{} + {}", [Fraction(1, 3), 1], 1)]
    with pytest.raises(AssertionError):
        check_html(to_html(wrong))
    with pytest.raises(AssertionError):
        check_printed(to_markdown("", wrong))


def test_negative_and_tiny_numbers():
    tiny = Fraction(3, 10**12)
    line = NumberStyle(False).sum("", "{} - {} * {}", [1, -2, tiny], 1 + 2 * tiny)
    assert line.equation() == "1 - (-2) * 3e-12 ≈ 1"
    assert check_html(to_html([line])) == check_printed(to_latex("", [line])) == 1


def test_formula_then_numbers_then_result_without_zeros():
    mix = {(0,): Fraction(1, 2), (1,): Fraction(1, 2)}
    reach = Sums(sbag.load("example-4.2"), mix, NumberStyle(False)).reach(0)[-1]
    assert maths.plain(reach.line) == "sum weight * reach = 0.5 * 0.1 = 0.05"


def test_a_number_names_its_edges():
    sums = Sums(sbag.load("example-4.1"), {(0, 1): Fraction(1)}, NumberStyle(False))
    line = sums.contest(1, (2,)).leader_keeps
    edges = {token.text: token.edges for token in line.numbers if token.edges}
    assert edges == {"0.96": ((0, 1), (1, 1)), "0.5": ((2, 1),)}
    assert '<mrow data-edges="2:1"><mn>0.5</mn></mrow>' in to_html([line])


def test_a_users_words_stay_text():
    name = r"<b>$\def"
    blocks = [Formula(name, maths.parse("g({}) >= 0", name))]
    assert "<b>" not in to_html(blocks)
    assert r"\def" not in to_latex("", blocks)
    assert r"$g ($ \<b\>\$\\def $) \ge 0$" in to_markdown("", blocks)
