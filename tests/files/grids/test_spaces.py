import pytest

import sbag_core as sbag
from tests.files.reading import pairs


@pytest.mark.parametrize(
    "text",
    [
        "TV Ana \nWeb  Bo\nTV   Cy\n",
        "medium customer\nTV  Ana\nTV  Cy\nWeb  Bo\n",
        "      medium customer\nTV Ana\nTV Cy\nWeb Bo\n",
    ],
)
def test_one_space_keeps_an_empty_cell_and_a_run_of_them_aligns(text):
    assert pairs(text, "x.txt") == [("TV", "Ana"), ("TV", "Cy"), ("Web", "Bo")]


@pytest.mark.parametrize(
    "text",
    [
        "name TV Web\nAna x \nBo  x\nCy x \n",
        " TV Web\nAna 1 \nBo  4\nCy 5 \n",
        '"TV" "Web" \n"Ana" 1 0 \n"Bo" 0 1 \n"Cy" 1 0 \n',
        "     TV  Web\nAna   1    0\nBo    0    1\nCy    1    0\n",
    ],
)
def test_the_same_in_a_matrix(text):
    assert pairs(text, "x.txt", rows="customers") == [("TV", "Ana"), ("TV", "Cy"), ("Web", "Bo")]


def test_gaps_in_an_aligned_matrix_are_refused():
    with pytest.raises(sbag.SbagError, match="Row 2 has fewer cells"):
        pairs("id   TV  Web\nAna  3\nBo       2\nCy   5\n", "x.txt")
