"""A game, as people keep one, is taken or offered. It is never read as a market unasked."""

import pytest

import sbag_core as sbag
from sbag_core.files.importing.asking import Unsure
from tests.files.reading import draft, workbook
from tests.files.test_games import GAME, read

PORT = sbag.security_game([0, 1], [-30, -2.5], [0, -4], [30, 2000], 1, targets=["Gate", "Pier 2"])
TARGETS = "Gate,0,-30,0,30\nPier 2,1,-2.5,-4,2000\n"


@pytest.mark.parametrize(
    "text",
    [
        "# Notes\n\nWho leads, wins.\n\n| | **Left** | Right |\n|:--|:-:|--|\n"
        "| **Up** | **2**, 1 | (4, 0) |\n| Down | $1, \\frac{1}{2}$ | $-3$, $1$ |\n\nSee above.\n",
        r"""\documentclass{article} % a comment, with & in it
\begin{document}
\begin{tabular}{cc|c|c|}
  & \multicolumn{1}{c}{} & \multicolumn{2}{c}{Player 2} \\
  & \multicolumn{1}{c}{} & \multicolumn{1}{c}{Left} & \textbf{Right} \\ \cline{3-4}
  \multirow{2}{*}{Player 1} & Up & $(2,1)$ & $\left(\underline{4},0\right)$ \\[2pt] \cline{3-4}
  & Down & $(1,\tfrac{1}{2})$
         & $(-3,\,1)$ \\ \cline{3-4}
\end{tabular}
\end{document}""",
        "\\begin{game}{2}{2}\n & Left & Right\\\\\nUp & $2, 1$ & $4, 0$\\\\\n"
        "Down & $1, 0.5$ & $-3, 1$\n\\end{game}",
        "       Left      Right\n  Up   [2, 1]    [4,  0]\nDown   [1, .5]   [\u20133, 1]\n",
        "Game Left Right\nUp $2, 1$ $4, 0$\nDown $1, 1/2$ $-3, 1$\n",
        "Player 2\n      Left Right\nUp     1   0\nDown  .5   1\n\n"
        "Player 1\n      Left Right\nUp     2   4\nDown   1  -3\n",
        "Attacker:\n\n|  | Left | Right |\n|--|--|--|\n|Up|1|0|\n|Down|0.5|1|\n\n"
        "Defender:\n\n|  | Left | Right |\n|--|--|--|\n|Up|2|4|\n|Down|1|-3|\n",
    ],
)
def test_a_game_from_course_notes_is_taken(text):
    assert read(text, "notes.txt") == GAME


def test_notes_in_a_spreadsheets_cell_are_only_its_text():
    text = 'medium,customer,note\nTV,Ana,"\\begin{pmatrix} 1 & 2 \\end{pmatrix}\n|--|--|\n"\n'
    assert draft(text).kind == "an edge list"


def test_names_may_hold_numbers_and_numbers_may_be_names():
    spaced = read("        Plan 1   Plan 2\nRow 1   2, 1     4, 0\nRow 2   1, 0     3, 1\n")
    assert (spaced.rows, spaced.replies(0)) == (("Row 1", "Row 2"), ("Plan 1", "Plan 2"))
    for corner in ("", "Price"):
        matrix = read(f"{corner},1,2\n1,5,-1\n2,0,3\n", layout="zero-sum")
        assert (matrix.rows, matrix.types[0].leader) == (("1", "2"), ((5, -1), (0, 3)))
    with pytest.raises(Unsure, match="If those are their names"):
        read("Price,Low,High\n1,5,-1\n2,0,3\n", layout="zero-sum")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("2 4\n1 3\n\n1 0\n0 1\n", "--leader-table first"),
        ("2,4\n2,3\n\n1,0\n1,1\n", "--leader-table second"),
        ("2 2\n2 4\n1 3\n1 0\n0 1\n", "--leader-table first"),
        ("2 1 0 1\n3 2 1 0\n", "--layout zero-sum"),
        ("1,-1\n1,2\n", "--layout zero-sum"),
        (",Heads,Tails\nHeads,1,-1\nTails,-1,1\n", "--layout zero-sum"),
        ("\\[ A = \\begin{pmatrix} 3 & 1 \\\\ 0 & 2 \\end{pmatrix} \\]", "--layout zero-sum"),
        ("  L M R\nT 3,3 0,5 1,1\nB 5,0 1,1 0,0\n", "--layout pairs"),
        ('medium,A,B\nTV,"2,5","0,5"\nWeb,"0,5","3,5"\n', "--layout pairs"),
        ("Ziel,a,b,c,d\n" + TARGETS, "--layout targets"),
    ],
)
def test_what_may_be_a_game_is_asked_about_with_the_game_among_the_choices(text, flags):
    with pytest.raises(Unsure) as asked:
        draft(text, "notes.txt", p=0.5)
    assert flags in [reading.flags() for reading in asked.value.readings]


