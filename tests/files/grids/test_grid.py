import csv
import io
import random

import pytest

from sbag_core.files.grids.grid import HEAD_ROWS
from sbag_core.files.grids.reader import read_grid
from tests.files.reading import workbook

CELLS = ["007", "7", "NA", "1e3", "", " a", "a ", "é", "null", "# x", "a\\", "0.50", "it's"]


@pytest.mark.parametrize("seed", range(60))
def test_long_files_give_the_cells_that_the_csv_module_does(seed):
    rng = random.Random(seed)
    separator = rng.choice(",;\t|")
    cells = [cell for cell in CELLS if seed % 2 or cell != " a"]
    lines = [separator.join(rng.choices(cells, k=3)) for _ in range(HEAD_ROWS + 20)]
    odd = rng.choice([None, "", "short", f'"x{separator}\ny"{separator}b{separator}c'])
    if odd is not None:
        lines[rng.choice([0, 5, HEAD_ROWS + 5])] = odd
    text = "\n".join(lines) + rng.choice(["", "\n"])
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    expected = [[*row, "", "", ""] for row in rows]

    grid = read_grid(text)
    assert grid.separator == separator
    assert odd or seed % 2 or len(grid.rest) == 20
    for column in range(3):
        assert grid.column(column).listed() == [row[column] for row in expected]


@pytest.mark.parametrize(
    ("source", "separator"),
    [
        ("id\tname\n007\tMüller, Jörg\n", "\t"),
        ("id;name\r\n007;Müller, Jörg\r\n".encode("cp1252"), ";"),
        (workbook(Class=[["id", "name"], ["007", "Müller, Jörg"]]), ""),
    ],
    ids=["pasted", "csv", "excel"],
)
def test_any_source_gives_the_same_text_cells(source, separator):
    grid = read_grid(source)
    assert (grid.rows(), grid.separator) == ([["id", "name"], ["007", "Müller, Jörg"]], separator)
