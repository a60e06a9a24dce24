import html
import math
import re
from fractions import Fraction
from pathlib import Path

import pytest

import sbag_core as sbag
from sbag_core.analysis.commitment import known_types
from sbag_core.files.native.json_format import to_dict
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS, playable, steps_of
from sbag_core.teaching.lessons.player import said_in
from sbag_core.teaching.lessons.step import Activity, Goal, NumberQuestion, Switch
from sbag_core.teaching.lessons.terms import TERMS
from tests.reference import Reference
from tests.views.explain.typeset import check_html


def answer(step):
    if isinstance(step.task, Goal):
        return f"{'>' if step.task.must_beat else ''}{float(step.task.value):g}"
    if isinstance(step.task, Switch):
        return step.task.reply
    if isinstance(step.task, NumberQuestion):
        return step.task.written
    if isinstance(step.task, Activity):
        return step.task.kind
    assert len({option.label for option in step.task}) == len(step.task) > 1
    (right,) = (option.label for option in step.task if option.is_right)
    return right


def test_the_right_answers_by_hand():
    assert {key: list(map(answer, steps_of(key, False))) for key in LESSONS | LEVELS} == {
        "commit": ["Cut", "Hold", "3.5", "pure", "{Radio}"],
        "follower": [
            "1",
            (0,),
            "0",
            "The follower changes its reply there.",
        ],
        "reach": ["0.8", "0.3", "campaigns", "0.512"],
        "mixing": ["10", "50", "{Podcast}", ">0.6"],
        "restraint": ["20", "40", "1", "0"],
        "no-pure": [
            "120",
            "160",
            "18",
            "1/3 on {u1, u4}, 1/3 on {u1, u2, u4} and 1/3 on {u1, u3, u4}",
        ],
        "hardness": ["6", "1", f"{math.comb(100, 10):,}"],
        "slips": ["100", ">155", "145", "0.6"],
        "targets": [(2,), ">-1.5", "Fuel depot"],
        "types": [(1, 1), ">-3.75", "Both"],
        "duopoly": ["Make 2", "Make 4", "Make 6", ">18"],
        "noise": ["2.5", ">3.25", ">2.74"],
        "ground": [">68"],
        "guessing": [">68"],
        "brink": [">64"],
        "three": [">28"],
        "sets": [">210"],
        "florence": [">2"],
    }


def test_the_first_lesson_has_the_three_published_values():
    marks = steps_of("commit", False)[2].scene.marks
    assert dict(marks) == {"Nash": 2, "best pure": 3}


@pytest.mark.parametrize("key", list(LEVELS)[1:])
def test_no_pure_strategy_wins_a_level_that_is_about_mixing(key):
    (step,) = steps_of(key, False)
    mix = {step.game.names(s): weight for s, weight in step.task.solution.mix.items()}
    won = Reference(to_dict(step.game)).respond(mix)
    pure = sbag.solve(step.game, "best-pure", fractions=True).leader_value
    assert pure < step.task.value < won[1]


@pytest.mark.parametrize("name", ["coffee-war", "gym-bait", "food-trucks", "florence"])
def test_mixing_wins_by_a_wide_margin_in_the_story_samples(name):
    market = sbag.load(name)
    values = [sbag.solve(market, s, fractions=True).leader_value for s in ("exact", "best-pure")]
    assert values[0] > Fraction(5, 4) * values[1]


@pytest.mark.parametrize("fractions", [False, True])
def test_every_typeset_sum_evaluates_to_its_result(fractions):
    morals = (step["moral"] for key in LESSONS for step in playable(key, fractions)["steps"])
    assert sum(map(check_html, morals)) >= 25


def test_each_term_is_defined_before_it_is_used():
    defined = set()
    for key in LESSONS:
        for step in steps_of(key, False):
            text = re.sub(r"<math.*?</math>", "", ". ".join(said_in(step)))
            for sentence in re.split(r"(?<=[.?])\s", text.replace("</p>", " ")):
                for words in re.findall("<strong>(.*?)</strong>", sentence):
                    defined |= {n for n, term in TERMS.items() if re.fullmatch(term.pattern, words)}
                plain = html.unescape(re.sub("<.*?>", "", sentence))
                used = {name for name, term in TERMS.items() if term.is_in(plain)}
                assert used <= defined, (key, step.title, sentence)
    assert defined == set(TERMS)


def test_a_step_that_asks_starts_without_its_curve():
    for key in LESSONS | LEVELS:
        for step in steps_of(key, False):
            has_curve = "odds" in step.scene.shown and not isinstance(step.task, Activity)
            # That one asks why the curve looks as it does.
            if has_curve and step.title != "Why the value jumps":
                assert step.scene.hidden == ("curve", "lines"), step.title
                assert step.after.hidden == ()


def test_knowing_the_type_helps_against_both():
    optimum = sbag.solve(steps_of("types", False)[2].game, fractions=True)
    assert [kind.if_known > kind.now for kind in known_types(optimum)] == [True, True]


def test_the_terms_are_the_glossarys():
    glossary = (Path(__file__).parents[3] / "docs" / "glossary.md").read_text(encoding="utf-8")
    game = glossary.partition("## Other games")[0]
    names = re.findall(r"^\| ([A-Z][^|]*?) \|", game, re.MULTILINE)[1:]
    listed = {name.strip().lower() for cell in names for name in cell.split(",")}
    # No lesson uses the words "fate" and "plan".
    assert listed - {"fate", "plan"} == {name.lower() for name in TERMS} - {"pure", "mix"}


def test_stored_addresses_and_progress_still_mean_their_steps():
    last_steps = {
        "commit/5": "A market is such a table too",
        "reach/4": "The paper's Example 4.1",
        "mixing/4": "The paper's Example 4.2",
        "restraint/4": "It all hangs on a tie",
        "no-pure/4": "From probabilities back to a mix",
        "hardness/3": "Too many to try",
        "slips/4": "The paper's Example 4.2 again",
    }
    for name, title in last_steps.items():
        key, number = name.split("/")
        assert [step.title for step in steps_of(key, False)][int(number) - 1 :] == [title]
    assert list(LEVELS) == ["ground", "guessing", "brink", "three", "sets", "florence"]
