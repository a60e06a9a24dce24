from dataclasses import replace

import pytest

import sbag_core as sbag
from sbag_core.analysis.stored import adopted
from sbag_core.cli.main import main
from sbag_core.files import link
from sbag_core.files.importing.asking import Unsure
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.native.results import result_json
from sbag_core.files.reader import read_draft
from sbag_core.solvers.referees import referee_of
from sbag_core.views.kinds import view_of
from tests.files.reading import workbook
from tests.solvers.games.making import security, table

GAME = sbag.table_game(
    [[2, 4], [1, -3]], [[1, 0], [0.5, 1]], rows=["Up", "Down"], columns=["Left", "Right"]
)


def read(content, name="game.csv", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return replace(read_draft(data, name, ImportOptions(**options)).game, name="")


@pytest.mark.parametrize(
    "text",
    [
        ',Left,Right\nUp,"2, 1","4, 0"\nDown,"1, 1/2","-3, 1"\n',
        ",Left,Right\nUp,(2,1),(4,0)\nDown,(1,0.5),(-3,1)\n",
        "My game\n\n;Left;Right\nUp;(2, 1);(4, 0)\n\nDown;(1, 0.5);(−3, 1)\n",
        "\t\tShe\t\n\t\tLeft\tRight\nHe\tUp\t2, 1\t4, 0\n\tDown\t1, .5\t-3, 1\n",
        "Left\tRight\nUp\t2;1\t4;0\nDown\t1;0,5\t-3;1\n",
    ],
)
def test_a_table_of_pairs_needs_no_flag(text):
    assert read(text) == GAME


@pytest.mark.parametrize(
    "text",
    [
        "   Left  Right\nUp  2, 1  4, 0\nDown  1,0.5  -3,1\n",
        "Left Right\nUp (2, 1) (4, 0)\nDown (1, 0.5) (-3, 1)\n",
        "| | Left | Right |\n|---|---|---|\n| Up | 2, 1 | 4, 0 |\n| Down | 1, 0.5 | -3, 1 |\n",
        ",Left,Right\nUp,2,4\nDown,1,-3\n\n,Left,Right\nUp,1,0\nDown,0.5,1\n",
        "Firm A\n,Left,Right\nUp,2,4\nDown,1,-3\nFirm B\n,Right,Left\nDown,1,0.5\nUp,0,1\n",
        "Follower;Left;Right;;Leader;Left;Right\nUp;1;0;;Up;2;4\nDown;0,5;1;;Down;1;-3\n",
    ],
)
def test_other_ways_to_keep_a_game(text):
    whose = "first" if text.startswith((",", "Firm")) else None
    assert read(text, layout="game", leader_table=whose) == GAME


def test_a_sheet_for_each_player():
    mine = [["", "Left", "Right"], ["Up", 2, 4], ["Down", 1, -3]]
    theirs = [["", "Left", "Right"], ["Up", 1, 0], ["Down", 0.5, 1]]
    with pytest.raises(Unsure, match="--leader-table first"):
        read(workbook(A=mine, B=theirs), "g.xlsx")
    assert read(workbook(A=theirs, B=mine), "g.xlsx", leader_table="second") == GAME
    assert read(workbook(Follower=theirs, Leader=mine), "g.xlsx") == GAME
    assert read(workbook(Leader=mine, B=theirs), "g.xlsx", swap=True) == GAME.swapped()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (',L,R\nU,"2, 1",4\nD,"1, 0","3, 1"\n', "Row 2, column 3: '4' is only half a pair"),
        (',L,R\nU,"2, 1","4, 0"\nD,"1, 0"\n', "Row 3, column 3 is empty"),
        (',L,M,R\nU,"2, 1","4, 0"\nD,"1, 0","3, 1"\n', "Row 2, column 4 is empty"),
        (',L,R\nU,2,4\nM,"1, 0","3, 1"\nD,"1, 0","3, 1"\n', "Row 2, column 2: '2' is only half"),
        (',L,R,S\nU,2,"1, 1","4, 0"\nD,1,"1, 0","3, 1"\n', "Row 2, column 2: '2' is only half"),
        (";L;R\nU;2,1;4,0\nD;1,0;3,1\n", "could be a game"),
        ('NFG 1 R "" { "a" "b" "c" } { 1 1 1 } 0 0 0', "3 players"),
        ('NFG 1 R "" { "a" "b" } { 2 2 } 0 0 0', "has 8 payoffs, but this file gives 3"),
        ('NFG 1 R "" { "a" "b" } { 9000 9000 } 0', "limit of 25,000"),
    ],
)
def test_a_bad_table_is_named(text, words):
    with pytest.raises(sbag.SbagError, match=words):
        read(text)


