import re
from fractions import Fraction
from pathlib import Path

import pytest

import sbag_core as sbag
from sbag_core.files.json_format import to_dict
from sbag_core.model.strategy import names_of
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS, playable, steps_of
from sbag_core.teaching.lessons.player import DEFINED, said_after_answering, said_before_answering
from sbag_core.teaching.lessons.step import Activity, Goal
from sbag_core.teaching.lessons.terms import TERMS
from sbag_core.views.documents.blocks import Sum
from tests.reference import Reference
from tests.views.explain.typeset import check_html


def answer(step):
    if isinstance(step.task, Goal):
        return f"{'>' if step.task.must_beat else ''}{float(step.task.value):g}"
    if isinstance(step.task, Activity):
        return step.task.kind
    assert len({option.label for option in step.task}) == len(step.task) > 1
    (right,) = (option.label for option in step.task if option.is_right)
    return right


def test_the_right_answers_by_hand():
    assert {key: list(map(answer, steps_of(key, False))) for key in LESSONS | LEVELS} == {
        "commit": ["Cut", "Hold", "3.5", "pure", "{Radio}"],
        "reach": ["0.8", "0.3", "campaigns", "0.512"],
        "mixing": ["10", "50", "{Podcast}", ">0.6"],
        "restraint": ["20", "40", "1", "0"],
        "no-pure": [
            "120",
            "160",
            "18",
            "1/3 on {u1, u4}, 1/3 on {u1, u2, u4} and 1/3 on {u1, u3, u4}",
        ],
        "hardness": ["6", "1", "17,310,309,456,440"],
        "slips": ["100", ">155", "145", "0.6"],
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
    mix = {names_of(step.market, s): weight for s, weight in step.task.solution.mix.items()}
    won = Reference(to_dict(step.market)).respond(mix)
    pure = sbag.solve(step.market, "best-pure", fractions=True).leader_value
    assert pure < step.task.value < won[1]


@pytest.mark.parametrize("name", ["coffee-war", "gym-bait", "food-trucks", "florence"])
def test_mixing_wins_by_a_wide_margin_in_the_story_samples(name):
    market = sbag.load(name)
    values = [sbag.solve(market, s, fractions=True).leader_value for s in ("exact", "best-pure")]
    assert values[0] > Fraction(5, 4) * values[1]


@pytest.mark.parametrize("fractions", [False, True])
def test_every_typeset_sum_evaluates_to_its_result(fractions):
    total = 0
    for key in LESSONS:
        shown = playable(key, fractions)["steps"]
        for step, data in zip(steps_of(key, fractions), shown, strict=True):
            sums = [block for block in step.moral if isinstance(block, Sum)]
            # A lone number is printed without an equation.
            worked = sum(line.expression != line.result for line in sums)
            assert check_html(data["moral"]) == worked
            total += worked
    assert total >= 25


def test_each_term_is_defined_before_it_is_used():
    defined = set()
    for key in LESSONS:
        for step in steps_of(key, False):
            for text in (*said_before_answering(step), *said_after_answering(step)):
                for sentence in re.split(r"(?<=[.?]) ", text):
                    for words in DEFINED.findall(sentence):
                        (term,) = (n for n, t in TERMS.items() if re.fullmatch(t.pattern, words))
                        defined.add(term)
                    used = {name for name, term in TERMS.items() if term.is_in(sentence)}
                    assert used <= defined, (key, step.title, sentence)
    assert defined == set(TERMS)


def test_the_terms_are_the_glossarys():
    glossary = (Path(__file__).parents[3] / "docs" / "glossary.md").read_text(encoding="utf-8")
    game = glossary.partition("## The solvers")[0]
    names = re.findall(r"^\| ([A-Z][^|]*?) \|", game, re.MULTILINE)[1:]
    listed = {name.strip().lower() for cell in names for name in cell.split(",")}
    assert listed == {name.lower() for name in TERMS} - {"{}", "pure", "mix"}


def test_the_released_addresses_still_have_their_steps():
    for key in ("reach", "mixing", "restraint", "no-pure", "hardness"):
        assert len(steps_of(key, False)) >= 3
