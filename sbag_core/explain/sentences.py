"""What a solution means, in words."""

from collections.abc import Sequence

from sbag_core.model.numbers import Number, decimal, show
from sbag_core.model.solution import Solution


def listing(names: Sequence[str], most: int = 4) -> str:
    """'a, b and c'"""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]])) or "nothing"


def chance(weight: Number) -> str:
    return f"{decimal(100 * weight, 3)}%" if isinstance(weight, float) else show(weight)


def what_happens(solution: Solution) -> str:
    """One sentence."""
    strategy = solution.strategy
    if len(strategy) == 1:
        names = next(iter(strategy))
        move = f"always buys {listing(names)}" if names else "buys nothing"
    elif len(strategy) <= 3 and sum(len(name) + 3 for names in strategy for name in names) < 70:
        move = "mixes " + listing(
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
    return (
        f"The leader {move}, reaching {reached} customers; the follower answers with "
        f"{listing(solution.response)}, {steals} and wins {fresh} fresh."
    )


def standing(solution: Solution) -> str:
    """What is and is not proved."""
    if solution.status == "optimal" and solution.upper_bound != solution.leader_value:
        return "Optimal only up to rounding"
    if solution.status == "optimal":
        return "Proved optimal" + ", in exact fractions" * solution.exact
    claim = "Stopped early" if solution.status == "stopped" else "Not proved optimal"
    bound = solution.upper_bound
    return claim if bound is None else f"{claim}; the optimum is at most {decimal(bound)}"
