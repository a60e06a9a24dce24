import csv
import io
import random

import pytest

from sbag_core.files.tables.grid import HEAD_ROWS, TextGrid

CELLS = ["007", "7", "NA", "1e3", "", " a", "a ", "é", "null", "# x", "a\\", "0.50", "it's"]


@pytest.mark.parametrize("seed", range(60))
def test_long_files_give_the_cells_that_the_csv_module_does(seed):
    rng = random.Random(seed)
    separator = rng.choice(",;\t|")
    lines = [separator.join(rng.choices(CELLS, k=3)) for _ in range(HEAD_ROWS + 20)]
    odd = rng.choice([None, "", "short", f'"x{separator}\ny"{separator}b{separator}c'])
    if odd is not None:
        lines[rng.choice([0, 5, HEAD_ROWS + 5])] = odd
    text, start = "\n".join(lines) + rng.choice(["", "\n"]), rng.choice([0, 1, 2])
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    expected = [[*row, "", "", ""] for row in rows][start:]

    grid = TextGrid(text, separator)
    assert odd or grid._plain(start, [0])
    for column, cells in zip((2, 0), grid.body(start, (2, 0)), strict=True):
        assert [cells.texts[code] for code in cells.codes] == [row[column] for row in expected]
