"""What each reply could still leave the leader: docs/exact-solver.md, equation (11)."""

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.basics.tolerances import GAP
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.search.bounds import CoverageBounds


class QuickBound:
    """Bounds max over S of weights @ P(S) without a search."""

    def __init__(self, game: MarketArrays, run: MarketRun, bounds: CoverageBounds) -> None:
        self._game, self._run, self._bounds = game, run, bounds
        self.tangent_point: Floats | None = None
        """Media probabilities for a second tangent. The first is at the best strategy's."""

    def __call__(self, weights: Floats) -> Floats:
        """Return a bound on weights @ P(S) over all sets. `weights` is (..., columns)."""
        odds = np.zeros(len(self._game.p))
        for chosen, weight in self._run.mix.items():
            odds[list(chosen)] += weight
        points = [odds] if self.tangent_point is None else [odds, self.tangent_point]
        bounds = [bound for point in points for bound in self._bounds.near(weights, point)]
        return np.asarray(np.min([bound.largest(self._game.leader) for bound in bounds], axis=0))


class ReplyBounds:
    """A proved bound for each of some replies. One is open while it could beat the best value."""

    def __init__(
        self,
        game: MarketArrays,
        run: MarketRun,
        quick_bound: QuickBound,
        replies: Ints,
        values: Floats,
    ) -> None:
        """`replies` holds one set a row. `values` holds their bounds, and is lowered in place."""
        self._run, self._quick_bound = run, quick_bound
        self.replies, self.payoffs = replies, LinearPayoffs.of(game, replies)
        self.values = values
        self._wait = self._patience = 0

    @property
    def open(self) -> Flags:
        return self.values > self._run.value + GAP

    def most_tempting(self, reach: Floats, among: Flags) -> int:
        """The reply that the follower likes best: the likeliest to raise the value."""
        appeal = self.payoffs.follower_slope @ reach + self.payoffs.follower_constant
        return int(np.where(among, appeal, -np.inf).argmax())

    def tighten(self, certificate: DualCertificate) -> int:
        """Apply the multipliers to every open reply, and count those that close."""
        self._run.tick()
        rows = np.flatnonzero(self.open)
        if len(rows):
            payoffs = self.payoffs.take(rows)
            offsets = certificate.offsets(payoffs) + certificate.rounding
            bounds = offsets + self._quick_bound(certificate.weights(payoffs))
            self.values[rows] = np.minimum(self.values[rows], bounds)
        return int((~self.open[rows]).sum())

    def share(self, certificate: DualCertificate | None) -> int:
        """`tighten`, but for speed ever more rarely while it closes nothing."""
        if certificate is None or self._wait > 0:
            self._wait -= 1
            return 0
        closed = self.tighten(certificate)
        self._wait = self._patience = 0 if closed else 2 * self._patience + 1
        return closed
