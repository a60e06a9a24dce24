"""The robust commitment in fractions, by the branching that docs/firmness.md describes."""

import heapq
import itertools
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.errors import Refusal
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.rational.bimatrix import Bimatrix
from sbag_core.solvers.rational.proof import STOPPED
from sbag_core.solvers.rational.simplex import maximise

_MOST_NODES = 5_000


class _Node(NamedTuple):
    """Replies are given by their place in the table."""

    best: int
    deterred: list[int]
    harmless: list[int]


def worst_value(table: Bimatrix, mix: ExactMix, slack: Fraction) -> Fraction:
    standings = table.standings(mix)
    value: Fraction = standings.leader[standings.worst(slack)]
    return value


def robust_mix(
    table: Bimatrix, slack: Fraction, guess: ExactMix, cancel: Callable[[], bool] = lambda: False
) -> ExactMix:
    """A mix with the best worst value: `guess`, unless another is better."""
    mix, value = guess, worst_value(table, guess, slack)
    order = itertools.count()
    # A reply that leaves room for one more medium is matched or outdone by one that takes it.
    largest = len(table.replies[-1])
    waiting = [
        (-table.leader[place].max(), next(order), _Node(place, [], [place]))
        for place, reply in enumerate(table.replies)
        if len(reply) == largest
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
        trial = {table.sets[place]: found.weights[place] for place in np.flatnonzero(found.weights)}
        standings = table.standings(trial)
        worst = standings.worst(slack)
        if standings.leader[worst] > value:
            mix, value = trial, standings.leader[worst]
        if standings.leader[worst] < found.value:
            deter = node._replace(deterred=[*node.deterred, worst])
            tolerate = node._replace(harmless=[*node.harmless, worst])
            for child in (deter, tolerate):
                heapq.heappush(waiting, (-found.value, next(order), child))
    return mix
