"""Plans that were typed as floats: the fractions behind them, which stay on their ties."""

from fractions import Fraction

import numpy as np

from sbag_core.model.basics.tolerances import WEIGHT_NOISE
from sbag_core.model.games.typed import Plan, TypedGame
from sbag_core.solvers.follower.rounding import SIMPLE
from sbag_core.solvers.games import water_level
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.rational.simplex import maximise

_MOST_TARGETS_BY_LP = 60


def unrounded_plan(game: TypedGame, plan: Plan, slack: Fraction) -> Plan:
    """Return a plan that rounds to this one, under which close calls go to the leader."""
    room = [Fraction(WEIGHT_NOISE) * number for number in plan]

    def fits(other: Plan) -> bool:
        is_near = all(abs(a - b) <= r for a, b, r in zip(other, plan, room, strict=True))
        mix = game.mix_of(other)
        return is_near and max(other) <= 1 and min(mix.values()) >= 0 and sum(mix.values()) == 1

    simple = tuple(number.limit_denominator(SIMPLE) for number in plan)
    if patrolled := water_level.fitting(game):
        # For speed: an LP over a thousand targets would take seconds.
        if fits(level := water_level.best_coverage(patrolled)):
            return level
        if len(plan) > _MOST_TARGETS_BY_LP:
            return simple if fits(simple) else plan

    # The weights of the corners in use may each move within their rounding.
    linear, mix = LinearGame(game), game.mix_of(plan)
    used = [place for place, corner in enumerate(linear.corners) if mix.get(corner) or not corner]
    weights = np.array([mix.get(linear.corners[place], 0) for place in used], dtype=object)
    is_typed = np.array([bool(linear.corners[place]) for place in used])
    moves = (np.eye(len(used), dtype=int) - weights[:, None])[is_typed]
    rooms = Fraction(WEIGHT_NOISE) * weights[is_typed, None]
    conditions = [linear.limits[:, used], rooms + moves, rooms - moves]

    edge, meant, is_close = slack / linear.follower_unit, [], False
    for leader, follower in zip(linear.leader, linear.follower, strict=True):
        f, g = leader[:, used], follower[:, used]
        leads = g[(g @ weights).argmax()] - g
        blur = Fraction(2 * WEIGHT_NOISE) * (abs(leads) @ weights)
        near = leads @ weights <= blur
        meant.append(int(np.where(near, f @ weights, -np.inf).argmax()))
        at_edge = (abs(leads @ weights - edge) <= blur) & (edge > 0)
        conditions += [(g[meant[-1]] - g)[near], (g[meant[-1]] - g)[at_edge] - edge]
        is_close |= near.sum() > 1 or at_edge.any()

    rows = np.vstack(conditions)
    if fits(simple):
        simple_mix = game.mix_of(simple)
        own = np.array([simple_mix.get(linear.corners[place], 0) for place in used], dtype=object)
        if not is_close or (rows @ own >= 0).all():
            return simple
    found = maximise(linear.gains(tuple(meant))[None, used], rows) if is_close else None
    if found is None:
        return simple if fits(simple) else plan
    return game.plan_of(dict(zip((linear.corners[p] for p in used), found.weights, strict=True)))
