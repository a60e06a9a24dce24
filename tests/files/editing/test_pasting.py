import sbag_core as sbag
from sbag_core.files.editing.editable_tables import Row, apply_table, table_rows
from sbag_core.files.editing.pasting import settle_paste
from tests.games import document

EDGES = [("u", "Eva", 0.1, 0), ("u", "Finn", 0.2, 0), ("u", "Gus", 0.3, 0)]
MARKET = sbag.from_dict(document(["u"], ["Eva", "Finn", "Gus"], EDGES))


def pasted(kind, *lines):
    """The market after the lines are pasted over the first rows, as the grid would."""
    before = table_rows(MARKET, kind)
    after = list(before)
    for number, line in enumerate(lines):
        after[number] = Row(number, (*line, *before[number].cells[len(line) :]))
    market, problems = apply_table(MARKET, kind, settle_paste(kind, before, after))
    assert problems == []
    return market


def sizes(market):
    return {customer.name: customer.size for customer in market.customers}


def test_a_paste_is_matched_by_name():
    market = pasted("customers", ("Gus", "30"), ("Eva", "10"), ("Finn", "20"))
    assert sizes(market) == {"Eva": 10, "Finn": 20, "Gus": 30}
    assert market.edges == MARKET.edges


def test_a_partial_paste_leaves_the_rows_that_it_landed_on():
    market = pasted("customers", ("Gus", "30"), ("Zoe", "5"))
    assert sizes(market) == {"Eva": 1, "Finn": 1, "Gus": 30, "Zoe": 5}
    assert market.edges == MARKET.edges


def test_a_column_of_new_names_renames_and_one_of_old_names_changes_nothing():
    assert [edge.customer for edge in pasted("customers", ["A"], ["B"]).edges] == ["A", "B", "Gus"]
    assert pasted("customers", ["Finn"], ["Eva"]) == MARKET


def test_a_header_is_not_a_customer():
    assert sizes(pasted("customers", ("Name", "Size"), ("Eva", "7"))) == sizes(MARKET) | {"Eva": 7}


def test_an_edge_goes_to_its_own_row():
    market = pasted("edges", ("u", "Gus", "1", "0"))
    assert market.edges == (*MARKET.edges[:2], ("u", "Gus", 1, 0))


def test_a_block_in_one_cell_is_spread():
    before = table_rows(MARKET, "edges")
    block = Row(None, ('w\tEva\t0.5\t0\r\n"w\t2"\tZoe\t1\t1/4\r\n', "", "", ""))
    assert settle_paste("edges", before, [*before, block]) == [
        *before,
        Row(None, ("w", "Eva", "0.5", "0")),
        Row(None, ("w\t2", "Zoe", "1", "1/4")),
    ]


def test_new_edges_do_not_wipe_out_the_rows_that_they_land_on():
    market = pasted("edges", ("w", "Ann", "0.9", "0.2"), ("w", "Bob", "0.8", "0.2"))
    assert market.edges[:3] == MARKET.edges
    assert [edge[:2] for edge in market.edges[3:]] == [("w", "Ann"), ("w", "Bob")]


def test_a_pasted_header_says_which_column_is_which():
    header = ("Customer", "medium", "p_recapture", "p")
    market = pasted("edges", header, ("Gus", "u", "0.25", "0.75"))
    assert market.edges == (*MARKET.edges[:2], ("u", "Gus", 0.75, 0.25))
    assert sizes(pasted("customers", ("size", "name"), ("7", "Gus")))["Gus"] == 7
