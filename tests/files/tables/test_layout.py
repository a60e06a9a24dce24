"""A market in any shape reads back whole or is asked about. None is read wrongly."""

import random

import pytest

from sbag_core.files.importing.asking import Unsure
from sbag_core.files.storage.text import decode
from tests.files.reading import draft, pairs
from tests.files.tables.shapes import SHAPES, write
from tests.games import FULL


def is_whole(reading, case):
    names = [customer.name for customer in reading.customers]
    if sorted(names) != sorted(case.names or names):
        return False
    places = {name: place for place, name in enumerate(case.names or names)}
    audiences = {medium.name: set() for medium in reading.media}
    for medium, customer in zip(reading.table.medium, reading.table.customer, strict=True):
        audiences[reading.media[medium].name].add(places[names[customer]])
    return audiences == case.audiences


def can_be_settled(case, options, depth=3):
    """Whether some chain of the offered readings, with the true ticks, gives the market."""
    try:
        return is_whole(draft(case.content, case.name, **options), case)
    except Unsure as question:
        offers = [reading.options for reading in question.readings]
        if case.ticks and "ticks" not in options:
            offers.insert(0, {"ticks": case.ticks})
        return depth > 0 and any(can_be_settled(case, options | o, depth - 1) for o in offers)
    except ValueError:
        return False


def stated_encoding(case):
    """A few foreign words do not always show their code page. Then a warning names the choice."""
    if case.code_page is None or case.name.endswith(".xlsx"):
        return {}
    warnings = []
    if decode(case.content, warnings) == case.content.decode(case.code_page):
        return {}
    assert "--encoding" in warnings[0]
    return {"encoding": case.code_page}


def outcome(case):
    options = stated_encoding(case)
    try:
        reading = draft(case.content, case.name, **options)
    except Unsure:
        return "asked" if can_be_settled(case, options) else "stuck"
    return "read" if is_whole(reading, case) else "wrong"


@pytest.mark.parametrize(("shape", "seed"), [("google_forms", 261), ("ticks_without_ids", 268)])
def test_surveys_of_two_media_are_no_edge_lists(shape, seed):
    assert outcome(write(shape, random.Random(seed))) in ("read", "asked")


def test_most_code_pages_are_detected():
    cases = [write(shape, random.Random(seed)) for shape in SHAPES for seed in range(10)]
    legacy = [case for case in cases if case.code_page]
    assert sum(not stated_encoding(case) for case in legacy) >= 0.8 * len(legacy) > 0


@pytest.mark.parametrize("shape", SHAPES)
def test_random_markets_read_back_whole_or_are_asked_about(shape):
    cases = [write(shape, random.Random(seed)) for seed in range(300 if FULL else 20)]
    outcomes = list(map(outcome, cases))
    assert [(n, how) for n, how in enumerate(outcomes) if how not in ("read", "asked")] == []
    clear = [
        how for how, case in zip(outcomes, cases, strict=True) if not (case.ticks or case.is_open)
    ]
    assert clear.count("read") >= 0.9 * len(clear)


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        ("1/5/24 9:00,Gazette\n1/5/24 9:10,Radio\n", "would be times"),
        ("when,paper\n1/5/24 9:00,Gazette\n1/5/24 9:10,Radio\n", "Choose one"),
        ("1,Gazette\n2,Radio\n3,Gazette\n", "a number of its own"),
        ("a,b,c,d,e\na,f,g,h,i\n", "Row 1 has more cells"),
        ("1,7,new\n1,8,\n2,7,old\n", "Row 1 has more cells"),
        ("Gazette,Ana,Bo\nRadio,Bo,Cy\n", "adjacency list"),
        ("1 7 8 9\n2 8\n3 7 9\n", "adjacency list"),
        ("TV,Web\nTV\nBlog,Post\n", "Row 2 has only one name"),
        ("TV,Web\nTV,Post\nWeb,Post\n", "both a medium and a customer"),
        ("medium,customer\nGazette,Ana;Bo\nRadio,Bo\nBlog,Ana\n", "its customers in one cell"),
        ("id,pets,TV,Radio\nAna,3,1,0\nBo,2,0,1\nCy,2,1,1\n", "--ticks"),
        (",uid,mid\n0,1,10\n1,1,11\n2,2,11\n", "does not say which columns"),
        ("Leser,Zeitung,Anzahl\nAna,TV,2\nAna,Web,1\nBo,TV,1\n", "does not say which columns"),
        ("user,item,value\n1,TV,Daily\n2,TV,Never\n1,Web,Never\n2,Web,Daily\n", "--ticks"),
        ("user,item,stars\n1,TV,0\n2,TV,3\n1,Web,2\n", "--ticks"),
        ("Respondent,Film,Post\n101,3,5\n102,4,1\n103,4,4\n104,5,2\n", "--ticks"),
        ("X,Y\nTV,Ana\nWeb,Bo\n", "could be a header"),
        ("Blatt,Leser\nTV,Ana\nBlatt,Leser\nWeb,Bo\n", "could be a header"),
    ],
)
def test_what_the_rules_leave_open_is_asked(text, sign):
    with pytest.raises(Unsure, match=sign):
        draft(text)


