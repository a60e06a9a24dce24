import sbag_core as sbag
from pages.parts.state import settings, visitor
from pages.parts.state.visitor import Visitor

START, OTHER = sbag.load("coffee-war"), sbag.load("example-4.4")


def games(versions):
    return [version.game for version in versions]


def test_undo_redo_and_a_change_that_ends_redo():
    me = Visitor()
    me.change(START)
    assert me.past == []
    me.change(OTHER)
    me.undo()
    me.undo()
    assert me.game == START
    me.redo()
    assert me.game == OTHER
    me.undo()
    me.change(START.with_budgets(2))
    me.redo()
    assert (me.game, games(me.past)) == (START.with_budgets(2), [START])


def test_undo_is_bounded_in_steps_and_in_size(monkeypatch):
    me = Visitor()
    for budget in range(2, 150):
        me.change(START.with_budgets(budget))
    assert [market.leader_budget for market in games(me.past)] == list(range(49, 149))
    monkeypatch.setattr(visitor, "_MOST_REMEMBERED", 10)
    me.change(OTHER)
    assert games(me.past) == [START.with_budgets(149)]


def test_another_market_forgets_only_the_settings_of_the_old_one():
    me = Visitor(settings={"strategy": "u1: 1", "case": 2, "solver": "greedy"})
    me.open(OTHER)
    assert me.settings == {"solver": "greedy"}
    me.undo()
    assert me.settings == {"strategy": "u1: 1", "case": 2, "solver": "greedy"}


def test_a_plan_for_a_follower_who_errs_goes_with_its_game():
    me = Visitor(settings={"solver": "noisy", "noisy-temperature": "5"})
    me.open(OTHER)
    assert me.settings == {}


def test_a_replay_starts_again_for_another_solver_or_market():
    for move in (lambda me: me.put(settings.SOLVER, "greedy"), lambda me: me.change(OTHER)):
        me = Visitor(settings={"replay": 4})
        me.put(settings.SOLVER, "exact")
        assert me.get(settings.REPLAY) == 4
        move(me)
        assert me.get(settings.REPLAY) == 1
