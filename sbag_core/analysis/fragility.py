"""The leader's value against followers who err. docs/firmness.md defines each of them."""

import itertools
import math
import time
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Number
from sbag_core.model.basics.progress import Cancel, Stopped
from sbag_core.model.basics.tolerances import AGREEMENT, PRECISION, PROVED
from sbag_core.model.game import USUAL_SLACK
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.solution import Solution
from sbag_core.solvers.common.run import Clock, Run
from sbag_core.solvers.follower.best_response import choose
from sbag_core.solvers.games import robust
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import solve

_SECONDS_FOR_WEAK = 20.0
_MOST_WEIGHED = 8_000_000
_MOST_OUTCOMES = 20_000
_SIMULATED = 2_000
_FLOAT_STEPS = (1e-6, 1e-7)


class WeakValue(NamedTuple):
    value: Number
    is_attained: bool
    """Whether some strategy guarantees it, even if ties go against the leader."""


class Estimate(NamedTuple):
    value: float
    interval: float = 0.0
    """Half the width of a 95% interval. 0 if the value is a full sum, and not simulated."""


def weak_value(optimum: Solution, cancel: Cancel = lambda: False) -> WeakValue:
    """Return the limit of the robust value as the slack falls to 0.

    It lies between any robust value and the strong value, which `optimum` must hold. Floats can
    show only that those two meet. Any lower value must be found in fractions.
    """
    if optimum.status != "optimal":
        raise Refusal("The weak value is sought only where the equilibrium is known.")
    referee = referee_of(optimum.game)
    sharp = referee.exactly(optimum)
    if sharp.worst_value == sharp.leader_value:
        return WeakValue(sharp.leader_value, is_attained=True)
    try:
        return _weak_exactly(referee.listed(), cancel)
    except Refusal as error:
        if not sharp.exact and (weak := _meets_strong_value(optimum, cancel)):
            return weak
        raise Refusal(f"The weak value is out of reach here. {error}") from None


def _weak_exactly(game: TypedGame, cancel: Cancel) -> WeakValue:
    """The robust value is piecewise linear in the slack. Follow its first piece down to 0."""
    linear = LinearGame(game)
    # A piece ends at a ratio of determinants of the payoffs. Hadamard's bound on those says how
    # short the first can be.
    size = min(len(linear.corners), sum(map(len, linear.leader)) + len(linear.limits)) + 2
    largest = max(*(own.max() for own in linear.follower), sum(f.max() for f in linear.leader))
    step = linear.follower_unit / (size * (largest + len(linear.corners))) ** (2 * size)
    clock = Clock(time.perf_counter() + _SECONDS_FOR_WEAK, cancel)
    run, values = Run(game, clock, {game.corners[-1]: Fraction(1)}), []
    try:
        for slack in (2 * step, step):
            robust.solve(game, run, slack)
            values.append(run.value)
    except Stopped:
        raise Refusal("The search for it took too long.") from None
    second, first = values
    return WeakValue(2 * first - second, is_attained=first == second)


def _meets_strong_value(optimum: Solution, cancel: Cancel) -> WeakValue | None:
    """See whether the robust value's line, in floats, ends at the strong value."""
    game, strong = optimum.game, float(optimum.leader_value)
    scale = float(game.read_slack("100%"))

    def robust_value(slack: float) -> float:
        found = solve(game, "robust", slack=slack, cancel=cancel)
        if not found.is_proved:
            raise Refusal("The search for the weak value did not finish.")
        return float(found.worst_value or 0)

    noise = min(PROVED * scale, AGREEMENT * abs(strong))
    for step in _FLOAT_STEPS:
        first, second = (robust_value(count * step * scale) for count in (1, 2))
        if abs(2 * first - second - strong) <= noise:
            return WeakValue(strong, is_attained=strong - first <= noise)
    return None


def against_watching(solution: Solution, counts: Sequence[int], seed: int = 0) -> list[Estimate]:
    """The follower has seen that many draws, and answers their frequencies."""
    game, weights = solution.game, np.array(list(map(float, solution.strategy.values())))
    if len(weights) * game.only_type(0).size.replies > _MOST_WEIGHED:
        raise Refusal("The strategy's choices and the follower's replies are too many to weigh.")
    pure = [game.read_mix({choice: 1})[0] for choice in solution.strategy]
    tables = []
    for follower, leader in referee_of(game).rough_payoffs(pure):
        # Frequencies are exact, so only rounding blurs a tie.
        noise = 10 * PRECISION * np.abs(follower).max()
        can_be_best = follower.max(axis=0) >= follower.min(axis=0).max() - noise
        tables.append((follower[:, can_be_best], leader[:, can_be_best], noise))

    def values_after(seen: Floats) -> Floats:
        """`seen` is outcomes x choices."""
        values = np.zeros(len(seen))
        for prior, (follower, leader, noise) in zip(game.priors, tables, strict=True):
            blocks = np.array_split(seen, len(seen) * follower.shape[1] // _MOST_WEIGHED + 1)
            replies = [choose(block @ follower, block @ leader, noise) for block in blocks]
            values += float(prior) * (weights @ leader)[np.concatenate(replies)]
        return values

    estimates = []
    for count in counts:
        if math.comb(count + len(weights) - 1, count) <= _MOST_OUTCOMES:
            outcomes, chances = _every_outcome(count, weights)
            estimates.append(Estimate(float(chances @ values_after(outcomes / count))))
        else:
            random = np.random.default_rng([seed, count])
            values = values_after(
                random.multinomial(count, weights / weights.sum(), _SIMULATED) / count
            )
            error = float(values.std(ddof=1)) / math.sqrt(_SIMULATED)
            estimates.append(Estimate(float(values.mean()), 1.96 * error))
    return estimates


def _every_outcome(count: int, weights: Floats) -> tuple[Floats, Floats]:
    """Return how often each choice can come up in `count` draws, and each outcome's chance."""
    places = count + len(weights) - 1
    dividers = itertools.combinations(range(places), len(weights) - 1)
    outcomes = np.diff(np.array([(-1, *chosen, places) for chosen in dividers]), axis=1) - 1
    log_factorial = np.array([math.lgamma(number + 1) for number in range(count + 1)])
    logs = log_factorial[count] - log_factorial[outcomes].sum(axis=1) + outcomes @ np.log(weights)
    return outcomes.astype(float), np.exp(logs)


def is_fragile(solution: Solution) -> bool:
    """Return whether a slip smaller than the usual slack can cost the leader something."""
    usual = solution.game.read_slack(USUAL_SLACK)
    return solution.margin is not None and solution.margin < usual * (1 - AGREEMENT)


def after_a_slip(solution: Solution) -> Solution | None:
    """Return the strategy at the usual slack, if that costs more than the margin's reply does.

    The nearest harm may be slight, with a far larger one just behind it.
    """
    game, margin = solution.game, solution.firmness.margin if solution.firmness else None
    if solution.slack or margin is None or margin.value is None or not is_fragile(solution):
        return None
    if game.only_type(0).size.replies * game.size.items > 10 * _MOST_WEIGHED:
        return None
    erring = referee_of(game).play(solution.mix, None, solution.exact, game.read_slack(USUAL_SLACK))
    worst = erring.worst_value
    is_worse = worst is not None and worst < margin.value - AGREEMENT * abs(float(margin.value))
    return erring if is_worse else None
