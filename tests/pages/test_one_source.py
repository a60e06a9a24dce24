"""A page, its report and its downloads show one result, and its weights can be typed back."""

import csv
import html
import io
import json
import random
import re
from fractions import Fraction
from functools import cache

import pytest

import sbag_core as sbag
from sbag_core.cli.output import report as terminal_text
from sbag_core.files.native.results import result_csv, result_json
from sbag_core.model.basics.numbers import decimal
from sbag_core.model.notation import write_mix, write_set
from sbag_core.model.strategy import label
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.kinds import view_of
from tests.games import FULL, small_game
from tests.pages.driver import App
from tests.reference import Reference

ON_A_TIE = sbag.generate(
    "typical", 15, 150, 600, seed=4, exponent=0.3, leader_budget=2, follower_budget=2
)
HARD = sbag.generate("hard", 12, 600, 1500, seed=0, leader_budget=2, follower_budget=1)
NAMED = {"on a tie": ON_A_TIE, "hard": HARD, "florence": sbag.load("florence")}
SEEDS = range(40 if FULL else 4)


@cache
def market_of(name):
    """Even seeds are small enough for fractions, and odd ones are not."""
    if name in NAMED:
        return NAMED[name]
    rng = random.Random(name)
    media, customers = (rng.randint(11, 13), 300) if name % 2 else (rng.randint(3, 4), 9)
    family = rng.choice(["typical", "hard", "disjoint"])
    edges = customers if family == "disjoint" else 2 * customers
    budgets = {"leader_budget": 2, "follower_budget": 2 if name % 2 else 1}
    return sbag.generate(family, media, customers, edges, seed=name, exponent=0.2, **budgets)


PLAYED = {}


def in_fractions(name, text, slack):
    """Playing a mix exactly is slow, so texts that are read as the very same mix share it."""
    key = name, frozenset(referee_of(market_of(name)).read(text)[0].items()), slack
    if key not in PLAYED:
        PLAYED[key] = sbag.evaluate(market_of(name), text, fractions=True, slack=slack)
    return PLAYED[key]


def result_of(solution):
    return decimal(solution.leader_value), decimal(solution.follower_value), solution.response


def plain(document):
    """A report in any of its formats, without the markup."""
    return html.unescape(re.sub(r"</?bdi>|\\", "", document))


def check_report(document, solution):
    """Returns the weights that it gives to copy, if the strategy is a mix."""
    text = plain(document)
    assert f"The follower answers with {label(solution.response)}." in text
    assert f"The leader's value is {decimal(solution.leader_value)}." in text
    assert f"The follower's is {decimal(solution.follower_value)}." in text
    assert "forced" not in text
    assert "Why no commitment does better" in text
    copied = re.findall(r"To copy: (.*?)(?:</p>|par$|$)", text, re.MULTILINE)
    assert len(copied) == (len(solution.strategy) > 1)
    return copied


def check_downloads(as_json, as_csv, solution):
    """Returns the weights of each, as a user would type them."""
    stored = json.loads(as_json)
    assert decimal(stored["leader_value"]) == decimal(solution.leader_value)
    assert tuple(stored["response"]) == solution.response
    rows = [row[:3] for row in csv.reader(io.StringIO(as_csv.decode("utf-8-sig")))]
    figures = {name: value for kind, name, value in rows if kind == "summary"}
    for name in ("leader_value", "follower_value", "slack", "worst_value"):
        assert float(figures[name]) == stored[name]
    assert ["response", label(solution.response), "1"] in rows
    return [
        "; ".join(f"{write_set(row['media'])}: {row['probability']}" for row in stored["strategy"]),
        "; ".join(f"{name}: {weight}" for kind, name, weight in rows if kind == "strategy"),
    ]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", [*NAMED, *SEEDS])
