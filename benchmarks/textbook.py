"""The two things to beat, both on the expanded bimatrix."""

import itertools

import numpy as np
from scipy.optimize import linprog

from sbag_core import Instance
from sbag_core.model.basics.numbers import Floats


def expand(market: Instance) -> tuple[Floats, Floats]:
    """f and g, leader sets by replies, for a market without sizes or caps."""
    table = market.table
    chances = np.zeros((2, len(market.media), len(market.customers)))
    chances[:, table.medium, table.customer] = table.p.floats, table.p_recapture.floats

    def reach(chance: Floats, budget: int) -> Floats:
        media = range(len(chance))
        sets = (s for size in range(budget + 1) for s in itertools.combinations(media, size))
        return np.array([1 - (1 - chance[list(chosen)]).prod(axis=0) for chosen in sets])

    led = reach(chances[0], market.leader_budget)
    fresh, stolen = (reach(chance, market.follower_budget) for chance in chances)
    return led @ (1 - stolen).T, led @ stolen.T + (1 - led) @ fresh.T


def baseline(leader: Floats, follower: Floats) -> float:
    """One linprog per reply, over all leader sets."""
    best = -np.inf
    sets, replies = leader.shape
    for reply in range(replies):
        result = linprog(
            -leader[:, reply],
            A_ub=(follower - follower[:, [reply]]).T,
            b_ub=np.zeros(replies),
            A_eq=np.ones((1, sets)),
            b_eq=[1],
        )
        if result.status == 0 and result.fun is not None:
            best = max(best, -result.fun)
    return float(best)


def peer(leader: Floats, follower: Floats) -> float:
    """OpenSpiel's stackelberg_lp."""
    import pyspiel
    from open_spiel.python.algorithms.stackelberg_lp import solve_stackelberg

    return float(solve_stackelberg(pyspiel.create_matrix_game(leader, follower))[2])
