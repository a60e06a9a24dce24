"""What a solution means, in words."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.wording import brief, joined
from sbag_core.model.notation import write_weight
from sbag_core.model.solution import Solution

_GOALS = {
    "leader_value": "the optimum",
    "pure_value": "the best pure value",
    "worst_value": "the best worst value",
    "noisy_value": "the best noisy value",
}


def listing(names: Sequence[str], most: int = 4) -> str:
    """Return 'a, b and c', with a count in place of the last names if they are too many."""
    names = [brief(name) for name in names]
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return joined(names)


def chance(share: Number) -> str:
    """Return a customer's chance: a float as a percentage, and a fraction as it is."""
    return f"{decimal(100 * share, 3)}%" if isinstance(share, float) else show(share)


def odds_words(odds: Number) -> str:
    """Return a probability of the leader's for a label. If it is rounded, it starts with ≈."""
    return write_weight(odds, "percent" if isinstance(odds, float) else "fraction", short=True)


def _rounded_up(number: Number, digits: int) -> float:
    """Return a number with so many digits that is no less, so that a bound stays true."""
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{float(number):.15g}"))


def gap_words(value: Number, bound: Number, goal: str = "the optimum") -> str:
    """Return how far a value can be below its goal. This is the one wording of a gap.

    >>> gap_words(9, 10), gap_words(-46.9, -16.3)
    ('within 10% of the optimum', 'within 31 of the optimum')
    """
    gap = max(bound - value, 0)
    # A share of the bound means something only if both are above 0.
    if value <= 0:
        return f"within {decimal(_rounded_up(gap, 2))} of {goal}"
    return f"within {decimal(_rounded_up(100 * gap / max(bound, value), 2))}% of {goal}"


def standing(solution: Solution) -> str:
    """Return what is and is not proved."""
    goal, how = _GOALS[solution.goal], ", in exact fractions" if solution.exact else ""
    if solution.is_proved and solution.goal != "noisy_value":
        return f"Proved {'optimal' if solution.goal == 'leader_value' else goal}{how}"
    claim = "Stopped early" if solution.status == "stopped" else "Not proved optimal"
    value, bound = solution.goal_value, solution.goal_bound
    if solution.goal == "leader_value":
        bound = solution.upper_bound
    if value is None or bound is None:
        return claim
    most = decimal(_rounded_up(bound, 6))
    claim = "Proved to be" if solution.is_proved else f"{claim},"
    return f"{claim} {gap_words(value, bound, goal)}, which is at most {most}"
