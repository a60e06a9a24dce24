import html
import json
import re

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.teaching.lessons import course
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS, playable
from tests.games import document


def data_of(page):
    return json.loads(re.search(r'id="data">(.*?)</script>', page, re.DOTALL)[1])


def test_the_command_writes_the_apps_lessons_and_the_lecturers_markets(tmp_path):
    out, own = tmp_path / "course.html", tmp_path / "own.json"
    sbag.save(sbag.generate("typical", 20, 200, leader_budget=3, follower_budget=2), own)
    assert main(["course", "-o", str(out), "--market", str(own), "--market", "example-4.4"]) == 0
    page = out.read_text(encoding="utf-8")
    lessons, levels, markets = (part["items"] for part in data_of(page)["parts"])
    assert lessons + levels == json.loads(
        json.dumps([playable(k, False) for k in LESSONS | LEVELS])
    )
    assert markets[1]["steps"][0]["task"]["solution"]["marks"][1]["value"] == ["18", "1"]
    assert len(page.encode()) < 2_000_000
    hosts = set(re.findall(r"https?://[^\"' ]+", page))
    assert {host.rstrip("\\") for host in hosts} == {"http://www.w3.org/2000/svg"}


def test_a_name_cannot_end_the_data():
    name = "</script><!-- $style *market*"
    market = sbag.from_dict(document([name], ["x"], [(name, "x", 1, 0)], description=name))
    own = data_of(course.course_html([market]))["parts"][2]["items"][0]
    assert html.unescape(own["steps"][0]["footnote"]) == name


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-o", "course.pdf"], "End its name in .html"),
        (["-o", "c.html", "--market", "nowhere.json"], "no file or sample"),
        (["-o", "c.html", "--market", "wide.json"], "too many for the board"),
    ],
)
def test_a_refusal_leaves_no_file(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    sbag.save(sbag.generate("hard", 60, 100, follower_budget=8), "wide.json")
    assert main(["course", *words]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["wide.json"]


def test_a_course_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(course, "MOST_BYTES", len(course.course_html().encode()))
    with pytest.raises(sbag.SbagError, match="Add fewer games"):
        course.course_html([sbag.load("example-4.2")])
