import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import sbag_core as sbag
from sbag_core.cli.main import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        status = main([*line.split(), *more])
        return (status, *capsys.readouterr())

    return command


def test_solve_prints_the_contracts_result(run):
    status, out, _ = run("solve example-4.2 --json")
    result = json.loads(out)
    assert status == 0
    assert (
        result.items()
        >= {
            "format": "sbag-result",
            "version": 1,
            "solver": "exact",
            "status": "optimal",
            "response": ["u3"],
        }.items()
    )
    assert [result[key] for key in ("leader_value", "follower_value", "upper_bound")] == approx(
        [1.1, 0.599, 1.1]
    )
    assert result["strategy"] == [{"media": [u], "probability": approx(0.5)} for u in ("u1", "u2")]
    assert result["customers"][0] == approx(
        {"name": "v1", "size": 1, "reached": 0.05, "kept": 0.05, "recaptured": 0, "fresh": 0}
    )
    assert result["seconds"] > 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve example-4.4", "Leader's value    18\n"),
        ("solve example-4.2 --fractions", "11/10"),
        ("solve example-4.4 --leader-budget 2 --follower-budget 0", "Leader's value    16\n"),
        ("solve example-4.2 --solver approx --rounds 10 --step 5", "promises nothing"),
        ("solve example-4.4 --solver heuristic --rule printed", "not proved optimal"),
        ("solve example-4.4 --time-limit 0", "stopped early"),
        (
            "evaluate example-4.1 --strategy u1+u2 --response u1 --fractions",
            "Forced reply      {u1}",
        ),
        ("explain example-4.1", r"0.96 \times 0.5 + 0.04 \times 0.8 = 0.512"),
        ("explain example-4.2 --strategy u1 --format latex", "not an equilibrium"),
        ("exercise mixing --seed 3 --part questions", "Show that a mix does better"),
        ("experiment yahoo-shaped --draws 1 --leader-budgets 1", "2.20 / 3.00 / 3.67"),
        ("samples", "example-4.3"),
    ],
)
def test_reports(run, line, words):
    status, out, _ = run(line)
    assert status == 0
    assert words in out


def test_convert_says_what_it_did(run, tmp_path):
    (tmp_path / "u.data").write_text("1\t7\t5\t881250949\n2\t7\t3\t881250949\n2\t8\t3\t881250949\n")
    status, out, err = run(
        "convert u.data -o m.json --top-media 1 --p 0.5 --p-recapture 0..1 --leader-budget 2"
    )
    assert (status, out) == (0, "")
    assert "Read as MovieLens ratings: 1 medium, 2 customers, 2 edges" in err
    market = sbag.load(tmp_path / "m.json")
    assert (market.media_names, market.leader_budget, market.follower_budget) == (("7",), 2, 1)
    assert "CSV cannot hold the market's budgets" in run("convert m.json -o m.csv")[2]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve exampel-4.2", "Did you mean 'example-4.2'"),
        ("solve .", "Cannot read"),
        ("solve example-4.2 --leader-budget -1", "whole number"),
        ("solve example-4.2 --solver disjoint-lp --json", "Use exact"),
        ("solve example-4.2 --rounds 3", "no option 'rounds'"),
        ("evaluate example-4.2 --strategy u1:0.5", "sum to 0.5"),
        ("convert example-4.2 -o x.doc", "end its name in"),
        ("convert example-4.2 -o missing/x.json", "Cannot write"),
        ("convert example-4.2 -o x.json --p 0.3..0.1", "from low to high"),
        ("experiment example-4.2 --jobs 0", "--jobs"),
    ],
)
def test_bad_input_exits_with_2(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert words in err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_prints_the_best_so_far(tmp_path):
    sbag.save(
        sbag.generate("hard", 40, 300, 2400, leader_budget=9, follower_budget=2),
        tmp_path / "hard.json",
    )
    start = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); from "
        "sbag_core.cli.main import main; exit(main())"
    )
    command = [sys.executable, "-c", start, "solve", tmp_path / "hard.json", "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if "upper bound" in line)
        process.send_signal(signal.SIGINT)
        assert '"status": "stopped"' in process.communicate()[0]
    assert process.returncode == 0


def test_a_stored_result_is_played_again(run, tmp_path):
    (tmp_path / "result.json").write_text(run("solve example-4.2 --json")[1])
    status, out, err = run("evaluate example-4.2 --result result.json --json")
    assert (status, json.loads(out)["leader_value"], err) == (0, approx(1.1), "")
    assert "= 1.1" in run("explain example-4.2 --result result.json")[1]
    assert "gives the leader 1.1, but here" in run("evaluate example-4.4 --result result.json")[2]
    status, _, err = run("evaluate example-4.2 --result result.json --leader-budget 0")
    assert (status, "the leader's budget is 0" in err) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_a_message():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "sbag_core", "solve", "example-4.2"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (2, "sbag: [Errno 28] No space left on device\n")


def test_a_result_in_decimals_stays_on_its_tie(run):
    Path("result.json").write_text(run("solve example-4.4 --json")[1])
    assert "value    18\n" in run("evaluate example-4.4 --result result.json --fractions")[1]
    assert "That is the optimum" in run("explain example-4.4 --result result.json")[1]
