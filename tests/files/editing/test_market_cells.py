from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.files.editing.market_cells import Row, apply_table, table_rows

MARKET = sbag.load("one-of-each")


def retyped(row, *cells):
    """The row with its last cells replaced."""
    return Row(row.place, (*row.cells[: len(row.cells) - len(cells)], *cells))


@pytest.mark.parametrize("kind", ["edges", "media", "customers"])
def test_an_untouched_table_changes_nothing(kind):
    assert apply_table(MARKET, kind, table_rows(MARKET, kind)) == (MARKET, [])


def test_a_bad_cell_is_named_by_its_edge_and_the_rest_is_kept():
    first, second = table_rows(MARKET, "edges")[:2]
    table = [
        retyped(first, "2", "1/3"),
        second,
        Row(None, ("Web", "Runners", "25%", "0")),
        Row(None, ("Web", "Ana", "", "0")),
        Row(None, ("", "", "", "")),
        Row(None, second.cells),
        Row(None, ("Web", "", "1", "0")),
    ]
    market, problems = apply_table(MARKET, "edges", table)
    assert market.edges == (
        MARKET.edges[0]._replace(p_recapture=Fraction(1, 3)),
        MARKET.edges[1],
        ("Web", "Runners", 0.25, 0),
    )
    assert [problem.text.split(".")[0] for problem in problems] == [
        "The edge from 'Radio' to 'Commuters', p: '2' is not a probability between 0 and 1",
        "The edge from 'Web' to 'Ana', p is empty",
        "The edge from 'Radio' to 'Home workers' is there twice",
        "The row 'Web, 1, 0' has no customer",
    ]


def test_a_bad_cell_never_takes_the_value_of_the_row_that_it_replaced():
    table = table_rows(MARKET, "edges")
    table[0] = Row(0, ("Web", "Ana", "oops", "0"))
    market, problems = apply_table(MARKET, "edges", table)
    assert market.edges == MARKET.edges[1:]
    assert "The row waits" in problems[0].text


def test_a_bad_cell_keeps_the_last_good_value_of_its_own_edge():
    first, *rest = table_rows(MARKET, "edges")
    good, _ = apply_table(MARKET, "edges", [retyped(first, "1/7", "0"), *rest])
    market, problems = apply_table(MARKET, "edges", [retyped(first, "x", "0"), *rest], good)
    assert market == good
    assert problems[0].text.endswith("It stays 1/7.")


def test_rows_with_bad_cells_are_carried_over_to_a_changed_market():
    first, *rest = table_rows(MARKET, "edges")
    table = [retyped(first, "x", "0"), *rest, Row(None, ("Web", "Ana", "oops", "0"))]
    market, problems = apply_table(MARKET, "edges", table)
    assert table_rows(market.with_budgets(0), "edges", problems) == table


def test_renaming_and_removing_nodes_carries_to_the_edges():
    table = table_rows(MARKET, "customers")[:3]
    table[0] = retyped(table[0], "Drivers", "-4")
    table[1] = retyped(table[1], "Runners", "2.5")
    market, problems = apply_table(MARKET, "customers", table)
    assert [c[:2] for c in market.customers] == [
        ("Drivers", 100),
        ("Home workers", 2.5),
        ("Runners", 70),
    ]
    assert [edge.customer for edge in market.edges].count("Drivers") == 2
    assert len(market.edges) == 6
    assert len(problems) == 2


@pytest.mark.parametrize(
    ("typed", "size"),
    [
        ("1,234,567", 1_234_567),
        ("25 000", 25_000),
        ("2,5", 2.5),
        ("1.125", 1.125),
    ],
)
def test_a_size_reads_as_in_a_file(typed, size):
    first, *rest = table_rows(MARKET, "customers")
    market, problems = apply_table(MARKET, "customers", [retyped(first, typed), *rest])
    assert (market.customers[0].size, problems) == (size, [])


def test_a_category_that_is_renamed_keeps_its_cap():
    table = [retyped(row, row.cells[1].upper()) for row in table_rows(MARKET, "media")]
    market, _ = apply_table(MARKET, "media", table)
    assert market.leader_caps == {name.upper(): cap for name, cap in MARKET.leader_caps.items()}
    assert market.leader_caps
