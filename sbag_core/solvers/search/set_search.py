"""The best sets for a weighted coverage: sum over v of weight_v * P_v(S).

The follower's best response and the exact solver's pricing are both this problem. Branch and
bound solves it. All else here is for speed: it decides when a table of all sets is cheaper.
"""

import math
from collections.abc import Callable
from functools import cached_property

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet
from sbag_core.solvers.search.best_sets import BestSets
from sbag_core.solvers.search.bounds import CoverageBounds
from sbag_core.solvers.search.branch_and_bound import Tree
from sbag_core.solvers.search.greedy import greedy_set
from sbag_core.solvers.search.set_table import SetTable

_TABLE_SETS = 30_000_000
_TABLE_ENTRIES = 25_000_000
_SETS_PER_NODE, _ENTRIES_PER_NODE = 60_000, 1_000_000
"""How much of the table is searched in the time of one node of the tree."""
_SEARCHES_TO_BUILD = 20
"""Building the table takes about as long as searching it this many times."""
_FEW_NODES = 8


class SetSearch:
    """Many searches on one `chance`, which is media x columns. `tick` is called at each step."""

    def __init__(
        self, chance: Floats, constraint: BudgetConstraint, tick: Callable[[], None]
    ) -> None:
        self.chance, self.constraint, self._tick = chance, constraint, tick
        self.bounds = CoverageBounds(chance, tick)
        self._tree = Tree(self.bounds, constraint)
        self._table: SetTable | None = None
        self._nodes = self._searches = 0
        self.effort = 0.0
        """The work so far, in nodes of the tree."""

    @property
    def bounds_are_weak(self) -> bool:
        """Whether searches have taken more than a few nodes each."""
        return self._table is not None or self._nodes > _FEW_NODES * self._searches

    def search(
        self, weights: Floats, found: BestSets, guess: MediaSet | None = None
    ) -> list[tuple[MediaSet, float]]:
        """Fill `found`, missing no set above its floor. `guess` is a set that is likely good."""
        self._searches += 1
        if self._table is None and not self._search_tree(weights, found, guess):
            self._table = SetTable(self.chance, self.constraint)
        if self._table is not None:
            self.effort += self.table_cost
            self._table.search(weights, found, self._tick)
        return found.ranked()

    def _search_tree(self, weights: Floats, found: BestSets, guess: MediaSet | None) -> bool:
        """Depth first. False if it gave up, because the table would have been cheaper."""
        if self.constraint.rank > 2:
            guess = guess or greedy_set(
                self.chance, self.constraint, weights, lambda *_: self._tick()
            )
        stack = [self._tree.root(weights, guess or ())]
        while stack:
            self._tick()
            self._nodes += 1
            self.effort += 1
            if self._nodes > (self._searches + _SEARCHES_TO_BUILD) * self.table_cost:
                return False
            stack += self._tree.expand(stack.pop(), found)
        return True

    @cached_property
    def table_cost(self) -> float:
        """One search of the table, in nodes of the tree. Infinite if there can be no table."""
        rank = self.constraint.rank
        if rank <= 2:
            return math.inf
        media, columns = map(int, self.chance.shape)
        sets = self.constraint.count()
        tail_size = rank // 2
        part_sizes = [tail_size, *range(rank - tail_size + 1)]
        entries = columns * sum(math.comb(media, size) for size in part_sizes)
        if sets > _TABLE_SETS or entries > _TABLE_ENTRIES:
            return math.inf
        return 2 + sets / _SETS_PER_NODE + entries / _ENTRIES_PER_NODE
