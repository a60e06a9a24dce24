import re

from sbag_core.model.basics import tolerances


def test_they_keep_the_order_that_the_module_states():
    names = re.search(r"^ +(\w+( < \w+)+)$", tolerances.__doc__, re.MULTILINE)[1].split(" < ")
    values = [getattr(tolerances, name) for name in names]
    assert len(values) == 8
    assert values == sorted(set(values))
    assert tolerances.LP_FEASIBILITY / tolerances.LP_SCALE < tolerances.GAP
    assert tolerances.GAP + 2 * tolerances.TIE < tolerances.PROVED
