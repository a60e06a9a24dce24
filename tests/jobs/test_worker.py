import sys

import pytest

import sbag_core as sbag
from sbag_core.jobs import tasks
from sbag_core.jobs.worker import Job


def finish(job):
    while not job.wait(0.1):
        pass
    return job.ending


def test_a_worker_returns_results_and_errors():
    market = sbag.load("example-4.2")
    assert finish(Job(tasks.solved, (market, "exact", {}), 60, 2000)).result.solution == sbag.solve(
        market
    )
    assert isinstance(
        finish(Job(tasks.solved, (market, "disjoint-lp", {}), 60, 2000)).error, sbag.Refusal
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory ceiling")
def test_a_worker_is_held_to_its_memory():
    market = sbag.generate("typical", 1000, 25_000, leader_budget=2)
    assert "more than one visitor's 300 MB" in str(
        finish(Job(tasks.solved, (market, "exact", {}), 60, 300)).error
    )


def test_a_job_is_stopped_only_once_it_has_been_deserted_for_that_long():
    market = sbag.generate("hard", 40, 400, 2400, leader_budget=9, follower_budget=2)
    job = Job(tasks.solved, (market, "exact", {}), 60, 2000)
    job.stop_if_deserted(60)
    assert not job.deserted
    job.stop_if_deserted(-1)
    finish(job)
    assert job.deserted
    assert job.stopped
