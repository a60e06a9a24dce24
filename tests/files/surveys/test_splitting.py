import pytest

from sbag_core.files.surveys.splitting import holds_lists, split_cells


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["TV, Apps (Reddit, X)", "TV"], ["TV", "Apps (Reddit, X)"]),
        (["TV,News, Local", "TV", "News, Local"], ["TV", "News, Local"]),
        (["Employed, full-time;Student;", "Student;"], ["Employed, full-time", "Student"]),
        (["Yes, daily, TV", "Yes, weekly", "TV"], ["Yes, daily", "TV"]),
        (["tv, radio", "radio", "tv"], ["tv", "radio"]),
        (["1,3,5", "3", "1,5"], ["1", "3", "5"]),
    ],
)
def test_only_separators_split(cells, first):
    split = split_cells(dict.fromkeys(cells, 1))
    assert (split.options[cells[0]], split.doubtful) == (first, [])


def test_pieces_that_always_come_together():
    few, many = ({"Salem, OR": n, "TV, Salem, OR": n, "TV": n} for n in (1, 20))
    assert split_cells(few).doubtful == ["Salem, OR"]
    assert split_cells(few, "split").options["Salem, OR"] == ["Salem", "OR"]
    assert split_cells(many)[1:] == (["Salem, OR"], [], [])


@pytest.mark.parametrize(
    "cells", [["Smith, Ann", "Smith, Bo", "Lee, Ann"], ["$0-$9,999", "$25,000-$49,999"]]
)
def test_names_and_amounts_are_no_lists(cells):
    assert not holds_lists(dict.fromkeys(cells, 1))