def test_every_form_agrees_and_types_back(name, solver, files):
    market = market_of(name)
    app = App("explore", market, solver=solver)
    try:
        solution = sbag.solve(market, solver)
    except sbag.Refusal:
        assert "cannot solve this market" in app.text()
        return
    assert app.value("Leader's value") == decimal(solution.leader_value)
    app.click("Result as JSON").click("Result as CSV")
    typed = check_downloads(*files, solution)

    report, printed = sbag.report(market, solution), referee_of(market).printed(solution)
    for form in ("html", "markdown", "latex"):
        typed += check_report(report.render(form), solution)
    typed.append("\n".join(re.findall(r"^  .*", terminal_text(solution), re.MULTILINE)))
    sentence = re.search(
        r"mixes (.*\)), reaching", view_of(solution.game).sentence(solution, printed)
    )
    if sentence and "≈" in sentence[1]:
        assert printed.note in plain(app.text())
    elif sentence:
        typed.append(sentence[1])

    for text in set(typed):
        floats = sbag.evaluate(market, text, slack=solution.slack)
        for again in (floats, in_fractions(name, text, solution.slack)):
            assert result_of(again) == result_of(solution), text
            if solution.slack:
                assert decimal(again.worst_value) == decimal(solution.worst_value), text


@pytest.mark.parametrize("fractions", [False, True])
@pytest.mark.parametrize("name", [*NAMED, *SEEDS])
def test_check_by_hand_and_its_reports(name, fractions, files):
    market = market_of(name)
    optimum = sbag.solve(market)
    app = App("check", market, view="download", fractions=fractions)
    assert "Is this an equilibrium? Yes." in app.text()
    for form in ("HTML", "Markdown", "LaTeX"):
        app.click(f"Download as {form}")
    for document in files:
        text = plain(document)
        assert "Is this an equilibrium? Yes." in text
        assert "1 leader set" not in text
        if not fractions:
            assert app.value("Your value") == decimal(optimum.leader_value)
            assert f"The leader's value is {decimal(optimum.leader_value)}." in text
        assert "forced" not in text
        assert "Why no commitment does better" in text
        for typed in re.findall(r"To copy: (.*?)(?:</p>|par$|$)", text, re.MULTILINE):
            assert decimal(sbag.evaluate(market, typed).leader_value) == decimal(
                optimum.leader_value
            )


def test_the_values_on_two_known_ties():
    for market, value in ((ON_A_TIE, "6.04046"), (HARD, "123.697")):
        typed = referee_of(market).printed(sbag.solve(market)).text
        mix = {
            tuple(names.split("+")): Fraction(weight)
            for names, weight in (term.split(": ") for term in typed.split(", "))
        }
        assert sum(mix.values()) == 1
        assert decimal(Reference(sbag.to_dict(market)).respond(mix, tie=0)[1]) == value


@pytest.mark.parametrize("seed", range(600 if FULL else 60))
def test_printed_weights_on_games_full_of_ties(seed):
    document = small_game(seed)
    market, reference = sbag.from_dict(document), Reference(document)
    for solver in ("exact", "heuristic"):
        solution = sbag.solve(market, solver)
        printed = referee_of(market).printed(solution)
        assert sum(printed.weights.values()) == 1
        for form in ("typed", "prose", "sentence"):
            again = sbag.evaluate(
                market, write_mix(printed.weights, form, printed.style), fractions=True
            )
            assert float(again.leader_value) == pytest.approx(solution.leader_value, rel=1e-6)
            assert reference.respond(again.strategy, tie=0)[1] == again.leader_value


def test_the_robust_results_csv_has_its_slack_and_worst_value():
    solution = sbag.solve(sbag.load("example-4.4"), "robust", slack=0.1)
    rows = [row[:3] for row in csv.reader(io.StringIO(result_csv(solution).decode("utf-8-sig")))]
    figures = {name: value for kind, name, value in rows if kind == "summary"}
    assert figures["slack"] == "0.1"
    assert float(figures["worst_value"]) == float(figures["worst_value_bound"])
    assert float(figures["worst_value"]) == pytest.approx(17.8)
    assert json.loads(result_json(solution))["slack"] == 0.1
