import json
import os
import random
import re
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.files import link
from sbag_core.teaching.lessons.catalogue import EXAMPLE
from sbag_core.teaching.lessons.lesson_file import load_lesson, read_lesson

TOP = 'format = "sbag-lesson"\nversion = 1\ntitle = "Mine"\n'


def step_of(keys, game="why-commit", files=None):
    text = f'{TOP}[[step]]\ntitle = "One"\ngame = "{game}"\nquestion = "Well?"\n{keys}'
    return read_lesson(text.encode(), (files or {}).get).steps[0]


def file_of(game):
    return {"game.json": json.dumps(sbag.to_dict(game)).encode()}


@pytest.mark.parametrize(
    ("game", "asked", "said"),
    [
        ("why-commit", "{{optimum}} {{best pure}} {{value}} {{reply}}", "3.5 3 2 Left"),
        ("why-commit", "{{follower value of Up: 1/4, Down: 3/4 against Left}}", "0.25"),
        ("why-commit", "{{mix of optimum}}", "0.5 on Up and 0.5 on Down"),
        ("gym-bait", "{{weight of optimum for Flyers}} {{value of TV against {}}}", "0.8 100"),
        ("gym-bait", "{{worst value of optimum}} {{worst reply of optimum}}", "100 {TV}"),
        ("example-4.1", "{{lost of u1+u2 against u3 for v2}}", "0.512"),
        ("two-smugglers", "{{optimum for Diamonds}} {{reply for Diamonds}}", "-12/7 Marina"),
    ],
)
def test_placeholders(game, asked, said):
    assert step_of(f"footnote = '{asked}'", game).footnote == said


@pytest.mark.parametrize(
    ("game", "keys", "message"),
    [
        ("why-commit", "reach = 3.6", "reach: The goal cannot be reached. The best .* is 3.5"),
        ("why-commit", "beat = 3.5", "beat: The goal cannot be reached"),
        ("why-commit", "reach = 3.5\nclick = 'set'", "The best on this board is 3\\."),
        ("why-commit", "reach = 3.5\nslack = 0", "cannot be reached"),
        ("why-commit", "reach = 2", "met before the first move"),
        ("why-commit", "reach = 3\nshow = ['table']", "no handle"),
        ("why-commit", "reach = 3\nsolution = 'Up'", "solution: That mix does not"),
        ("coffee-war", "reach = 50\nsets = ['Radio', 'Podcast']", "cannot be reached"),
        ("coffee-war", "reach = 50", "nothing to move"),
        ("coffee-war", "switch = 'Paper'\nmix = 'Radio'\nsets = ['{}']", "cannot be reached"),
        ("harbour-patrol", "reach = '{{optimum}}'", "nobody can hit"),
        ("why-commit", "switch = 'Rihgt'", "switch: .*Did you mean 'Right'"),
        ("why-commit", "switch = 'Right'\nnumber = 1", "one task"),
        ("why-commit", "choose = ['a', 'b']\nanswer = 'c'", "answer: .*Write 'a' or 'b'"),
        ("why-commit", "number = '{{reply}}'", "number: A number is needed"),
        ("why-commit", "text = '{{optimun}}'", "text: {{optimun}}: .*Did you mean 'optimum'"),
        ("why-commit", "text = '{{optimum}'", "text: .*must close"),
        ("why-commit", "text = 'So {{sum value}}'", "paragraph of its own"),
        ("why-commit", "text = '{{__import__(1)}}'", "no such placeholder"),
        ("why-commit", "morale = 'x'", "Did you mean 'moral'"),
        ("why-commit", "show = 'table'", "show: This must look like"),
        ("why-commit", "show = ['market']", "show: 'market' is not possible"),
        ("why-commit", "number = 1\nafter.mix = 'Sideways'", "after: mix: 'Sideways' is not"),
        ("nowhere", "", "game: 'nowhere' is not a sample"),
    ],
)
def test_a_fault_names_its_place(game, keys, message):
    with pytest.raises(sbag.SbagError, match=rf"^Step 1 \('One'\): .*{message}"):
        step_of(keys, game)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TOP + "game = why-commit", "not valid TOML.*line 4"),
        (TOP.replace("1", "2") + "new = 1", "version 2.*Update SBAG"),
        (TOP, "1 to 30 steps"),
        (TOP + "[[step]]\ntitle = 'One'", "'game' is missing"),
        (TOP + "[games]\nmine = '1, 2 | 3'", "^games: 'mine': "),
    ],
)
def test_a_fault_in_the_whole_file(text, message):
    with pytest.raises(sbag.SbagError, match=message):
        read_lesson(text.encode(), {}.get)


