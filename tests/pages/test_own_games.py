import pytest

import sbag_core as sbag
from pages.parts.state import address, copy
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import say
from tests.pages.driver import App

TEXTBOOK = "  L M R\nT 3,3 0,5 1,1\nC 5,0 1,1 0,0\nB 1,1 0,0 2,2"


@pytest.mark.parametrize("name", ["why-commit", "harbour-patrol", "two-smugglers"])
def test_every_view_shows_the_cores_value(name):
    value = say.literal(sbag.solve(sbag.load(name), fractions=True).leader_value)
    assert App("explore", name, fractions=True).value("Leader's value") == value
    for view in ("game", "save"):
        assert App("build", name, fractions=True, view=view).value("Leader's value") == value
    app = App("check", name, fractions=True)
    for view in ("sums", "payoffs", "proof", "commitment", "download"):
        assert app.set("setting-view", view).value("Your value") == value
        assert not app.test.error


def test_a_forced_reply_and_a_bad_strategy():
    app = App("check", "why-commit").set("setting-reply", "Force Left")
    assert (app.value("Your value"), "ties with Right" in app.text()) == (say.literal("1.5"), True)
    assert "Did you mean" in app.set("setting-strategy", "Upp: 1").text()


def test_a_typed_table_leads_to_its_proof():
    app = App("build", view="game")
    app.set("draft-pasted", TEXTBOOK)
    app.click("Use this table")
    assert (app.visitor.game.rows, app.visitor.game.replies(0)) == (tuple("TCB"), tuple("LMR"))
    assert "(the optimum)" in str(app.click("See the proof").test.table[0].value).replace("\\", "")


def test_sizes_and_types_are_single_undo_steps():
    app, start = App("build", "why-commit"), sbag.load("why-commit")
    app.click("Add a follower type").set("game-Rows", 3).set("game-Columns", 1)
    game = app.visitor.game
    assert [kind.leader for kind in game.types] == [((2, 4), (1, 3), (0, 0)), ((2,), (1,), (0,))]
    assert game.priors == (0.5, 0.5)
    assert app.click("Undo").click("Undo").click("Undo").visitor.game == start


def test_a_bad_cell_and_the_good_ones_outlast_a_new_row_a_new_type_and_a_reload():
    app = App("build", view="game").click("New payoff table")
    app.edit("payoffs-0", {1: {1: "oops"}}).edit("payoffs-0", {1: {2: "4, 0"}, 2: {1: "1, 3"}})
    typed = [["Row 1", "oops", "4, 0"], ["Row 2", "1, 3", "0, 0"], ["Row 3", "0, 0", "0, 0"]]
    assert app.set("game-Rows", 3).cells("payoffs-0")[1:] == typed
    assert app.visitor.game.types[0].leader == ((0, 4), (1, 0), (0, 0))
    app = app.click("Add a follower type").set("setting-type", 0).reloaded()
    assert app.cells("payoffs-0")[1:] == typed
    assert "'oops' is not a pair" in app.text()


def test_guards_are_on_build_and_leave_a_bad_cell_alone():
    app = App("build", "harbour-patrol", view="game").edit("payoffs-0", {0: {1: "x", 2: "-7"}})
    for guards, widget in ((2, "game-Guards"), (3, "guards")):
        assert app.set(widget, guards).cells("payoffs-0")[0][1:3] == ["x", "-7"]
        assert app.visitor.game.guards == guards


def test_names_and_priors_outlast_an_edit_of_a_payoff():
    app = App("build", "two-smugglers", view="game")
    priors = app.visitor.game.priors
    app.edit("types", {0: {0: "Ann", 1: "0.9"}}).edit("payoffs-0", {0: {1: "3"}})
    assert app.cells("types")[0] == ["Ann", "0.9"]
    assert (app.visitor.game.priors, "The priors sum to" in app.text()) == (priors, True)
    app.edit("types", {1: {1: "0.1"}})
    assert (list(map(float, app.visitor.game.priors)), app.visitor.waiting) == ([0.9, 0.1], {})


def test_a_bad_cell_stays_with_its_type_when_another_is_removed():
    app = App("build", "two-smugglers", view="game").edit("payoffs-0", {0: {1: "first"}})
    app.set("setting-type", 1).edit("payoffs-1", {0: {1: "second"}}).set("setting-type", 0)
    app.click(say.literal(f"Remove {app.visitor.game.type_names[0]}"))
    assert app.cells("payoffs-0")[0][1] == "second"
    assert app.click("Undo").cells("payoffs-0")[0][1] == "first"


def test_prices_outlast_a_budget_and_a_reload():
    app = App("build", view="game").edit("prices", {0: {1: "3"}}).enter("The leader's money", "2")
    app = app.set("leader-budget", 2).reloaded()
    app.test.button(key="make-priced").click()
    assert app.run().visitor.game.rows[1:] == ("u2", "u3", "u2+u3")


def test_a_market_gets_prices_or_an_unknown_rival():
    market = sbag.load("example-4.4").with_budgets(3, 1)
    app = App("build", market, view="game", fractions=True)
    app.test.button(key="make-rivals").click()
    assert app.run().value("Leader's value") == say.literal("39/2")
    app = App("build", market, view="game")
    app.test.button(key="make-priced").click()
    assert app.run().value("Leader's value") == App("explore", market).value("Leader's value")


def test_what_needs_a_market_says_so():
    app = App("experiments", "harbour-patrol", view="table-1", graph="current")
    assert "it needs a market" in app.test.error[0].value


def test_a_game_survives_a_reload_with_its_undo_steps():
    visitor, later = Visitor(), Visitor()
    visitor.open(sbag.load("two-smugglers"))
    visitor.open(sbag.load("why-commit"))
    address.arrive(later, address.query(visitor))
    copy.restore(later, *copy.take(visitor))
    assert (later.game, later.past) == (visitor.game, visitor.past)


def test_the_list_of_games_offers_ones_own_again():
    mine = sbag.table_game([[1, 2]], [[3, 4]], name="Mine")
    app = App("explore", mine).set("game-choice", "coffee-war")
    assert app.reloaded().set("game-choice", "Mine (1 row, 2 columns)").visitor.game == mine
