"""The robust commitment in fractions, by the branching that docs/firmness.md describes."""

import heapq
import itertools
from fractions import Fraction
from typing import NamedTuple

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import reply_payoffs
from sbag_core.solvers.rational.proof import STOPPED
from sbag_core.solvers.rational.simplex import maximise

_MOST_NODES = 5_000


class _Node(NamedTuple):
    """Replies are given by their place in the table."""

    best: int
    deterred: list[int]
    harmless: list[int]


def worst_value(table: PayoffTable, mix: ExactMix, slack: Fraction) -> Fraction:
    payoffs = reply_payoffs(table, mix)
    value: Fraction = payoffs.leader[payoffs.worst(slack)]
    return value


def robust_mix(
    table: PayoffTable, slack: Fraction, guess: ExactMix, cancel: Cancel = lambda: False
) -> ExactMix:
    """A mix with the best worst value: `guess`, unless another is better."""
    mix, value = guess, worst_value(table, guess, slack)
    order = itertools.count()
    waiting = [
        (-table.leader[place].max(), next(order), _Node(place, [], [place]))
        for place in range(len(table.replies))
    ]
    heapq.heapify(waiting)
    for solved in itertools.count():
        if not waiting or -waiting[0][0] <= value:
            break
        if cancel():
            raise Refusal(STOPPED)
        if solved > _MOST_NODES:
            raise Refusal(f"The check in fractions needs more than {_MOST_NODES:,} LPs.")
        *_, node = heapq.heappop(waiting)
        leads = table.follower[node.best] - table.follower
        leads[node.deterred] -= slack
        found = maximise(table.leader[node.harmless], leads)
        if found is None or found.value <= value:
            continue
        trial = table.mix_of(found.weights)
        payoffs = reply_payoffs(table, trial)
        worst = payoffs.worst(slack)
        if payoffs.leader[worst] > value:
            mix, value = trial, payoffs.leader[worst]
        if payoffs.leader[worst] < found.value:
            deter = node._replace(deterred=[*node.deterred, worst])
            tolerate = node._replace(harmless=[*node.harmless, worst])
            for child in (deter, tolerate):
                heapq.heappush(waiting, (-found.value, next(order), child))
    return mix
