"""The product as a user installs it: into an empty environment, away from the checkout."""

import json
import os
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

from benchmarks.server import serve
from pages.parts.registry import PAGES as TITLES
from tests.games import FULL

ROOT = Path(__file__).resolve().parents[2]
# One test process installs, not each of them.
pytestmark = pytest.mark.xdist_group("installed")
PAGES = {
    "": "Leader's value",
    "explore": "Leader's value",
    "build": "Click a side to add to it",
    "lessons": "Both at once",
    "play": "The follower's replies",
    "check": "Is this an equilibrium?",
    "algorithms": "step by step",
    "experiments": "Every solver on this game",
    "teach": "Open a room",
    "teach?view=lecture": "A 55-minute lecture",
}


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout


def needed_by(requirements, found):
    """The installed packages that these requirements call for, and those that they do in turn."""
    for requirement in map(Requirement, requirements or []):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            if package.name not in found:
                found[package.name] = package
                needed_by(package.requires, found)
    return found


def lend_dependencies(folder):
    """For speed: link what the project declares, and nothing else, from this environment."""
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    packages = next(folder.glob("lib/*/site-packages"))
    for package in needed_by(declared, {}).values():
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(package.locate_file(top))


@pytest.fixture(scope="module", params=["wheel", "git"] if FULL else ["wheel"])
def command(request, tmp_path_factory):
    folder, pip = tmp_path_factory.mktemp("installed"), [sys.executable, "-m", "pip"]
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        run(*pip, "wheel", "--no-deps", str(ROOT), cwd=folder)
        source = str(next(folder.glob("*.whl")))
    venv.create(folder / "env")
    options = ["-c", ROOT / "constraints.txt"]
    if not FULL and os.name != "nt":
        lend_dependencies(folder / "env")
        # An upgrade would write through the links, into the environment that runs the tests.
        options = ["--no-index"]
    run(*pip, "--python", folder / "env", "install", *options, source, cwd=folder)
    assert not list(folder.glob("env/**/site-packages/pages"))
    return folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "sbag"


def test_the_command_solves(command, tmp_path):
    result = json.loads(run(command, "solve", "example-4.4", "--json", cwd=tmp_path))
    assert result["leader_value"] == pytest.approx(18)


@pytest.mark.parametrize("first", PAGES if FULL else ["explore"])
def test_each_page_opens_and_a_first_visit_fetches_under_3_mb(command, first, open_app, tmp_path):
    """A server that has just started routes its first page differently."""
    with serve(tmp_path, [str(command), "app"]) as server:
        app = open_app(first, url=server.url)
        fetched = app.page.evaluate(
            "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"
        )
        assert 0.5e6 < fetched < 3e6
        for path in [first] if FULL else dict.fromkeys([first, *TITLES]):
            if path != first:
                app.visit(TITLES[path])
            app.sees(PAGES[path])
            expect(app.page.get_by_role("link", name="Check by hand")).to_be_visible()
            assert app.page.get_by_test_id("stAlertContentError").count() == 0
            assert app.page.get_by_role("dialog").count() == 0
        if not FULL:
            app.tap("Lecture").sees(PAGES["teach?view=lecture"])
    assert "Traceback" not in server.log.read_text()
