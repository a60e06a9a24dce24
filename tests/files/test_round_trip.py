"""What is saved opens again, whole, and names stay text."""

import csv
import io
import json
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbag_core as sbag
from sbag_core.files import link
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.native.results import result_csv
from sbag_core.files.reader import read_draft
from sbag_core.files.writer import loss, written
from tests.games import document
from tests.reference import Reference

AWKWARD = [
    "a\xa0b",
    "007",
    "7",
    "NA",
    "1e3",
    "=A1",
    "'=A1",
    "-1",
    "@x",
    " a",
    "a ",
    "a,b;c",
    '"',
    "a\nb",
    "#",
    "# a",
]
AWKWARD += [
    "Total",
    "medium",
    "customer",
    "<b>$5 *deal*",
    "\\input{x}",
    "é",
    "e\u0301",
    "名",
    "1::2",
    "---",
    "True",
    "_x0041_",
    "x005F_",
]
PRINTABLE = st.characters(exclude_categories=["Cs", "Cc", "Cn"])
NAMES = st.sampled_from(AWKWARD) | st.text(PRINTABLE, min_size=1, max_size=5)
CHANCES = st.sampled_from([0, 1, "1/3", "0.12345678901234567890123", 1e-9]) | st.floats(1e-20, 1)
SIZES = st.sampled_from([1, 1, 120, 1.125, "2/3", 1e-6, 10**20])
PLACES = st.none() | st.lists(st.floats(-1e6, 1e6), min_size=2, max_size=2)


@st.composite
def markets(draw, names=NAMES):
    media, customers = (draw(st.lists(names, min_size=1, max_size=4, unique=True)) for _ in "uv")
    pairs = draw(
        st.lists(st.tuples(st.sampled_from(media), st.sampled_from(customers)), unique=True)
    )
    categories = [draw(st.none() | names) for _ in media]
    return sbag.from_dict(
        document(
            [
                {"name": u, "category": c, "position": draw(PLACES)}
                for u, c in zip(media, categories, strict=True)
            ],
            [{"name": v, "size": draw(SIZES), "position": draw(PLACES)} for v in customers],
            [(*pair, draw(CHANCES), draw(CHANCES)) for pair in pairs],
            draw(st.integers(0, 9)),
            draw(st.integers(0, 9)),
            name=draw(st.just("") | names),
            description=draw(st.just("") | names),
            leader_caps={c: draw(st.integers(0, 2)) for c in categories if c},
        )
    )


def reopened(market, extension):
    options = ImportOptions(look_alikes="keep" if extension == ".csv" else None)
    return read_draft(written(market, extension), f"x{extension}", options).complete(options)


@pytest.mark.parametrize("extension", [".json", ".xlsx", ".graphml"])
@given(market=markets())
def test_whole_formats(extension, market):
    assert loss(market, extension) is None
    assert reopened(market, extension) == market


@given(markets())
def test_csv_keeps_all_that_it_does_not_own_up_to(market):
    back = reopened(market, ".csv")
    assert back.edges == market.edges
    assert [node[:2] for node in (*back.media, *back.customers)] == [
        node[:2] for node in (*market.media, *market.customers)
    ]
    # Put back just what the warning names, and nothing else may differ.
    said, fields = loss(market, ".csv") or "", {"name": ""}
    for words, names in {
        "budgets": ["leader_budget", "follower_budget"],
        "caps": ["leader_caps", "follower_caps"],
        "name": ["name"],
        "description": ["description"],
        "drawing positions": ["media", "customers"],
    }.items():
        if words in said:
            fields |= {name: getattr(market, name) for name in names}
    assert replace(back, **fields) == market


@given(markets(st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=4)))
def test_json_and_links_hold_any_text(market):
    assert reopened(market, ".json") == market
    assert link.decode(link.encode(market, {"solver": "approx"})) == (market, {"solver": "approx"})


@pytest.mark.parametrize("extension", [".csv", ".xlsx", ".graphml"])
def test_other_formats_say_that_they_cannot_hold_control_characters(extension):
    with pytest.raises(sbag.SbagError, match="cannot hold the control character"):
        written(sbag.from_dict(document(["a\rb"], [], [])), extension)


def test_no_name_becomes_a_formula():
    names = ["=1+1", "+1", "-1+A1", "@A1", "\t=1"]
    market = sbag.from_dict(document(names, names, [(n, n, 1, 0) for n in names], name="=2"))
    for content in (written(market, ".csv"), result_csv(sbag.solve(market))):
        rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
        assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@\t"))]
    book = openpyxl.load_workbook(io.BytesIO(written(market, ".xlsx")))
    assert "f" not in {
        cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row
    }


def test_no_name_becomes_a_latex_command():
    market = sbag.from_dict(document(["\\input{x}$%"], ["名"], [("\\input{x}$%", "名", 1, 0)]))
    picture = written(market, ".tex").decode()
    assert r"{\textbackslash{}input\{x\}\$\%}" in picture
    assert "\\input" not in picture


def test_gambit_payoffs_in_gambits_order():
    market = sbag.load("example-4.1")
    game = Reference(sbag.to_dict(market))
    head, body = written(market, ".nfg").decode().split("\n\n")
    expected = [
        v
        for y in game.choices("follower")
        for s in game.choices("leader")
        for v in game.payoffs({s: 1}, y)
    ]
    assert list(map(Fraction, body.split())) == expected
    assert shlex.split(head.splitlines()[1])[2:7] == ["{}", "{u1}", "{u2}", "{u3}", "{u1, u2}"]


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    target = tmp_path / "market.json"
    target.write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(sbag.SbagError, match="No space left"):
        sbag.save(sbag.load("example-4.1"), target)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("market.json", "old")
    ]


STORED = Path(__file__).parent / "version_1"


@pytest.mark.parametrize("name", ["market.json", "market.xlsx", "market.graphml", "link.txt"])
def test_what_version_1_stored_still_opens(name):
    """These files were written by version 1. Never write them again."""
    path = STORED / name
    market = link.decode(path.read_text().strip())[0] if name == "link.txt" else sbag.load(path)
    assert sbag.to_dict(market).items() >= json.loads((STORED / "market.json").read_bytes()).items()
