"""Where the proof is out of reach: lower the highest bound of all, so that a stop says something.

Multipliers need no proof to be valid. The tightening takes the average of those that local search
found, gives the replies with the highest bounds the relaxation (14), and then branches on the
leader's media. It changes bounds only, never the strategy.
"""

import heapq
import itertools
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.basics.tolerances import GAP, IMPROVEMENT
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.search.bounds import CoverageBounds
from sbag_core.solvers.search.relaxation import Relaxation

_SCALES = (1.0, 0.5, 0.75)
"""Where the relaxation is loose, smaller multipliers than an LP's often give a lower bound."""
_BATCH_EDGES, _MOST_IN_BATCH = 250_000, 32
_BLOCK_CELLS = 1_000_000
_STEPS = 9
_MOST_REPLIES = 100_000
_EDGES_PER_NODE = 2_000
"""A relaxation over this many edges takes about as long as a node of the set search."""


class _Part(NamedTuple):
    """For one reply, the leader sets that hold all `taken` media and otherwise only `free` ones."""

    priority: float
    """Minus a proved bound on what the part adds to (5)."""
    order: int
    reply: int
    tried: int
    """How many of the certificates have been tried on it."""
    certificate: int
    """The best of those."""
    taken: Flags
    free: Flags
    odds: Floats
    """Each medium's probability at the relaxation's peak."""


class Tightening:
    """Lowers `known`, a proved bound for each row of `replies`, in place."""

    def __init__(
        self,
        game: MarketArrays,
        run: MarketRun,
        replies: Ints,
        known: Floats,
        scouted: list[DualCertificate],
    ) -> None:
        self._game, self._run, self._replies, self._known = game, run, replies, known
        self._certificates = [DualCertificate.mean(scouted, scale) for scale in _SCALES]
        self._relaxation = Relaxation(game.p)
        self._batch = int(np.clip(_BATCH_EDGES // (self._relaxation.edges + 1), 1, _MOST_IN_BATCH))
        self._order = itertools.count()
        self._parts: list[_Part] = []
        self._final = np.full(len(replies), -np.inf)
        """For each reply, the highest bound among the parts that cannot be split further."""
        self._floor = -np.inf
        """The highest of those: the tightening can get no lower."""
        self.effort = 0.0
        """The work so far, in nodes of the set search."""

    def start(self, bounds: CoverageBounds) -> None:
        """One tangent for all replies. It is cheap, and leaves few of them near the top."""
        game, certificate = self._game, self._certificates[0]
        size = max(1, _BLOCK_CELLS // max(*game.p.shape, 1))
        point = None
        for start in range(0, len(self._replies), size):
            self._run.tick()
            payoffs = LinearPayoffs.of(game, self._replies[start : start + size])
            weights = certificate.weights(payoffs)
            if point is None:
                point = bounds.tangent_point(weights[0], game.leader)
            coverage = np.minimum(*(b.largest(game.leader) for b in bounds.near(weights, point)))
            known = self._known[start : start + size]
            bound = certificate.offsets(payoffs) + certificate.rounding + coverage
            np.minimum(known, bound, out=known)

        order = np.argsort(-self._known, kind="stable")
        left_out = order[_MOST_REPLIES:]
        self._final[left_out] = self._known[left_out]
        self._floor = self._final.max()
        free = game.leader.addable(())
        taken, odds = np.zeros_like(free), np.where(free, game.leader.rank / max(free.sum(), 1), 0)
        # Sorted, so it is a heap already.
        self._parts = [
            _Part(-self._known[reply], next(self._order), reply, 0, 0, taken, free, odds)
            for reply in order[:_MOST_REPLIES].tolist()
        ]

    def go_on(self, effort: float, unproved: float) -> None:
        """Work until `self.effort` is that much. `unproved` bounds the replies not in `known`."""
        run = self._run
        while self._parts:
            highest = max(-self._parts[0].priority, self._floor)
            run.bound = min(run.bound, max(highest, unproved, run.value))
            if self.effort >= effort or highest <= max(self._floor, run.value + GAP):
                break
            run.tick()
            self._refine(self._next_batch())
        highest_parts = self._final.copy()
        replies = [part.reply for part in self._parts]
        np.maximum.at(highest_parts, replies, [-part.priority for part in self._parts])
        np.minimum(self._known, highest_parts, out=self._known)

    def _next_batch(self) -> list[tuple[_Part, int]]:
        """The parts to bound next, each with the certificate to use."""
        batch: list[tuple[_Part, int]] = []
        while self._parts and len(batch) < self._batch:
            part = heapq.heappop(self._parts)
            if min(-part.priority, self._known[part.reply]) <= self._run.value + GAP:
                continue
            if part.tried < len(self._certificates):
                batch.append((part._replace(tried=part.tried + 1), part.tried))
            else:
                batch += [(half, part.certificate) for half in self._split(part)]
        return batch

    def _split(self, part: _Part) -> list[_Part]:
        """Leave or take the medium that the relaxation is least sure of."""
        if not part.free.any():
            self._final[part.reply] = max(self._final[part.reply], -part.priority)
            self._floor = max(self._floor, -part.priority)
            return []
        medium = int(np.where(part.free, part.odds * (1.2 - part.odds), -1).argmax())
        free, taken = part.free.copy(), part.taken.copy()
        free[medium], taken[medium] = False, True
        addable = self._game.leader.addable(np.flatnonzero(taken).tolist())
        return [part._replace(free=free), part._replace(taken=taken, free=free & addable)]

    def _refine(self, batch: list[tuple[_Part, int]]) -> None:
        if not batch:
            return
        parts = [part for part, _ in batch]
        bounds, odds = self._bounds(parts, np.array([number for _, number in batch]))
        for (part, number), bound, peak in zip(batch, bounds.tolist(), odds, strict=True):
            if bound < -part.priority:
                part = part._replace(priority=-bound, certificate=number, odds=peak)
            elif part.tried == 1 or number == part.certificate:
                part = part._replace(odds=peak)
            heapq.heappush(self._parts, part._replace(order=next(self._order)))
        self.effort += len(batch) * (0.2 + self._relaxation.edges / _EDGES_PER_NODE)

    def _bounds(self, parts: list[_Part], numbers: Ints) -> tuple[Floats, Floats]:
        """A bound for each part, and parts x media: the odds at its peak."""
        game = self._game
        payoffs = LinearPayoffs.of(game, self._replies[[part.reply for part in parts]])
        weights, offsets = np.zeros_like(payoffs.leader_slope), np.zeros(len(parts))
        for number, certificate in enumerate(self._certificates):
            rows = np.flatnonzero(numbers == number)
            weights[rows] = certificate.weights(payoffs.take(rows))
            offsets[rows] = certificate.offsets(payoffs.take(rows)) + certificate.rounding
        taken = np.array([part.taken for part in parts])
        still_open = weights * np.exp(-(taken @ self._relaxation.rate))
        room = game.leader.rank - taken.sum(axis=1)
        free, start = np.array([p.free for p in parts]), np.array([p.odds for p in parts])
        bound, odds = self._relaxation.solve(still_open, free, room, start, _STEPS)
        best_first = -np.sort(-game.leader.within_caps(bound.slopes), axis=1)
        gains = (best_first * (np.arange(len(game.p)) < room[:, None])).sum(axis=1)
        won = (weights - still_open).sum(axis=1)
        return offsets + won + bound.constant + gains + IMPROVEMENT, odds
