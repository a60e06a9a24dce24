"""Questions that have the shape of 'select all that apply', but are not about media."""

import pytest

from sbag_core.files.importing.asking import Unsure
from tests.files.reading import draft
from tests.files.tables.forms import IDS, MAIN, TIMES, media, survey

ASIDES = [
    {"Please tick": ["I am over 18, I agree", "I agree", "I'm over 18"]},
    {"I am over 18": ["I am over 18"], "I agree to it": ["I agree to it"]},
    {"Consent [Data]": ["Yes"], "Consent [Recording]": ["Yes", "No"]},
    {"Ich bin volljährig": ["Ja"], "Ich nehme teil": ["Ja"]},
    {"Any comments?": ["", "Good, Thanks", "Thanks", "Good", "Thanks, Good"]},
    {"Where do you live?": ["York, UK", "UK", "York", "Leeds, UK", "Leeds"]},
]


@pytest.mark.parametrize("first", [TIMES, IDS])
@pytest.mark.parametrize("aside", ASIDES)
def test_an_aside_is_not_picked_over_a_single_choice(first, aside):
    text = survey(first | MAIN | aside)
    with pytest.raises(Unsure) as asked:
        draft(text)
    (main,) = (r for r in asked.value.readings if r.options == {"question": 2})
    assert media(text, **main.options) == ["Blog", "Gazette", "Radio"]


def test_an_aside_is_not_picked_over_a_scale():
    scale = {"How often? [TV]": ["Daily", "Never"], "How often? [Web]": ["Never", "Weekly"]}
    with pytest.raises(Unsure, match=r"--question 2: 'How often\?'"):
        draft(survey(TIMES | scale | ASIDES[1]))


def test_the_user_may_still_choose_it():
    assert media(survey(TIMES | MAIN | ASIDES[-1]), question=3) == ["Leeds", "UK", "York"]
