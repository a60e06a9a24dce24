import pytest

from sbag_core.files.importing.asking import Unsure
from tests.files.reading import draft
from tests.files.surveys.forms import IDS, MAIN, TIMES, media, survey

ASIDES = [
    (
        "consent",
        {
            "Please tick": [
                "I am over 18, I agree to take part",
                "I agree to take part",
                "I'm over 18",
            ]
        },
    ),
    ("consent", {"I am over 18": ["I am over 18"], "I agree to it": ["I agree to it"]}),
    ("consent", {"Consent [Data]": ["Yes"], "Consent [Recording]": ["Yes", "No"]}),
    ("same answer", {"Ich bin volljährig": ["Ja"], "Ich nehme teil": ["Ja"]}),
    ("comments", {"Any comments?": ["", "Good, Thanks", "Thanks", "Good", "Thanks, Good"]}),
    ("live", {"Where do you live?": ["York, UK", "UK", "York", "Leeds, UK", "Leeds"]}),
]


@pytest.mark.parametrize("first", [TIMES, IDS])
@pytest.mark.parametrize("aside", [aside for _, aside in ASIDES])
def test_an_aside_is_not_picked_over_a_single_choice(first, aside):
    text = survey(first | MAIN | aside)
    with pytest.raises(Unsure) as asked:
        draft(text)
    assert media(text, **asked.value.readings[0].options) == ["Blog", "Gazette", "Radio"]


@pytest.mark.parametrize(("sign", "aside"), ASIDES)
def test_the_reason_is_given(sign, aside):
    with pytest.raises(Unsure, match=rf"hardly the question about media, as .*{sign}\."):
        draft(survey(TIMES | MAIN | aside))


def test_an_aside_is_not_picked_over_a_scale():
    scale = {"How often? [TV]": ["Daily", "Never"], "How often? [Web]": ["Never", "Weekly"]}
    with pytest.raises(Unsure, match=r"--question 2: 'How often\?'"):
        draft(survey(TIMES | scale | ASIDES[1][1]))


def test_the_user_may_still_choose_it():
    assert media(survey(TIMES | MAIN | ASIDES[-1][1]), question=3) == ["Leeds", "UK", "York"]


@pytest.mark.parametrize(
    "title",
    [
        "Where do you get your news from?",
        "Where do you watch live sport?",
        "On which sites do you read the comments?",
    ],
)
def test_a_question_about_media_in_like_words_is_read(title):
    text = survey(TIMES | MAIN | {title: ["TV, Web", "Web", "TV"]})
    assert media(text) == ["TV", "Web"]
