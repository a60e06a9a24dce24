"""The board on a phone, and in the part of a projector that a lesson leaves it."""

from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.views.board.scene import Scene
from sbag_core.views.kinds import view_of
from tests.browser.board.bare import open_bare, show
from tests.browser.board.hands import button
from tests.browser.board.seeing import cut_off, small_print


@pytest.fixture(scope="module", params=[390, 640])
def narrow(request, browser):
    with browser.new_context(viewport={"width": request.param, "height": 400}) as context:
        yield open_bare(context)


def even(board, sets):
    return Scene(board, dict.fromkeys(sets, Fraction(1, len(sets))), clicks="mix")


@pytest.mark.parametrize("payoff", [3, -120.5])
def test_a_tables_third_column_is_in_view(narrow, payoff):
    names = ["Cooperate", "Retaliate at once", "Accommodate"]
    game = sbag.table_game([[payoff] * 3] * 3, [[payoff] * 3] * 3, rows=names, columns=names)
    board = view_of(game).board(False)
    show(narrow, even(board, board.sets))
    assert narrow.locator("td b").count() == 18
    assert cut_off(narrow.locator(".board")) + small_print(narrow.locator(".board")) == []


def test_each_slider_of_a_large_market_has_its_sets_name(narrow):
    sets = [(first, first + 1) for first in range(7)]
    board = view_of(sbag.load("florence").with_budgets(2, 1)).board(False, sets)
    show(narrow, even(board, sets))
    assert narrow.locator(".set .name").first.inner_text() == "{Acciaiuoli, Albizzi}"
    assert cut_off(narrow.locator(".board")) + small_print(narrow.locator(".board")) == []


def test_adding_a_set_does_not_throw_the_page_to_its_top(narrow):
    show(narrow, even(view_of(sbag.load("coffee-war")).board(False), [(0,), (1,)]))
    narrow.evaluate("document.body.style.overflowAnchor = 'none'")  # as in Safari
    button(narrow, "Podcast").click()
    button(narrow, "Add it to the mix").scroll_into_view_if_needed()
    narrow.evaluate("scrollBy(0, 30)")
    before = narrow.evaluate("scrollY")
    button(narrow, "Add it to the mix").dispatch_event("click")
    assert narrow.locator(".set").count() == 3
    assert narrow.evaluate("scrollY") == before > 0
