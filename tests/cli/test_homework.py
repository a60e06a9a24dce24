import csv
import io
import json
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.teaching.homework.setting import folder as folders
from sbag_core.teaching.homework.setting.folder import read_folder
from tests.games import FULL
from tests.reference import Reference

RELEASED = Path(__file__).parents[1] / "files" / "version_1"
ODD = ["Ana", "ana", "../../up", "=1+1", "<b>李明</b>", "x" * 300]
STUDENTS = ODD + [f"Student {number}" for number in range(54 if FULL else 0)]


def write_table(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def set_homework(students, secret="pear", folder="out"):
    write_table("roster.csv", [["student"], *([name] for name in students)])
    return main(["homework", "roster.csv", "--kind", "mixing", "--secret", secret, "-o", folder])


def marks(capsys, answers, folder="out"):
    write_table("answers.csv", [["student", "strategy"], *answers])
    capsys.readouterr()
    assert main(["mark", folder, "answers.csv"]) == 0
    return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_class_from_roster_to_marks(capsys):
    assert set_homework(STUDENTS) == 0
    key = list(csv.DictReader(io.StringIO(Path("out/key.csv").read_text(encoding="utf-8-sig"))))
    markets = [own.exercise.game for own in read_folder(Path("out")).sheets]
    sheets = list(Path("out/sheets").iterdir())
    assert len({path.name.casefold() for path in sheets}) == len(STUDENTS)
    assert len({market.game_fingerprint for market in markets}) == len(STUDENTS)
    assert [row["student"] for row in key][2:4] == ["../../up", "'=1+1"]
    for path in Path("out").rglob("*.html"):
        assert "<b>" not in path.read_text(encoding="utf-8")
        assert "Exercise" not in path.read_text(encoding="utf-8"), "that name holds the seed"

    rounded, pure = [], []
    for row, market in zip(key, markets, strict=True):
        assert float(row["leader_value"]) == float(Reference(sbag.to_dict(market)).optimum())
        terms = (term.split(": ") for term in row["strategy"].split(", "))
        typed = ", ".join(f"{names}: {float(Fraction(weight)):.2f}" for names, weight in terms)
        rounded.append([row["student"], typed])
        (best,) = sbag.solve(market, "best-pure").strategy
        pure.append([row["student"], "+".join(best) or "nothing"])
    own = marks(capsys, [[row["student"], row["strategy"]] for row in key])
    assert [(row["student"], row["mark"], row["value"]) for row in own] == [
        (row["student"], "right", row["leader_value"]) for row in key
    ]
    assert {row["mark"] for row in marks(capsys, rounded)} == {"right", "rounded"}
    assert [row["mark"] for row in marks(capsys, pure[1:])] == ["missing"] + ["wrong"] * len(
        key[1:]
    )


def test_a_sheet_depends_on_the_name_and_the_secret_alone(capsys):
    assert set_homework(["Ana", "Ben"]) == 0
    first = Path("out/sheets/mixing-Ana.html").read_bytes()
    assert set_homework(["Cy", "Ana"]) == 0
    assert set_homework(["Cy", "Ana"], folder="new") == 0
    assert Path("new/sheets/mixing-Ana.html").read_bytes() == first
    assert set_homework(["Ana"], secret="plum") == 2
    assert "its key would be lost" in capsys.readouterr().err
    assert Path("out/sheets/mixing-Ana.html").read_bytes() == first
    assert set_homework(["Ana"], secret="plum", folder="other") == 0
    assert Path("other/sheets/mixing-Ana.html").read_bytes() != first
    assert set_homework(["Ana"], secret=" ", folder="none") == 2
    assert main(["mark", ".", "roster.csv"]) == main(["mark", "out", "roster.csv"]) == 2


def test_stored_homework_can_still_be_marked(capsys):
    stored = RELEASED / "homework.json"
    assert marks(capsys, [["Ana", "Web: 2/3, Radio: 1/3"]], str(stored))[0]["mark"] == "right"


def key_of(folder):
    text = Path(folder, "key.csv").read_text(encoding="utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("kind", ["mixing", "greedy-fails", "unspent"])
def test_a_released_folder_marks_and_is_made_again(kind, capsys):
    """These folders were written by release a1a582b, with the secret 'pear'."""
    stored = RELEASED / "homework" / kind
    answers = [[row["student"], row["strategy"]] for row in key_of(stored)]
    assert [row["mark"] for row in marks(capsys, answers, str(stored))] == ["right"] * 4

    shutil.copytree(stored, "old")
    for folder in ("new", "old"):
        roster = str(stored.with_name("roster.csv"))
        assert main(["homework", roster, "--kind", kind, "--secret", "pear", "-o", folder]) == 0
        then, now = (json.loads(Path(f, "homework.json").read_bytes()) for f in (stored, folder))
        for old, new in zip(then["students"], now["students"], strict=True):
            assert (old["student"], old["sheet"]) == (new["student"], new["sheet"])
            assert old["market"] == new["game"]
        for old, new in zip(key_of(stored), key_of(folder), strict=True):
            assert old["leader_value"] == new["leader_value"]


@pytest.mark.parametrize("name", ["like", "canvas"])
def test_a_folder_of_the_second_release_marks_and_is_made_again(name, capsys):
    """These folders were written by release dc0a31a, with the secret 'pear'."""
    stored = RELEASED / "homework" / name
    answers = [[row["student"], row["strategy"]] for row in key_of(stored)]
    assert {row["mark"] for row in marks(capsys, answers, str(stored))} == {"right"}
    then = json.loads((stored / "homework.json").read_bytes())
    write_table("roster.csv", then["roster"]["rows"])
    flags = ["--like", "example-4.2"] if name == "like" else []
    assert main(["homework", "roster.csv", *flags, "--secret", "pear", "-o", "new"]) == 0
    now = json.loads(Path("new/homework.json").read_bytes())
    for old, new in zip(then["students"], now["students"], strict=True):
        assert (old["code"], old["market"]) == (new["code"], new["game"])


def test_the_secret_is_random_and_stays_with_the_folder(capsys):
    write_table("roster.csv", [["Ana"]])
    assert [main(["homework", "roster.csv", "-o", out]) for out in ("out", "other")] == [0, 0]
    (first,), secret = key_of("out"), Path("out/secret.txt").read_text().strip()
    assert first["code"] != key_of("other")[0]["code"]
    write_table("roster.csv", [["Ben"]])
    assert main(["homework", "roster.csv", "-o", "out"]) == 0
    assert set_homework(["Ana", "Ben"], secret, "again") == 0
    assert key_of("again") == key_of("out") != [first]
    assert "short enough to guess" not in capsys.readouterr().err
    assert set_homework(["Ana"], "a", "weak") == 0
    assert "short enough to guess" in capsys.readouterr().err


def test_a_student_who_left_the_roster_keeps_a_sheet_that_can_be_marked(capsys):
    assert set_homework(["Ana", "Ben", "Di"]) == 0
    sheet, (_, ben, _) = Path("out/sheets/mixing-Ben.html").read_bytes(), key_of("out")
    assert set_homework(["Cy", "Ana"]) == 0
    assert "keep their sheets and keys: 'Ben', 'Di'" in capsys.readouterr().err
    assert Path("out/sheets/mixing-Ben.html").read_bytes() == sheet
    assert ben in key_of("out")
    given = {row["student"]: row["mark"] for row in marks(capsys, [["Ben", ben["strategy"]]])}
    assert given == {"Ana": "missing", "Ben": "right", "Cy": "missing"}


def test_an_interrupted_run_leaves_no_folder_or_one_that_marks(monkeypatch, capsys):
    def interrupt_at_a_sheet(write):
        def interrupted(path, content):
            if path.suffix == ".html":
                raise KeyboardInterrupt
            write(path, content)

        return interrupted

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", interrupt_at_a_sheet(Path.write_bytes))
        assert set_homework(["Ana"]) == 130
    assert [path.name for path in Path().iterdir()] == ["roster.csv"]
    assert set_homework(["Ana"]) == 0
    with monkeypatch.context() as patch:
        patch.setattr(folders, "write_bytes", interrupt_at_a_sheet(folders.write_bytes))
        assert set_homework(["Ana", "Ben"]) == 130
    assert [row["student"] for row in marks(capsys, [["Ben", "Web"]])] == ["Ana", "Ben"]
    assert set_homework(["Ana", "Ben"]) == 0
    assert len(list(Path("out/sheets").iterdir())) == len(key_of("out")) == 2


def test_a_sheet_shows_its_code_and_last_weeks_is_not_marked(capsys):
    assert set_homework(["Ana"], "plum", "last") == set_homework(["Ana"]) == 0
    ((old,), (new,)) = key_of("last"), key_of("out")
    sheet = Path("out/sheets/mixing-Ana.html").read_text(encoding="utf-8")
    assert set(re.findall(r"SB-\d+", sheet)) == {new["code"]}
    for code, wanted in ((new["code"], "right"), (old["code"], "unreadable")):
        assert marks(capsys, [["Ana", f"{code} {new['strategy']}"]])[0]["mark"] == wanted


@pytest.mark.parametrize(
    ("name", "set_sizes"),
    [("example-4.2", [1, 1]), ("example-4.1", [2]), ("food-trucks", [1, 1, 1])],
)
def test_variations_on_a_market(name, set_sizes, capsys):
    write_table("roster.csv", [["Ana"], ["Ben"], ["Cy"]])
    assert main(["homework", "roster.csv", "--like", name, "--secret", "pear", "-o", "out"]) == 0
    model, markets = sbag.load(name), [own.exercise.game for own in read_folder(Path("out")).sheets]
    assert sorted(map(len, sbag.solve(model).strategy)) == set_sizes
    assert len({market.game_fingerprint for market in [model, *markets]}) == 4
    for market, row in zip(markets, key_of("out"), strict=True):
        assert [edge[:2] for edge in market.edges] == [edge[:2] for edge in model.edges]
        assert {(10 * p).denominator for edge in market.edges for p in edge[2:]} == {1}
        assert {customer.size % 10 for customer in market.customers} == {0}
        played = sbag.evaluate(market, row["strategy"], fractions=True)
        assert played.leader_value == Reference(sbag.to_dict(market)).optimum()
        assert sorted(map(len, played.strategy)) == set_sizes
        assert max(weight.denominator for weight in played.strategy.values()) <= 10
        gains = played.leader_value > sbag.solve(market, "best-pure").leader_value + 1e-9
        assert gains == (len(set_sizes) > 1)
    answers = [[row["student"], row["strategy"]] for row in key_of("out")]
    assert [row["mark"] for row in marks(capsys, answers)] == ["right"] * 3


def test_a_market_that_cannot_be_homework_is_refused(capsys):
    write_table("roster.csv", [["Ana"]])
    assert main(["homework", "roster.csv", "--like", "florence", "-o", "out"]) == 2
    assert "A sheet holds" in capsys.readouterr().err
