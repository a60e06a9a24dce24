"""The sheet is enough to solve the exercise, and the key's sums are true."""

import re
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.teaching.homework.exercises.built_in import EXERCISE_KINDS, make_exercise
from sbag_core.teaching.homework.exercises.exercise import USUAL_ASK
from sbag_core.teaching.homework.sheets.kinds import exercise_on
from sbag_core.teaching.homework.sheets.sheet import handout, sheet
from tests.games import FULL
from tests.reference import Reference
from tests.views.explain.typeset import check_html, check_printed


def market_on(text):
    """Read from the sheet's own table and rules."""
    lines = re.findall(r"^\|.*", text.partition("## Questions")[0], re.M)
    header, _, *rows = (line.strip("| ").split(" | ") for line in lines)
    customers = [re.fullmatch(r"(\w+) \((\d+)\)", cell).groups() for cell in header[1:]]
    return {
        "leader_budget": int(re.search(r"a set of at most (\d)", text)[1]),
        "follower_budget": int(re.search(r"then buys at most (\d)", text)[1]),
        "media": [row[0] for row in rows],
        "customers": [{"name": name, "size": int(size)} for name, size in customers],
        "edges": [
            {"medium": row[0], "customer": name}
            | dict(zip(("p", "p_recapture"), cell.split(", "), strict=True))
            for row in rows
            for (name, _), cell in zip(customers, row[1:], strict=True)
            if "," in cell
        ],
    }


def test_the_sheet_alone_gives_the_keys_value():
    page = sheet(make_exercise("mixing", 17))
    text = page.render("markdown")
    assert Reference(market_on(text)).optimum() == Fraction(235, 7)
    assert "wins one whom the leader missed with probability p" in text
    assert r"( 1 - \mathrm{reached} ) \times \mathrm{won}" in text
    assert "235" not in text
    assert "Name:" in text
    assert "<svg" in page.render("html")
    assert len(page.render("html")) < 15_000
    assert "tikzpicture" in page.render("latex")


def test_two_replies_with_one_line_are_told_apart_by_the_leaders_payoff():
    game = sbag.table_game([[3, 0], [0, 1]], [[2, 2], [1, 1]])
    text = handout(exercise_on(game, USUAL_ASK), USUAL_ASK, "answer", True).render("markdown")
    assert re.search(r"They tie in g, and in f .* crosses .*q = \\frac\{1\}\{4\}", text)


@pytest.mark.parametrize("seed", range(20) if FULL else [17])
@pytest.mark.parametrize("kind", EXERCISE_KINDS)
def test_the_key_follows_the_parts_in_fractions(kind, seed):
    exercise = make_exercise(kind, seed)
    page, game = (
        handout(exercise, USUAL_ASK, "answer", True),
        Reference(sbag.to_dict(exercise.game)),
    )
    text = page.render("markdown")
    assert re.findall(r"^## \((.)\)", text, re.M) == ["a", "b", "c"]
    assert not re.search(r"\d\.\d|≈|approx", text)
    assert check_printed(text) == check_html(page.render("html")) > 8
    simpler = {
        "mixing": game.best_pure,
        "greedy-fails": lambda: game.respond(sbag.solve(exercise.game, "greedy").strategy)[1],
        "unspent": lambda: game.optimum([s for s in game.choices("leader") if len(s) == 2]),
    }[kind]()
    difference = next(p for p in page.blocks if getattr(p, "about", "") == "The difference")
    assert Fraction(difference.result) == game.optimum() - simpler
