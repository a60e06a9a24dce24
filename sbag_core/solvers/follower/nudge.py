"""Moving a strategy's weights a little, so that the follower's ties fall the right way."""

import math
from collections.abc import Sequence

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.linear import LinearPayoffs
from sbag_core.model.numbers import Floats
from sbag_core.model.payoffs import Game, missed_by_each, padded
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError

_MOST_CELLS = 5_000_000


def leads_over(
    game: Game, sets: Sequence[MediaSet], reply: MediaSet, others: Sequence[MediaSet]
) -> Floats | None:
    """others x sets: g(S, reply) - g(S, other). None if that is too much work."""
    if (len(others) + len(sets)) * len(game.share) > _MOST_CELLS:
        return None
    reach = 1 - missed_by_each(game.p, padded(game, sets))
    payoffs = LinearPayoffs.of(game, padded(game, [reply, *others])).follower(reach)
    return np.asarray((payoffs[:, :1] - payoffs[:, 1:]).T)


def nudged(weights: Floats, leads: Floats, room: Floats, least: float) -> Floats | None:
    """Weights with the same sum, each moved by at most its `room`, and every lead above `least`.

    `leads` is conditions x sets. None if there are no such weights.
    """
    # In units of the room, and with each condition scaled to 1, the numbers are all moderate.
    rises = (leads - (leads @ weights)[:, None]) * room
    scale = np.abs(rises).sum(axis=1)
    lacking = least - leads @ weights
    if (lacking >= scale).any():
        return None
    binding = lacking > -scale
    rises, lacking = rises[binding] / scale[binding, None], lacking[binding] / scale[binding]
    for find_step in (_step_by_least_squares, _step_by_lp):
        step = find_step(rises, lacking, room / room.sum())
        if step is not None and (rises @ step > lacking).all():
            return weights + room * step
    return None


def _step_by_least_squares(rises: Floats, lacking: Floats, balance: Floats) -> Floats:
    """For speed: a step that raises every lead alike is usually good enough."""
    wanted = np.append(np.ones(len(rises)), 0)
    step = np.linalg.lstsq(np.vstack([rises, balance]), wanted, rcond=None)[0]
    step -= balance @ step
    return np.asarray(step / (np.abs(step).max() or 1))


def _step_by_lp(rises: Floats, lacking: Floats, balance: Floats) -> Floats | None:
    """The step, from -1 to 1 for each set, that leaves the most to spare: the last column."""
    program = LinearProgram()
    program.add_columns(np.zeros(len(balance)), -1, 1)
    program.add_columns(np.ones(1), -math.inf, 1)
    program.add_rows(balance[None], 0, 0)
    program.add_rows(np.column_stack([rises, -np.ones(len(rises))]), lacking)
    try:
        best = program.solve()
    except LinearProgramError:
        return None
    return None if best is None else best.point[:-1]
