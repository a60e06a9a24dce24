"""Rounded weights: the fractions behind them, and small moves that put them back on a tie's side.

An optimum usually sits on a tie, and in exact arithmetic 0.3333333333333333 falls off it.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Number
from sbag_core.model.basics.tolerances import TIE, WEIGHT_DRIFT, WEIGHT_NOISE
from sbag_core.model.market.arrays import MarketArrays, missed_by_each, padded
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.payoff_table import Fractions, PayoffTable
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import reply_payoffs
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError

SIMPLE = 10_000
"""Up to this denominator, a float is unlikely to be near a fraction by accident."""


def simple_fractions(mix: ExactMix, largest_denominator: int) -> ExactMix | None:
    """The simple fractions that the weights are, if there are such."""
    simple = {chosen: w.limit_denominator(largest_denominator) for chosen, w in mix.items()}
    return simple if alike(simple, mix, WEIGHT_NOISE) and sum(simple.values()) == 1 else None


def unrounded(instance: Instance, mix: ExactMix, slack: Fraction = Fraction(0)) -> ExactMix | None:
    """Return the fractions that weights in floats were rounded from, if those can be told."""
    try:
        return simple_fractions(mix, SIMPLE) or on_the_ties(
            tabulate(instance, list(mix)), mix, slack
        )
    except Refusal:
        return None


def alike(one: ExactMix, other: ExactMix, within: Number) -> bool:
    """Whether `one` keeps every set of `other` in play, at nearly the same weight."""
    return one.keys() == other.keys() and all(
        weight > 0 and abs(weight - other[s]) < within for s, weight in one.items()
    )


def on_the_ties(game: PayoffTable, mix: ExactMix, slack: Fraction) -> ExactMix | None:
    """The nearest mix under which replies that tie but for the noise tie exactly.

    The same goes for replies at the edge of the slack.
    """
    payoffs = reply_payoffs(game, mix)
    best, *others = np.argsort(payoffs.behind, kind="stable").tolist()
    near = TIE * game.follower.max()
    point = np.array(list(mix.values()), dtype=object)
    # Gram-Schmidt: each step is at right angles to those before, and so undoes none of them.
    steps: list[tuple[Fractions, Fraction]] = [(0 * point + 1, Fraction(len(mix)))]
    for other in others:
        behind = payoffs.behind[other]
        aim = slack if behind > slack / 2 else 0
        if abs(behind - aim) > near:
            continue
        step = lead = game.follower[best] - game.follower[other] - aim
        for earlier, square in steps:
            step = step - earlier * (lead @ earlier / square)
        if square := step @ step:
            moved = point - step * (lead @ point / square)
            if alike(dict(zip(mix, moved, strict=True)), mix, WEIGHT_DRIFT):
                point = moved
                steps.append((step, square))
    return dict(zip(mix, point, strict=True)) if len(steps) > 1 else None


_MOST_TERMS_OF_LEADS = 5_000_000


def leads_over(
    game: MarketArrays, sets: Sequence[MediaSet], reply: MediaSet, others: Sequence[MediaSet]
) -> Floats | None:
    """Return g(S, reply) - g(S, other), shaped others x sets. None if that is too much work."""
    if (len(others) + len(sets)) * len(game.share) > _MOST_TERMS_OF_LEADS:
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
    """Return a step that raises every lead alike. It is quick, and usually good enough."""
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
