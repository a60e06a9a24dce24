from dataclasses import replace
from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.editing.editable_tables import apply_table, set_all_edges, table_rows
from sbag_core.editing.edits import apply_edit

MARKET = sbag.load("one-of-each")


def rows(kind):
    return list(enumerate(table_rows(MARKET, kind)))


@pytest.mark.parametrize("kind", ["edges", "media", "customers"])
def test_an_untouched_table_changes_nothing(kind):
    assert apply_table(MARKET, kind, rows(kind)) == (MARKET, [])


def test_a_bad_cell_is_named_and_the_rest_is_kept():
    table = rows("edges")[:2]
    table[0][1][2:] = ["2", "1/3"]
    table += [
        (None, ["Web", "Runners", "25%", "0"]),
        (None, ["Web", "Ana", "", "0"]),
        (None, [""] * 4),
        (None, table[1][1]),
    ]
    market, problems = apply_table(MARKET, "edges", table)
    assert market.edges == (
        MARKET.edges[0]._replace(p_recapture=Fraction(1, 3)),
        MARKET.edges[1],
        ("Web", "Runners", 0.25, 0),
    )
    assert [problem.split(".")[0] for problem in problems] == [
        "Row 1, p: '2' is not a probability between 0 and 1",
        "Row 4, p is empty",
        "Row 6 repeats the edge from 'Radio' to 'Home workers'",
    ]


def test_renaming_and_removing_nodes_carries_to_the_edges():
    table = rows("customers")[:3]
    table[0][1][:] = ["Drivers", "-4"]
    table[1][1][:] = ["Runners", "2.5"]
    market, problems = apply_table(MARKET, "customers", table)
    assert [c[:2] for c in market.customers] == [
        ("Drivers", 100),
        ("Home workers", 2.5),
        ("Runners", 70),
    ]
    assert [edge.customer for edge in market.edges].count("Drivers") == 2
    assert len(market.edges) == 6
    assert len(problems) == 2


def test_a_cap_goes_with_its_last_medium():
    market = MARKET
    for name in ("Radio", "Podcast"):
        assert market.leader_caps
        market = apply_edit(market, {"op": "remove", "side": "medium", "name": name})
    assert not market.leader_caps


def test_editing_drops_a_samples_description_but_not_a_users():
    assert not set_all_edges(MARKET, {"p": "1/3"}, 0).description
    own = set_all_edges(replace(MARKET, name="Mine"), {"p": "1/3", "p_recapture": " "}, 0)
    assert (own.name, own.description) == ("Mine", MARKET.description)
    assert own.edges == tuple(edge._replace(p=Fraction(1, 3)) for edge in MARKET.edges)
