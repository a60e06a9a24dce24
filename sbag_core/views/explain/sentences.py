"""What a solution means, in words."""

import math
from collections.abc import Sequence
from fractions import Fraction

from sbag_core.analysis.printing import Printed
from sbag_core.model.numbers import Number, decimal, plain_weight, show
from sbag_core.model.solution import Solution, Step
from sbag_core.model.strategy import Names, Strategy
from sbag_core.model.wording import brief

_LONGEST_WEIGHT = 9


def listing(names: Sequence[str], most: int = 4) -> str:
    """'a, b and c'"""
    names = [brief(name) for name in names]
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return _joined(names)


def _joined(parts: Sequence[str]) -> str:
    if len(parts) > 1:
        return f"{', '.join(parts[:-1])} and {parts[-1]}"
    return parts[0] if parts else "nothing"


def chance(weight: Number) -> str:
    return f"{decimal(100 * weight, 3)}%" if isinstance(weight, float) else show(weight)


def weight_words(strategy: Strategy, printed: Printed | None = None) -> dict[Names, str]:
    """Short fractions as they are. Otherwise the `printed` weights, which can be typed back."""
    weights = strategy.values()
    is_short = all(isinstance(w, Fraction) and len(str(w)) <= _LONGEST_WEIGHT for w in weights)
    if printed is None or is_short:
        return {names: chance(weight) for names, weight in strategy.items()}
    return {
        names: str(weight) if "/" in plain_weight(weight) else f"{plain_weight(100 * weight)}%"
        for names, weight in printed.weights.items()
    }


def what_happens(solution: Solution, printed: Printed | None = None) -> str:
    """One sentence."""
    strategy = weight_words(solution.strategy, printed)
    if len(strategy) == 1:
        names = next(iter(strategy))
        move = f"always buys {listing(names)}" if names else "buys nothing"
    elif len(strategy) <= 3 and sum(len(name) + 3 for names in strategy for name in names) < 70:
        move = "mixes " + _joined(
            [f"{' + '.join(s) or 'nothing'} ({w})" for s, w in strategy.items()]
        )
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
        f"{listing(solution.response)}, {steals} and wins {fresh} fresh."
    )


def gap_words(value: Number, bound: Number, goal: str = "the optimum") -> str:
    """The gap, rounded up so that the words stay true."""
    percent = max(100 * (1 - float(value) / float(bound)), 1e-6) if bound else 1e-6
    unit = 1 if percent >= 10 else 10 ** (math.floor(math.log10(percent)) - 1)
    return f"within {math.ceil(round(percent / unit, 9)) * unit:.3g}% of {goal}"


def standing(solution: Solution) -> str:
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
        return f"Proved optimal{how}" if bound == value else "Optimal only up to rounding"
    return f"{claim}, {gap_words(value, bound)}, which is at most {decimal(bound)}"


def is_proved(solution: Solution) -> bool:
    """Whether the solver is proved to have found what it sought."""
    if solution.worst_value_bound is not None:
        return solution.worst_value == solution.worst_value_bound
    return solution.status == "optimal" and solution.upper_bound == solution.leader_value


def replay(solution: Solution) -> tuple[Step, ...]:
    """A recorded run's steps, so that the last strategy never comes from nowhere.

    Where a solver ends on another strategy than the one in hand, a step says where that is from.
    """
    *steps, last = solution.steps
    final = last.strategy
    if not steps or _same(steps[-1].strategy, final):
        return solution.steps
    worth = decimal(solution.leader_value)
    found = [number for number, step in enumerate(steps, 1) if _same(step.strategy, final)]
    if found:
        text = (
            f"Go back to the best result so far: the strategy of step {found[0]:,}, which is "
            f"worth {worth}. No later one did better."
        )
    elif solution.status == "optimal":
        text = (
            f"Several strategies may be worth the best value, {worth}. Among them, take the one "
            "that keeps the follower farthest from switching to another reply."
        )
    else:
        text = f"Return the best strategy that was met on the way, which is worth {worth}."
    return (*steps, Step(text, final, track=steps[-1].track, line=last.line - 1), last)


def _same(one: Strategy, other: Strategy) -> bool:
    """As far as the six digits on screen can tell."""
    return all(
        abs(float(one.get(names, 0)) - other.get(names, 0)) < 1e-7 for names in {*one, *other}
    )
