import pytest

import sbag_core as sbag
from sbag_core.files.editing import game_cells
from tests.solvers.games.making import security, table

GAME = sbag.load("why-commit")


@pytest.mark.parametrize("make", [table, security])
def test_the_cells_give_the_game_back(make):
    for game in map(make, range(30)):
        last = len(game.types) - 1
        for cells in (game_cells.payoff_cells(game, last), game_cells.TypeCells()):
            assert cells.read(cells.rows(game), game, [game]) == (game, [])
        assert game_cells.without_type(game_cells.with_new_type(game, 0), last + 1) == game


def pasted(top, left, text):
    cells = game_cells.payoff_cells(GAME, 0)
    rows, _ = cells.pasted(cells.rows(GAME), top, left, text)
    game, problems = cells.read(rows, GAME, [GAME])
    assert cells.rows(game, problems) == rows
    return game, [problem.text for problem in problems]


def test_a_block_lands_where_it_is_pasted_and_the_table_grows():
    game, _ = pasted(2, 2, "7, 7\t8, 8\n9, 9\t6, 6\n")
    assert game.types[0].leader == ((2, 4, 0), (1, 7, 8), (0, 9, 6))
    assert (game.rows[2], game.replies(0)[2]) == ("Row 3", "Column 3")


@pytest.mark.parametrize(
    ("place", "text", "words"),
    [
        ((2, 1), "4", "'Down' against 'Left': '4' is only half a pair"),
        ((2, 1), "1,500", "could be the pair (1, 500) or the one number 1500"),
        ((2, 1), "1e200, 0", "It stays 1, 0."),
        ((2, 0), "Up", "Another row is called 'Up' already. It stays 'Down'."),
        ((0, 1), "\n", "A column needs a name. It stays 'Left'."),
    ],
)
def test_a_bad_cell_is_named_and_keeps_its_value(place, text, words):
    game, problems = pasted(*place, text)
    assert (game, len(problems)) == (GAME, 1)
    assert words in problems[0]
