import json
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.solvers.referees import referee_of
from sbag_core.views.board.scene import Scene, ValueMark
from sbag_core.views.kinds import view_of

HARBOUR = sbag.load("harbour-patrol")


def test_a_coverage_goes_onto_the_board_and_comes_back():
    coverage = {"Fuel depot": 1, "Cranes": Fraction(1, 3)}
    mix = referee_of(HARBOUR).read(coverage)[0]
    assert (sum(mix.values()), mix[()]) == (1, Fraction(1, 3))
    assert HARBOUR.named(mix) == coverage


def test_two_games_that_differ_only_in_payoffs_are_sealed_alike():
    sent = []
    for leader in ([[2, 4], [1, 3]], [["1/7", -40], [9, 0]]):
        board, mix = view_of(sbag.table_game(leader, leader)).board(False), {(0,): Fraction(1)}
        scene = Scene(board, mix, marks=(ValueMark("optimum", leader[0][1]),), star=mix).sealed()
        text = json.dumps([scene.board.data, scene.to_dict()])
        sent.append(text.replace(board.data["key"], ""))
    assert sent[0] == sent[1]


@pytest.mark.parametrize(
    "sent",
    [
        None,
        {"sets": [0]},
        {"sets": [0, 0], "weights": ["1", "1"]},
        {"sets": [9], "weights": ["1"]},
        {"sets": [0, 4], "weights": ["1", "-1"]},
        {"sets": [0, 4], "weights": ["0", "0"]},
        {"sets": [0, 4], "weights": ["2", "1"]},
    ],
)
def test_what_is_no_mix_is_refused(sent):
    with pytest.raises(sbag.SbagError, match=r"not a mix|more than all"):
        view_of(HARBOUR).board(False).read_mix(sent)


def test_a_row_gets_the_partner_that_is_worth_mixing_with():
    game = sbag.table_game([[0, 0], [0, 0], [2, 4], [1, 3]], [[1, 0], [1, 0], [1, 0], [0, 1]])
    assert view_of(game).with_a_handle({(3,): Fraction(1)}) == {(3,): 1, (2,): 0}


def test_a_game_past_the_boards_limits_is_refused():
    with pytest.raises(sbag.Refusal, match="up to 600 columns"):
        view_of(sbag.table_game([[0] * 601], [[0] * 601])).board(False)
