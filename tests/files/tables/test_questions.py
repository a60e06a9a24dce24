import pickle

import pytest

import sbag_core as sbag
from sbag_core.files.importing.asking import Unsure
from tests.files.reading import draft, pairs

TWO = (
    "id,Which papers? - Gazette,Which papers? - Post,Which papers? - Other (please specify),"
    "Which sites?,Main source?\n"
    '1,Gazette,,,"Blog, Wiki",TV\n2,,Post,Herald,Wiki,Radio\n3,Gazette,Post,Mail,Blog,TV\n'
)


def test_several_questions_are_listed_with_their_flags():
    with pytest.raises(Unsure) as asked:
        draft(TWO)
    # The question must survive the trip from a worker process.
    assert str(pickle.loads(pickle.dumps(asked.value))).splitlines()[1:] == [
        "  --question 2: 'Which papers?' (2 columns) "
        "(2 media, 3 customers, 4 edges; the media are 'Gazette', 'Post')",
        "  --question 5: 'Which sites?' "
        "(2 media, 3 customers, 4 edges; the media are 'Blog', 'Wiki')",
        "  --question 4: one customer a row, with media in 'Which papers? - Other (please "
        "specify)' (2 media, 2 customers, 2 edges; the media are 'Herald', 'Mail')",
        "  --question 6: one customer a row, with media in 'Main source?' "
        "(2 media, 3 customers, 3 edges; the media are 'TV', 'Radio')",
    ]


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        (3, [("Gazette", "1"), ("Gazette", "3"), ("Post", "2"), ("Post", "3")]),
        ("sites", [("Blog", "1"), ("Blog", "3"), ("Wiki", "1"), ("Wiki", "2")]),
        ("Main source?", [("Radio", "2"), ("TV", "1"), ("TV", "3")]),
    ],
)
def test_a_question_is_picked_by_column_or_words(question, expected):
    assert pairs(TWO, question=question) == expected


def test_a_misspelt_tick_is_refused_and_an_unused_one_is_not():
    text = "id,TV,Web\n1,Daily,Never\n2,Weekly,Daily\n"
    with pytest.raises(sbag.SbagError, match="Did you mean 'Weekly'"):
        draft(text, ticks="Daily,Weekley")
    assert pairs(text, ticks="weekly,Hourly") == [("TV", "2")]


def test_an_unknown_word_is_no_tick_even_in_chosen_columns():
    with pytest.raises(Unsure, match="'Maybe' \\(1\\)"):
        draft("id,TV,Web\n1,Yes,No\n2,Maybe,Yes\n", columns="2-3")


@pytest.mark.parametrize("code", ["9", "99", "999"])
def test_a_code_for_no_answer_is_asked_about_and_what_is_left_out_is_said(code):
    table = f"id,TV,Radio,Web\n1,0,1,0\n2,1,0,1\n3,1,{code},0\n4,0,0,1\n"
    with pytest.raises(Unsure, match=f"'{code}' \\(1\\)"):
        draft(table)
    assert len(pairs(table, ticks="1")) == 5
    assert f"Not counted: '0' (6), '{code}' (1)." in draft(table, ticks="1").notes


@pytest.mark.parametrize(
    "header",
    [
        "Would you pay for it,Own a car?,Main paper?",
        "Happy with the price,Own a car?,Main paper?",
    ],
)
def test_yes_or_no_questions_are_not_picked_over_a_single_choice(header):
    with pytest.raises(Unsure, match=r"--question 4: .*Main paper"):
        draft(f"id,{header}\n1,Yes,No,TV\n2,No,Yes,Web\n3,Yes,Yes,TV\n")


def test_a_lone_yes_or_no_question_is_not_the_market():
    with pytest.raises(Unsure, match=r"--question 3: .*Paper"):
        draft("id,Own a car?,Papers read\n1,No,TV\n2,Yes,Web\n3,Yes,TV\n")


def test_single_choices_are_listed_if_no_question_has_boxes():
    text = "id,Rate? - TV,Rate? - Web,Trust? - TV,Trust? - Web,Main paper?\n"
    text += "1,2,5,1,4,Post\n2,4,1,3,3,Mail\n3,3,3,5,2,Post\n"
    with pytest.raises(Unsure, match=r"--question 6: .*Main paper"):
        draft(text + "4,1,2,2,1,Mail\n")


@pytest.mark.parametrize("header", ["id,Papers", "Respondent,Media"])
def test_an_export_that_a_spreadsheet_cut_at_semicolons_is_refused(header):
    with pytest.raises(sbag.SbagError, match="as it was first exported"):
        draft(f"{header};;\n1,TV;Web;\n2,Web;Post;TV\n3,Post;;\n")
    titled = "Papers, 2024;;\nPost, The;Ana;0,5\nMail, The;Bo;0,2\n"
    assert pairs(titled) == [("Mail, The", "Bo"), ("Post, The", "Ana")]


@pytest.mark.parametrize(
    "text",
    [
        "id,Which?\n1,TV;Web\n2,None of the above\n3,TV\n",
        "id,Which? [TV],Which? [Web],Which? [None of the above]\n1,1,1,\n2,,,1\n3,1,,\n",
    ],
)
def test_none_of_the_above_is_no_medium(text):
    assert pairs(text) == [("TV", "1"), ("TV", "3"), ("Web", "1")]
    assert "Left out, as no medium: 'None of the above'." in draft(text).warnings()


@pytest.mark.parametrize(
    "text",
    [
        "id,Which?,,Age,Which?,\n,TV,Web,,Car,Bike\n1,TV,,30,Car,\n2,,Web,40,Car,Bike\n",
        "id,Which? [TV],Which? [Web],Age,Which? [Car],Which? [Bike]\n1,1,,30,1,\n2,,1,40,1,1\n",
    ],
)
def test_two_questions_with_the_same_words_stay_apart(text):
    with pytest.raises(Unsure, match=r"(?s)--question 2.*--question 5"):
        draft(text)
