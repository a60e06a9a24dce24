"""Whether an optimum is the only one, on markets of classroom size."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_reply
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.payoffs import constraints_of
from sbag_core.model.progress import Cancel
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names, names_of
from sbag_core.model.tabulate import tabulate
from sbag_core.solvers.rational.proof import Prover, best_case
from sbag_core.solvers.rational.simplex import maximise

MOST_PAYOFFS = 4_000
_MOST_CUSTOMERS = 100


class OtherOptima(NamedTuple):
    ranges: dict[str, tuple[Fraction, Fraction]]
    """For each medium whose probability can vary among the optima with the same reply, its ends."""
    replies: list[Names]
    """Other replies with which the leader can get the same value."""


def other_optima(
    instance: Instance, solution: Solution, cancel: Cancel = lambda: False
) -> OtherOptima | None:
    """None if `solution` is not a proved optimum, or if the market is too large to say."""
    leader, follower = constraints_of(instance)
    is_small = leader.count() * follower.count() <= MOST_PAYOFFS
    if solution.status != "optimal" or not is_small or len(instance.customers) > _MOST_CUSTOMERS:
        return None
    try:
        table = tabulate(instance)
        cases = Prover(table).cases(cancel)
        optimum = best_case(cases).value
        own = table.replies.index(read_reply(instance, solution.response))
        if optimum is None or cases[own].value != optimum:
            return None
        ranges = _ranges(instance, table, own, optimum)
    except Refusal:
        return None
    # Replies with the same payoffs against every set are one reply under two names.
    distinct: dict[tuple[Fraction, ...], int] = {}
    for place in [own, *range(len(cases))]:
        if cases[place].value == optimum:
            distinct.setdefault((*table.leader[place], *table.follower[place]), place)
    others = [names_of(instance, table.replies[place]) for place in distinct.values()]
    return OtherOptima(ranges, others[1:])


def _ranges(
    instance: Instance, table: PayoffTable, reply: int, optimum: Fraction
) -> dict[str, tuple[Fraction, Fraction]]:
    is_optimal = np.vstack([table.follower[reply] - table.follower, table.leader[reply] - optimum])
    ranges = {}
    for medium, name in enumerate(instance.media_names):
        holds = np.array(
            [[Fraction(int(medium in chosen)) for chosen in table.choices]], dtype=object
        )
        least, most = maximise(-holds, is_optimal), maximise(holds, is_optimal)
        if least and most and -least.value < most.value:
            ranges[name] = -least.value, most.value
    return ranges
