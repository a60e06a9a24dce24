"""What a solution means, in words."""

import math
from collections.abc import Sequence

from sbag_core.analysis.printing import Printed
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.wording import brief, joined
from sbag_core.model.notation import write_mix, write_weight
from sbag_core.model.solution import Result, Solution


def listing(names: Sequence[str], most: int = 4) -> str:
    """'a, b and c'"""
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


def what_happens(solution: Solution, printed: Printed) -> str:
    """Return one sentence on who buys what, and what comes of it."""
    strategy = printed.weights
    if len(strategy) == 1:
        names = next(iter(strategy))
        move = f"always buys {listing(names)}" if names else "buys nothing"
    elif len(strategy) <= 3 and sum(len(name) + 3 for names in strategy for name in names) < 70:
        move = "mixes " + write_mix(strategy, "sentence", printed.short_style, short=True)
    else:
        move = f"mixes {len(strategy)} sets of media"
    reached, kept, stolen, fresh = (show(total, 4) for total in solution.customers.totals())
    if not solution.response:
        return (
            f"The leader {move}; the follower stays out, so the leader keeps all {kept} that it "
            "reaches."
        )
    steals = "steals none" if stolen == "0" else f"steals {stolen}"
    customers = "customer" if reached == "1" else "customers"
    return (
        f"The leader {move}, reaching {reached} {customers}; the follower answers with "
        f"{listing(solution.response)}, {steals} and wins {fresh} unopposed."
    )


def gap_words(value: Number, bound: Number, goal: str = "the optimum") -> str:
    """The gap, rounded up so that the words stay true."""
    percent = max(100 * (1 - float(value) / float(bound)), 1e-6) if bound else 1e-6
    unit = 1 if percent >= 10 else 10 ** (math.floor(math.log10(percent)) - 1)
    return f"within {math.ceil(round(percent / unit, 9)) * unit:.3g}% of {goal}"


def standing(solution: Result) -> str:
    """What is and is not proved."""
    claim = "Stopped early" if solution.status == "stopped" else "Not proved optimal"
    how = ", in exact fractions" if solution.exact else ""
    worst, best_worst = solution.worst_value, solution.worst_value_bound
    if best_worst is not None and worst is not None:
        if worst == best_worst:
            return f"Proved the best worst value{how}"
        return f"{claim}, {gap_words(worst, best_worst, 'the best worst value')}"
    value, bound = solution.leader_value, solution.upper_bound
    if bound is None:
        return claim
    if solution.status == "optimal":
        return f"Proved optimal{how}"
    if not isinstance(solution, Solution):
        # A game's payoffs have any sign, so a gap is no share of them.
        return f"{claim}; the optimum is at most {decimal(bound)}"
    return f"{claim}, {gap_words(value, bound)}, which is at most {decimal(bound)}"


def is_proved(solution: Result) -> bool:
    """Whether the solver is proved to have found what it sought."""
    if solution.worst_value_bound is not None:
        return solution.worst_value == solution.worst_value_bound
    return solution.status == "optimal"
