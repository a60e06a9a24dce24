"""What comes of a plan in a table game or a security game. It is always worked out exactly."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT, WEIGHT_NOISE
from sbag_core.model.game_solution import GameSolution, TypeResponse
from sbag_core.model.games.kinds import OwnGame, SecurityGame, game_slack
from sbag_core.model.games.listing import mix_of, type_tables
from sbag_core.model.games.plans import Plan, read_plan
from sbag_core.model.notation import has_float_weights
from sbag_core.model.payoff_table import exact_dot
from sbag_core.model.solution import Firmness, Margin
from sbag_core.model.strategy import Names, StrategyLike
from sbag_core.solvers.follower.best_response import ReplyPayoffs, choose
from sbag_core.solvers.follower.responder import decimals_note
from sbag_core.solvers.follower.rounding import SIMPLE
from sbag_core.solvers.games import water_level
from sbag_core.solvers.games.linear import ReplyProfile, corners_of
from sbag_core.solvers.rational.simplex import maximise

_MOST_DIGITS = 1_000


def type_payoffs(game: OwnGame, plan: Plan) -> list[ReplyPayoffs]:
    """Return, for each type, what each of its replies pays against the plan."""
    each = []
    for kind in range(len(game.types)):
        follower, leader = game.against(kind, plan)
        replies = [(place,) for place in range(len(follower))]
        each.append(ReplyPayoffs(replies, follower, leader, follower.max() - follower))
    return each


def play(
    game: OwnGame, plan: Plan, forced: ReplyProfile | None = None, slack: Fraction = Fraction(0)
) -> GameSolution:
    """Return the result in fractions. Each type plays its best response, unless it is `forced`."""
    payoffs = type_payoffs(game, plan)

    def mean(numbers: Iterable[Fraction]) -> Fraction:
        return sum(map(operator.mul, game.priors, numbers), Fraction(0))

    def value_of(profile: Sequence[int]) -> Fraction:
        return mean(own.leader[reply] for own, reply in zip(payoffs, profile, strict=True))

    def names_in(profile: Sequence[int]) -> Names:
        return tuple(game.replies(kind)[reply] for kind, reply in enumerate(profile))

    # Each type may err by the slack. The margin is the smallest slip by any one of them.
    best, worst = [own.best() for own in payoffs], [own.worst(slack) for own in payoffs]
    margins = []
    for kind, own in enumerate(payoffs):
        if (reply := own.nearest_harm()) is not None:
            slipped = [*best[:kind], reply, *best[kind + 1 :]]
            margins.append(Margin(own.behind[reply], names_in(slipped), value_of(slipped)))
    margin = min(margins, key=lambda margin: (margin.size, margin.value or 0), default=None)

    profile = best if forced is None else forced
    responses = tuple(
        TypeResponse(kind, name, own.follower[reply], own.leader[reply])
        for kind, name, own, reply in zip(
            game.type_names, names_in(profile), payoffs, profile, strict=True
        )
    )
    coverage = None
    strategy: dict[Any, Fraction] = {}
    for choice, weight in mix_of(game, plan).items():
        names = tuple(game.options[place] for place in choice)
        strategy[names if isinstance(game, SecurityGame) else names[0]] = weight
    if isinstance(game, SecurityGame):
        coverage = FrozenDict(zip(game.targets, plan, strict=True))
    return GameSolution(
        "evaluate",
        "feasible",
        leader_value=value_of(profile),
        follower_value=mean(Fraction(answer.follower_value) for answer in responses),
        upper_bound=None,
        strategy=FrozenDict(strategy),
        responses=responses,
        coverage=coverage,
        firmness=Firmness(slack, value_of(worst), names_in(worst), margin),
        is_forced=forced is not None,
        source=game,
        plan=plan,
    )


def as_asked(solution: GameSolution, fractions: bool) -> GameSolution:
    """Return an exact solution in floats, unless fractions were asked for and can be read."""
    if not fractions:
        return solution.in_floats()
    if max(number.denominator for number in solution.plan) > 10**_MOST_DIGITS:
        note = decimals_note("The fractions here run to more than a thousand digits.")
        return replace(solution.in_floats(), notes=(*solution.notes, note))
    return solution


def exact_plan(
    game: OwnGame, strategy: StrategyLike, slack: Fraction = Fraction(0)
) -> tuple[Plan, str | None]:
    """Return the plan that a strategy stands for, and a note if its weights were rescaled.

    A float counts as the fraction that it was rounded from, so that a third stays on its tie.
    """
    plan, note = read_plan(game, strategy)
    if not has_float_weights(game.options, strategy):
        return plan, note
    simple = tuple(number.limit_denominator(SIMPLE) for number in plan)
    is_close = all(abs(a - b) <= WEIGHT_NOISE * b for a, b in zip(simple, plan, strict=True))
    if is_close and is_allowed(game, simple):
        return simple, note
    return _back_on_its_ties(game, plan, slack) or plan, note


def is_allowed(game: OwnGame, plan: Plan) -> bool:
    if isinstance(game, SecurityGame):
        return sum(plan) <= game.guards and max(plan) <= 1
    return sum(plan) == 1


def _back_on_its_ties(game: OwnGame, plan: Plan, slack: Fraction) -> Plan | None:
    """Return a plan within rounding of this one, under which close calls go to the leader."""
    payoffs, near = type_payoffs(game, plan), game_slack(game, "100%") * Fraction(WEIGHT_NOISE)
    meant = [int(choose(own.follower, own.leader, near)) for own in payoffs]
    at_edge = [(abs(own.behind - slack) <= near) & (own.behind < slack) for own in payoffs]
    if not any(own.behind[r] for own, r in zip(payoffs, meant, strict=True)) and not any(
        edge.any() for edge in at_edge
    ):
        return None
    if isinstance(game, SecurityGame) and water_level.applies(game) and not slack:
        # For speed: a hair less coverage lifts the target back to the level.
        (target,), attacker = meant, game.types[0]
        drop = attacker.follower_uncovered[target] - attacker.follower_covered[target]
        less = max(plan[target] - payoffs[0].behind[target] / drop, Fraction(0))
        return (*plan[:target], less, *plan[target + 1 :])

    used = [place for place, number in enumerate(plan) if number]
    corners, limits = corners_of(game, used)
    # As the corners' weights sum to 1, a constant is the same as that constant at every corner.
    numbers = np.array(plan, dtype=object)[used, None]
    moved, room = corners.T[used] - numbers, numbers * Fraction(WEIGHT_DRIFT)
    conditions = [limits, room + moved, room - moved]
    tables = type_tables(game, map(tuple, corners))
    for (_, follower), own, reply in zip(tables, payoffs, meant, strict=True):
        leads = follower[reply] - follower
        conditions.append(leads[own.behind <= near])
        conditions.append(leads[abs(own.behind - slack) <= near] - slack)
    found = maximise(0 * corners.T[:1], np.vstack(conditions))
    return None if found is None else tuple(exact_dot(found.weights, corners))
