"""Where play on any market starts, and what it is compared with."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from sbag_core.analysis.printing import Printed
from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_strategy
from sbag_core.model.payoffs import Game, first_best, missed
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import choose
from sbag_core.solvers.runner import solve
from sbag_core.views.board.replies import payoffs_of
from sbag_core.views.board.scene import ValueMark

SECONDS_FOR_BEST_PURE = 3.0
_MOST_PARTNERS, _MOST_REPLIES = 30, 2_000


def pure_start(market: Instance, cancel: Callable[[], bool] | None = None) -> Solution:
    """The best pure strategy, or Greedy's where the sets are too many to search."""
    try:
        return solve(
            market, "best-pure", fractions=True, time_limit=SECONDS_FOR_BEST_PURE, cancel=cancel
        )
    except Refusal:
        return solve(market, "greedy", fractions=True, cancel=cancel)


def with_a_handle(market: Instance, mix: ExactMix) -> ExactMix:
    """One set gives nothing to drag, so it gets a partner with the weight 0, if any is allowed."""
    if len(mix) > 1:
        return mix
    game, (chosen,) = Game.of(market), mix
    others = _neighbours(game, chosen)[:_MOST_PARTNERS]
    return mix | {_best_partner(game, chosen, others): Fraction(0)} if others else mix


def _best_partner(game: Game, chosen: MediaSet, others: list[MediaSet]) -> MediaSet:
    """The first of `others` that makes the best mix with `chosen`, in twentieths."""
    if game.follower.count() > _MOST_REPLIES:
        return others[0]
    leader, follower = payoffs_of(game, game.follower.sets(), [chosen, *others])
    shares = np.linspace(0, 1, 21)
    weights = np.column_stack([1 - shares, shares])
    best = []
    for partner in range(1, len(others) + 1):
        # Each is shaped weights x replies.
        f, g = (weights @ payoffs[:, [0, partner]].T for payoffs in (leader, follower))
        best.append(f[np.arange(len(f)), choose(g, f)].max())
    return others[first_best(np.array(best))]


def _neighbours(game: Game, chosen: MediaSet) -> list[MediaSet]:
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


def pure_mark(best_pure: Solution) -> ValueMark:
    if best_pure.solver == "greedy":
        return ValueMark("Greedy", best_pure.leader_value)
    label = "best pure found" if best_pure.status == "stopped" else "best pure"
    return ValueMark(label, best_pure.leader_value)


def optimum_mark(optimum: Solution) -> ValueMark:
    return ValueMark(
        "optimum" if optimum.status == "optimal" else "best known", optimum.leader_value
    )
