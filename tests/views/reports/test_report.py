import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from tests.views.explain.typeset import check_html, check_printed


def test_the_answer_comes_first_and_the_page_needs_nothing_else(tmp_path):
    sbag.report(sbag.load("example-4.2")).save(tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    order = ["is 1.1.", "give up 0.004", "0.5 (+83.3%)", "<svg", "<math", "does better"]
    assert sorted(order, key=page.index) == order
    assert not re.search(r"<script|<link|src=|href=|url\(", page)
    assert check_html(page) > 10


def test_a_large_market_is_summarised():
    market = sbag.generate("typical", 20, 844, 3506, leader_budget=4, follower_budget=2)
    solution = sbag.solve(market)
    report = sbag.report(market, solution)
    text = report.render("markdown")
    assert len(text.splitlines()) < 120
    assert f"The leader's value is {solution.leader_value:.6g}." in text
    assert check_printed(text) == check_html(report.render()) > 4
    with pytest.raises(sbag.Refusal, match="too many to write out"):
        sbag.report(market, solution, full=True)


def test_a_strategy_that_is_not_the_best_is_set_against_the_optimum():
    market = sbag.load("example-4.2")
    text = sbag.report(market, "u1", fractions=True).render("markdown")
    assert "| The optimum | a mix of 2 | 11/10 | -1/2 (-45.5%) |" in text
    assert "Proved" not in text
    forced = sbag.report(market, sbag.evaluate(market, "u1", response="u3")).render("markdown")
    assert "That reply is forced." in forced
    assert "The follower has a better reply: {u2}" in forced


@pytest.mark.parametrize("shape", [(0, 0), (1, 0), (0, 30), (2, 2), (2, 30)])
def test_odd_markets_and_names(shape):
    media, customers = ([f"<b>$&\\{n}" for n in range(count)] for count in shape)
    edges = [
        {"medium": m, "customer": c, "p": 0.5, "p_recapture": 0.5} for m in media for c in customers
    ]
    document = sbag.to_dict(sbag.load("example-4.2")) | {"name": "</title><b>"}
    market = sbag.from_dict(document | {"media": media, "customers": customers, "edges": edges})
    report = sbag.report(market)
    assert "<b>" not in report.render() + report.render("latex")
    pictures = re.findall("<svg.*?</svg>", report.render())
    # The market and the replies, and in a report that is worked in full the proof's bounds.
    is_worked = "All payoffs" in report.render()
    assert len([ElementTree.XML(picture) for picture in pictures]) >= 2 + is_worked


def test_latex_draws_the_solved_graph(capsys):
    assert main(["explain", "example-4.2", "--format", "latex"]) == 0
    text = capsys.readouterr().out
    assert r"{u1 (50\%)}" in text
    assert text.count("dashed]") == 1, "the follower's u3 has one edge"


def test_sbag_plot(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert (
        main(["plot", "example-4.2", "-o", "a.html", "--view", "replies", "--text-size", "31"]) == 0
    )
    assert '"font":{"size":31' in Path("a.html").read_text(encoding="utf-8")
    monkeypatch.setitem(sys.modules, "kaleido", None)
    for words, message in (
        ("-o a.svg", "needs kaleido"),
        ("-o a.docx", "end its name in"),
        ("-o b.html --view fate", "Did you mean 'fates'"),
        ("-o b.html --text-size 0", "from 6 to 72"),
    ):
        assert main(["plot", "example-4.2", *words.split()]) == 2
        assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["a.html"]


def test_the_latex_report_has_the_curve_and_the_table_can_be_input(tmp_path):
    game = sbag.load("duopoly")
    text = sbag.report(game).render("latex")
    for label in ("Nash 16", "best pure 18", "commit", "Make 2.5"):
        assert f"{{{label}}};" in text
    sbag.save(game, tmp_path / "table.tex")
    assert "documentclass" not in (tmp_path / "table.tex").read_text()
    assert sbag.load(tmp_path / "table.tex").types[0][2:] == game.types[0][2:]
    drawn = sbag.generate("typical", 3, 4, seed=7)
    assert "seed 7" in sbag.solve(drawn).to_dict()["drawn"]
