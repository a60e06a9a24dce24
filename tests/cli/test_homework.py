import csv
import io
from fractions import Fraction
from pathlib import Path

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.teaching.homework.folder import read_folder
from tests.games import FULL
from tests.reference import Reference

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
    markets = [own.market for own in read_folder(Path("out")).values()]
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
        pure.append([row["student"], "+".join(best)])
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
    assert sorted(p.stem for p in Path("out/sheets").iterdir()) == ["mixing-Ana", "mixing-Cy"]
    assert set_homework(["Ana"], secret="plum") == 2
    assert "whose key would be lost" in capsys.readouterr().err
    assert Path("out/sheets/mixing-Ana.html").read_bytes() == first
    assert set_homework(["Ana"], secret="plum", folder="other") == 0
    assert Path("other/sheets/mixing-Ana.html").read_bytes() != first
    assert set_homework(["Ana"], secret=" ", folder="none") == 2
    assert main(["mark", ".", "roster.csv"]) == main(["mark", "out", "roster.csv"]) == 2


def test_stored_homework_can_still_be_marked(capsys):
    stored = Path(__file__).parents[1] / "files" / "version_1" / "homework.json"
    assert marks(capsys, [["Ana", "Web: 2/3, Radio: 1/3"]], str(stored))[0]["mark"] == "right"
