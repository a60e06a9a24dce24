"""Small invented files in the shapes that real exports have, read by the command."""

import json
import warnings
from pathlib import Path

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main

FILES = {path.name: path for path in sorted(Path(__file__).parent.glob("awkward/*/*"))}
THREE = ("Gazette", "Radio", "Blog")
# The flags, the media, and the numbers of customers and edges.
READ = {
    "forms-one-cell.csv": ("", THREE, 4, 7),
    "semicolons-in-one-cell.csv": ("", THREE, 4, 7),
    "qualtrics.csv": ("", THREE, 3, 5),
    "question-dash-option.csv": ("", THREE, 4, 6),
    "not-selected.csv": ("", THREE, 5, 5),
    "likert.csv": ("--ticks Daily,Weekly", THREE, 4, 5),
    "one-yes-two-no.csv": ("--ticks 1", THREE, 4, 5),
    "ticks-without-ids.csv": ("", THREE, 5, 8),
    "r-write-table.txt": ("--rows customers", THREE, 4, 6),
    "row-index.csv": ("", ("Gazette", "Radio"), 3, 4),
    "unknown-header.csv": ("", ("Gazette", "Radio"), 3, 4),
    "zero-count.csv": ("", ("Gazette", "Radio"), 2, 2),
    "adjacency-list.csv": ("--layout lists", THREE, 4, 7),
    "untitled-last-column.csv": ("--untitled last --rows customers", THREE, 4, 6),
    "header-student-club.csv": (
        "--header --medium-column 2 --customer-column 1",
        ("Chess", "Choir", "Rowing"),
        4,
        5,
    ),
    "header-in-german.csv": (
        "--header --medium-column 1 --customer-column 2",
        ("Morgenblatt", "Abendpost"),
        3,
        4,
    ),
    "three-by-two.csv": ("--rows media", THREE, 2, 5),
    "windows-1250.csv": ("", ("Gazeta Łódzka", "Radio Śląsk"), 3, 4),
    "baskets.csv": ("--layout baskets", (*THREE, "Posters", "Cinema"), 7, 14),
    "qualtrics-previews.csv": ("", ("Gazette", "Radio"), 3, 4),
    "old-qualtrics.csv": ("--question 4", ("Car", "Bike"), 4, 5),
    "two-graded-grids.csv": ("--question 2 --ticks Often --ticks Rarely", THREE[:2], 4, 6),
    "hash-header.csv": ("", THREE, 4, 6),
    "none-of-the-above.csv": ("", THREE, 4, 7),
    "look-alikes.csv": ("--look-alikes merge", ("RADIO", "Paper", "Podcast"), 3, 4),
    "thousands.csv": ("--values ticks", THREE[:2], 2, 4),
    "percent.xlsx": ("", ("Daily", "Radio"), 2, 2),
    "merged.xlsx": ("", ("Daily", "Radio"), 4, 5),
    "hidden.xlsx": ("", ("New",), 1, 1),
    "size-1.125.xlsx": ("", ("Daily", "Radio"), 2, 4),
    "node-default.graphml": ("", ("Daily",), 2, 2),
    "side-default.graphml": ("", ("Daily", "Radio"), 2, 3),
    "yed-group.graphml": ("", ("Daily", "Radio"), 2, 2),
    "igraph.gml": ("", ("Daily", "Radio"), 2, 3),
    "gephi-0.9.gexf": ("", ("Gazette",), 2, 2),
    "hex-colour.gexf": ("", ("Daily",), 2, 2),
    "short-type.gexf": ("", ("Daily",), 2, 2),
    "pajek-relations.net": ("", ("TV", "Radio"), 3, 3),
    "two-matrices.net": ("", ("1", "2"), 2, 3),
    "node-link.json": ("", ("Gazette",), 2, 2),
}
# The flags, and the leader's value.
GAMES = {
    "payoff-pairs.csv": ("", 3.5),
    "pairs-with-spaces.csv": ("", 3.5),
    "pairs-in-markdown.md": ("", 3.5),
    "pairs-in-latex.tex": ("", 3.5),
    "bare-pairs.txt": ("--layout pairs", 3.5),
    "names-with-spaces.txt": ("", 2),
    "size-then-matrices.txt": ("", 3.5),
    "column-player-first.csv": ("", 3.5),
    "targets.csv": ("--guards 1", -12),
    "backslash.nfg": ("", 3.5),
}
STOPPED = {
    "look-alikes.csv": ("'RADIO', 'Radio'", "--look-alikes merge"),
    "thousands.csv": ("--layout pairs", "--values ticks"),
    "bare-pairs.txt": ("could be a game", "--layout pairs"),
    "targets.csv": ("security game", "--guards"),
    "outcome-list.game": ("GAMUT", ".nfg"),
    "unclosed-quote.nfg": ("Down }", "never closed"),
    "likert.csv": ("'Never' (7), 'Daily' (3), 'Weekly' (2)", "--ticks"),
    "one-yes-two-no.csv": ("'2' (7), '1' (5)", "--ticks"),
    "spaces-in-names.txt": ("Row 4", "quotes"),
    "adjacency-list.csv": ("adjacency list", "--layout lists"),
    "r-write-table.txt": ("which side", "--rows customers"),
    "untitled-last-column.csv": ("one cell short", "--untitled last"),
    "header-student-club.csv": ("could be a header", "--no-header"),
    "header-in-german.csv": ("could be a header", "--header"),
    "three-by-two.csv": ("which side", "--rows media"),
    "baskets.csv": ("--layout baskets", "5 media, 7 customers, 14 edges"),
    "old-qualtrics.csv": ("--question 2: 'Q1", "--question 4: 'Q2"),
    "two-graded-grids.csv": ("--question 2", "--question 4"),
    "formula-without-value.xlsx": ("Cell C2", "Open the file"),
    "formula-stored-as-zero.xlsx": ("Cell D2", "Open the file"),
    "cytoscape.sif": ("SIF", "GraphML"),
    "graphviz.dot": ("DOT", "GraphML"),
    "ucinet.dl": ("UCINET", "Pajek"),
}


