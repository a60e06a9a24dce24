"""A round as a file, in three browsers with no network, against the live room's rules."""

import csv
import io
import json
import re

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.teaching.room import screens
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.room import Room
from tests.browser.driver import App
from tests.browser.projector import picture

OWN = ("nickname", "player", "leader", "round")
"""The columns that say who and when, and not what was played."""


def rows_of(text):
    rows = csv.DictReader(io.StringIO(text.removeprefix("\ufeff")))
    return [{key: cell for key, cell in row.items() if key not in OWN} for row in rows]


def play(browser, path, number):
    """Returns the student's line, and what their phone would have sent to a room."""
    with browser.new_context(offline=True, viewport={"width": 390, "height": 720}) as context:
        app = App(context, "")
        page = app.page
        page.goto(path.as_uri())
        if path.stem == "lead":
            for _ in range(3 + 4 * number):
                page.get_by_role("slider").first.press(
                    "ArrowRight" if "smug" in str(path) else "ArrowLeft"
                )
            page.get_by_role("button", name="Commit").click()
        else:
            page.locator(".choices button").nth(number % 2).click()
        line = page.locator("#line").inner_text()
        page.reload()
        expect(page.locator("#line")).to_have_text(line)
        picture(app, f"{path.parent.name}-{path.stem}")
        assert app.errors == [] and all(url.startswith(("file:", "data:")) for url in app.requests)
    return line


@pytest.mark.parametrize("name", ["coffee-war", "two-smugglers"])
@pytest.mark.parametrize("kind", ["lead", "follow"])
def test_the_lines_give_the_live_rooms_reveal(browser, tmp_path, monkeypatch, capsys, name, kind):
    (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / name)
    assert main(["round", name, "--kind", kind, "-o", f"{kind}.html"]) == 0
    path = tmp_path / name / f"{kind}.html"
    held = json.loads(re.search('id="data">(.*?)</script>', path.read_text())[1])
    assert {n for reply in held["round"]["board"]["replies"] for n in reply["leader"]} == {"0"}
    assert (held["round"]["scene"]["star"], held["round"]["scene"]["marks"]) == (None, [])
    lines = [play(browser, path, number) for number in range(3)]
    with open("form.csv", "w", newline="") as export:  # noqa: PTH123
        rows = [
            [f"2026/10/0{n + 1} 9:00:00", f"s{n}@example.org", line]
            for n, line in enumerate([*lines, "No idea"])
        ]
        csv.writer(export).writerows([["Timestamp", "Email Address", "Paste your line"], *rows])
    assert main(["reveal", name, "form.csv", "-o", "reveal.html", "--csv", "out.csv"]) == 0
    assert "Row 5 (s3@example.org) is left out: 'No idea' cannot be read" in capsys.readouterr().err

    game = sbag.load(name)
    room = Room("CODES", RoomGame(game))
    players = [room.join(f"{number:032x}") for number in range(3)]
    room.hear_teacher({"do": "lead"})
    parts = [
        re.fullmatch("(?:Against )?(.*?)(?:, I answer (.*?)(?: as (.*))?)?", own) for own in lines
    ]
    for player, own in zip(players, parts, strict=True):
        room.current.commit(player, game.read_mix(own[1])[0])
    room.hear_teacher({"do": "reveal"})
    if kind == "follow":
        room.hear_teacher({"do": "follow"})
        for number, (player, own) in enumerate(zip(players, parts, strict=True)):
            room.current.hand(player, player, game.type_names.index(own[3]) if own[3] else 0)
            room.current.answer(player, number % 2)
        room.hear_teacher({"do": "reveal"})
    live = json.loads(json.dumps(screens.for_all(room, True))) | {"id": 1, "number": 1}
    page = tmp_path / name / "reveal.html"
    assert json.loads(re.search('id="data">(.*?)</script>', page.read_text())[1])["rounds"] == [
        live
    ]
    assert rows_of((tmp_path / name / "out.csv").read_text()) == rows_of(room.csv)[-3:]
    with browser.new_context(offline=True) as context:
        app = App(context, "")
        app.page.goto(page.as_uri())
        app.sees(live["text"])
        expect(app.page.locator(".spot").first).to_be_visible()
        picture(app, f"{name}-{kind}-reveal")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_teach_gives_the_file_and_reveals_an_upload(open_app, scheme):
    size = {"width": 1024, "height": 768}
    app = open_app("teach?view=round&sample=price-war", viewport=size, color_scheme=scheme)
    assert b"Price war" in app.download("Download a Follow round")
    lines = b'Name,Your line\nAna,"Cut: 0.45, Hold: 0.55"\nBen,"Cut: 0.6, Hold: 0.4"\nCy,Cut: 7\n'
    shown = app.upload("form.csv", lines).reload().page.frame_locator("iframe")
    expect(shown.get_by_text("2 leaders earned 2.53 on average")).to_be_visible()
    app.sees("Row 4 (Cy) is left out")
    picture(app, f"teach-round-{scheme}")
    with app.page.expect_download() as download:
        shown.get_by_role("button", name="Download as CSV").click()
    assert [row["leader_value"] for row in rows_of(download.value.path().read_text())] == [
        "3.45",
        "1.6",
    ]
