from collections import OrderedDict

import pytest
import streamlit as st
from streamlit.runtime.scriptrunner import StopException

import sbag_core as sbag
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import jobs
from sbag_core.jobs import tasks
from sbag_core.jobs.lanes import Lanes

SMALL = sbag.load("example-4.2")


@pytest.fixture
def visitors(monkeypatch):
    """The last one in the list is the current visitor."""
    visitors = [Visitor()]
    monkeypatch.setattr(jobs, "current_visitor", lambda: visitors[-1])
    monkeypatch.setattr(jobs, "_shared", OrderedDict())
    return visitors


def counting():
    calls = []

    def task(watch, market):
        calls.append(market)
        if not market.leader_budget:
            raise sbag.SbagError("No budget.")
        return market.leader_budget

    return task, calls


def test_a_result_is_shared_by_its_whole_input(visitors):
    task, calls = counting()
    assert jobs.compute(task, SMALL) == 1
    visitors.append(Visitor())
    assert jobs.compute(task, SMALL.with_budgets(1)) == 1
    assert jobs.compute(task, SMALL.with_budgets(2)) == 2
    assert len(calls) == 2


def test_a_private_result_is_not_shared(visitors):
    task, calls = counting()
    for _ in range(2):
        jobs.compute(task, SMALL, private=True)
    visitors.append(Visitor())
    jobs.compute(task, SMALL, private=True)
    assert len(calls) == 2


def test_an_error_is_kept_too(visitors):
    task, calls = counting()
    for _ in range(2):
        with pytest.raises(sbag.SbagError, match="No budget"):
            jobs.compute(task, SMALL.with_budgets(0))
    assert len(calls) == 1


@pytest.mark.parametrize(("private", "most"), [(False, 200), (True, 9)])
def test_the_caches_are_bounded_and_drop_the_oldest(visitors, private, most):
    task, calls = counting()
    for budget in [*range(1, most + 2), 2, 1]:
        jobs.compute(task, SMALL.with_budgets(budget), private=private)
    assert len(calls) == most + 2
    assert len(jobs._shared) + len(visitors[0].results) == most


def test_solutions_with_another_reply_have_another_key():
    one, other = (sbag.evaluate(SMALL, "u1: 1", response=[reply]) for reply in ("u2", "u3"))
    assert jobs.key_of(len, one) != jobs.key_of(len, other)


def test_a_run_that_was_replaced_while_it_waited_leaves_no_worker(visitors, monkeypatch):
    lanes = Lanes(short=1, long=1)

    def end_this_run():
        raise StopException

    def turn_comes_after_a_click(visitor, place, is_long):
        # Streamlit ends a replaced run when it next reads the session or draws something.
        monkeypatch.setattr(type(st.session_state), "__getitem__", lambda *given: end_this_run())
        monkeypatch.setattr(jobs, "_working", lambda place: end_this_run())
        return lanes.enter(True, 0)

    monkeypatch.setattr(jobs, "_await_turn", turn_comes_after_a_click)
    hard = sbag.generate("hard", 60, 600, 4800, leader_budget=12, follower_budget=2)
    with pytest.raises(StopException):
        jobs.compute(tasks.solved, hard, "exact", {}, heavy=True)
    assert visitors[0].job is None
    assert lanes.enter(True, 60), "the worker still holds its place"