def test_each_candidate_says_which_market_it_gives():
    text = "Student,Club\nAna,Chess\nBo,Chess\nCy,Choir\n"
    with pytest.raises(Unsure) as asked:
        draft(text, header=True)
    second = asked.value.readings[1]
    assert second.outcome == "2 media, 3 customers, 3 edges; the media are 'Chess', 'Choir'"
    assert pairs(text, header=True, **second.options) == [
        ("Chess", "Ana"),
        ("Chess", "Bo"),
        ("Choir", "Cy"),
    ]


def test_shape_settles_the_sides_only_if_one_is_several_times_as_long():
    rows = [f"{name},0.5,0\n" for name in "ABCDEF"]
    assert draft(",TV,Web\n" + "".join(rows)).media[0].name == "TV"
    with pytest.raises(Unsure, match="--rows media"):
        draft(",TV,Web\n" + "".join(rows[:5]))


@pytest.mark.parametrize(
    "text",
    [
        ";L;R\nU;2,1;4,0\nD;1,0;3,1\n",
        ',L,R\nU,"1,0","0,1"\nD,"0,1","1,0"\n',
        "Row\tL\tR\nU\t(2, -1)\t(4, 0)\nD\t(1/2, 0)\t(3.5, 1)\n",
        "2, 1\t4, 0\n1, 0\t3, 1\n",
    ],
)
def test_payoff_pairs_are_never_a_market(text):
    try:
        assert draft(text).kind == "a table of payoff pairs"
    except Unsure as question:
        assert question.readings[0].options == {"layout": "pairs"}


def test_decimal_commas_are_no_payoff_pairs():
    reading = draft("medium;A;B\nTV;0,5;0,25\nWeb;0,1;1,0\n")
    assert reading.table.p.floats.tolist() == [0.5, 0.25, 0.1, 1]


def test_a_stated_layout_is_not_doubted():
    assert pairs("1,Ana\n2,Bo\n3,Ana\n", layout="edges") == [
        ("1", "Ana"),
        ("2", "Bo"),
        ("3", "Ana"),
    ]


def test_an_option_that_nobody_ticks_in_the_first_rows_is_kept():
    text = "id,town,TV,Radio,Blog\n" + "".join(f"{n},York,x,x,\n" for n in range(400))
    assert ("Blog", "last") in pairs(text + "last,Bath,,,x\n")


def test_film_can_be_one_medium():
    assert pairs("user,Film,Radio\nAna,1,0\nBo,0,1\nCy,0,1\n")[0] == ("Film", "Ana")


@pytest.mark.parametrize(
    "text",
    [
        'Nom,Quels journaux ?\nAna,"TV,\xa0Web"\nBo,Web\nCy,TV\n',
        "id,Which? - TV,Which? - Web\nAna,TV,Web\nBo,,WEB\nCy,tv.,\n",
        'ResponseId,Q1_1,Q1_2\n\nID,Q - TV,Q - Web\n\n{"ImportId":1},,\nAna,1,1\nBo,,1\nCy,1,\n',
        "id,TV,Web,Remarks\nAna,1,1,checked\nBo,0,1,checked\nCy,1,0,checked\n",
        "paper,household,\nTV,Ana,0\nWeb,Ana,1\nWeb,Bo,2\nTV,Cy,3\n",
    ],
)
def test_untidy_surveys_and_lists(text):
    assert pairs(text) == [("TV", "Ana"), ("TV", "Cy"), ("Web", "Ana"), ("Web", "Bo")]


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("marks", [("1", "0"), ("TRUE", "FALSE"), ("x", "")])
def test_a_header_of_ids_that_is_one_cell_short_is_moved_when_the_user_says_so(separator, marks):
    text = "11,12\n1,Y,N\n2,N,Y\n3,Y,Y\n".replace("Y", marks[0]).replace("N", marks[1])
    assert pairs(text.replace(",", separator), header=True, untitled="first", rows="customers") == [
        ("11", "1"),
        ("11", "3"),
        ("12", "2"),
        ("12", "3"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1 7 2024-01-09\n1 8\n2 7 2024-02-01\n",
        "1 7 0.5 0.1\n1 8 0.5 0.1 new\n2 7 0.2 0.1\n",
    ],
)
def test_a_remark_that_cannot_be_part_of_a_name_is_left_out(text):
    assert pairs(text) == [("1", "7"), ("1", "8"), ("2", "7")]


def test_people_with_one_answer_each_are_not_taken_for_media():
    text = "Diner,Dish\n" + "".join(
        f"Guest {c},{('Soup', 'Pie')[c > 'F']}\n" for c in "ABCDEFGHIJKL"
    )
    with pytest.raises(Unsure, match="could be a header"):
        draft(text)
    with pytest.raises(Unsure, match="does not say which columns"):
        draft(text, header=True)
    assert pairs(text, header=True, question=2)[0] == ("Pie", "Guest G")
