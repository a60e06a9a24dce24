"""Homework on every sample, with its key checked against the definition."""

import csv
import itertools
import json
import re
from collections import Counter
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.cli.main import main
from sbag_core.teaching.homework.exercises.exercise import read_ask
from sbag_core.teaching.homework.sheets.kinds import exercise_for, variations_on
from tests.games import FULL
from tests.reference import Reference
from tests.solvers.games import making

SHEETS = 200 if FULL else 2
SAMPLES = [*sbag.sample_names(), *sbag.game_names()]
REFUSED = {
    "florence": "A sheet holds",
    "southern-women": "A sheet holds",
    "example-4.3": "No variation",
    "duopoly": "No variation",
}
TOO_FEW_FOR_200 = {"food-trucks", "mostly-silent"}


class Listed:
    """Any game from its definition. `tables` has each type's prior, and its f and g by reply."""

    def __init__(self, document):
        self.game = game = sbag.from_dict(document)
        self.is_market = "media" in document
        if self.is_market:
            self.market = Reference(document)
            self.pure = [{chosen: 1} for chosen in self.market.choices("leader")]
            self.optimum = self.market.optimum()
            return
        sizes = range(game.guards + 1) if "guards" in document else [1]
        sets = (s for size in sizes for s in itertools.combinations(game.options, size))
        self.pure = [{(name,): 1 for name in chosen} for chosen in sets]
        self.optimum = making.brute_force(game)

    def payoffs(self, weights):
        """Yield each type's prior, and (g, f) for each of its replies."""
        if self.is_market:
            replies = self.market.choices("follower")
            yield 1, {"+".join(y) or "{}": self.market.payoffs(weights, y)[::-1] for y in replies}
            return
        x = [weights.get((name,), 0) for name in self.game.options]
        for own in self.game.types:
            if isinstance(self.game, sbag.TableGame):
                names = own.columns
                g, f = (
                    [dot(x, c) for c in zip(*t, strict=True)] for t in (own.follower, own.leader)
                )
            else:
                names = self.game.targets
                g, f = (
                    [c * a + (1 - c) * b for c, a, b in zip(x, *pair, strict=True)]
                    for pair in (own[4:6], own[2:4])
                )
            yield own.prior, dict(zip(names, zip(g, f, strict=True), strict=True))

    def value(self, weights, tie=max):
        value = 0
        for prior, pairs in self.payoffs(weights):
            top, _ = max(pairs.values())
            value += prior * tie(f for g, f in pairs.values() if g == top)
        return value


def dot(one, other):
    return sum(a * b for a, b in zip(one, other, strict=True))


def weights_in(text):
    terms = (term.partition(": ") for term in text.split(", "))
    return {() if s == "{}" else tuple(s.split("+")): Fraction(w or 1) for s, _, w in terms}


def test_two_thirds_of_the_samples_are_accepted():
    assert 3 * len({*REFUSED, *TOO_FEW_FOR_200}) <= len(SAMPLES)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_key_agrees_with_the_definition(name, tmp_path, capsys):
    roster, folder = tmp_path / "roster.csv", tmp_path / "out"
    roster.write_text("student\n" + "".join(f"Student {n}\n" for n in range(SHEETS)))
    flags = ["--like", name, "--ask", "reply,pure,strategy,value", "--secret", "pear"]
    status = main(["homework", str(roster), *flags, "-o", str(folder)])
    if reason := REFUSED.get(name, "too few" * (FULL and name in TOO_FEW_FOR_200)):
        assert (status, folder.exists()) == (2, False)
        assert reason in capsys.readouterr().err
        return
    assert status == 0
    key = list(csv.DictReader((folder / "key.csv").read_text("utf-8-sig").splitlines()))
    games = set()
    for row in key:
        own = Listed(json.loads((folder / row["game"]).read_bytes()))
        games.add(own.game.game_fingerprint)
        assert own.value(weights_in(row["strategy"])) == own.optimum
        assert float(row["value"]) == float(row["leader_value"]) == float(own.optimum)
        pure = weights_in(row["pure"])
        pure = pure if own.is_market else {(target,): 1 for target in next(iter(pure))}
        assert own.value(pure) == max(map(own.value, own.pure))
        sheet = (folder / row["sheet"]).read_text("utf-8").replace("&quot;", '"')
        given = weights_in(re.search('the leader commits to "(.*?)"', sheet)[1])
        replies = [max(pairs, key=pairs.get) for _, pairs in own.payoffs(given)]
        assert row["reply"] == "; ".join(replies)
    assert len(games) == SHEETS

    capsys.readouterr()
    assert main(["mark", str(folder), str(folder / "key.csv")]) == 0
    assert {row["points"] for row in csv.DictReader(capsys.readouterr().out.splitlines())} == {"1"}


