"""The leader's value against followers who err. docs/firmness.md defines each of them."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats, Number
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.tolerances import AGREEMENT, PRECISION, PROVED
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MarketArrays, Mix, constraints_of
from sbag_core.model.market.instance import USUAL_SLACK, Instance, read_slack
from sbag_core.model.market.tabulate import merge_alike, tabulate
from sbag_core.model.notation import read_strategy
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.solvers.follower.best_response import choose
from sbag_core.solvers.follower.responder import evaluate_mix
from sbag_core.solvers.follower.shortlist import ReplyTable, reply_table
from sbag_core.solvers.rational.robust import robust_mix, worst_value
from sbag_core.solvers.runner import solve

_MOST_CELLS = 8_000_000
_MOST_OUTCOMES = 20_000
_SIMULATED = 2_000
_SMALL_TABLE = 2_000
_EXACT_STEP = Fraction(1, 10**40)
_FLOAT_STEPS = (1e-6, 1e-7)


class WeakValue(NamedTuple):
    value: Number
    is_attained: bool
    """Whether some strategy guarantees it, even if ties go against the leader."""


class Estimate(NamedTuple):
    value: float
    interval: float = 0.0
    """Half the width of a 95% interval. 0 if the value is a full sum, and not simulated."""


def weak_value(instance: Instance, optimum: Solution, cancel: Cancel = lambda: False) -> WeakValue:
    """Return the limit of the robust value as the slack falls to 0.

    It lies between any robust value and the strong value, which `optimum` must hold. Floats can
    show only that those two meet. Any lower value must be found in fractions.
    """
    if optimum.status != "optimal":
        raise Refusal("The weak value is sought only where the equilibrium is known.")
    strong = optimum.leader_value
    if optimum.worst_value == strong:
        return WeakValue(strong, is_attained=True)
    game = MarketArrays.of(instance)
    pairs = game.leader.count() * game.follower.count()
    if pairs > _SMALL_TABLE and (weak := _meets_strong_value(game, float(strong), cancel)):
        return weak
    try:
        return weak_in_table(tabulate(merge_alike(instance, range(len(game.p)))), cancel)
    except Refusal as error:
        if pairs <= _SMALL_TABLE and (weak := _meets_strong_value(game, float(strong), cancel)):
            return weak
        raise Refusal(f"Floating point cannot settle the weak value here. {error}") from None


def _meets_strong_value(game: MarketArrays, strong: float, cancel: Cancel) -> WeakValue | None:
    """The robust value is piecewise linear in the slack. See whether its line ends at `strong`."""
    noise = PROVED * game.total
    for step in _FLOAT_STEPS:
        first, second = (
            _robust_value(game.instance, count * step * game.total, cancel) for count in (1, 2)
        )
        if abs(2 * first - second - strong) <= noise:
            return WeakValue(strong, is_attained=strong - first <= noise)
    return None


def weak_in_table(table: PayoffTable, cancel: Cancel) -> WeakValue:
    """Three tiny slacks whose values lie on one line give the limit. It is attained if level."""
    # Far below the least that any two of the follower's payoffs can differ by.
    step = _EXACT_STEP / math.lcm(*{payoff.denominator for payoff in table.follower.flat})
    mix, values = {table.choices[0]: Fraction(1)}, []
    for slack in (3 * step, 2 * step, step):
        mix = robust_mix(table, slack, mix, cancel)
        values.append(worst_value(table, mix, slack))
    third, second, first = values
    if first - second != second - third:
        raise Refusal("The robust value bends too near a slack of 0.")
    return WeakValue(2 * first - second, is_attained=first == second)


def _robust_value(instance: Instance, slack: float, cancel: Cancel) -> float:
    solution = solve(instance, "robust", slack=slack, cancel=cancel)
    if solution.worst_value is None or solution.worst_value != solution.worst_value_bound:
        raise Refusal("The search for the weak value did not finish.")
    return float(solution.worst_value)


def _all_replies(game: MarketArrays, reach: Floats) -> ReplyTable:
    table = reply_table(game, reach, np.flatnonzero(game.follower.addable(())))
    if table is None:
        count = counted(game.follower.count(), "reply", "replies")
        raise Refusal(f"The follower has {count}, too many to weigh them all. Lower its budget.")
    return table


def against_noisy(game: MarketArrays, mix: Mix, temperatures: Sequence[float]) -> list[float]:
    """The follower plays y with a probability in proportion to exp(g(x, y) / temperature)."""
    table = _all_replies(game, game.reach(mix))
    behind = (table.follower.max() - table.follower) * game.total
    values = []
    for temperature in temperatures:
        odds = np.exp(-behind / temperature)
        values.append(float(odds @ table.leader / odds.sum()) * game.total)
    return values


def against_watching(
    game: MarketArrays, mix: Mix, counts: Sequence[int], seed: int = 0
) -> list[Estimate]:
    """The follower has seen that many draws, and answers their frequencies."""
    if len(mix) * game.follower.count() > _MOST_CELLS:
        raise Refusal("The strategy's sets and the follower's replies are too many to weigh.")
    tables = [_all_replies(game, game.reach({chosen: 1.0})) for chosen in mix]
    # sets x replies, without the replies that no frequencies make best.
    follower = np.array([table.follower for table in tables])
    candidates = follower.max(axis=0) >= follower.min(axis=0).max() - PROVED
    follower, leader = follower[:, candidates], np.array([t.leader for t in tables])[:, candidates]
    weights = np.array(list(mix.values()))
    true_values = weights @ leader * game.total

    def values_after(seen: Floats) -> Floats:
        """`seen` is outcomes x sets. Frequencies are exact, so only rounding blurs a tie."""
        blocks = np.array_split(seen, len(seen) * follower.shape[1] // _MOST_CELLS + 1)
        replies = [choose(block @ follower, block @ leader, 10 * PRECISION) for block in blocks]
        return np.asarray(true_values[np.concatenate(replies)])

    estimates = []
    for count in counts:
        if math.comb(count + len(mix) - 1, len(mix) - 1) <= _MOST_OUTCOMES:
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
    """outcomes x sets: how often each set came up in `count` draws. Also each outcome's chance."""
    places = count + len(weights) - 1
    dividers = itertools.combinations(range(places), len(weights) - 1)
    outcomes = np.diff(np.array([(-1, *chosen, places) for chosen in dividers]), axis=1) - 1
    log_factorial = np.array([math.lgamma(number + 1) for number in range(count + 1)])
    logs = log_factorial[count] - log_factorial[outcomes].sum(axis=1) + outcomes @ np.log(weights)
    return outcomes.astype(float), np.exp(logs)


def after_a_slip(instance: Instance, solution: Solution) -> Solution | None:
    """The strategy at the usual slack, if that can cost more than the reply that sets the margin.

    The nearest harm may be slight, with a far larger one just behind it.
    """
    margin = solution.firmness.margin if solution.firmness else None
    slack = read_slack(instance, USUAL_SLACK)
    if solution.slack or margin is None or margin.value is None or margin.size >= slack:
        return None
    if constraints_of(instance).follower.count() * len(instance.customers) > _MOST_CELLS:
        return None
    mix = read_strategy(instance, solution.strategy)
    erring = evaluate_mix(instance, mix, None, solution.exact, slack)
    if erring.worst_value is None or erring.worst_value >= margin.value * (1 - AGREEMENT):
        return None
    return erring
