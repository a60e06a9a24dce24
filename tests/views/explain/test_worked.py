import re
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.model.market.tabulate import tabulate
from sbag_core.solvers.rational.proof import Proof
from sbag_core.views.documents.blocks import Sum
from sbag_core.views.documents.to_latex import to_latex
from sbag_core.views.documents.to_markdown import to_markdown
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sums import Sums
from sbag_core.views.kinds import view_of
from sbag_core.views.reports.report import _proof
from tests.games import FULL, document, small_game
from tests.reference import Reference
from tests.views.explain.typeset import check_printed


def worked(market, fractions):
    view, style = view_of(market), NumberStyle(fractions)
    working = view.working(sbag.solve(market, fractions=True), style, in_full=True)
    return [*working, *_proof(view, None, style, in_full=True)]


@pytest.mark.parametrize("fractions", [False, True])
@pytest.mark.parametrize("name", sbag.sample_names())
def test_every_printed_sum_of_the_samples(name, fractions):
    blocks = worked(sbag.load(name), fractions)
    # A lone number has nothing to redo.
    sums = [line for line in blocks if isinstance(line, Sum) and line.expression != line.result]
    assert check_printed(to_markdown(name, blocks)) == len(sums) >= 5


@pytest.mark.parametrize("fractions", [False, True])
def test_every_printed_sum_of_seeded_games(fractions):
    markets = (sbag.from_dict(small_game(seed)) for seed in range(300 if FULL else 40))
    assert (
        sum(check_printed(to_markdown("", worked(market, fractions))) for market in markets) > 1000
    )


def test_the_papers_own_sum():
    market = sbag.load("example-4.1")
    lines = Sums(market, {(0, 1): Fraction(1)}, NumberStyle(False)).customer(1, (2,))
    assert [line.equation() for line in lines] == [
        "1 - (1 - 0.8) * (1 - 0.8) = 0.96",
        "0.5",
        "0.8",
        "0.96 * 0.5 + 0.04 * 0.8 = 0.512",
        "0.96 * (1 - 0.5) = 0.48",
    ]


def test_totals_of_a_large_market_are_gathered_but_still_add_up():
    market = sbag.generate("typical", 5, 200, leader_budget=2)
    lines = Sums(market, {(0, 1): Fraction(1)}, NumberStyle(False)).totals((2,))
    assert check_printed(to_markdown("", lines)) == 2
    outcome = sbag.evaluate(market, "m1+m2", response="m3")
    assert [float(line.result) for line in lines] == pytest.approx(
        [outcome.follower_value, outcome.leader_value], rel=1e-5
    )


@pytest.mark.parametrize("seed", range(40))
def test_each_case_of_the_proof_holds_by_the_definition(seed):
    game = Reference(small_game(seed))
    market = sbag.from_dict(game.document)

    def names(chosen):
        return tuple(market.media_names[medium] for medium in chosen)

    for case in Proof.of(tabulate(market)).cases:
        reply, totals = names(case.reply), []
        assert all(weight > 0 for weight in case.multipliers.values())
        for chosen in game.choices("leader"):
            f, g = game.payoffs({chosen: 1}, reply)
            lead = sum(
                w * (g - game.payoffs({chosen: 1}, names(y))[1])
                for y, w in case.multipliers.items()
            )
            totals.append(lead if case.value is None else f + lead)
        if case.value is None:
            assert max(totals) == -case.shortfall < 0
        else:
            mix = {names(chosen): weight for chosen, weight in case.mix.items()}
            assert game.payoffs(mix, reply) == (max(totals), game.respond(mix, tie=0)[2])
            assert case.value == max(totals)


def test_classroom_size_is_exact_and_larger_says_that_it_is_not():
    market = sbag.generate("hard", 8, 20, 60, leader_budget=3, follower_budget=2)
    assert sbag.solve(market, fractions=True).exact
    large = sbag.solve(
        sbag.generate("typical", 20, 844, leader_budget=2, follower_budget=2), fractions=True
    )
    assert not large.exact
    assert "fractions" not in large.to_dict()
    assert large.notes[0].startswith("Decimals, not exact fractions")


def test_a_gap_too_small_for_floats_is_not_called_exact_wrongly():
    hair = Fraction(1, 10**30)
    edges = [("a", "x", 1, 1), ("b", "y", str(1 - hair), 0), ("c", "y", "1/2", "1/2")]
    game = document("abc", "xy", edges)
    solution = sbag.solve(sbag.from_dict(game), fractions=True)
    assert solution.leader_value == Reference(game).optimum() if solution.exact else solution.notes


def test_names_stay_text_in_both_exports():
    name = r"\def|<b>$x_1*#"
    blocks = worked(sbag.from_dict(document([name], [name], [(name, name, 1, 0)])), False)
    assert r"\def" not in to_latex(name, blocks).replace(r"\definecolor", "")
    text = re.sub(r"\\.|\$[^$]*\$", "", to_markdown("", blocks))
    assert not set(text) & set("<>$_*")
