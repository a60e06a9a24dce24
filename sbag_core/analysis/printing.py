"""Weights for printing that are still worth the value when they are typed back.

An optimum usually sits on a tie, so rounding its weights to the nearest digit can cost the leader
far more than the rounding. These are simple fractions, or decimals on the safe side of the tie.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Floats
from sbag_core.model.payoffs import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import (
    ExactMix,
    Names,
    by_name,
    read_reply,
    read_strategy,
    write_plainly,
)
from sbag_core.solvers.follower.nudge import leads_over, nudged
from sbag_core.solvers.follower.shortlist import shortlist
from sbag_core.solvers.rational.responders import FloatResponder
from sbag_core.solvers.rational.rounding import simple_fractions

LOSS = 0.001
"""Typed back, the weights give the value to within this share of it."""
_LARGEST_DENOMINATOR = 1000
_PLACES = range(4, 10)
_STEPS = (1, 3, 10, 30)
"""How far a weight may be moved to safety, in units of its last place."""


class Printed(NamedTuple):
    weights: dict[Names, Fraction]
    note: str = ""
    """Set if these weights are not safe to type back."""

    @property
    def text(self) -> str:
        """The typed form."""
        return write_plainly(self.weights)


def printed_weights(instance: Instance, solution: Solution) -> Printed:
    """`solution` must hold the best response to its strategy."""
    mix = read_strategy(instance, solution.strategy)
    if len(mix) == 1:
        return _printed(instance, mix)
    game = Game.of(instance)
    try:
        for candidate in _candidates(game, mix, solution):
            if _is_worth_as_much(game, candidate, solution):
                return _printed(instance, candidate)
    except Refusal:
        pass
    note = (
        "These weights are rounded, and no rounding keeps the follower on its tie: typed back, "
        "they may be worth less. The result file has them in full."
    )
    return _printed(instance, _rounded(mix, _floats(mix), 6), note)


def _printed(instance: Instance, mix: ExactMix, note: str = "") -> Printed:
    return Printed(by_name(instance, mix), note)


def _floats(mix: ExactMix) -> Floats:
    return np.array([float(weight) for weight in mix.values()])


def _candidates(game: Game, mix: ExactMix, solution: Solution) -> Iterator[ExactMix]:
    """The shortest first."""
    if simple := simple_fractions(mix, _LARGEST_DENOMINATOR):
        yield simple
    weights, leads = _floats(mix), _leads_to_keep(game, mix, solution)
    for places in _PLACES:
        yield _rounded(mix, weights, places)
        for step in _STEPS if leads is not None else ():
            room = np.minimum(weights, step * 10.0**-places)
            if leads is not None and (moved := nudged(weights, leads, room, 0.0)) is not None:
                yield _rounded(mix, moved, places)
    if simple := simple_fractions(mix, _LARGEST_DENOMINATOR**2):
        yield simple


def _leads_to_keep(game: Game, mix: ExactMix, solution: Solution) -> Floats | None:
    """conditions x sets: the response must stay ahead of each close reply that would hurt."""
    edge = float(solution.slack) / game.total
    reach = game.reach(dict(zip(mix, _floats(mix).tolist(), strict=True)))
    listed = shortlist(game, reach, edge + max(_STEPS) * 10.0 ** -min(_PLACES) / 10)
    if listed is None:
        return None
    kept = listed.standings.leader * game.total
    below_value = kept < float(solution.leader_value) * (1 - LOSS / 2)
    below_worst = kept < float(solution.worst_value or 0) * (1 - LOSS / 2)
    places = np.flatnonzero(below_value)
    others = [listed.standings.replies[place] for place in places.tolist()]
    leads = leads_over(game, list(mix), read_reply(game.instance, solution.response), others)
    if leads is not None:
        leads[below_worst[places]] -= edge
    return leads


def _rounded(mix: ExactMix, weights: Floats, places: int) -> ExactMix:
    """Decimals that sum to 1: round all down, then round up those that lost most."""
    units = weights / weights.sum() * 10**places
    whole = np.floor(units).astype(int)
    whole[np.argsort(whole - units, kind="stable")[: 10**places - whole.sum()]] += 1
    counts = zip(mix, whole.tolist(), strict=True)
    return {chosen: Fraction(count, 10**places) for chosen, count in counts if count}


def _is_worth_as_much(game: Game, mix: ExactMix, solution: Solution) -> bool:
    responder, value = FloatResponder(game, mix), float(solution.leader_value)
    if abs(responder.respond().leader - value) > LOSS * value:
        return False
    if not solution.slack or solution.worst_value is None:
        return True
    worst = responder.firmness(Fraction(str(solution.slack))).worst_value
    return worst is not None and worst >= float(solution.worst_value) * (1 - LOSS)
