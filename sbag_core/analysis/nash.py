"""The leader's best and worst Nash equilibrium of the simultaneous game.

The MILP is that of Sandholm, Gilpin and Conitzer (2005): each pure strategy is either unplayed
or without regret. It needs no assumption of non-degeneracy.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.progress import Stopped
from sbag_core.model.basics.tolerances import REGRET
from sbag_core.model.basics.wording import big
from sbag_core.model.market.arrays import constraints_of
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.payoff_table import PayoffTable, from_0_to_1
from sbag_core.solvers.lp.mixes import as_mix
from sbag_core.solvers.lp.program import LinearProgram

MOST_STRATEGIES = 60
_SECONDS = 20.0


class Nash(NamedTuple):
    leader_value: float
    leader: dict[MediaSet, float]
    follower: dict[MediaSet, float]


def pure_strategies(instance: Instance) -> int:
    return sum(rule.count() for rule in constraints_of(instance))


def check_size(count: int) -> None:
    """Refuse a game in which the two players have more than so many pure strategies."""
    if count > MOST_STRATEGIES:
        raise Refusal(
            f"Nash equilibria are found for up to {MOST_STRATEGIES} pure strategies in all; this "
            f"game has {big(count)}."
        )


def extreme_nash(game: PayoffTable, best: bool) -> Nash:
    sets, replies = len(game.choices), len(game.replies)
    count = sets + replies
    check_size(count)
    # payoffs @ weights is what each pure strategy, of either player, earns against the other.
    payoffs = np.zeros((count, count))
    payoffs[:sets, sets:] = from_0_to_1(game.leader).T
    payoffs[sets:, :sets] = from_0_to_1(game.follower)
    owner = np.repeat(np.eye(2), [sets, replies], axis=0)
    try:
        weights = _solve(payoffs, owner, 1 if best else -1)
    except Stopped:
        raise Refusal(
            f"The search for Nash equilibria was given up after {_SECONDS:g} seconds."
        ) from None
    earnings = payoffs @ weights if weights is not None else np.zeros(count)
    if weights is None or any(
        earnings[side].max() - earnings[side] @ weights[side] > REGRET for side in owner.T > 0
    ):
        raise Refusal("This game is too close to call: no Nash equilibrium passed the check.")
    value = float(weights[sets:] @ game.leader.astype(float) @ weights[:sets])
    return Nash(value, as_mix(game.choices, weights), as_mix(game.replies, weights[sets:]))


def _solve(payoffs: Floats, owner: Floats, sign: int) -> Floats | None:
    """Columns: weights, then whether each strategy may be played, then the two players' values."""
    count, one = len(payoffs), np.eye(len(payoffs))
    program = LinearProgram(time.perf_counter() + _SECONDS)
    program.add_columns(np.append(np.zeros(2 * count), [sign, 0]), 0, 1)
    program.add_rows(owner.T, 1, 1)
    program.add_rows(np.hstack([-payoffs, 0 * one, owner]), 0)
    program.add_rows(np.hstack([-payoffs, one, owner]), -math.inf, 1)
    program.add_rows(np.hstack([-one, one]), 0)
    program.make_whole(np.arange(count, 2 * count))
    found = program.solve()
    return None if found is None else np.maximum(found.point[:count], 0)
