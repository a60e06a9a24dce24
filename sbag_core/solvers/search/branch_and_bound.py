"""A tree search over sets: each node has taken some media, and has others still free.

A node is dropped when a linear bound on its coverage cannot beat the sets already found.
"""

import math
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.market.arrays import missed
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet
from sbag_core.solvers.search.best_sets import BestSets
from sbag_core.solvers.search.bounds import CoverageBounds

_MANY_MEDIA = 30
_POINT_STEP = 0.25
"""How far a node's tangent point moves towards the set that its bound likes best."""


class Node(NamedTuple):
    chosen: MediaSet
    free: Ints
    """The media that may still be added."""
    weights: Floats
    """For each column, what is still to be won once `chosen` has had its chance."""
    value: float
    """The coverage of `chosen`."""
    point: Floats
    """For each free medium, a guess at how likely good sets are to hold it."""


class _Pruned(NamedTuple):
    """What the bounds say of each free medium, in any set that beats the floor."""

    possible: Flags
    needed: Flags
    slopes: Floats
    """The slopes of the tightest bound: how promising each medium looks."""


class Tree:
    def __init__(self, bounds: CoverageBounds, constraint: BudgetConstraint) -> None:
        self._chance, self._bounds, self._constraint = bounds.chance, bounds, constraint

    def root(self, weights: Floats, guess: MediaSet) -> Node:
        point = np.zeros(len(self._chance))
        point[list(guess)] = 1
        free = np.flatnonzero(self._constraint.addable(()))
        return Node((), free, weights, 0.0, point[free])

    def expand(self, node: Node, found: BestSets) -> list[Node]:
        """Offer the node's good sets to `found`, and return its children, the likeliest last."""
        found.offer_one(node.value, node.chosen)
        room = self._constraint.among(node.free, node.chosen)
        if room.rank <= 2:
            self._offer_last_media(node, room, found)
            return []
        pruned = self._apply_bounds(node, room, found.floor)
        if pruned is None:
            return []
        node = self._try_favourite_set(node, room, pruned.slopes, found)
        return self._branch(node, pruned)

    def _apply_bounds(self, node: Node, room: BudgetConstraint, floor: float) -> _Pruned | None:
        """Return the node as its bounds narrow it, or None if no set below it can beat `floor`."""
        possible = np.ones(len(node.free), dtype=bool)
        needed = ~possible
        least_spare, tightest = math.inf, node.point
        for bound in self._bounds.near(node.weights, node.point, node.free):
            cap_price, slopes = _price_caps(bound.slopes, room)
            ranked = np.append(np.sort(np.maximum(slopes, 0))[::-1], 0)
            best_case = node.value + float(bound.constant) + cap_price + ranked[: room.rank].sum()
            spare = best_case - floor
            if spare <= 0:
                return None
            # Taking a medium pushes out the last of the best; leaving one lets in the next.
            possible &= slopes + spare > ranked[room.rank - 1]
            needed |= slopes - spare >= ranked[room.rank]
            if spare <= least_spare:
                least_spare, tightest = spare, slopes
        if (needed & ~possible).any() or not room.allows(np.flatnonzero(needed).tolist()):
            return None
        return _Pruned(possible, needed, tightest)

    def _try_favourite_set(
        self, node: Node, room: BudgetConstraint, slopes: Floats, found: BestSets
    ) -> Node:
        """Offer the set that the bound likes best, which often raises the floor."""
        best = np.argsort(-room.within_caps(slopes), kind="stable")[: room.rank]
        best = best[slopes[best] > 0]
        if room.allows(best.tolist()):
            gain = float(node.weights @ (1 - missed(self._chance, node.free[best])))
            found.offer_one(node.value + gain, node.chosen + tuple(node.free[best].tolist()))
        point = (1 - _POINT_STEP) * node.point
        point[best] += _POINT_STEP
        return node._replace(point=point)

    def _branch(self, node: Node, pruned: _Pruned) -> list[Node]:
        """Take all needed media if there are any. Otherwise leave or take the most promising."""
        if pruned.needed.any():
            rest = np.flatnonzero(pruned.possible & ~pruned.needed)
            return [self._child(node, np.flatnonzero(pruned.needed), rest)]
        pivot = np.argmax(np.where(pruned.possible, pruned.slopes, -np.inf), keepdims=True)
        rest = np.flatnonzero(pruned.possible)
        rest = rest[rest != pivot[0]]
        nothing = pivot[:0]
        return [self._child(node, nothing, rest), self._child(node, pivot, rest)]

    def _child(self, node: Node, take: Ints, rest: Ints) -> Node:
        """Return the node with one more medium. `take` and `rest` are places in `node.free`."""
        chosen = node.chosen + tuple(node.free[take].tolist())
        weights = node.weights
        if len(take):
            weights = weights * missed(self._chance, node.free[take])
        rest = rest[self._constraint.addable(chosen)[node.free[rest]]]
        value = node.value + float((node.weights - weights).sum())
        return Node(chosen, node.free[rest], weights, value, node.point[rest])

    def _offer_last_media(self, node: Node, room: BudgetConstraint, found: BestSets) -> None:
        """Try all ways to fill the last one or two places, in one product."""
        if not room.rank:
            return
        free = node.free.tolist()
        chance = self._chance if len(free) == len(self._chance) else self._chance[node.free]
        gains = chance @ node.weights
        if room.rank == 1:
            found.offer(node.value + gains, lambda index: (*node.chosen, free[index]))
            return
        if len(free) > _MANY_MEDIA and node.weights.min(initial=0) >= 0:
            # Without negative weights, a pair gains at most what its media gain apart.
            candidates = np.flatnonzero(node.value + gains + gains.max() > found.floor)
            free, chance, gains = (
                node.free[candidates].tolist(),
                chance[candidates],
                gains[candidates],
            )
            room = room.among(candidates)
        pairs = gains[:, None] + gains - (chance * node.weights) @ chance.T
        pairs[~room.allowed_pairs()] = -np.inf
        np.fill_diagonal(pairs, gains)
        found.offer(
            node.value + pairs.ravel(),
            lambda index: (*node.chosen, *{free[place] for place in divmod(index, len(free))}),
        )


def _price_caps(slopes: Floats, constraint: BudgetConstraint) -> tuple[float, Floats]:
    """Replace each cap by a price on its media, and pay back the price of a full cap.

    An allowed set is never charged more than it is paid back, so the bound that results may
    ignore the caps. Returns what is paid back, and the slopes less the prices.
    """
    if not constraint.capped:
        return 0.0, slopes
    marginal = np.sort(constraint.within_caps(slopes))[-constraint.rank]
    prices = np.zeros(len(constraint.caps))
    for group in range(1, len(constraint.caps)):
        members = np.sort(slopes[constraint.group == group])[::-1]
        if len(members) > constraint.caps[group]:
            prices[group] = max(0.0, members[constraint.caps[group]] - marginal)
    return float(prices @ constraint.caps), slopes - prices[constraint.group]
