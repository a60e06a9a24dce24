from fractions import Fraction

import sbag_core as sbag
from sbag_core.views.kinds import view_of
from sbag_core.views.playing import pure_mark, pure_start


def test_a_single_set_gets_a_partner_worth_mixing_with():
    market, only = sbag.load("example-4.2"), {(0,): Fraction(1)}
    assert view_of(market).with_a_handle(only) == {(0,): 1, (1,): 0}
    assert list(view_of(sbag.load("gym-bait")).with_a_handle({(0, 1): Fraction(1)})) == [
        (0, 1),
        (0,),
    ]
    assert view_of(market.with_budgets(0)).with_a_handle({(): Fraction(1)}) == {(): 1}


def test_greedy_stands_in_by_name_where_the_best_pure_strategy_is_out_of_reach():
    assert pure_mark(pure_start(sbag.load("example-4.2"))) == ("best pure", Fraction(3, 5))
    wide = sbag.generate("typical", 100, 200, 800, leader_budget=10)
    greedy = sbag.solve(wide, "greedy", fractions=True)
    assert pure_mark(pure_start(wide)) == ("Greedy", greedy.leader_value)
