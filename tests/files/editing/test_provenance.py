from dataclasses import replace
from fractions import Fraction

import sbag_core as sbag
from sbag_core.analysis.experiments.parameters import Parameter
from sbag_core.files.editing.market_cells import set_all_edges

SAMPLE = sbag.load("one-of-each")
THIRDS = {"p": "1/3", "p_recapture": " "}


def test_a_samples_description_goes_even_under_another_name():
    assert not set_all_edges(SAMPLE, [], THIRDS, 0)[0].description
    renamed = set_all_edges(replace(SAMPLE, name="Mine"), [], THIRDS, 0)[0]
    assert (renamed.name, renamed.description) == ("Mine", "")
    assert renamed.edges == tuple(edge._replace(p=Fraction(1, 3)) for edge in SAMPLE.edges)


def test_a_users_description_stays_even_on_a_sample():
    own = replace(SAMPLE, description="For Tuesday.")
    assert set_all_edges(own, [], THIRDS, 0)[0].description == "For Tuesday."


def test_a_generated_market_stops_claiming_its_draws():
    market = sbag.generate("typical", 3, 5)
    market = replace(market, description=market.description + " For Tuesday.")
    for edited in (
        set_all_edges(market, [], THIRDS, 0)[0],
        Parameter("recapture").applied(market, Fraction(1, 2)),
        market.replace(p=1),
    ):
        assert edited.description == "Generated, not real data, and edited since. For Tuesday."
    assert Parameter("recapture").applied(market, Fraction(1)) is market


def test_a_loaded_market_stops_claiming_the_column_that_changed(tmp_path):
    (tmp_path / "a.csv").write_text("medium,customer\nDaily,Ana\nDaily,Bo\n")
    market = sbag.load(tmp_path / "a.csv", p="0..0.2", p_recapture="0.75")
    assert "0..0.2" in market.description
    description = set_all_edges(market, [], THIRDS, 0)[0].description
    assert "0..0.2" not in description
    assert "p_recapture was set to 0.75" in description
