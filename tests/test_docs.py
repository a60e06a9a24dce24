"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path
from urllib.parse import parse_qsl, urlparse

import pytest

import sbag_core as sbag
from pages.parts.registry import PAGES
from sbag_core.cli.main import main
from sbag_core.solvers.registry import SOLVERS
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS

ROOT = Path(__file__).resolve().parents[1]
MANUAL = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in MANUAL.items()}


def blocks(name, language):
    """(file name, content) of each fenced block in that language."""
    return re.findall(rf"^```{language} ?(\S*)\n(.*?)^```", TEXTS[name], re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("name", [name for name in MANUAL if blocks(name, "console")])
def test_commands_print_what_the_manual_shows(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for file, content in blocks(name, "(?:csv|json|toml)"):
        (tmp_path / file).write_text(content)
    for line in "".join(content for _, content in blocks(name, "console")).splitlines():
        if line.startswith("$ sbag "):
            assert main(shlex.split(line)[2:]) == 0
            printed = "".join(capsys.readouterr()).splitlines()
        else:
            assert line in printed


@pytest.mark.parametrize("name", [name for name in MANUAL if blocks(name, "pycon")])
def test_python_examples(name):
    source = "\n".join(content for _, content in blocks(name, "pycon"))
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(source, {}, name, name, 0)
    )
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("name", [name for name in sbag.__all__ if name.islower()])
def test_every_public_function_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    public = {name: getattr(sbag, name) for name in sbag.__all__}
    text = public[name].__doc__ or ""
    example = doctest.DocTestParser().get_doctest(text, public, name, name, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted
    assert not result.failed


def test_links_lead_somewhere():
    known = {
        "sample": sbag.sample_names() + sbag.game_names(),
        "solver": SOLVERS,
        "lesson": [*LESSONS, "exercises", "own"],
    }
    known |= {"level": LEVELS, "presenting": "1"}
    links = [
        (name, urlparse(link))
        for name in MANUAL
        for link in re.findall(r"\]\((.*?)\)", TEXTS[name])
    ]
    assert len(links) > 40
    for name, link in links:
        if link.netloc:
            page = link.path.strip("/") or "explore"
            assert page in PAGES
            views = re.findall(
                r'"([\w-]+)": ', (ROOT / "pages" / f"{page}.py").read_text(encoding="utf-8")
            )
            for key, value in parse_qsl(link.query):
                assert value in (known | {"view": views, "step": "12345", "fractions": "1"})[key]
            continue
        target = MANUAL[name].parent / link.path if link.path else MANUAL[name]
        assert target.exists() or link.path == "tree.png", link
        if link.fragment:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings]
            assert link.fragment in anchors


def test_the_whole_public_api_is_in_the_manual():
    assert [name for name in sbag.__all__ if name not in TEXTS["python.md"]] == []
