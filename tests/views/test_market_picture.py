import plotly.graph_objects as go
from pytest import approx

import sbag_core as sbag
from sbag_core.views.figures.graph import market_chart
from sbag_core.views.figures.stills import market_picture
from sbag_core.views.kinds import view_of
from sbag_core.views.market_picture import KEY, marked_picture, picture_of
from tests.games import document


def test_a_long_name_is_cut_and_its_size_is_not():
    people = [{"name": "Readers of the morning paper", "size": 1234567}, "Ana"]
    market = sbag.from_dict(document(["u"], people, []))
    assert picture_of(market, [], False).row_labels() == ["Readers of th… (1234567)", "Ana"]


def test_a_big_market_is_grouped_without_losing_anyone():
    market = sbag.generate("typical", 30, 844, 3000)
    solution = sbag.solve(market)
    picture, marks = marked_picture(market, solution, False)
    sizes = [float(size or 1) for size in picture.sizes]
    assert sum(sizes) == 844
    assert marks.fates[0] @ sizes == approx(solution.leader_value)
    assert len(picture.media) == 20
    assert set(solution.response) <= set(picture.media_names)
    assert "Left out: 10 media" in picture.note


def test_the_chart_the_board_and_the_handout_have_one_key():
    market = sbag.load("coffee-war")
    solution = sbag.solve(market)
    drawn = go.Figure(market_chart(market, solution).spec), market_picture(market, solution)
    for text in map(repr, (*drawn, view_of(market).board(False).data)):
        assert all(words in text for words in [*KEY.values(), "0.5, 0.8", "Drivers"])
