"""Where play on any game starts, and what it is compared with."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from sbag_core.analysis.printing import Printed, printed_weights
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.game_solution import AnySolution, GameSolution
from sbag_core.model.games.kinds import AnyGame, SecurityGame, TableGame
from sbag_core.model.market.arrays import MarketArrays, first_best, missed
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import read_strategy
from sbag_core.model.solution import Result, Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import choose
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.views.board.games import board_mix, named_mix
from sbag_core.views.board.replies import payoffs_of
from sbag_core.views.board.scene import ValueMark

SECONDS_FOR_BEST_PURE = 3.0
_MOST_PARTNERS, _MOST_REPLIES = 30, 2_000
_STEPS = 21


def invitation(game: AnyGame) -> tuple[str, str]:
    """Return what free play tells the player, and what it asks."""
    if isinstance(game, SecurityGame):
        how = "Drag the blue handles to say how often each target has a guard."
    elif isinstance(game, TableGame):
        how = "Drag the blue handle to change the odds of your rows."
    else:
        how = "Drag the blue handle to change your odds, and click media to mix in other sets."
    return (
        f"You are the leader. {how} The follower sees the odds and answers.",
        "Can you beat the best pure strategy, which always does the same? Not in every game.",
    )


def pure_start(game: AnyGame, cancel: Callable[[], bool] | None = None) -> AnySolution:
    """Return the best pure strategy.

    Where those are too many to search, it is Greedy's in a market, and otherwise no guards at all.
    """
    options = {"fractions": True, "cancel": cancel}
    try:
        return solve(game, "best-pure", time_limit=SECONDS_FOR_BEST_PURE, **options)
    except Refusal:
        if isinstance(game, Instance):
            return solve(game, "greedy", **options)
        return evaluate(game, named_mix(game, {}), fractions=True)


def solution_mix(game: AnyGame, solution: AnySolution) -> ExactMix:
    """Return a solver's strategy in weights that stay on the right side of their ties."""
    if isinstance(solution, GameSolution):
        return board_mix(game, dict(zip(solution.game.options, solution.plan, strict=True)))
    assert isinstance(game, Instance)
    return read_strategy(game, printed_weights(game, solution).weights)


def with_a_handle(game: AnyGame, mix: ExactMix) -> ExactMix:
    """One set gives nothing to drag, so it gets a partner with the weight 0, if any is allowed.

    A table of up to three rows has them all, in their order.
    """
    if isinstance(game, TableGame) and len(game.rows) <= 3:
        return {(row,): mix.get((row,), Fraction(0)) for row in range(len(game.rows))}
    return mix if isinstance(game, SecurityGame) else with_partners(game, mix, 2)


def with_partners(game: AnyGame, mix: ExactMix, count: int) -> ExactMix:
    """Return the mix with sets of weight 0 added, until it has `count` or no other is allowed.

    Each is the one that does best when mixed with the first set.
    """
    while len(mix) < count:
        if isinstance(game, TableGame):
            partner = _partner_row(game, list(mix))
        else:
            assert isinstance(game, Instance)
            partner = _partner_set(MarketArrays.of(game), list(mix))
        if partner is None:
            break
        mix = mix | {partner: Fraction(0)}
    return mix


def _partner_row(game: TableGame, held: list[MediaSet]) -> MediaSet | None:
    others = [row for row in range(len(game.rows)) if (row,) not in held][:_MOST_PARTNERS]
    if not others:
        return None
    values = np.zeros((len(others), _STEPS))
    for own in game.types:
        tables = (
            np.array([t[row] for row in (*held[0], *others)]) for t in (own.leader, own.follower)
        )
        values += float(own.prior) * _mixed_values(*(table.T.astype(float) for table in tables))
    return (others[first_best(values.max(axis=1))],)


def _partner_set(game: MarketArrays, held: list[MediaSet]) -> MediaSet | None:
    near = dict.fromkeys(other for chosen in held for other in _neighbours(game, chosen))
    others = [other for other in near if other not in held][:_MOST_PARTNERS]
    if not others or game.follower.count() > _MOST_REPLIES:
        return next(iter(others), None)
    values = _mixed_values(*payoffs_of(game, game.follower.sets(), [held[0], *others]))
    return others[first_best(values.max(axis=1))]


def _mixed_values(leader: Floats, follower: Floats) -> Floats:
    """Return the leader's value for the first set mixed with each other one, in twentieths.

    The payoffs are shaped replies x sets, and the result other sets x weights.
    """
    shares = np.linspace(0, 1, _STEPS)
    weights = np.column_stack([1 - shares, shares])
    values = []
    for partner in range(1, leader.shape[1]):
        # Each is shaped weights x replies.
        f, g = (weights @ payoffs[:, [0, partner]].T for payoffs in (leader, follower))
        values.append(f[np.arange(len(f)), choose(g, f)])
    return np.array(values)


def _neighbours(game: MarketArrays, chosen: MediaSet) -> list[MediaSet]:
    """The sets with one medium added, dropped or swapped, those that reach most first."""
    reach_of = {}
    for dropped in (None, *chosen):
        rest = tuple(medium for medium in chosen if medium != dropped)
        free = game.share * missed(game.p, rest)
        reach_of[rest] = reached = game.share.sum() - free.sum()
        gains = game.p @ free
        for added in np.flatnonzero(game.leader.addable(rest)).tolist():
            reach_of[tuple(sorted((*rest, added)))] = reached + gains[added]
    del reach_of[chosen]
    return sorted(reach_of, key=lambda other: -round(reach_of[other], 12))


def exact_mix(market: Instance, solution: Solution, printed: Printed) -> ExactMix:
    """A solver's strategy in weights that stay on the right side of their ties."""
    return read_strategy(market, printed.weights)


def pure_mark(best_pure: Result) -> ValueMark:
    if best_pure.solver == "evaluate":
        return ValueMark("unguarded", best_pure.leader_value)
    if best_pure.solver == "greedy":
        return ValueMark("Greedy", best_pure.leader_value)
    label = "best pure found" if best_pure.status == "stopped" else "best pure"
    return ValueMark(label, best_pure.leader_value)


def optimum_mark(optimum: Result) -> ValueMark:
    return ValueMark(
        "optimum" if optimum.status == "optimal" else "best known", optimum.leader_value
    )
