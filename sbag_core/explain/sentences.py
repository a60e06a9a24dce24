"""What a solution means, in words."""

from collections.abc import Sequence

from sbag_core.model.numbers import Number, decimal, show
from sbag_core.model.solution import Solution, Step
from sbag_core.model.strategy import Strategy
from sbag_core.wording import brief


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


def what_happens(solution: Solution) -> str:
    """One sentence."""
    strategy = solution.strategy
    if len(strategy) == 1:
        names = next(iter(strategy))
        move = f"always buys {listing(names)}" if names else "buys nothing"
    elif len(strategy) <= 3 and sum(len(name) + 3 for names in strategy for name in names) < 70:
        move = "mixes " + _joined(
            [f"{' + '.join(s) or 'nothing'} ({chance(w)})" for s, w in strategy.items()]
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


def standing(solution: Solution) -> str:
    """What is and is not proved."""
    if solution.status == "optimal" and solution.upper_bound != solution.leader_value:
        return "Optimal only up to rounding"
    if solution.status == "optimal":
        return "Proved optimal, in exact fractions" if solution.exact else "Proved optimal"
    claim = "Stopped early" if solution.status == "stopped" else "Not proved optimal"
    bound = solution.upper_bound
    return claim if bound is None else f"{claim}; the optimum is at most {decimal(bound)}"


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
    return (*steps, Step(text, final, track=steps[-1].track), last)


def _same(one: Strategy, other: Strategy) -> bool:
    """As far as the six digits on screen can tell."""
    return all(
        abs(float(one.get(names, 0)) - other.get(names, 0)) < 1e-7 for names in {*one, *other}
    )
