"""The commands in unfriendly surroundings."""

import io
import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import sbag_core as sbag
from sbag_core.cli.main import main
from tests.games import document

NAME = "Zoë 名 📻"
SBAG = [sys.executable, "-P", "-m", "sbag_core"]


@pytest.fixture(autouse=True)
def market(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sbag.save(sbag.from_dict(document([NAME], ["Ana"], [(NAME, "Ana", 1, 0)])), "m.json")


def printed(line, monkeypatch, terminal):
    stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    stream.isatty = lambda: terminal
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(line.split()) == 0
    return stream.buffer.getvalue()


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_a_terminal_that_is_not_utf_8(command, monkeypatch):
    assert "Zoë \\u540d".encode("cp1252") in printed(f"{command} m.json", monkeypatch, True)


@pytest.mark.parametrize("terminal", [False, True])
@pytest.mark.parametrize("saved_as", ["utf-16", "utf-8-sig", "cp1252"])
def test_json_survives_a_windows_redirect(monkeypatch, tmp_path, saved_as, terminal):
    # PowerShell 5 decodes a program's output in the console's code page, and saves it as UTF-16.
    text = printed("solve m.json --json", monkeypatch, terminal).decode("cp437")
    assert json.loads(text)["strategy"][0]["media"] == [NAME]
    (tmp_path / "r.json").write_bytes(text.replace("\n", "\r\n").encode(saved_as))
    assert list(sbag.load_result("r.json").strategy) == [(NAME,)]
    assert main(["evaluate", "m.json", "--result", "r.json"]) == 0


@pytest.mark.parametrize(
    "line",
    [
        "exercise mixing --save-market saved.json -o x.pdf",
        "explain m.json -o x.docx",
        "explain m.json --format latex -o x.md",
        "explain m.json --format markdown -o x.TEX",
        "experiment m.json --draws 1 --draws-output x.xlsx",
    ],
)
def test_an_ending_that_promises_another_format_is_refused(line, tmp_path, capsys):
    assert main(line.split()) == 2
    assert "promises another format" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["m.json"]


@pytest.mark.parametrize("name", ["x.txt", "x", "x.v2", "x.md"])
def test_an_ending_that_promises_nothing_else_stays(name, tmp_path):
    assert main(["explain", "example-4.1", "-o", name]) == 0
    assert (tmp_path / name).read_text().startswith("# ")


def plant(folder, *modules):
    for module in modules:
        (folder / f"{module}.py").write_text("raise SystemExit('a file of the student ran')")


def test_the_app_imports_nothing_from_the_current_folder(tmp_path):
    plant(tmp_path, "random", "streamlit")
    result = subprocess.run([*SBAG, "app", "--help"], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_nor_do_an_experiments_workers(tmp_path):
    plant(tmp_path, "signal", "pickle", "random")
    # As the installed command does: a script, whose interpreter has no -P to hand on.
    (script := tmp_path / "bin" / "command.py").parent.mkdir()
    script.write_text(
        "from sbag_core.cli.main import main\nif __name__ == '__main__': raise SystemExit(main())"
    )
    line = ["experiment", "example-4.2", "--draws", "1", "--leader-budgets", "1", "--jobs", "2"]
    result = subprocess.run([sys.executable, script, *line], capture_output=True, text=True)
    assert (result.returncode, "student" in result.stderr) == (0, False)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file sizes")
@pytest.mark.parametrize("limit", [100, 20_000])
def test_a_failed_excel_write_is_one_line(limit, tmp_path):
    import resource

    sbag.save(sbag.generate("typical", 10, 200), "big.json")
    result = subprocess.run(
        [*SBAG, "convert", "big.json", "-o", "x.xlsx"],
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},  # The limit would cut it short.
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    _read_as, _media, *said = result.stderr.splitlines()
    assert (result.returncode, len(said), said[-1][:18]) == (2, 1, "sbag: Cannot write")
    assert not (tmp_path / "x.xlsx").exists()


def test_the_highspy_that_prints_a_banner_is_excluded():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    highspy = next(Requirement(line) for line in project["dependencies"] if "highspy" in line)
    assert list(highspy.specifier.filter(["1.16.0", "1.16.1"])) == ["1.16.1"]