@pytest.mark.parametrize("seed", range(12))
def test_a_task_is_accepted_if_and_only_if_some_mix_does_it(seed):
    dice = random.Random(seed)
    tables = [[[dice.randint(0, 3) for _ in "xyz"] for _ in "ab"] for _ in range(2)]
    game = sbag.table_game(*tables, rows=["a", "b"], columns=["x", "y", "z"])
    # With these payoffs, every tie lies on a sixtieth.
    shares = [Fraction(k, 120) for k in range(121)]
    played = [sbag.evaluate(game, {"a": s, "b": 1 - s}, fractions=True) for s in shares]
    most, start = max(outcome.leader_value for outcome in played), played[-1]
    replies = {outcome.response for outcome in played} - {start.response}
    tasks = {f"switch = '{reply}'": reply in replies for reply in "xyz"}
    tasks |= {f"reach = '{most}'": most > start.leader_value, f"beat = '{most}'": False}
    for keys, is_possible in tasks.items():
        if is_possible:
            assert step_of(keys, "game.json", file_of(game)).task.solution
        else:
            with pytest.raises(sbag.SbagError, match=r"cannot be reached|before the first move"):
                step_of(keys, "game.json", file_of(game))


def test_words_and_names_stay_text():
    name = "<img src=x> *a* [b](c) {{optimum}}"
    game = sbag.table_game([[1]], [[1]], rows=["r"], columns=[name])
    text = "**Bold** <script>x</script> [p](p.png) [j](javascript:x) {{reply}}"
    html = step_of(f"text = '{text}'", "game.json", file_of(game)).text
    assert re.findall(r"<(\w+)", html) == ["p", "strong", "a"]
    assert html.endswith("(javascript:x) &lt;img src=x&gt; *a* [b](c) {{optimum}}</p>\n")


def test_a_link_holds_its_game():
    game = sbag.load("inspection")
    assert step_of("", f"http://localhost:8501/?s={link.encode(game, {})}").game == game
    assert step_of("", "http://localhost:8501/play?sample=inspection").game == game


def test_an_uploaded_lesson_reads_no_file_of_the_server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sbag.save(sbag.load("inspection"), "game.json")
    for source in ("game.json", tmp_path / "game.json", (tmp_path / "game.json").as_uri()):
        with pytest.raises(sbag.SbagError, match=r"no such file came|has a folder"):
            step_of("", source)


