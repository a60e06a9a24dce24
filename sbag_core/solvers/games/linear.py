"""Any game as LPs over the weights of a few corners, between which all its plans lie."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from sbag_core.model.games.kinds import OwnGame, TableGame
from sbag_core.model.games.listing import type_tables
from sbag_core.model.games.plans import Plan
from sbag_core.model.payoff_table import Fractions, exact_dot, from_0_to_1
from sbag_core.solvers.rational.simplex import ExactOptimum, maximise

ReplyProfile: TypeAlias = tuple[int, ...]
"""The place of each type's reply."""


def corners_of(game: OwnGame, options: Iterable[int]) -> tuple[Fractions, Fractions]:
    """Return the corners of the plans that use only `options`, and the limits on their weights."""
    used, count = list(options), len(game.options)
    corners = np.eye(count, dtype=int)[used].astype(object) * Fraction(1)
    if isinstance(game, TableGame):
        return corners, corners[:0, : len(used)]
    # One corner puts all the guards on each target, and one posts none. The limits then keep
    # each coverage at 1 or less, so no set of targets is ever listed.
    corners = np.vstack([min(game.guards, count) * corners, np.full(count, Fraction(0))])
    return corners, 1 - corners.T[used]


@dataclass(frozen=True, eq=False)
class LinearGame:
    """Payoffs are shaped replies x corners, one table a type, and scaled to run from 0 to 1."""

    corners: Fractions
    """corners x options: the plan at each corner."""
    limits: Fractions
    """Weights make a plan only if limits @ weights >= 0."""
    leader: list[Fractions]
    """Already multiplied by the type's prior."""
    follower: list[Fractions]
    least: Fraction
    span: Fraction
    """A leader's value v here is least + span * v in the game."""

    @classmethod
    def of(cls, game: OwnGame) -> "LinearGame":
        corners, limits = corners_of(game, range(len(game.options)))
        tables = type_tables(game, map(tuple, corners))
        every = np.vstack([leader for leader, _ in tables])
        least, span = every.min(), np.ptp(every) or Fraction(1)
        return cls(
            corners,
            limits,
            [prior * (f - least) / span for prior, (f, _) in zip(game.priors, tables, strict=True)],
            [from_0_to_1(follower) for _, follower in tables],
            least,
            span,
        )

    def plan(self, weights: Fractions) -> Plan:
        return tuple(exact_dot(weights, self.corners))

    def gains(self, profile: ReplyProfile) -> Fractions:
        """Return the leader's payoff at each corner, when each type plays its part of `profile`."""
        return np.asarray(sum(f[reply] for f, reply in zip(self.leader, profile, strict=True)))

    def leads(self, profile: ReplyProfile) -> Fractions:
        """Return how much more each type gets from its part than from each other reply."""
        return np.vstack([g[reply] - g for g, reply in zip(self.follower, profile, strict=True)])

    def induce(self, profile: ReplyProfile) -> ExactOptimum | None:
        """Return the leader's best among the plans to which `profile` is a best response."""
        return maximise(self.gains(profile)[None], np.vstack([self.leads(profile), self.limits]))

    def steadiest(self, profile: ReplyProfile, best: ExactOptimum) -> Fractions:
        """Return, of the weights that are as good as `best`, those with the widest least lead."""
        leads = self.leads(profile)
        leads = leads[(leads != 0).any(axis=1)]
        if not len(leads):
            return best.weights
        widest = maximise(leads, np.vstack([self.gains(profile) - best.value, self.limits]))
        return widest.weights if widest else best.weights
