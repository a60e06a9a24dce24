import dataclasses
import pickle
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import sbag_core as sbag
from sbag_core.model.notation import write_mix
from tests.games import document

HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    "text",
    [
        "u1+u4: 1/2, u2: 1/2",
        "u4 + u1 : 50%; u2:.5,",
        "1/2 {u1,u4} + 1/2 {u2}",
        "U1 and U4 with probability 5e-1, otherwise u2",
        "{u1, u4}: 0,5, {u2}: 0,5",
        '"u1"+u4: 0.5\nu2: 0.25\nu2: 0.25\nu3: 0',
    ],
)
def test_ways_to_type_one_strategy(text):
    assert sbag.load("example-4.4").read_mix(text)[0] == {(0, 3): HALF, (1,): HALF}


def test_known_names_need_no_quotes():
    market = sbag.from_dict(document(["Star Wars: IV", "C++", "Fargo, The (1996)"], [], [], 2))
    typed = "Star Wars: IV+C++: 1/2, Fargo, The (1996): 1/4, {}: 1/4"
    assert market.read_mix(typed)[0] == {(0, 1): HALF, (2,): HALF / 2, (): HALF / 2}


def test_names_that_are_numbers_or_words_of_the_grammar():
    market = sbag.from_dict(document(["1", "50", "Buy", "rest", "rest:"], [], [], 2))
    for typed in ("1+50: 0.5, Buy: 0.5", "50% on {1, 50} and 50% on Buy", "Buy 1/2 1+50 1/2"):
        assert market.read_mix(typed)[0] == {(0, 1): HALF, (2,): HALF}
    assert market.read_mix("50: 1")[0] == {(1,): 1}
    assert market.read_mix("rest: 1")[0] == {(3,): 1}


@given(
    st.lists(
        st.text('ab +:,;"{}\\\n1', min_size=1, max_size=4), min_size=2, max_size=4, unique=True
    )
)
def test_the_typed_form_reads_back(names):
    market = sbag.from_dict(document(names, [], [], 2))
    strategy = {tuple(names[:2]): HALF, (names[-1],): HALF / 2, (): HALF / 2}
    expected = {(0, 1): HALF, (len(names) - 1,): HALF / 2, (): HALF / 2}
    assert market.read_mix(write_mix(strategy))[0] == expected


@pytest.mark.parametrize(
    ("strategy", "message"),
    [
        ("Radio: 0.4, Daily: 0.5", "sum to 0.9"),
        ("Radoi: 1", "'Radoi' is not a number, nor one of .* Did you mean 'Radio'"),
        ("Radio+Daily+Magazine: 1", "budget is 2"),
        ("Radio+Podcast: 1", "cap of 1 on 'audio'"),
        ("Radio+Radio: 1", "twice"),
        ("Radio: -1, Daily: 2", "not a probability"),
        ("Radio: half", "not a number"),
        ("Radio: 0.5, Daily", "Give each choice one weight"),
        ({("Radio",): float("nan")}, "not a number"),
        ("", "nothing a weight"),
    ],
)
def test_bad_strategies_are_explained(strategy, message):
    with pytest.raises(sbag.SbagError, match=message):
        sbag.evaluate(sbag.load("one-of-each"), strategy)


def test_solutions_are_frozen_and_can_travel():
    solution = sbag.solve(sbag.load("example-4.2"))
    with pytest.raises(dataclasses.FrozenInstanceError):
        solution.leader_value = 2
    with pytest.raises(TypeError):
        solution.strategy["u3",] = 1
    assert pickle.loads(pickle.dumps(solution)) == solution


@pytest.mark.parametrize(
    "typed",
    [
        "0.7 on {TV, Flyers}, 1/5 on {TV}, 10% on {}",
        "by 0.7 on {TV, Flyers}, 0.2 on {TV}, 0.1 on {}",
        "  7/10 (0.7)  {TV, Flyers}\n  0.2  {TV}\n  0.1  {}\n",
        "TV + Flyers (70%), TV (1/5) and nothing (10%)",
    ],
)
def test_a_mix_reads_back_in_every_form_that_is_printed(typed):
    strategy = sbag.evaluate(sbag.load("gym-bait"), typed).strategy
    assert strategy == {("TV", "Flyers"): 0.7, ("TV",): 0.2, (): 0.1}


@given(
    st.lists(
        st.text('ab +:,;"{}()%1', min_size=1, max_size=4), min_size=2, max_size=4, unique=True
    ),
    st.sampled_from(["typed", "prose", "sentence"]),
    st.sampled_from(["fraction", "decimal", "percent"]),
)
@example(["1}", "1"], "prose", "fraction")
def test_every_form_and_style_reads_back(names, form, style):
    market = sbag.from_dict(document([*names, "Fargo, The (1996)", "Alien (1979)"], [], [], 2))
    weights = [Fraction(1, 3), Fraction(1, 6), Fraction("0.123456789"), Fraction("0.376543211")]
    sets = [(0, 1), (len(names),), (len(names) + 1,), ()]
    mix = dict(zip(sets, weights, strict=True))
    assert market.read_mix(write_mix(market.named(mix), form, style))[0] == mix


@pytest.mark.parametrize("form", ["typed", "prose", "sentence"])
@pytest.mark.parametrize("rows", [["1/2", "0.25", "1/4"], ["and", "on", "{a}"], ["Buy", "1", "x"]])
def test_rows_that_look_like_weights_or_words_read_back(rows, form):
    game = sbag.table_game([[0]] * 3, [[0]] * 3, rows=rows)
    for mix in ({(0,): 1}, {(0,): HALF / 2, (1,): HALF, (2,): HALF / 2}):
        assert game.read_mix(write_mix(game.named(mix), form))[0] == mix


def test_a_weight_that_is_marked_as_rounded_is_not_taken():
    with pytest.raises(sbag.SbagError, match="To copy"):
        sbag.evaluate(sbag.load("example-4.2"), "u1 (≈51%) and u2 (≈49%)")
