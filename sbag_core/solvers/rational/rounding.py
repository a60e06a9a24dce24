"""The fractions behind weights that were given as floats.

An optimum usually sits on a tie, and in exact arithmetic 0.3333333333333333 falls off it.
"""

from fractions import Fraction

import numpy as np

from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number
from sbag_core.model.strategy import ExactMix, StrategyLike, read_strategy
from sbag_core.model.tolerances import TIE, WEIGHT_DRIFT, WEIGHT_NOISE
from sbag_core.solvers.rational.bimatrix import Bimatrix, Fractions

SIMPLE = 10_000
"""Up to this denominator, a float is unlikely to be near a fraction by accident."""


def simple_fractions(mix: ExactMix, largest_denominator: int) -> ExactMix | None:
    """The simple fractions that the weights are, if there are such."""
    simple = {chosen: w.limit_denominator(largest_denominator) for chosen, w in mix.items()}
    return simple if alike(simple, mix, WEIGHT_NOISE) and sum(simple.values()) == 1 else None


def unrounded(
    instance: Instance, strategy: StrategyLike, slack: Fraction = Fraction(0)
) -> ExactMix | None:
    """What the floats in `strategy` stand for. None if it has none, or if that is not known."""
    if isinstance(strategy, str) or not any(isinstance(w, float) for w in strategy.values()):
        return None
    mix = read_strategy(instance, strategy)
    try:
        return simple_fractions(mix, SIMPLE) or on_the_ties(
            Bimatrix(instance, list(mix)), mix, slack
        )
    except Refusal:
        return None


def alike(one: ExactMix, other: ExactMix, within: Number) -> bool:
    """Whether `one` keeps every set of `other` in play, at nearly the same weight."""
    return one.keys() == other.keys() and all(
        weight > 0 and abs(weight - other[s]) < within for s, weight in one.items()
    )


def on_the_ties(game: Bimatrix, mix: ExactMix, slack: Fraction) -> ExactMix | None:
    """The nearest mix under which replies that tie but for the noise tie exactly.

    The same goes for replies at the edge of the slack.
    """
    standings = game.standings(mix)
    best, *others = np.argsort(standings.behind, kind="stable").tolist()
    near = TIE * game.instance.total_size
    point = np.array(list(mix.values()), dtype=object)
    # Gram-Schmidt: each step is at right angles to those before, and so undoes none of them.
    steps: list[tuple[Fractions, Fraction]] = [(0 * point + 1, Fraction(len(mix)))]
    for other in others:
        behind = standings.behind[other]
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