@pytest.fixture
def convert(tmp_path, capsys):
    def run(name, flags=""):
        out = tmp_path / "market.json"
        line = ["convert", str(FILES[name]), "-o", str(out), "--p", "0.5", "--p-recapture", "0"]
        status = main([*line, *flags.split()])
        return (sbag.load(out) if status == 0 else status), capsys.readouterr().err

    return run


def test_every_file_has_its_result():
    assert FILES.keys() == READ.keys() | STOPPED.keys() | GAMES.keys()


@pytest.mark.parametrize("name", GAMES)
def test_a_game_is_read(name, capsys):
    flags, value = GAMES[name]
    assert main(["solve", str(FILES[name]), "--json", *flags.split()]) == 0
    assert json.loads(capsys.readouterr().out)["leader_value"] == value


def test_a_games_names():
    spaced, escaped = (sbag.load(FILES[n]) for n in ("names-with-spaces.txt", "backslash.nfg"))
    assert (spaced.rows, spaced.replies(0)) == (("Stay up", "Go down"), ("Left", "Far right"))
    assert escaped.rows == (r"$\alpha$", r"$\beta$")


@pytest.mark.parametrize("name", READ)
def test_a_file_is_read(convert, name):
    flags, *expected = READ[name]
    market, _ = convert(name, flags)
    assert [market.media_names, len(market.customers), len(market.edges)] == expected


@pytest.mark.parametrize("name", STOPPED)
def test_a_file_is_asked_about_or_refused(convert, name):
    status, said = convert(name)
    assert status == 2
    assert [words for words in STOPPED[name] if words not in said] == []


def test_the_numbers(convert):
    def sizes(name):
        return [customer.size for customer in convert(name)[0].customers]

    assert convert("percent.xlsx")[0].table.p.floats.tolist() == [0.8, 0.25]
    assert convert("igraph.gml")[0].table.p.floats.tolist() == [0.5, 0.00001, 0.25]
    assert sbag.solve(convert("look-alikes.csv", "--look-alikes merge")[0]).leader_value == 0.75
    assert sizes("igraph.gml") == [200, 5]
    assert sizes("size-1.125.xlsx") == [1.125, 2]
    assert sizes("node-default.graphml") == [100, 5]
    assert sbag.solve(convert("node-default.graphml")[0]).leader_value == pytest.approx(52.5)
    assert [
        edge.medium + edge.customer
        for edge in convert("r-write-table.txt", "--rows customers")[0].edges
    ] == [*("GazetteAna", "GazetteCy", "GazetteDi", "RadioBo", "RadioCy", "BlogAna")]


def test_what_is_left_out_is_said(convert):
    assert "Not used: 'Own a car?', 'Own a pet?'" in convert("question-dash-option.csv")[1]
    assert "Left out rows 3-4: 'Freq' is zero" in convert("zero-count.csv")[1]
    assert "Left out rows 4-5, 8: marked as a preview" in convert("qualtrics-previews.csv")[1]


@pytest.mark.parametrize("flags", ["", "--encoding cp1250"])
def test_polish_names_are_spelt_right(convert, flags):
    assert convert("windows-1250.csv", flags)[0].customer_names[0] == "Łucja Wiśniewska"


@pytest.mark.parametrize(
    ("name", "question", "change"),
    [
        ("old-qualtrics.csv", "Q2", lambda text: text.replace("Q", "q").replace("V1", "v1")),
        ("old-qualtrics.csv", "Q2", lambda text: text.replace("\n", ",checked\n")),
        ("not-selected.csv", None, lambda text: text.replace("Not sel", "Not\xa0sel", 1)),
    ],
)
def test_a_retyped_survey_reads_like_the_clean_one(name, question, change, tmp_path):
    (tmp_path / name).write_text(change(FILES[name].read_text()), encoding="utf-8")
    with warnings.catch_warnings(action="ignore"):
        clean, retyped = (
            sbag.load(path, question=question, p=1, p_recapture=0)
            for path in (FILES[name], tmp_path / name)
        )
    assert retyped.edges == clean.edges
