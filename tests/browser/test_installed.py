"""The product as a user installs it: into an empty environment, away from the checkout."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.server import serve
from tests.games import FULL

ROOT = Path(__file__).resolve().parents[2]
# One test process installs, not each of them.
pytestmark = pytest.mark.xdist_group("installed")
PAGES = {
    "": "Leader's value",
    "explore": "Leader's value",
    "build": "Click a side to add to it",
    "lessons": "Two chances at one customer",
    "check": "Is this an equilibrium?",
    "algorithms": "step by step",
    "experiments": "Every solver on this market",
}


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module", params=["wheel", "git"] if FULL else ["wheel"])
def command(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", str(ROOT), cwd=folder)
        source = str(next(folder.glob("*.whl")))
    venv.create(folder / "env", with_pip=True)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(
        scripts / "pip",
        "install",
        "--no-compile",
        "-c",
        ROOT / "constraints.txt",
        source,
        cwd=folder,
    )
    assert not list(folder.glob("env/**/site-packages/pages"))
    return scripts / "sbag"


def test_the_command_solves(command, tmp_path):
    result = json.loads(run(command, "solve", "example-4.4", "--json", cwd=tmp_path))
    assert result["leader_value"] == pytest.approx(18)


@pytest.mark.parametrize("path", PAGES)
def test_each_page_opens_cold(command, path, open_app, tmp_path):
    """A server of its own for each: one that has just started routes differently."""
    with serve(tmp_path, [str(command), "app"]) as server:
        app = open_app(path, url=server.url)
        app.sees(PAGES[path])
        expect(app.page.get_by_role("link", name="Check by hand")).to_be_visible()
        assert app.page.get_by_test_id("stAlertContentError").count() == 0
        assert app.page.get_by_role("dialog").count() == 0
    assert "Traceback" not in server.log.read_text()
