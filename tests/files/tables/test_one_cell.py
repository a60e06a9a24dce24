import pytest

from sbag_core.files.importing.asking import Unsure
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.tables.one_cell import holds_lists, split_cells


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["TV, Apps (Reddit, X)", "TV", "Apps (Reddit, X)"], ["TV", "Apps (Reddit, X)"]),
        (["TV,News, Local", "TV", "News, Local"], ["TV", "News, Local"]),
        (["Employed, full-time;Student;", "Student;"], ["Employed, full-time", "Student"]),
        (["News, local, TV", "News, local", "TV"], ["News, local", "TV"]),
        (["tv, radio", "radio", "tv"], ["tv", "radio"]),
        (["1,3,5", "3", "1,5"], ["1", "3", "5"]),
    ],
)
def test_only_separators_split(cells, first):
    assert split_cells(cells, ImportOptions())[cells[0]] == first


@pytest.mark.parametrize(
    "cells",
    [
        ["Salem, OR", "TV, Salem, OR", "TV"],
        ["Yes, daily, TV", "Yes, weekly", "TV"],
        ["Post, The", "Mail, The", "TV, Mail, The", "TV"],
    ],
)
def test_pieces_that_never_come_apart_are_asked_about(cells):
    with pytest.raises(Unsure, match="one option or two"):
        split_cells(cells, ImportOptions())


@pytest.mark.parametrize(
    "cells", [["Smith, Ann", "Smith, Bo", "Lee, Ann"], ["$0-$9,999", "$25,000-$49,999"]]
)
def test_names_and_amounts_are_no_lists(cells):
    assert not holds_lists(dict.fromkeys(cells, 1))