def test_a_matrix_that_is_plainly_a_market_still_offers_its_game():
    text = "medium,Ana,Bo\nTV,0.5,0.25\nWeb,0,1\n"
    (other,) = draft(text).other_readings
    assert read(text, **other.options).types[0].follower == ((-0.5, -0.25), (0, -1))
    assert draft("id,TV,Web\nPlayer 1,1,0\nPlayer 2,0,1\n").kind == "a matrix"
    assert draft("user,item,rating\n1,7,3\n2,7,5\n").other_readings == []


def test_thousands_are_not_taken_for_pairs():
    text = ',L,R\nU,"1,200","3,400"\nD,"2,500","1,100"\n'
    with pytest.raises(Unsure, match="'1,200' could be two payoffs or one number"):
        read(text, layout="game")
    with pytest.raises(Unsure, match=r"'1,200' could be 1200 or 1\.2"):
        read(text, layout="zero-sum")
    assert read(text, layout="zero-sum", decimal=".").types[0].leader[0] == (1200, 3400)
    assert read(text, layout="pairs").types[0].follower[0] == (200, 400)
    assert read("U 100,100 0,5\nD 50,50 1,1", layout="game").types[0].leader[0] == (100, 0)


@pytest.mark.parametrize(
    "content",
    [
        "Site,leader_covered,leader_uncovered,follower_covered,follower_uncovered\n" + TARGETS,
        "Our port\n\nTarget,Defender,,Attacker,\n,Covered,Not covered,Covered,Not covered\n"
        + TARGETS
        + "Total,1,-32.5,-4,2030\n",
        "Attacker reward;Attacker penalty;Target;Defender reward;Defender penalty;Area\n"
        "30;0;Gate;0;\u221230;7\n2.000;-4;Pier 2;1;-2,5;9\n",
    ],
)
def test_a_table_of_targets(content):
    with pytest.raises(Unsure, match="--guards"):
        read(content)
    assert read(content, guards=1) == PORT


def test_payoffs_whose_titles_say_nothing_are_asked_about():
    content = workbook(
        Port=[["Ziel", *"abcd"], ["Gate", 30, 0, 0, -30], ["Pier 2", 2000, -4, 1, -2.5]]
    )
    with pytest.raises(Unsure, match="Give their order"):
        read(content, guards=1)
    assert read(content, guards=1, columns="4,5,3,2") == PORT
    with pytest.raises(sbag.SbagError, match="Row 3, 'b': 'x' is not a number"):
        read("Ziel,a,b,c,d\n" + TARGETS.replace("-2.5", "x"), guards=1, columns="2-5")


def test_guards_are_for_security_games():
    assert sbag.load("harbour-patrol", guards=3).guards == 3
    for name in ("why-commit", "example-4.2"):
        with pytest.raises(sbag.SbagError, match="--guards is for a security game"):
            sbag.load(name, guards=1)


def test_backslashes_and_quotes_survive_gambits_format(tmp_path):
    names = [r"$\alpha$", 'a "b"', "end\\", r"x\"y"]
    sbag.save(sbag.table_game([[0]] * 4, [[0]] * 4, rows=names), tmp_path / "g.nfg")
    assert list(sbag.load(tmp_path / "g.nfg").rows) == names
