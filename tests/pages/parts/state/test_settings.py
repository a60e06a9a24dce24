import pytest

import sbag_core as sbag
from pages.parts.state import settings
from sbag_core.solvers.registry import SOLVERS

IN_RELEASE_1 = """
view solver fractions image customer table format family media customers edges seed
exponent-typical exponent-hard exponent-disjoint lesson step wish exercise strategy reply corners
case replay knob edge solvers graph paper draws table-seed exponent-yahoo-shaped
exponent-movielens-shaped approx-rounds approx-epsilon approx-step heuristic-rounds heuristic-rule
"""


def test_names_are_distinct_and_none_from_a_release_is_gone():
    declared = [
        *(value for value in vars(settings).values() if isinstance(value, settings.Setting)),
        *settings.ACROSS,
        *settings.UP,
        *settings.FAMILY_EXPONENTS.values(),
        *settings.STAND_IN_EXPONENTS.values(),
        *(settings.for_option(s, option) for s in SOLVERS.values() for option in s.options),
    ]
    # SLACK is a second name for one of the solvers' options.
    declared.remove(settings.SLACK)
    assert settings.SLACK in declared
    assert settings.SLACK.name == "robust-slack"
    names = [setting.name for setting in declared]
    assert len(names) == len(set(names))
    assert set(IN_RELEASE_1.split()) <= set(names)


@pytest.mark.parametrize("junk", ["7", True, -1, 501, [3], float("nan"), None])
def test_a_stored_value_of_the_wrong_kind_is_the_default(junk):
    assert settings.MEDIA.read({"media": junk}) == 20


def test_a_typed_number_is_taken_or_refused_and_never_ignored():
    assert settings.SEED.parse(" 20,261,234,567", "Seed") == 20_261_234_567
    epsilon = settings.for_option(SOLVERS["approx"], SOLVERS["approx"].options[1])
    assert epsilon.parse(0.001, "Epsilon") == 0.001
    for typed in ("-1", "1.5", "x", "", "1e19"):
        with pytest.raises(sbag.SbagError, match="Seed must be a whole number from 0 to"):
            settings.SEED.parse(typed, "Seed")
