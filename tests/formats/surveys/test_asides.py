import csv
import io
from itertools import cycle, islice

import pytest

from sbag_core.formats.importing.asking import Unsure
from tests.formats.reading import FILL, draft, read

TIMES = {"Timestamp": [f"2024/03/01 10:{minute:02d}:00" for minute in range(40)]}
IDS = {"id": list(range(1, 41))}
MAIN = {"Which medium do you use most?": ["Gazette", "Radio", "Blog"]}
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


def survey(columns):
    """Forty respondents, who give each column's answers in turn."""
    out = io.StringIO()
    rows = islice(zip(*map(cycle, columns.values()), strict=True), 40)
    csv.writer(out).writerows([list(columns), *rows])
    return out.getvalue()


def media(text, **options):
    return sorted(medium.name for medium in read(text, **FILL, **options).media)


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


@pytest.mark.parametrize("beside", [TIMES, {"Town": ["Leeds", "York"]}, IDS])
def test_a_first_respondent_who_skips_the_first_question_is_no_header(beside):
    lists = {"Which media do you use?": ["TV, Web", "Web", "TV", "Blog, TV", "Web, Blog"]}
    market = read(survey({"Any comments?": ["", "", "Fine"]} | lists | beside), **FILL)
    assert (len(market.media), len(market.customers), len(market.edges)) == (3, 40, 64)


@pytest.mark.parametrize("header", ["Which? [{}]", "Which? - {}", "{}"])
def test_nor_is_one_whose_ticks_repeat_the_options(header):
    ticks = {"Blog": ["", "Blog"], "TV": ["TV"] * 3 + [""], "Web": ["Web", "", "", "Web"]}
    columns = {header.format(option): cells for option, cells in ticks.items()}
    market = read(survey(columns | {"Any comments?": [""]}), **FILL)
    assert (len(market.media), len(market.customers), len(market.edges)) == (3, 40, 70)


def test_a_question_in_the_first_column_is_a_header_and_a_title_is_not():
    rows = '"TV, Web",Ana\nBlog,Bo\n"Blog, Web",Cy\n"TV, Blog",Di\n'
    assert media("Which media do you use?,Name\n" + rows) == ["Blog", "TV", "Web"]
    films = "How Do You Know?,Ana\nUp,Ana\nUp,Bo\n"
    assert media(films) == ["How Do You Know?", "Up"]
