"""What a message about a survey tells the user to type must work when it is typed."""

import pytest

import sbag_core as sbag
from sbag_core.files.importing.asking import Unsure
from sbag_core.files.importing.options import expand
from tests.files.reading import FILL, draft, read
from tests.files.tables.forms import MAIN, TIMES, media, survey

HABITS = "id,Gazette,Radio\n1,Daily,Never\n2,Never,Weekly\n3,Weekly,Daily\n"


def test_the_flags_for_commas_settle_each_pair():
    text = survey(TIMES | {"Which?": ["TV, Salem, OR", "Salem, OR", "TV", "Web, Post", "Web"]})
    with pytest.raises(Unsure, match='--whole "Salem, OR"'):
        draft(text)
    assert media(text, whole="Salem, OR") == ["Post", "Salem, OR", "TV", "Web"]
    assert media(text, commas="split") == ["OR", "Post", "Salem", "TV", "Web"]
    assert media(text, commas="keep") == ["Salem, OR", "TV", "Web", "Web, Post"]


def test_a_misspelt_answer_is_refused_in_any_case():
    with pytest.raises(sbag.SbagError, match=r"'weekley'\. Did you mean 'Weekly'"):
        draft(HABITS, ticks="daily,weekley")


def test_a_piece_of_an_answer_is_refused():
    with pytest.raises(sbag.SbagError, match="Did you mean 'Yes, weekly'"):
        draft(HABITS.replace("Weekly", '"Yes, weekly"'), ticks="Daily,weekly")


def test_an_answer_that_nobody_gave_is_pointed_out():
    assert "Nobody gave these answers: 'Hourly'." in draft(HABITS, ticks="Daily,Hourly").warnings()


@pytest.mark.parametrize(
    ("typed", "known", "names"),
    [
        ('TV,"News, local"', ["TV", "News, local"], ["TV", "News, local"]),
        ("'News, local', 'TV'", ["TV", "News, local"], ["News, local", "TV"]),
        ("Yes, a, b", ["Yes", "Yes, a, b", "No"], ["Yes, a, b"]),
        ("A,B,C", ["A", "B", "C", "A, B"], ["A", "B", "C"]),
    ],
)
def test_a_listed_name_may_hold_commas(typed, known, names):
    assert expand(typed, known) == names


def test_a_survey_of_single_choices_offers_them():
    text = survey(TIMES | MAIN)
    with pytest.raises(Unsure, match="--question 2") as asked:
        draft(text, layout="survey")
    (reading,) = asked.value.readings
    assert media(text, layout="survey", **reading.options) == ["Blog", "Gazette", "Radio"]


def test_both_chances_are_asked_for_at_once():
    with pytest.raises(sbag.SbagError, match=r"\(--p\).*\(--p-recapture\)"):
        read(HABITS, ticks="Daily")
    with pytest.raises(sbag.SbagError, match=r"\(--p\)\.$"):
        read(HABITS, ticks="Daily", p_recapture=FILL["p_recapture"])
