"""The contract: every public function, command and page takes every kind of game."""

import json
import re
from fractions import Fraction as F
from pathlib import Path

import pytest

import sbag_core as sbag
from pages.parts.state import copy
from pages.parts.state.memory import StoppedSolve
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import jobs
from sbag_core.analysis.stored import adopted
from sbag_core.cli.main import main
from sbag_core.jobs import tasks
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.documents.blocks import Table
from sbag_core.views.kinds import view_of
from tests.pages.driver import App

# Each game with its optimum, its best pure value, and a number that `sweep` can vary.
GAMES = {
    "example-4.4": (F(18), F(17), "size of V1"),
    "why-commit": (F(7, 2), F(3), "leader's payoff, Up against Right"),
    "harbour-patrol": (F(-125, 208), F(-3), "guards"),
    "two-smugglers": (F(-402, 145), F(-29, 5), "guards"),
}
ABOUT_MEDIA = {"greedy", "approx", "heuristic", "disjoint-lp"}


@pytest.fixture(params=GAMES)
def name(request):
    return request.param


def test_every_solver(name):
    game, (optimum, pure, _) = sbag.load(name), GAMES[name]
    for solver in SOLVERS:
        if solver in ABOUT_MEDIA and name != "example-4.4":
            with pytest.raises(sbag.Refusal, match="needs a market"):
                sbag.solve(game, solver)
            continue
        found = sbag.solve(game, solver, fractions=True, record=True)
        assert type(found) is sbag.Solution
        assert found.leader_value <= optimum
        assert len(found.steps) > 1
        assert found.steps[-1].text.startswith("Done")
        again = sbag.evaluate(game, found.strategy, fractions=True)
        assert float(again.leader_value) == pytest.approx(found.leader_value)
        if SOLVERS[solver].is_exact:
            assert (found.leader_value, found.status) == (optimum, "optimal")
        if solver == "noisy":
            assert found.noisy_value > sbag.solve(game, temperature="1%").noisy_value
        elif SOLVERS[solver].on_games:
            assert found.is_proved
        stopped = sbag.solve(game, solver, time_limit=0)
        assert stopped.status == "stopped"
        assert stopped.leader_value <= optimum <= stopped.upper_bound
    assert sbag.solve(game, "best-pure", fractions=True).leader_value == pure


def test_a_users_own_solver_and_a_matroid(name):
    game, best = sbag.load(name), sbag.solve(sbag.load(name), fractions=True)

    def mine(game, answer):
        return answer

    for answer in (best, best.strategy, best.typed):
        found = sbag.solve(game, mine, answer=answer, fractions=True)
        assert (found.solver, found.leader_value) == ("mine", best.leader_value)
    with pytest.raises(sbag.SbagError, match="mine returned an invalid strategy"):
        sbag.solve(game, mine, answer="nobody")
    if name != "example-4.4":
        with pytest.raises(sbag.Refusal, match="needs a market"):
            sbag.solve(game, independent=lambda chosen: True)


def test_every_function(name, tmp_path):
    game, (optimum, pure, number) = sbag.load(name), GAMES[name]
    best = sbag.solve(game, fractions=True)
    assert sbag.from_dict(sbag.to_dict(game)) == game
    sbag.save(game, tmp_path / "game.json")
    assert sbag.load(tmp_path / "game.json") == game
    assert "?s=" in sbag.link(game)
    assert sbag.verdict(game, best.strategy).equilibrium
    assert sbag.verdict(game, sbag.solve(game, "best-pure").strategy).equilibrium is False
    values = sbag.commitment(game).value
    assert list(values.iloc[:2]) == [float(optimum), float(pure)]
    assert values["Ties against the leader"] <= values["Weak Stackelberg value"] <= float(optimum)
    assert values["Worst Nash equilibrium"] <= values["Best Nash equilibrium"] <= float(optimum)
    assert sbag.payoff_tables(game).leader.shape == game.size[:2]
    for view in set(view_of(game).plots) - ({"triangle"} if name == "why-commit" else set()):
        assert sbag.plot(game, best, view).data
    assert sum(best.to_frame("strategy").probability) == 1
    assert best.to_frame("replies").is_played.sum() == len(best.responses)
    swept = sbag.sweep(game, **{number: [1, 30]}, solvers=["exact", "robust"])
    assert swept.leader_value[0] != swept.leader_value[2]
    assert str(optimum) in best._repr_html_()
    assert game.describe() in game._repr_html_()

    (tmp_path / "result.json").write_text(json.dumps(best.to_dict()))
    stored = sbag.load_result(tmp_path / "result.json")
    assert stored == best
    assert stored.to_dict() == best.to_dict()
    text = sbag.report(game, stored, fractions=True).render("markdown")
    assert f"The leader's value is {optimum}." in text
    assert "Is this an equilibrium? Yes." in text
    assert "Why no commitment does better" in text


