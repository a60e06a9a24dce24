"""sbag experiment, when things go wrong."""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import psutil
import pytest

import sbag_core as sbag
from sbag_core.analysis.experiments import table1
from sbag_core.analysis.experiments.table1 import drawn_market
from sbag_core.cli.main import main
from sbag_core.views.study import summary_csv

GRAPH = sbag.load("southern-women")
MEDIA = ", ".join(f"'E{number}'" for number in range(1, 15))
READ = f"Read as a sample: 14 media, 18 customers, 89 edges.\nThe media are {MEDIA}.\n"
RESUME = "Run the same command again to resume."


@pytest.fixture
def out(tmp_path):
    return tmp_path / "table.csv"


@pytest.fixture
def tried(monkeypatch):
    """The key of each trial that is run in this process."""
    keys, run_trial = [], table1.run_trial

    def noted(graph, seed, key, *more):
        keys.append(key)
        return run_trial(graph, seed, key, *more)

    monkeypatch.setattr(table1, "run_trial", noted)
    return keys


def words(out, draws, *more):
    return ["experiment", "southern-women", "-o", str(out), "--draws", str(draws), *more]


def unbroken(draws, seed=0):
    return summary_csv(sbag.run_experiment(GRAPH, draws=draws, seed=seed), None)


@contextmanager
def running(out, trials):
    """A long run with two workers, once they exist and that many trials are in the journal."""
    command = [sys.executable, "-m", "sbag_core", *words(out, 5000, "--jobs", "2")]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
        # A shell's background jobs inherit that Ctrl-C is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as run:
        try:
            while (
                len(workers := psutil.Process(run.pid).children()) < 2
                or Path(f"{out}.journal").read_text().count("\n") <= trials
            ):
                assert run.poll() is None
                time.sleep(0.01)
            yield run, workers
        finally:
            run.kill()


@pytest.mark.parametrize("trials", [0, 6])
def test_ctrl_c_says_how_to_resume_and_leaves_no_worker(out, trials):
    with running(out, trials) as (run, workers):
        os.killpg(run.pid, signal.SIGINT)
        printed, errors = run.communicate(timeout=60)
    assert (run.returncode, errors) == (130, f"{READ}Interrupted. {RESUME}\n")
    assert "Partial" in printed or not trials
    assert not any(worker.is_running() for worker in workers)


@pytest.mark.parametrize("trials", [0, 6])
def test_a_killed_worker_ends_the_run_plainly(out, trials):
    with running(out, trials) as (run, workers):
        workers[0].kill()
        _, errors = run.communicate(timeout=60)
    assert run.returncode == 2
    assert errors == (
        f"{READ}sbag: A worker process was ended, perhaps for lack of memory. {RESUME}\n"
    )
    assert main(words(out, 2)) == 0
    assert out.read_bytes() == unbroken(2)


def test_a_second_run_is_refused_until_the_first_is_killed(out, capsys):
    journal = Path(f"{out}.journal")
    with running(out, 6) as (run, _):
        assert main(words(out, 1)) == 2
        assert "Another experiment is writing" in capsys.readouterr().err
        with pytest.raises(sbag.SbagError, match="Another experiment is writing"):
            sbag.run_experiment(GRAPH, draws=1, journal=journal)
        run.kill()
        # The workers share its standard error, so this returns only when they have ended too.
        assert run.communicate(timeout=60) == ("", READ)
    with journal.open("a") as file:
        file.write('["0..0.2", 4, 11, 1.')
    assert main(words(out, 2, "--seed", "1")) == 2
    assert "not the journal of this graph" in capsys.readouterr().err
    assert main(words(out, 3, "--jobs", "2")) == 0
    assert out.read_bytes() == unbroken(3)
    assert sorted(path.name for path in out.parent.iterdir()) == ["table.csv", "table.csv.trials"]


def test_more_draws_continue_a_finished_study_and_another_seed_starts_afresh(out, tried):
    for draws in (2, 1, 3):
        assert main(words(out, draws)) == 0
    assert len(tried) == len(set(tried)) == 18
    assert out.read_bytes() == unbroken(3)
    assert main(words(out, 1, "--seed", "1")) == 0
    assert out.read_bytes() == unbroken(1, seed=1)


def test_the_journal_that_version_1_stored_still_resumes(out, tried):
    shutil.copy(Path(__file__).parents[1] / "files/version_1/table.csv.journal", out.parent)
    assert main(words(out, 2)) == 0
    assert [key.draw for key in tried] == [1] * 6
    assert out.read_bytes() == unbroken(2)


def test_both_rules_of_the_heuristic_are_named(tmp_path, capsys):
    out = tmp_path / "table.csv"
    words = ["experiment", "florence", "--draws", "1", "--leader-budgets", "4", "--rule", "both"]
    assert main([*words, "-o", str(out)]) == 0
    assert "| Heuristic, as printed | Heuristic, running rule |" in capsys.readouterr().out
    rows = pd.read_csv(out).set_index(["p_recapture", "solver"]).loc["0.1..0.9"]
    market = drawn_market(sbag.load("florence"), 0, 0, "0.1..0.9").with_budgets(4, 2)
    for column, rule in (("heuristic", "running"), ("heuristic-printed", "printed")):
        assert rows.options[column] == f"rounds=10, rule={rule}"
        found = sbag.solve(market, "heuristic", rule=rule)
        assert rows["mean"][column] == pytest.approx(found.leader_value)
