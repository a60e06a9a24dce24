import pytest

import sbag_core as sbag
from sbag_core.files.editing import game_cells
from tests.solvers.games.making import security, table

GAME = sbag.load("why-commit")


@pytest.mark.parametrize("make", [table, security])
def test_the_cells_give_the_game_back(make):
    for game in map(make, range(30)):
        last = len(game.types) - 1
        assert game_cells.with_payoff_rows(game, last, game_cells.payoff_rows(game, last)) == game
        assert game_cells.with_type_rows(game, game_cells.type_rows(game)) == game
        assert game_cells.without_type(game_cells.with_new_type(game, 0), last + 1) == game


def test_a_block_lands_where_it_is_pasted_and_the_table_grows():
    rows = game_cells.with_block(
        game_cells.payoff_rows(GAME, 0), 2, 2, "7, 7\t8, 8\n9, 9\t6, 6\n", is_table=True
    )
    game = game_cells.with_payoff_rows(GAME, 0, rows)
    assert game.types[0].leader == ((2, 4, 0), (1, 7, 8), (0, 9, 6))
    assert (game.rows[2], game.replies(0)[2]) == ("Row 3", "Column 3")


def test_a_bad_cell_is_named():
    rows = game_cells.payoff_rows(GAME, 0)
    rows[2][1] = "4"
    with pytest.raises(sbag.SbagError, match="'Down' against 'Left': '4' is only half a pair"):
        game_cells.with_payoff_rows(GAME, 0, rows)
