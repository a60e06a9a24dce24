"""Weights for printing that give the printed result when they are typed back.

An optimum usually sits on a tie, so rounding its weights to the nearest digit can cost the leader
far more than the rounding. These are simple fractions, or decimals on the safe side of the tie.
"""

from contextlib import suppress
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Number, decimal
from sbag_core.model.basics.tolerances import AGREEMENT, PRECISION, PROVED
from sbag_core.model.market.arrays import MarketArrays, missed_by_each, padded
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.responder import FloatResponder
from sbag_core.solvers.follower.rounding import SIMPLE, leads_over, nudged, simple_fractions
from sbag_core.solvers.follower.shortlist import shortlist
from sbag_core.solvers.lp.mixes import distinct

_LARGEST_DENOMINATOR = 1000
_PLACES = range(4, 13)
_STEPS = (1, 3, 10, 30)
"""How far a weight may be moved to safety, in units of its last place."""


def value_noise(instance: Instance, value: Number) -> float:
    """Return how far apart two values in floats may be, and still count as the same."""
    return min(PROVED * float(instance.total_size), AGREEMENT * float(value))


def shortest_weights(instance: Instance, solution: Solution) -> ExactMix:
    """Return the shortest weights that give the solution's reply and values when typed back."""
    mix = solution.mix
    if simple := simple_fractions(mix, _LARGEST_DENOMINATOR):
        return simple
    is_short = all(10 ** max(_PLACES) % weight.denominator == 0 for weight in mix.values())
    if is_short and sum(mix.values()) == 1:
        return mix
    if not solution.is_forced:
        with suppress(Refusal):
            if safe := _safe_decimals(MarketArrays.of(instance), mix, solution):
                return safe
    # With all of a float's digits, the weights are read back as floats, which stay on their ties.
    digits = _rounded(mix, np.array([float(weight) for weight in mix.values()]), 15)
    return simple_fractions(mix, SIMPLE) or digits


def _safe_decimals(game: MarketArrays, mix: ExactMix, solution: Solution) -> ExactMix | None:
    """Return decimals under which the reply is strictly best, and the values print the same."""
    reply = game.instance.read_reply(solution.response)
    weights = np.array([float(weight) for weight in mix.values()])
    leads = _leads_to_keep(game, mix, reply, solution)
    if leads is None:
        return None
    payoffs = LinearPayoffs.of(game, padded(game, [reply]))
    reach = 1 - missed_by_each(game.p, padded(game, list(mix)))
    f, g = payoffs.leader(reach)[:, 0] * game.total, payoffs.follower(reach)[:, 0] * game.total
    value, noise = solution.leader_value, value_noise(game.instance, solution.leader_value)

    def is_safe(candidate: ExactMix) -> bool:
        trial = np.array([float(candidate.get(chosen, 0)) for chosen in mix])
        return (
            bool((leads @ trial > PRECISION).all())
            and abs(f @ trial - value) <= noise / 2
            and decimal(f @ trial) == decimal(value)
            and decimal(g @ trial) == decimal(solution.follower_value)
            and _plays_alike(game, candidate, reply, solution)
        )

    for places in _PLACES:
        if is_safe(nearest := _rounded(mix, weights, places)):
            return nearest
        if np.ptp(f) * 10.0**-places > 100 * noise:
            # A move to the safe side would cost too much.
            continue
        for step in _STEPS if len(leads) else ():
            moved = nudged(weights, leads, np.minimum(weights, step * 10.0**-places), 0.0)
            if moved is not None and is_safe(safe := _rounded(mix, moved, places)):
                return safe
    return None


def _leads_to_keep(
    game: MarketArrays, mix: ExactMix, reply: MediaSet, solution: Solution
) -> Floats | None:
    """Return what `reply` has to spare over each close reply, shaped replies x sets.

    It must stay ahead of them all, and a whole slack ahead of those that the strategy deters.
    """
    edge = float(solution.slack) / game.total
    reach = game.reach({chosen: float(weight) for chosen, weight in mix.items()})
    listed = shortlist(game, reach, edge + 10.0 ** -min(_PLACES))
    if listed is None:
        return None
    leads = leads_over(game, list(mix), reply, listed.payoffs.replies)
    if leads is None:
        return None
    worst = float(solution.worst_value or 0) * (1 - AGREEMENT)
    leads[listed.payoffs.leader * game.total < worst] -= edge
    return distinct(leads)


def _rounded(mix: ExactMix, weights: Floats, places: int) -> ExactMix:
    """Return decimals that sum to 1: round all down, then round up those that lost most."""
    units = weights / weights.sum() * 10**places
    whole = np.floor(units).astype(int)
    whole[np.argsort(whole - units, kind="stable")[: 10**places - whole.sum()]] += 1
    counts = zip(mix, whole.tolist(), strict=True)
    return {chosen: Fraction(count, 10**places) for chosen, count in counts if count}


def _plays_alike(game: MarketArrays, mix: ExactMix, reply: MediaSet, solution: Solution) -> bool:
    responder = FloatResponder(game, mix)
    if responder.respond().media != reply:
        return False
    if not solution.slack or solution.worst_value is None:
        return True
    worst = responder.firmness(solution.exact_slack).worst_value
    return worst is not None and decimal(worst) == decimal(solution.worst_value)
