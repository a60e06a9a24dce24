from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.teaching.homework.exercises.built_in import make_exercise
from sbag_core.teaching.homework.exercises.exercise import PARTS, USUAL_ASK, Exercise, read_ask
from sbag_core.teaching.homework.marking import answer

# Its only optimum is 2/7 on Radio and 5/7 on Web, worth 235/7. More on Radio tips the follower.
MARKET = make_exercise("mixing", 17).game


def mark(game, text, tell=True):
    return answer.mark(Exercise("like", game), USUAL_ASK, {"strategy": text}, tell)


@pytest.mark.parametrize(
    "text",
    [
        "Radio: 2/7, Web: 5/7",
        "web 10/14\nRADIO 4 / 14",
        "2/7 Radio + 5/7 Web",
        "2/7*Radio+5/7*Web.",
        "(c) 2/7 on {Radio}, 5/7 on {Web}",
        "Radio=2/7; Paper=0; Web=5/7",
        "Radio-2/7, Web - 5/7",
        "Radio:2/7,Paper:0,Web:5/7",
        "P(Radio) = 2/7, P(Web) = 5/7",
        "P(R) = 2/7, P(W) = 5/7",
        "R 2/7, P 0, W 5/7",
        "Radio w.p. 2/7 and Web with probability 5/7",
        "Buy Radio 2/7 of the time, otherwise Web",
        "Radio (2/7), Web the rest",
        r"$\frac{2}{7}\{Radio\} + \frac{5}{7}\{Web\}$",
        "{('Radio',): Fraction(2, 7), ('Web',): Fraction(5, 7)}",
        '{"Radio": 0.2857142857142857, "Web": 0.7142857142857143}',
        "Radio: 2/7, Web\uff1a\uff15\uff0f\uff17",
        "p(r) = 2/7, p(w) = 5/7",
        "Radio with probability 2/7, otherwise Web",
        "The leader commits to 5/7 on {Web} and 2/7 on {Radio}.",
        "My answer: with probability 2/7, buy Radio; with probability 5/7, buy Web",
        "- Radio: 2/7\n- Web: 5/7",
        "<p>Radio: 2/7,&nbsp;<strong>Web</strong>: 5/7</p>",
        '<p dir="ltr" style="text-align: left;">Radio: 2/7<br>Web: 5/7</p>',
        "R with p=2/7, W with p=5/7",
        r"x_{Radio} = \frac{2}{7}, x_{\text{Web}} = \frac{5}{7}",
        "(Radio, Paper, Web) = (2/7, 0, 5/7)",
        "x = (2/7; 0; 5/7)",
        "(2/7, 0, 5/7)",
        "Web: 0.7142857142857142, Radio: 0.28571428571428575",
        "Your answer to (c), strategy\tSB-1234567\tRadio: 2/7, Web: 5/7",
        "| Your answer to (c), strategy | SB-1234567 | Radio: 2/7, Web: 5/7 ____ |",
    ],
)
def test_the_ways_to_write_the_optimum(text):
    assert mark(MARKET, text)[:2] == ("right", Fraction(235, 7))


@pytest.mark.parametrize(
    "text",
    [
        "Radio: 0.29, Web: 0.71",
        "Radio: 0.28, Web: 0.71",
        "Radio: .2857, Web: .7143",
        "Radio: 0,286; Web: 0,714",
        "Radio: 0,286, Web: 0,714",
        "Radio 28,6 %, Web 71,4 %",
        "29 percent Radio, 71 percent Web",
        "Radio 29, Web 71",
        "Radio ≈ 0.285..., Web ≈ 0.714...",
        "Radio: 0.3, Web: 0.7",
        "Radio: 0.29, Web: 5/7",
        "Radio: 0.3, Web: 0.714",
        "Radio=0,29; Web=0,71",
        "(0,29; 0; 0,71)",
        "Radio 29%, otherwise Web",
        "Radio: 2.86e-1, Web: 7.14e-1",
    ],
)
def test_roundings_of_the_optimum(text):
    result = mark(MARKET, text)
    assert result.mark == "rounded"
    assert "a rounding of Web: 5/7, Radio: 2/7" in result.reason


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Web", 30),
        ("always web: 1.0", 30),
        ("{}", 0),
        ("nothing", 0),
        ("W with p=1", 30),
        ("Web with p=1", 30),
        ("(0,0,1)", 30),
        ("Radio: 0.30, Web: 0.7", Fraction(29, 2)),
        ("Radio: 1/4, Web: 3/4", Fraction(265, 8)),
        ("Radio: 0.27, Web: 0.73", Fraction(267, 8)),
        ("Radio: 0.30, Web: 0.70", Fraction(29, 2)),
        ("Radio: 0.2, Web: 0.8", Fraction(65, 2)),
        ("Radio: 3/10, Web: 7/10", Fraction(29, 2)),
    ],
)
def test_wrong_answers_get_their_value_and_the_reply(text, value):
    result = mark(MARKET, text)
    assert result[:2] == ("wrong", value)
    assert "The follower answers with" in result.reason
    assert "235/7" in result.reason
    assert "235/7" not in mark(MARKET, text, tell=False).reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Raido: 2/7, Web: 5/7", "Did you mean 'Radio'"),
        ("Radio or Web", "'or' is not a number, nor one of"),
        ("not Web", "'not' is not a number, nor one of"),
        ("P(Radio) < 2/7, P(Web) = 5/7", "The sign '<'"),
        ("Radio ≠ 2/7, Web = 5/7", "The sign '≠'"),
        ("<p><s>Radio</s> Web</p>", "The sign '<'"),
        ("p=1", "each choice one weight"),
        ("Radio, Web", "each choice one weight"),
        ("Radio: 2/7, Radio: 5/7", "twice"),
        ("1/2 Radio + Paper + Web otherwise", "each choice one weight"),
        ("Radio: 2/7, Web: 4/7", "sum to 6/7"),
        ("Radio: 0.2, Web: 0.5", "sum to 0.7"),
        ("Radio: -2/7, Web: 5/7", "not a probability"),
        ("Radio: 2/0", "not a number"),
        ("Radio: 2/7, Web", "each choice one weight"),
        ("235/7", "each choice one weight"),
        ("?", "The sign '?'"),
        ("Web " * 500, "longer than"),
    ],
)
def test_nothing_is_marked_on_a_guess(text, reason):
    result = mark(MARKET, text)
    assert result[:2] == ("unreadable", None)
    assert reason in result.reason


