import os
import sys

import pytest

import sbag_core as sbag
from sbag_core.analysis.experiments.parameters import Parameter
from sbag_core.analysis.experiments.sweeps import Axis, what_if
from sbag_core.jobs import job as job_module
from sbag_core.jobs import tasks
from sbag_core.jobs.job import Job
from sbag_core.jobs.lanes import Lanes


def slot():
    return Lanes(1, 1).enter(is_long=False, seconds=0)


def finish(job):
    while not job.wait(0.1):
        pass
    return job


def test_a_worker_returns_results_and_errors():
    market = sbag.load("example-4.2")
    assert finish(
        Job(tasks.solved, (market, "exact", {}), 60, 2000, slot())
    ).result.solution == sbag.solve(market)
    assert isinstance(
        finish(Job(tasks.solved, (market, "disjoint-lp", {}), 60, 2000, slot())).error,
        sbag.Refusal,
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory ceiling")
def test_a_worker_is_held_to_its_memory():
    market = sbag.generate("typical", 1000, 25_000, leader_budget=2)
    assert "more than one visitor's 300 MB" in str(
        finish(Job(tasks.solved, (market, "exact", {}), 60, 300, slot())).error
    )


def test_a_job_is_stopped_only_once_it_has_been_deserted_for_that_long():
    market = sbag.generate("hard", 40, 400, 2400, leader_budget=9, follower_budget=2)
    job = Job(tasks.solved, (market, "exact", {}), 60, 2000, slot())
    job.stop_if_deserted(60)
    assert not job.deserted
    job.stop_if_deserted(-1)
    finish(job)
    assert job.deserted
    assert job.stopped


def test_long_work_leaves_the_short_lane_free(monkeypatch):
    monkeypatch.setattr(job_module, "SHORT_SECONDS", 0.1)
    lanes = Lanes(short=1, long=1)
    hard = sbag.generate("hard", 40, 400, 2400, leader_budget=9, follower_budget=2)

    def start(market):
        return Job(tasks.solved, (market, "exact", {}), 60, 2000, lanes.enter(False, 60))

    first = start(hard)
    # This gets its place only once the first has moved over, and then finds the long lane full.
    second = start(hard)
    finish(second)
    assert second.needs_long_lane
    monkeypatch.setattr(job_module, "SHORT_SECONDS", 60)
    assert finish(start(sbag.load("example-4.2"))).result.solution.status == "optimal"
    assert not first.wait(0)
    assert lanes.enter(True, 0) is None
    first.stop()
    finish(first)
    assert lanes.enter(True, 0).is_long


def test_a_sweep_shows_its_points_as_they_come():
    axes = [Axis(Parameter("leader_budget"), [0, 1, 2, 3])]
    job = finish(Job(what_if, (sbag.load("example-4.2"), axes, ["exact"], {}), 60, 2000, slot()))
    assert len(job.result.answers) == 4
    assert all(
        repr(own) == repr(job.result.answers[cell]) for cell, own in job.so_far.answers.items()
    )


def touches_standard_streams(watch):
    print("A library prints.", flush=True)
    return os.read(0, 1)


def test_a_task_finds_standard_input_empty_and_may_print():
    """On Windows, scipy hangs as it loads if a thread is reading from standard input."""
    assert finish(Job(touches_standard_streams, (), 60, 2000, slot())).result == b""
