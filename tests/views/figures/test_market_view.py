import sbag_core as sbag
from sbag_core.views.figures.market_view import view
from tests.games import document


def test_a_long_name_is_cut_and_its_size_is_not():
    people = [{"name": "Readers of the morning paper", "size": 1234567}, "Ana"]
    market = sbag.from_dict(document(["u"], people, []))
    assert view(market, None, False).row_labels == ["Readers of th… (1234567)", "Ana"]