def test_any_optimum_is_right_and_sets_may_be_written_in_any_way():
    edges = [{"medium": m, "customer": m, "p": 1, "p_recapture": 0} for m in MARKET.media_names]
    alike = sbag.from_dict(sbag.to_dict(MARKET) | {"customers": MARKET.media_names, "edges": edges})
    for text in (
        "Radio+Web",
        "{Paper, Web}: 1/3, radio & paper: 2/3",
        "½ Web and Radio, ½ Paper plus Web",
    ):
        assert mark(alike.with_budgets(2), text)[:2] == ("right", 2)
    assert mark(alike.with_budgets(2), "Web")[:2] == ("wrong", 1)


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("Web", "the best pure strategy"),
        ("Radio", "a pure strategy, and not the best one"),
        ("always Radio and Web", "a choice that the leader may not make"),
        ("Radio: 3/7, Web: 4/7", "the right sets, but on the wrong side of the tie"),
        ("Radio: 1/7, Web: 6/7", "the right sets, but short of the tie"),
        ("Radio: 5/7, Web: 2/7", "the right sets, with their weights swapped"),
        ("Paper: 2/7, Web: 5/7", "a mix of the wrong sets"),
        ("(1/3, 1/3, 1/3)", "too many sets in the mix"),
    ],
)
def test_a_wrong_answer_has_a_kind_of_mistake(text, mistake):
    result = mark(MARKET, text)
    assert (result.mark, result.mistake) == ("wrong", mistake)


@pytest.mark.parametrize("text", ["", " - ", "<p>&nbsp;</p>", "<p>-</p>"])
def test_a_dash_is_no_answer(text):
    assert mark(MARKET, text).mark == "missing"


@pytest.mark.parametrize("text", ["Radio .2 Web .8", "Radio .3 Web .8", "Radio .3 Web .7"])
def test_a_quarter_may_be_rounded_either_way(text):
    assert mark(make_exercise("mixing", 38).game, text).mark == "rounded"


# On why-commit, Down is the best pure row, Nash gives 2, and half of each row 7/2, or else 3/2.
TABLE = Exercise("like", sbag.load("why-commit"), "Up: 3/5, Down: 2/5")
KEY = dict(zip(PARTS, ["left", "Down", "2", "(1/2, 1/2)", "f = 3,5", "3/2 (1.5)"], strict=True))


@pytest.mark.parametrize(
    ("changes", "earned", "words"),
    [
        ({}, 6, "Worst (right)"),
        ({"reply": "Right", "pure": "Up", "nash": "3"}, 3, "The key has Left."),
        ({"pure": "Up: 1/2, Down: 1/2", "worst": ""}, 4, "That is a mix."),
        ({"strategy": "Up: 1/4, Down: 3/4", "value": "13/4"}, 5, "follows through"),
        ({"strategy": "Up: 1/4, Down: 3/4", "value": "3"}, 4, "The key has 7/2."),
        ({"value": "13/4"}, 5, "The key has 7/2."),
        ({"value": "3 or 4"}, None, "Give one number"),
    ],
)
def test_each_part_earns_its_share(changes, earned, words):
    result = answer.mark(TABLE, read_ask(",".join(PARTS)), KEY | changes)
    assert result.points(Fraction(6)) == earned
    assert words in result.reason


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Gate: 3/5, Pier: 2/5", "right"),
        ("3/5 {Gate} + 2/5 {Pier}", "right"),
        ("Gate: 0.6000000000000001, Pier: 0.4", "right"),
        ("Gate: 1/2, Pier: 2/5", "wrong"),
        ("Gate: 3/5, Pier: 3/5", "unreadable"),
    ],
)
def test_a_coverage(text, wanted):
    game = sbag.security_game(
        leader_covered=[0, 0],
        leader_uncovered=[-30, -20],
        follower_covered=[0, 0],
        follower_uncovered=[30, 20],
        guards=1,
        targets=["Gate", "Pier"],
    )
    assert mark(game, text).mark == wanted