def test_the_commands(tmp_path, capsys):
    path, course = tmp_path / "mine.toml", tmp_path / "course.html"
    assert main(["lesson", "new", "-o", str(path)]) == 0
    sbag.save(sbag.load("inspection"), tmp_path / "game.json")
    mine = path.read_text() + "[[step]]\ntitle = 'Fifth'\ngame = 'game.json'\n"
    path.write_text(mine)
    assert main(["lesson", "new", "-o", str(path)]) == 2
    assert main(["lesson", "check", str(path)]) == 0
    assert "1/4 on Check and 3/4 on Trust reaches 1.75" in capsys.readouterr().out
    assert main(["course", "-o", str(course), "--lesson", str(path)]) == 0
    assert '"Fifth"' in course.read_text(encoding="utf-8")
    assert main(["course", "-o", str(course), *["--lesson", str(path)] * 2]) == 2
    path.write_text(mine + "question = '?'\nreach = 9")
    assert main(["lesson", "check", str(path)]) == 2
    assert "mine.toml: Step 5 ('Fifth'): reach: The goal cannot" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("game", "keys", "right"),
    [
        ("why-commit", "mix = 'optimum'\nanswer = '{{reply}}'", ["Left", "Right"]),
        ("why-commit", "answer = '{{reply of Up: 1/2, Down: 1/2}}'", ["Left", "Right"]),
        ("why-commit", "mix = 'Up: 0.499, Down: 0.501'\nanswer = '{{reply}}'", ["Right"]),
        ("why-commit", "mix = 'optimum'\nanswer = 'Right'", ["Right"]),
        ("why-commit", "mix = 'optimum'\nreply = 'Left'\nanswer = '{{reply}}'", ["Left"]),
        ("gym-bait", "mix = 'optimum'\nanswer = '{{reply}}'", ["{TV}", "{Flyers}"]),
        ("game.json", "answer = '{{mix of best pure}}'", ["a", "b"]),
        ("game.json", "answer = '{{reply for one}}'", ["x", "y"]),
        ("game.json", "answer = '{{reply for two}}'", ["y"]),
    ],
)
def test_an_option_that_ties_for_best_is_right(game, keys, right):
    options = {
        "why-commit": ["Left", "Right", "Neither"],
        "gym-bait": ["{TV}", "{Flyers}", "{}"],
        "game.json": ["a", "b", "c", "x", "y"],
    }[game]
    types = {
        name: (
            "1/2",
            sbag.table_game([[1, 1], [1, 1], [0, 0]], [row] * 3, rows=[*"abc"], columns=[*"xy"]),
        )
        for name, row in {"one": [2, 2], "two": [0, 1]}.items()
    }
    task = step_of(f"choose = {options}\n{keys}", game, file_of(sbag.with_types(types))).task
    assert [option.label for option in task if option.is_right] == right


@pytest.mark.parametrize(
    ("address", "is_live"),
    [
        *[
            (live, True)
            for live in ("http://a.org", "HTTPS://a.org", "mailto:a@a.org", "a.pdf#b:c")
        ],
        *[(dead, False) for dead in ("ftp://a.org", "ms-word:a", "tel:1", "//a/b", "s&#109;b://a")],
        ("data:image/png;base64,AA", False),
    ],
)
def test_only_links_to_the_web_or_to_mail_are_live(address, is_live):
    for text in (f"[a]({address})", f"[a]\n\n[a]: {address}", f"[a]({address}) <{address}>"):
        assert ("<a " in step_of(f"text = '''{text}'''").text) == is_live


@pytest.mark.parametrize("number", [0, 5])
def test_no_text_is_taken_for_a_placeholder(number):
    html = step_of(f"text = '&#xE000;{number}&#xE000; {{{{optimum}}}}'").text
    assert html == f"<p>\ue000{number}\ue000 3.5</p>\n"


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_a_symbolic_link_does_not_lead_out_of_the_lessons_folder(tmp_path):
    folder = tmp_path / "lesson"
    folder.mkdir()
    (tmp_path / "alias").symlink_to(folder)
    (folder / "mine.toml").write_text(f"{TOP}[[step]]\ntitle = 'One'\ngame = 'game.json'")
    for place in (tmp_path, folder):
        sbag.save(sbag.load("inspection"), place / "real.json")
    (folder / "game.json").symlink_to("real.json")
    assert load_lesson(tmp_path / "alias" / "mine.toml").steps[0].game == sbag.load("inspection")
    (folder / "game.json").unlink()
    (folder / "game.json").symlink_to(tmp_path / "real.json")
    with pytest.raises(sbag.SbagError, match="is a link out of the lesson's folder"):
        load_lesson(folder / "mine.toml")


def test_progress_outlasts_new_words_but_belongs_to_no_other_lesson_of_that_title():
    def key(text, fractions=False):
        return read_lesson(text.encode(), {}.get, fractions).key

    text = EXAMPLE.read_text(encoding="utf-8")
    assert key(text) == key(text, True) == key(text.replace('moral = "', 'moral = "So. ', 1))
    others = [text.replace("You never check.", "Guess."), text.replace("-8", "-9")]
    assert len({key(text), *map(key, others)}) == 3
