import json
import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qs, urlparse

import numpy as np
import pandas as pd
import pytest

import sbag_core as sbag
from sbag_core.files import link
from sbag_core.solvers.referees import market as market_referee
from tests.reference import Reference

NOTEBOOK = Path(__file__).parents[1] / "examples" / "tour.ipynb"


def test_the_example_notebook_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["optimum"].strategy == {("Web",): Fraction(5, 7), ("Radio",): Fraction(2, 7)}
    assert "fall off a tie" in capsys.readouterr().out
    assert "<th>hard_to_steal</th>" in names["study"]._repr_html_()
    assert (names["gains"].shape, names["found"].ratio < 1) == ((6, 6), True)
    assert len(repr(names["study"])) < 200
    assert (tmp_path / "small-town.html").exists()


def test_importing_loads_no_heavy_library():
    code = "import sys, sbag_core.cli.main, sbag_core.jobs.tasks; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "plotly", "networkx", "scipy", "streamlit"} & set(loaded)


@pytest.mark.parametrize("shape", [(0, 0), (2, 0), (2, 3), (40, 3000)])
def test_displays_are_small_and_keep_names_as_text(shape):
    p = np.random.default_rng(0).random(shape).round(2)
    market = sbag.from_arrays(p, 0.5, media=[f"<i>{n}" for n in range(shape[0])], name="<i>")
    for shown in (market, sbag.solve(market, "greedy"), sbag.evaluate(market, "{}")):
        assert len(repr(shown)) < 200
        page = shown._repr_html_()
        assert "<svg" in page
        assert "<i>" not in page
        assert len(page) < 30_000


@pytest.mark.parametrize("way", ["fractions", "rounded", "floats"])
def test_payoff_tables_are_the_definitions(way, monkeypatch):
    if way == "floats":
        monkeypatch.setattr(market_referee, "_MOST_EXACT_TERMS", 0)
    market = sbag.load("one-of-each")
    game = Reference(sbag.to_dict(market))
    tables = sbag.payoff_tables(market, fractions=way == "fractions")
    assert tables.leader.shape == (len(game.choices("leader")), len(game.choices("follower")))
    assert list(tables.leader[1]) == list(np.asarray(tables.leader)[1]), "as Nashpy reads it"
    for chosen in game.choices("leader"):
        for reply in game.choices("follower"):
            cell = tuple("{" + ", ".join(names) + "}" for names in (chosen, reply))
            wanted = game.payoffs({chosen: 1}, reply)
            if way != "fractions":
                wanted = pytest.approx(tuple(map(float, wanted)))
            assert (tables.leader.loc[cell], tables.follower.loc[cell]) == wanted
    with pytest.raises(sbag.Refusal, match="too many to tabulate"):
        sbag.payoff_tables(sbag.generate("typical", 100, 100, leader_budget=9))


def test_a_solutions_frames():
    solution = sbag.solve(sbag.load("example-4.2"), fractions=True)
    assert solution.to_frame().to_dict("list") == {
        "media": [("u1",), ("u2",)],
        "probability": [0.5, 0.5],
    }
    replies, customers = solution.to_frame("replies"), solution.to_frame("customers")
    assert list(replies.iloc[0]) == [("u3",), Fraction("0.599"), Fraction("1.1"), True, True]
    assert customers["size"] @ customers["kept"] == Fraction("1.1")
    with pytest.raises(sbag.SbagError, match="Did you mean 'replies'"):
        solution.to_frame("reply")


@pytest.mark.parametrize("view", ["market", "strategy", "replies", "fates"])
def test_plots_take_a_text_size_and_can_be_changed(view):
    market = sbag.load("example-4.4")
    figure = sbag.plot(market, sbag.solve(market), view=view, text_size=28)
    assert figure.data
    assert figure.update_layout(title="Mine").layout.font.size == 28


def test_another_markets_solution_is_refused():
    market = sbag.load("example-4.4")
    for function in (sbag.plot, sbag.report):
        with pytest.raises(sbag.SbagError, match="another market or other budgets"):
            function(market.with_budgets(4), sbag.solve(market))


def test_verdict_nash_and_link():
    market = sbag.load("example-4.4")
    assert sbag.verdict(market, sbag.solve(market).strategy).equilibrium is True
    assert "better reply" in sbag.verdict(market, "u1+u2+u3", response="u4").reason
    values = sbag.commitment(market)["value"]
    assert values["Stackelberg equilibrium"] == 18 >= values["Best Nash equilibrium"]
    address = urlparse(sbag.link(market, "https://example.org/sbag/"))
    assert address.path == "/sbag/"
    assert link.decode(parse_qs(address.query)["s"][0])[0] == market
    with pytest.raises(sbag.Refusal, match="does not fit in a link"):
        sbag.link(sbag.generate("typical", 10, 2000))


def test_load_warns_of_what_the_reader_left_out(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("medium,customer,p,p_recapture\nTV,Ana,0.5,0.5\n")
    with warnings.catch_warnings(action="error"):
        sbag.load(path)
    path.write_text("medium,customer\nTV,Ana\nTV,Ana\nWeb,Ana\n")
    with pytest.warns(sbag.ReadingWarning, match="repeat"):
        assert len(sbag.load(path, p=0.5, p_recapture=0).edges) == 2
    with pytest.warns(sbag.ReadingWarning, match="repeat"):
        sbag.from_frame(pd.read_csv(path), p=0.5, p_recapture=0)
