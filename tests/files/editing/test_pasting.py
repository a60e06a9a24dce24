import pytest

import sbag_core as sbag
from sbag_core.files.editing.cells import Row
from sbag_core.files.editing.market_cells import MarketCells, apply_table, table_rows
from sbag_core.files.editing.pasting import paste_rows
from tests.games import document

EDGES = [("u", "Eva", 0.5, 0), ("u", "Finn", 0.25, 0), ("u", "Gus", 0.75, 0)]
MARKET = sbag.from_dict(document(["u"], ["Eva", "Finn", "Gus"], EDGES))


def sizes(market):
    return {customer.name: customer.size for customer in market.customers}


def test_a_block_keeps_its_blanks_and_its_quoted_cells():
    cells = MarketCells("customers")
    rows, cut = cells.pasted(cells.rows(MARKET), 1, 0, '"a\tb"\t\r\n\t7\r\nc\t8\t9\r\n')
    assert cut == 1
    assert rows[1:] == [Row(1, ("a\tb", "")), Row(2, ("", "7")), Row(None, ("c", "8"))]


def test_a_block_of_equal_numbers_sets_each_edge():
    rows, _ = MarketCells("edges").pasted(table_rows(MARKET, "edges"), 0, 2, "0.5\t0.5\n" * 3)
    market, problems = apply_table(MARKET, "edges", rows)
    assert (market.edges, problems) == (tuple((*edge[:2], 0.5, 0.5) for edge in EDGES), [])


@pytest.mark.parametrize(
    "text",
    [
        "Gus\t30\nEva\t\nZoe\t5",
        "Name;Size\nGus;30\nZoe;5",
        "Our readers\n\nsize,customer,town\n30,Gus,York\n5,Zoe,Bath\n30,Gus,York",
    ],
)
def test_rows_are_matched_by_name(text):
    pasted = paste_rows(MARKET, "customers", text)
    assert sizes(pasted.market) == {"Eva": 1, "Finn": 1, "Gus": 30, "Zoe": 5}
    assert pasted.market.edges == MARKET.edges
    assert pasted.changes == [
        "The customer 'Gus': size goes from 1 to 30.",
        "The customer 'Zoe' is added.",
        "The customer 'Zoe': size goes from 1 to 5.",
    ]


def test_a_header_says_which_column_is_which():
    text = "Customer\tmedium\tp_recapture\tp\nGus\tu\t0.25\t\nAnn\tw\t0\t1"
    assert paste_rows(MARKET, "edges", text).market.edges == (
        *MARKET.edges[:2],
        ("u", "Gus", 0.75, 0.25),
        ("w", "Ann", 1, 0),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("u,Eva,0.1,0\nu,Eva,0.2,0", "Row 2: .* another p in an earlier row"),
        ("u,Zoe,0.1", "Row 1: .* p_recapture is empty"),
        (",Eva,0.1,0", "Row 1: It has no medium"),
        ("u,Eva,0,1,0,2", "Row 1: It has more cells"),
        ("Blatt,Leser,Chance,Gegen\nu,Eva,1,0", "Row 1: .*'Chance' is not a number"),
        ("customer,p\nEva,1", "no column is titled 'medium'"),
    ],
)
def test_a_bad_row_is_named(text, message):
    with pytest.raises(sbag.SbagError, match=message):
        paste_rows(MARKET, "edges", text)
