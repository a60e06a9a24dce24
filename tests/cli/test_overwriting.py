"""No command writes over a file that it reads, that is read-only, or that it did not write."""

from pathlib import Path

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main

EDGES = "medium,customer,p,p_recapture,remark\nTV,Ana,0.5,0.5,keep me\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("spelling", ["{}", "./sub/../{}", "soft-{}", "hard-{}"])
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("a.csv", "convert a.csv -o {}"),
        ("a.csv", "experiment a.csv --draws 1 -o {}"),
        ("a.csv", "experiment a.csv --draws 1 --draws-output {}"),
        ("a.txt", "explain a.txt -o {}"),
        ("a.html", "plot a.html -o {}"),
        ("a.txt", "course --market a.txt -o {}"),
    ],
)
def test_the_input_is_never_the_output(name, command, spelling, capsys):
    Path(name).write_text(EDGES)
    Path("sub").mkdir()
    Path(f"soft-{name}").symlink_to(name)
    Path(f"hard-{name}").hardlink_to(name)
    assert main(command.format(spelling.format(name)).split()) == 2
    assert "this command reads it" in capsys.readouterr().err
    assert Path(name).read_text() == EDGES


def test_two_outputs_never_share_a_file(capsys):
    assert main(["experiment", "example-4.2", "-o", "a.csv", "--draws-output", "./a.csv"]) == 2
    assert "two things" in capsys.readouterr().err


def test_a_read_only_file_stays(capsys):
    kept = Path("kept.json")
    kept.write_text("mine")
    kept.chmod(0o444)
    assert main(["convert", "example-4.2", "-o", "kept.json"]) == 2
    assert "read-only" in capsys.readouterr().err
    with pytest.raises(sbag.SbagError, match="read-only"):
        sbag.save(sbag.load("example-4.2"), kept)
    assert kept.read_text() == "mine"


def test_homework_keeps_a_key_that_it_did_not_write(capsys):
    Path("roster.csv").write_text("student\nAna\n")
    Path("key.csv").write_text("mine")
    assert main(["homework", "roster.csv", "--secret", "blue heron", "-o", "."]) == 2
    assert "key.csv" in capsys.readouterr().err
    assert Path("key.csv").read_text() == "mine"
