"""A survey's header and its first respondent are told apart."""

import pytest

from tests.files.reading import FILL, read
from tests.files.tables.forms import IDS, TIMES, media, survey


@pytest.mark.parametrize("beside", [TIMES, {"Town": ["Leeds", "York"]}, IDS])
def test_a_first_respondent_who_skips_the_first_question_is_no_header(beside):
    lists = {"Which media do you use?": ["TV, Web", "Web", "TV", "Blog, TV", "Web, Blog"]}
    market = read(survey({"Any comments?": ["", "", "Fine"]} | lists | beside), question=2, **FILL)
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
