"""One node of the robust solver's tree, and its LP. docs/firmness.md derives the method."""

import math
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.constraint import MediaSet
from sbag_core.solvers.exact.master import SHORTFALL, MasterProgram
from sbag_core.solvers.exact.pool import PayoffCache, SetPool
from sbag_core.solvers.lp.program import LinearProgram

_BELOW = 1
"""The column for how far the worst value lies below f(x, best)."""


class RobustNode(NamedTuple):
    """The strategies under which `best` is a best response, and some others are dealt with."""

    best: MediaSet
    deterred: tuple[MediaSet, ...] = ()
    """Each earns the follower at least the slack less than `best`."""
    harmless: tuple[MediaSet, ...] = ()
    """Each leaves the leader at least the node's value."""
    sets: tuple[int, ...] = ()
    """For speed, the parent's sets, by their place in the pool."""
    competing: tuple[MediaSet, ...] = ()
    """For speed, the replies that bound the parent's LP."""


class NodeProgram(MasterProgram):
    """The exact solver's master LP, with a row for each of the node's decisions."""

    def __init__(
        self,
        payoffs: PayoffCache,
        pool: SetPool,
        program: LinearProgram,
        node: RobustNode,
        slack: float,
    ) -> None:
        super().__init__(payoffs, pool, program, node.best)
        program.add_columns(np.array([-1.0]), 0, math.inf)
        self._first_set = _BELOW + 1
        self._harmless = len(node.harmless)
        own = self.own
        for reply in node.harmless:
            # f(reply) - f(best) + below >= 0, written as a lead over a made-up reply.
            change = payoffs.of(reply).leader_slope - own.leader_slope
            self._add_rows(own.follower_slope - change, own.follower_constant, _BELOW)
        if node.deterred:
            slopes, constants = payoffs.follower_terms(list(node.deterred))
            self._add_rows(slopes, constants + slack, SHORTFALL)

    def _valid(self, multipliers: Floats) -> Floats:
        """The least f is at most a blend of them all only if the blend's parts sum to 1 or less."""
        blend = multipliers[: self._harmless]
        blend /= max(blend.sum(), 1.0)
        return multipliers
