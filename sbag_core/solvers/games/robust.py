"""The robust commitment in fractions, by the branching that docs/firmness.md describes.

Each type may err by the slack, and the worst value is the mean of the types' worst.
"""

import heapq
import itertools
import math
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from sbag_core.model.games.typed import TypedGame
from sbag_core.model.strategy import Choice, rescaled
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.games import replay
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.rational.simplex import ExactOptimum, maximise

TypeReply: TypeAlias = tuple[int, int]
"""The places of a type and of one of its replies."""


class _Case(NamedTuple):
    best: Choice = ()
    """The best response of each of the first few types."""
    deterred: tuple[TypeReply, ...] = ()
    """Each earns its type at least the slack less than the best response."""
    tolerated: tuple[TypeReply, ...] = ()
    """Each may be played, so the worst value is no more than it leaves."""
    profiles: tuple[Choice, ...] = ()
    """Ways to play tolerated replies together: those that have mattered so far."""


def solve(game: TypedGame, run: Run, slack: Fraction) -> None:
    """Maximise the worst value. The strategy in hand stays, unless another is better."""
    linear, order, tree = LinearGame(game), itertools.count(), replay.Tree(game, run)
    run.method, run.value = replay.ROBUST, linear.play(rescaled(run.mix), slack)[1]

    def first_bound(case: _Case) -> Fraction:
        return linear.payoff(linear.gains(case.best).max())

    top = first_bound(_Case())
    waiting = [(-top, next(order), tree.add(None, top), _Case())]
    while waiting and -waiting[0][0] > run.value:
        run.goal_bound = -waiting[0][0]
        run.tick()
        *_, number, case = heapq.heappop(waiting)
        before, found = run.value, _best_in(linear, case, slack, run)
        if found is None:
            tree.explored(number, -math.inf, False, before)
            continue
        mix, bound = linear.mix(found.weights), linear.payoff(found.value)
        worst, worst_value = linear.play(mix, slack)
        run.offer(mix, worst_value)
        for child, claim in _split(linear, case, worst) if bound > run.value else ():
            own = min(bound, first_bound(child))
            heapq.heappush(waiting, (-own, next(order), tree.add(number, own, claim), child))
        tree.explored(number, bound, bound > run.value, before)
    run.goal_bound = run.value


def _best_in(linear: LinearGame, case: _Case, slack: Fraction, run: Run) -> ExactOptimum | None:
    edge, rows = slack / linear.follower_unit, [linear.conditions(case.best)]
    for kind, reply in case.deterred:
        lead = linear.follower[kind][case.best[kind]] - linear.follower[kind][reply]
        rows.append(lead * edge.denominator - edge.numerator)
    gains = np.array([linear.gains(profile) for profile in (case.best, *case.profiles)])
    return maximise(gains, np.vstack(rows), run.tick)


def _split(linear: LinearGame, case: _Case, worst: Choice) -> list[tuple[_Case, replay.Claim]]:
    """Return the cases into which one falls, if its LP's mix meets `worst` and falls short."""
    kind = len(case.best)
    if kind < len(linear.leader):
        replies = range(len(linear.leader[kind]))
        return [(_Case((*case.best, reply)), (kind, reply, True)) for reply in replies]

    known = {*enumerate(case.best), *case.tolerated}
    threat = next((pair for pair in enumerate(worst) if pair not in known), None)
    if threat is None:
        return [(case._replace(profiles=(*case.profiles, worst)), None)]
    known.add(threat)
    profile = tuple(r if (k, r) in known else case.best[k] for k, r in enumerate(worst))
    deter = case._replace(deterred=(*case.deterred, threat))
    bear = case._replace(tolerated=(*case.tolerated, threat), profiles=(*case.profiles, profile))
    return [(deter, (*threat, "is deterred from")), (bear, (*threat, "may slip to"))]
