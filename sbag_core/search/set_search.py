"""The best sets for a weighted coverage: sum over v of weight_v * P_v(S).

The follower's best response and the exact solver's pricing are both this problem.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbag_core.model.constraint import BudgetConstraint, MediaSet
from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.payoffs import ROUNDING, first_best, missed
from sbag_core.search.best_sets import BestSets
from sbag_core.search.bounds import CoverageBounds
from sbag_core.search.set_table import SetTable

_TABLE_SETS = 30_000_000
_TABLE_ENTRIES = 25_000_000
_SETS_PER_NODE, _ENTRIES_PER_NODE = 60_000, 1_000_000
"""How much of the table is searched in the time of one node of the tree."""
_SEARCHES_TO_BUILD = 20
"""Building the table takes about as long as searching it this many times."""


class _Node(NamedTuple):
    chosen: MediaSet
    free: Ints
    weights: Floats
    """What is still to be won, once `chosen` has had its chance."""
    value: float
    point: Floats


def greedy_set(
    chance: Floats,
    rule: BudgetConstraint,
    weights: Floats,
    watch: Callable[[list[int], Floats], None] | None = None,
) -> MediaSet:
    """Add the medium that gains most while one gains. `watch` sees each pick and the gains."""
    chosen: list[int] = []
    for _ in range(rule.rank):
        gains = np.where(rule.addable(chosen), chance @ weights, -np.inf)
        best = first_best(gains)
        if gains[best] <= ROUNDING:
            break
        chosen.append(best)
        weights = weights * (1 - chance[best])
        if watch:
            watch(chosen, gains)
    return tuple(sorted(chosen))


class SetSearch:
    """Branch and bound, which gives way to a table of all sets once that proves cheaper."""

    def __init__(self, chance: Floats, rule: BudgetConstraint, tick: Callable[[], None]) -> None:
        self.chance, self.rule, self._tick = chance, rule, tick
        self.ceilings = CoverageBounds(chance)
        self._nodes = self._searches = 0
        self._table: SetTable | None = None

    @cached_property
    def _table_cost(self) -> float:
        """In nodes of the tree."""
        if self.rule.rank <= 2:
            return math.inf
        media, columns = map(int, self.chance.shape)
        sets = self.rule.count()
        tail = self.rule.rank // 2
        sizes = [tail, *range(self.rule.rank - tail + 1)]
        entries = columns * sum(math.comb(media, size) for size in sizes)
        if sets > _TABLE_SETS or entries > _TABLE_ENTRIES:
            return math.inf
        return 2 + sets / _SETS_PER_NODE + entries / _ENTRIES_PER_NODE

    @property
    def bounds_are_weak(self) -> bool:
        """Whether the bounds have been too weak to settle a search in a few nodes."""
        return self._table is not None or self._nodes > 8 * self._searches

    def search(
        self, weights: Floats, found: BestSets, start: MediaSet | None = None
    ) -> list[tuple[MediaSet, float]]:
        """Fill `found`, exhaustively above its floor. `start` is a guess at the best set."""
        self._searches += 1
        if self._table is None and not self._branch(weights, found, start):
            self._table = SetTable(self.chance, self.rule)
        if self._table is not None:
            self._table.search(weights, found, self._tick)
        return found.ranked()

    def _branch(self, weights: Floats, found: BestSets, start: MediaSet | None) -> bool:
        point = np.zeros(len(self.chance))
        if self.rule.rank > 2:
            point[list(start or greedy_set(self.chance, self.rule, weights))] = 1
        free = np.flatnonzero(self.rule.addable(()))
        stack = [_Node((), free, weights, 0.0, point[free])]
        while stack:
            self._tick()
            self._nodes += 1
            allowance = (self._searches + _SEARCHES_TO_BUILD) * self._table_cost
            if self._nodes > allowance:
                return False
            stack += self._expand(stack.pop(), found)
        return True

    def _expand(self, node: _Node, found: BestSets) -> list[_Node]:
        found.offer_one(node.value, node.chosen)
        rule = self.rule.among(node.free, node.chosen)
        if rule.rank <= 2:
            self._finish(node, rule, found)
            return []
        keep = np.ones(len(node.free), dtype=bool)
        needed = ~keep
        tightest, guide = math.inf, node.point
        for constant, slopes in self.ceilings.bounds(node.weights, node.point, node.free):
            rent, slopes = _price_caps(slopes, rule)
            ranked = np.append(np.sort(np.maximum(slopes, 0))[::-1], 0)
            spare = node.value + float(constant) + rent + ranked[: rule.rank].sum() - found.floor
            if spare <= 0:
                return []
            keep &= slopes + spare > ranked[rule.rank - 1]
            needed |= slopes - spare >= ranked[rule.rank]
            if spare <= tightest:
                tightest, guide = spare, slopes
        if (needed & ~keep).any() or not rule.allows(np.flatnonzero(needed).tolist()):
            return []

        best = np.argsort(-rule.within_caps(guide), kind="stable")[: rule.rank]
        best = best[guide[best] > 0]
        if rule.allows(best.tolist()):
            gain = float(node.weights @ (1 - missed(self.chance, node.free[best])))
            found.offer_one(node.value + gain, node.chosen + tuple(node.free[best].tolist()))
        point = 0.75 * node.point
        point[best] += 0.25
        node = node._replace(point=point)
        if needed.any():
            return [self._child(node, np.flatnonzero(needed), np.flatnonzero(keep & ~needed))]
        pivot = np.argmax(np.where(keep, guide, -np.inf), keepdims=True)
        keep[pivot] = False
        rest = np.flatnonzero(keep)
        return [self._child(node, pivot[:0], rest), self._child(node, pivot, rest)]

    def _child(self, node: _Node, take: Ints, rest: Ints) -> _Node:
        chosen = node.chosen + tuple(node.free[take].tolist())
        weights = node.weights * missed(self.chance, node.free[take]) if len(take) else node.weights
        rest = rest[self.rule.addable(chosen)[node.free[rest]]]
        value = node.value + float((node.weights - weights).sum())
        return _Node(chosen, node.free[rest], weights, value, node.point[rest])

    def _finish(self, node: _Node, rule: BudgetConstraint, found: BestSets) -> None:
        """The last one or two media, all at once."""
        if not rule.rank:
            return
        free = node.free.tolist()
        chance = self.chance if len(free) == len(self.chance) else self.chance[node.free]
        gains = chance @ node.weights
        if rule.rank == 1:
            found.offer(node.value + gains, lambda index: (*node.chosen, free[index]))
            return
        if len(free) > 30 and node.weights.min(initial=0) >= 0:
            hopeful = np.flatnonzero(node.value + gains + gains.max() > found.floor)
            free, chance, gains = node.free[hopeful].tolist(), chance[hopeful], gains[hopeful]
            rule = rule.among(hopeful)
        pairs = gains[:, None] + gains - (chance * node.weights) @ chance.T
        barred = np.tri(len(free), dtype=bool)
        if rule.capped:
            barred |= (rule.group[:, None] == rule.group) & (rule.caps[rule.group] < 2)
        pairs[barred] = -np.inf
        np.fill_diagonal(pairs, gains)
        found.offer(
            node.value + pairs.ravel(),
            lambda index: (*node.chosen, *{free[place] for place in divmod(index, len(free))}),
        )


def _price_caps(slopes: Floats, rule: BudgetConstraint) -> tuple[float, Floats]:
    """Replace each cap by a rent on its media. The bound that results ignores caps safely."""
    if not rule.capped:
        return 0.0, slopes
    marginal = np.sort(rule.within_caps(slopes))[-rule.rank]
    rents = np.zeros(len(rule.caps))
    for group in range(1, len(rule.caps)):
        members = np.sort(slopes[rule.group == group])[::-1]
        if len(members) > rule.caps[group]:
            rents[group] = max(0.0, members[rule.caps[group]] - marginal)
    return float(rents @ rule.caps), slopes - rents[rule.group]
