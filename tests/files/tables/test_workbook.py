import io

import openpyxl
import pytest

import sbag_core as sbag
from sbag_core.files.writer import written
from tests.files.reading import draft, edges, pairs, read, workbook
from tests.games import document


def edited(content, change):
    book, out = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    change(book)
    book.save(out)
    return out.getvalue()


def test_names_typed_into_our_own_workbook_are_treated_as_in_csv():
    market = sbag.from_dict(document(["Café", "Post"], ["Ana", "Bo"], [("Post", "Ana", 1, 0)]))

    def add_edges(book):
        book["Edges"].append(["Cafe\u0301 ", " Bo", 1, 0])
        book["Edges"].append(["POST", "Bo", 1, 0])

    content = edited(written(market, ".xlsx"), add_edges)
    with pytest.raises(sbag.SbagError, match="differ only in case"):
        draft(content)
    reading = draft(content, look_alikes="keep")
    assert [node.name for node in (*reading.media, *reading.customers)] == [
        *("Café", "Post", "POST", "Ana", "Bo")
    ]
    assert "Added by an edge, though the sheet Media lacks them: 'POST'." in reading.warnings()


@pytest.mark.parametrize(("value", "style"), [(0.07, "0.0%"), (7, '0"%"'), (7, "General")])
def test_a_percentage_is_what_the_cell_shows(value, style):
    content = workbook(Data=[["medium", "customer", "p (%)"], ["a", "b", value]])
    content = edited(content, lambda book: setattr(book["Data"]["C2"], "number_format", style))
    assert edges(read(content, p_recapture=0)) == [("a", "b", 0.07, 0)]


def test_a_number_is_a_number_whatever_the_decimal_mark():
    rows = [["medium", "customer", "size"], ["a", "b", 1.125], ["a", "c", "1.125"]]
    assert [c.size for c in draft(workbook(Data=rows), decimal=",").customers] == [1.125, 1125]


def test_a_merged_question_stays_a_heading():
    rows = [["id", "Which do you use?"], [None, "TV", "Web"], [1, "x"], [2, "x", "x"]]

    def merge(book):
        book["Data"].merge_cells("A1:A2")
        book["Data"].merge_cells("B1:C1")

    assert pairs(edited(workbook(Data=rows), merge)) == [("TV", "1"), ("TV", "2"), ("Web", "2")]


def test_formulas_that_are_not_read_do_no_harm():
    rows = [["medium", "customer", "p", "twice"], ["a", "b", 0.5, "=2*C2"]]
    assert pairs(workbook(Data=rows)) == [("a", "b")]
