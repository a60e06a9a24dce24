"""A table or a security game in whole numbers, ready for LPs over the weights of its corners."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import big
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.payoff_table import MOST_PAYOFF_BITS, Fractions, whole
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.follower.best_response import ReplyPayoffs
from sbag_core.solvers.rational.simplex import ExactOptimum, maximise

_MOST_ENTRIES = 100_000
"""Corners times replies, over the types."""


def _smallest_whole(tables: list[Fractions]) -> tuple[list[Fractions], Fraction, Fraction]:
    """Return the tables in the smallest whole numbers n, where a payoff is least + unit * n.

    Shifting or scaling a player's payoffs leaves those the same, and so changes no strategy.
    """
    numerators, scale = whole(np.vstack(tables), MOST_PAYOFF_BITS)
    least = numerators.min()
    step = math.gcd(*(numerators - least).flat) or 1
    parts = np.split((numerators - least) // step, np.cumsum(list(map(len, tables)))[:-1])
    return parts, Fraction(least, scale), Fraction(step, scale)


class LinearGame:
    """`leader` and `follower` have a table for each type, shaped replies x corners.

    The leader's are multiplied by the priors already. A profile is the place of each type's reply.
    """

    def __init__(self, game: TypedGame) -> None:
        self.corners, kinds = game.corners, range(len(game.types))
        entries = len(self.corners) * sum(len(game.replies(kind)) for kind in kinds)
        if entries > _MOST_ENTRIES:
            raise Refusal(
                f"This needs LPs of {big(entries)} entries, and the limit is {_MOST_ENTRIES:,}. "
                "Use fewer targets or types."
            )
        self.limits = game.limits
        self._places = {corner: place for place, corner in enumerate(self.corners)}
        leader, follower = map(list, zip(*map(game.corner_payoffs, kinds), strict=True))
        self.follower, _, self.follower_unit = _smallest_whole(follower)
        leader, self._least, unit = _smallest_whole(leader)
        priors, total = whole(np.array(game.priors, dtype=object))
        self.leader: list[Fractions] = [p * own for p, own in zip(priors, leader, strict=True)]
        self.leader_unit = unit / total

    def payoff(self, value: Fraction | int) -> Fraction:
        """Return a value of the leader's in the game's own payoffs."""
        return self._least + self.leader_unit * value

    def mix(self, weights: Fractions) -> ExactMix:
        return {self.corners[place]: weights[place] for place in np.flatnonzero(weights)}

    def play(self, mix: ExactMix, slack: Fraction | None = None) -> tuple[Choice, Fraction]:
        """Return each type's best response and the leader's value, in the game's own payoffs.

        With a `slack`, each type plays the leader's worst reply within it.
        """
        places = [self._places[corner] for corner in mix]
        weights, scale = whole(np.array(list(mix.values()), dtype=object))
        profile, total = [], 0
        for leader, follower in zip(self.leader, self.follower, strict=True):
            f, g = leader[:, places] @ weights, follower[:, places] @ weights
            own = ReplyPayoffs((), g, f, g.max() - g)
            reply = own.best() if slack is None else own.worst(slack * scale / self.follower_unit)
            profile.append(reply)
            total += f[reply]
        return tuple(profile), self.payoff(Fraction(total, scale))

    def gains(self, profile: Choice) -> Fractions:
        """Return the leader's payoff at each corner. Types past the profile's end pay the most."""
        rows = [own[reply] for own, reply in zip(self.leader, profile, strict=False)]
        return np.asarray(sum([*rows, *(own.max(axis=0) for own in self.leader[len(profile) :])]))

    def conditions(self, profile: Choice) -> Fractions:
        """Return what a mix must meet for each type's part of `profile` to be a best response."""
        leads = [own[reply] - own for own, reply in zip(self.follower, profile, strict=False)]
        return np.vstack([*leads, self.limits])

    def always_better(self, kind: int, reply: int) -> int | None:
        """Return a reply that pays that type more than `reply` at every corner, if there is one."""
        own = self.follower[kind]
        # For speed: most replies drop out at the first few corners.
        others = np.arange(len(own))
        for corner in range(own.shape[1]):
            others = others[own[others, corner] > own[reply, corner]]
            if not len(others):
                return None
        return int(others[(own[others] - own[reply]).min(axis=1).argmax()])

    def induce(self, profile: Choice, tick: Callable[[], None]) -> ExactOptimum | None:
        """Return the leader's best among the mixes to which `profile` is a best response."""
        if any(self.always_better(kind, reply) is not None for kind, reply in enumerate(profile)):
            return None
        return maximise(self.gains(profile)[None], self.conditions(profile), tick)

    def steadiest(self, profile: Choice, best: ExactOptimum, tick: Callable[[], None]) -> ExactMix:
        """Return, of the mixes that are as good as `best`, the one with the widest least lead."""
        leads = np.vstack([g[reply] - g for g, reply in zip(self.follower, profile, strict=True)])
        leads = leads[(leads != 0).any(axis=1)]
        level = self.gains(profile) * best.value.denominator - best.value.numerator
        widest = maximise(leads, np.vstack([level, self.limits]), tick) if len(leads) else None
        return self.mix((widest or best).weights)