def test_every_command(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    optimum = GAMES[name][0]

    def run(*words):
        assert main([words[0], name, *words[1:]]) == 0
        return capsys.readouterr().out

    assert f"Leader's value    {optimum}" in run("solve", "--fractions")
    assert "proved the best pure value" in run("solve", "--solver", "best-pure")
    (tmp_path / "result.json").write_text(run("solve", "--json"))
    played = json.loads(run("evaluate", "--result", "result.json", "--json"))
    assert played["leader_value"] == pytest.approx(optimum)
    assert f"is {optimum}." in run("explain", "--fractions")
    run("convert", "-o", "game.json")
    assert sbag.load("game.json") == sbag.load(name)
    run("plot", "-o", "plot.html")
    assert "Plotly" in (tmp_path / "plot.html").read_text()
    assert main(["course", "--market", name, "-o", "course.html"]) == 0
    assert "Games to play on" in (tmp_path / "course.html").read_text()
    run("round", "--kind", "follow", "-o", "round.html")
    held = json.loads(re.search('id="data">(.*?)</script>', Path("round.html").read_text())[1])
    lines = [deal["lines"][number % 2] for number, deal in enumerate(held["deals"][:6])]
    rows = (f'Student {number},"{line}"' for number, line in enumerate(lines))
    Path("form.csv").write_text("\n".join(["Name,Your line", *rows]))
    run("reveal", "form.csv", "-o", "reveal.html", "--csv", "plays.csv")
    assert json.loads(run("fit", "plays.csv", "--json"))["plays"] == 6


def test_homework_and_exercises(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    like = ["--like", name, "--ask", "reply,pure,strategy,value"]
    assert main(["exercise", *like]) == 0
    assert f"Its value: {GAMES[name][0]}" in capsys.readouterr().out
    Path("roster.csv").write_text("student\nAna")
    assert main(["homework", "roster.csv", *like, "--secret", "pear", "-o", "week"]) == 0
    assert main(["mark", "week", "week/key.csv"]) == 0
    assert "Ana,right" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("page", "settings", "words"),
    [
        ("explore", {"week": 7}, "Each day is drawn afresh"),
        ("play", {"revealed": True}, "You are the leader"),
        ("build", {"view": "save"}, "The leader's strategy"),
        ("check", {"view": "sums"}, "Is this an equilibrium? Yes"),
        ("check", {"view": "payoffs"}, "The leader has|Rows are the leader"),
        ("check", {"view": "proof"}, "Take each reply in turn|cannot hold the attacker below"),
        ("check", {"view": "commitment"}, "Nash equilibrium"),
        ("teach", {"view": "round"}, "Post a round of"),
        ("teach", {"view": "sheets", "wish": "like"}, "Each student gets a game of their own"),
        ("lessons", {"lesson": "exercises", "wish": "like"}, "Find a strong Stackelberg"),
        ("algorithms", {"replay": 2}, "The method"),
        ("algorithms", {"solver": "robust", "replay": 2}, "The method"),
        ("experiments", {"view": "compare"}, "reaches the optimum"),
        ("experiments", {"view": "what-if", "solvers": ["exact"]}, "under each solver"),
        ("experiments", {"view": "errs"}, "The weak Stackelberg value"),
        ("experiments", {"view": "errs", "follower": "noise"}, "favours better replies"),
        ("experiments", {"view": "errs", "follower": "watching"}, "frequencies that it has seen"),
    ],
)
def test_every_page(name, page, settings, words):
    app = App(page, name, **settings)
    assert not app.test.error
    text = app.text().replace("\\", "").replace("&#x27;", "'")
    assert re.search(words.replace("?", "[?]"), text)
    assert "needs a market" not in text
    assert ("An advertiser" in text) == (page == "explore" and name == "example-4.4")


def test_a_stopped_solve_is_kept_over_a_reload(name):
    app = App("explore", name)
    key = jobs.key_of(tasks.solved, app.visitor.game, "exact", {"fractions": False})
    stopped = sbag.solve(app.visitor.game, time_limit=0)
    app.visitor.stopped_solves[key] = StoppedSolve(stopped, "Stopped")
    app.visitor.tab.sent.clear()
    later = Visitor()
    copy.restore(later, *copy.take(app.visitor))
    kept = tasks.shown(adopted(app.visitor.game, later.stopped_solves[key].solution)).solution
    assert (kept.status, kept.leader_value) == ("stopped", stopped.leader_value)
    assert kept.upper_bound == stopped.upper_bound


@pytest.mark.parametrize("sample", [*sbag.sample_names(), *sbag.game_names()])
def test_the_reports_proof_has_the_pages_numbers(sample):
    app = App("check", sample, view="proof")
    report = sbag.report(sbag.load(sample))
    titles = ("Reply", "Most for the leader"), ("Attack on", "Covered at most")
    tables = [b for b in report.blocks if isinstance(b, Table) and tuple(b.header[:2]) in titles]
    frames = [own.value for own in (*app.test.table, *app.test.dataframe)]
    (shown,), (written,) = frames[-1:], tables
    cells = [
        [re.sub(r"[\\\u2060]", "", c).replace("\xa0", " ") for c in row] for row in shown.values
    ]
    assert cells[: len(written.rows)] == list(map(list, written.rows))
