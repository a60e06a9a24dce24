import sbag_core as sbag
from sbag_core.model.basics.wording import isolated


def test_sizes_are_counted_as_customers_in_groups():
    assert "28 customers in 4 groups" in sbag.load("example-4.4").describe()
    assert sbag.load("example-4.2").describe() == "3 media, 4 customers, 5 edges"


def test_an_exponent_of_zero_is_put_in_words():
    assert "-0" not in sbag.generate("hard", 3, 5).description
    assert "power -0.7" in sbag.generate("typical", 3, 5).description


def test_right_to_left_names_are_fenced_one_by_one():
    assert isolated("{קול העיר, جريدة}: 0.5", "<", ">") == "{<קול העיר>, <جريدة>}: 0.5"
    assert isolated("evil\u202e 0.15") == "evil 0.15"
    assert isolated(isolated("קול")) == isolated("קול")