def order_of(numbers):
    return [(a > b) - (a < b) for a, b in itertools.combinations([0, *numbers], 2)]


@pytest.mark.parametrize("seed", range(30 if FULL else 2))
@pytest.mark.parametrize("name", ["audit", "harbour-patrol", "two-smugglers"])
def test_a_variation_keeps_the_story_the_order_and_the_kind_of_answer(name, seed):
    model, exercise = sbag.load(name), exercise_for(sbag.load(name), seed, read_ask("worst"))
    game, best = exercise.game, sbag.solve(model, fractions=True)
    assert game.options == model.options
    assert model.description.startswith(game.description.removesuffix(".") + ".")
    for player in (1, 2):
        mine, theirs = (
            [n for kind in making.listed(g) for row in kind[player] for n in row]
            for g in (game, model)
        )
        assert order_of(mine) == order_of(theirs)
    weights = weights_in(exercise.answer("strategy"))
    assert {name for (name,) in weights} == set(best.typed)
    assert exercise.optimum.played == best.played
    assert max(weight.denominator for weight in weights.values()) <= 20
    assert exercise.answer("worst") == Listed(sbag.to_dict(game)).value(weights, min)


def test_a_story_holds_no_stale_number_and_no_samples_answer():
    ask, story = read_ask("strategy"), "Ann leads. Bo follows. She gets 3.5. That is all."
    own = sbag.load("why-commit").changed(description=story)
    assert exercise_for(own, None, ask).game.description == story
    assert exercise_for(own, 1, ask).game.description == "Ann leads. Bo follows."
    for name, answer in (("why-commit", "half"), ("audit", "quarter"), ("coffee-war", "coin")):
        assert answer in sbag.load(name).description
        assert answer not in exercise_for(sbag.load(name), None, ask).game.description


def test_no_strategy_is_a_good_blind_guess():
    vary = variations_on(sbag.load("audit"), read_ask("strategy"))
    answers = Counter(vary(seed).answer("strategy") for seed in range(40))
    assert max(answers.values()) <= 8


@pytest.mark.parametrize("seed", range(30 if FULL else 2))
def test_the_nash_value_of_a_game_with_no_pure_equilibrium(seed):
    exercise = exercise_for(sbag.load("audit"), seed, read_ask("nash"))
    (a, b), (c, d) = exercise.game.types[0].leader
    assert exercise.answer("nash") == (a * d - b * c) / (a - b - c + d)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        ("nash", "its Nash equilibria give the leader from"),
        ("worst", "'worst' has no single answer"),
        ("stratgy", "Did you mean 'strategy'"),
        ("value,value", "asked twice"),
        ("value=0", "The share of 'value'"),
        (",", "at least one"),
    ],
)
def test_a_part_is_refused_before_any_sheet_is_made(ask, message, tmp_path, capsys):
    (roster := tmp_path / "roster.csv").write_text("student\nAna")
    flags = ["--like", "entry-threat", "--ask", ask, "-o", str(tmp_path / "out")]
    assert main(["homework", str(roster), *flags]) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [roster]


def test_a_renamed_sample_still_keeps_its_answer_out_of_the_story():
    game = sbag.load("why-commit").changed(name="Week 1")
    assert "Down" in game.description
    assert "Down" not in exercise_for(game, None, read_ask("value")).game.description


def test_columns_may_have_the_letters_of_the_sheet(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roster.csv").write_text("student\nAna\n")
    assert (
        main(["homework", "roster.csv", "--like", "audit", "--ask", "pure,value", "-o", "w"]) == 0
    )
    (key,) = csv.DictReader((tmp_path / "w/key.csv").read_text("utf-8-sig").splitlines())
    (tmp_path / "a.csv").write_text(f"Name,Part (b),A\nAna,{key['value']},{key['pure']}\n")
    assert main(["mark", "w", "a.csv"]) == 0
    assert "Ana,right" in capsys.readouterr().out