def test_both_of_gambits_layouts():
    head = 'NFG 1 R "" { "A" "B" } { { "Up" "Down" } { "Left" "Right" } }\n'
    outcomes = '"" { { "" 4, 0 } { "" 2, 1 } { "" 1, 1/2 } { "" -3, 1 } } 2 3 1 4'
    assert read(head + "2 1 1 0.5 4 0 -3 1", "g.nfg") == read(head + outcomes, "g.nfg") == GAME


@pytest.mark.parametrize("make", [table, security])
def test_games_and_results_come_back_whole(make, tmp_path):
    for seed in range(15):
        game = make(seed)
        assert sbag.save(game, tmp_path / "g.json") is None
        assert sbag.load(tmp_path / "g.json") == game == link.decode(link.encode(game, {}))[0]
        solution = sbag.solve(game, fractions=bool(seed % 2))
        (tmp_path / "r.json").write_text(result_json(solution))
        assert sbag.load_result(tmp_path / "r.json") == solution
        assert adopted(game, sbag.load_result(tmp_path / "r.json")) == solution
        for name in ("g.nfg", "g.csv", "g.xlsx"):
            guards = game.guards if "guards" in (sbag.save(game, tmp_path / name) or "") else None
            again = sbag.load(tmp_path / name, layout="game", guards=guards)
            assert guards is None or again.types[0][2:] == game.types[0][2:]
            assert sbag.solve(again).leader_value == float(solution.leader_value), (seed, name)


@pytest.mark.parametrize("name", sbag.game_names())
def test_the_commands_take_a_game(name, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solution = sbag.solve(sbag.load(name), fractions=True)
    value, typed = str(solution.leader_value), referee_of(solution.game).printed(solution).text
    assert main(["solve", name, "--json", "--fractions"]) == 0
    (tmp_path / "r.json").write_text(capsys.readouterr().out)
    for line in (["solve"], ["evaluate", "--strategy", typed], ["evaluate", "--result", "r.json"]):
        assert main([*line, name, "--fractions"]) == 0
        assert f"Leader's value    {value}" in capsys.readouterr().out
    for ending in ("md", "tex", "html"):
        assert main(["explain", name, "--fractions", "-o", f"a.{ending}"]) == 0
    report = (tmp_path / "a.md").read_text(encoding="utf-8")
    assert f"The leader's value is {value}." in report
    assert (f"To copy: {typed}" in report) == (len(solution.strategy) > 1)
    assert "(the optimum)" in report
    game = solution.game
    assert value in solution._repr_html_()
    assert game.options[0] in game._repr_html_()
    for view in view_of(game).plots:
        if view != "triangle" or len(game.rows) > 2:
            assert sbag.plot(game, solution, view).data


def test_a_textbook_table_with_spaces_and_colons_is_a_game_without_a_flag(tmp_path):
    path = tmp_path / "pasted.txt"
    path.write_text("Left Right\nTop: (2,1) (4,0)\nLow: (1, 0) (3, 1)\n")
    game = sbag.load(path)
    assert game.rows == ("Top", "Low")
    assert sbag.solve(game).leader_value == pytest.approx(3.5)
