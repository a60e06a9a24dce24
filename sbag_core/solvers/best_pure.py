"""The best commitment to a single set."""

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import DOMINANCE, GAP, ROUNDING
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import (
    MOST_ARRAY_CELLS,
    MarketArrays,
    first_best,
    missed_by_each,
    padded,
)
from sbag_core.model.market.constraint import MediaSet, by_size
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.common.run import Bars, MarketRun
from sbag_core.solvers.exact.closing import ReplyCloser
from sbag_core.solvers.exact.pricing import Pricer
from sbag_core.solvers.exact.reply_bounds import QuickBound, ReplyBounds
from sbag_core.solvers.follower.best_response import leader_values
from sbag_core.solvers.follower.dominance import count_replies, list_replies
from sbag_core.solvers.search.best_sets import BestSets

MOST_SETS = 2_000_000
MOST_WORK = 300_000_000_000
_BLOCK_CELLS = 500_000
_QUICK_TO_LIST = 300_000_000
_MOST_CANDIDATES = 5_000


def _work(game: MarketArrays) -> int:
    return game.leader.count() * count_replies(game) * (len(game.share) + 30)


def obstacle(game: MarketArrays) -> str | None:
    sets, replies = game.leader.count(), count_replies(game)
    if (
        sets > MOST_SETS
        or replies * (len(game.share) + 30) > MOST_ARRAY_CELLS
        or _work(game) > MOST_WORK
    ):
        return (
            f"it tries {counted(sets, 'leader set')} against {counted(replies, 'reply', 'replies')}"
        )
    return None


def solve(game: MarketArrays, run: MarketRun) -> None:
    """Maximise f_BR(S) over all sets S. Draws go to the smallest set, then file order."""
    if _work(game) <= _QUICK_TO_LIST or not _BoundedSearch(game, run).finish():
        run.value = -np.inf
        _try_every_set(game, run)
    run.goal_bound = run.value


def _try_every_set(game: MarketArrays, run: MarketRun) -> None:
    replies = LinearPayoffs.of(game, list_replies(game, tick=run.tick))
    sets = game.leader.sets()
    size = max(1, _BLOCK_CELLS // max(replies.leader_slope.shape))
    for start in range(0, len(sets), size):
        block = sets[start : start + size]
        values = leader_values(replies, 1 - missed_by_each(game.p, block))
        best = first_best(values)
        chosen = game.leader.unpad(block[best])
        run.offer({chosen: 1.0}, float(values[best]))
        run.done = (start + len(block)) / len(sets)
        if run.recording:
            run.record(
                f"Of sets {start + 1:,} to {start + len(block):,}, {run.label(chosen)} does best "
                f"against the follower's best response: {run.amount(values[best])}.",
                bars=Bars("Value of each set", [game.leader.unpad(row) for row in block], values),
                picked=chosen,
                track={"best so far": run.value},
            )
        run.tick()


class _BoundedSearch:
    """For speed: try only the sets that the exact solver's bound (4) leaves a chance.

    A set that induces a reply is worth no more than the right side of (4) for that reply.
    """

    def __init__(self, game: MarketArrays, run: MarketRun) -> None:
        self._game, self._run = game, run
        self._pricer = Pricer(game, run.tick)
        self._closer = ReplyCloser(game, run, self._pricer, keeps_best=False)
        replies = list_replies(game, tick=run.tick)
        quick_bound = QuickBound(game, run, self._pricer.bounds)
        self._bounds = ReplyBounds(game, run, quick_bound, replies, np.full(len(replies), np.inf))
        self._values: dict[MediaSet, float] = {}
        self._best: MediaSet = ()

    def finish(self) -> bool:
        """Search, and return False if so many sets are close that trying them all is quicker."""
        run, bounds, closer = self._run, self._bounds, self._closer
        greedy = self._pricer.guess(self._game.share)
        closer.start_from(greedy)
        self._try([greedy])
        self._climb()
        while bounds.open.any():
            index = bounds.most_tempting(self._game.reach(run.mix), bounds.open)
            reply = tuple(bounds.replies[index].tolist())
            certificate = closer.scout(reply)
            if certificate is None:
                return False
            own = bounds.payoffs.take([index])
            weights, offset = certificate.weights(own)[0], certificate.offsets(own)[0]
            # A set may induce the reply only by the tolerance for ties, and so lead by less than 0.
            floor = run.value - offset - (1 + certificate.strength) * DOMINANCE
            found = self._pricer.search.search(
                weights, BestSets(floor, _MOST_CANDIDATES), self._best
            )
            if len(found) == _MOST_CANDIDATES:
                return False
            self._try([chosen for chosen, _ in found])
            bounds.values[index] = -np.inf
            bounds.share(
                certificate._replace(constant=certificate.constant - _room(certificate.strength))
            )
            run.done = float((~bounds.open).mean())
            if run.recording:
                self._record(reply, len(found))
        return True

    def _climb(self) -> None:
        """A good set to start from: add, drop or swap one medium while that helps."""
        start = None
        while self._best != start:
            start = self._best
            parts = [start, *(start[:i] + start[i + 1 :] for i in range(len(start)))]
            neighbours = [
                tuple(sorted((*part, medium)))
                for part in parts
                for medium in np.flatnonzero(self._game.leader.addable(part)).tolist()
            ]
            self._try(parts + neighbours)

    def _try(self, sets: list[MediaSet]) -> None:
        game, run, payoffs = self._game, self._run, self._bounds.payoffs
        new = [chosen for chosen in dict.fromkeys(sets) if chosen not in self._values]
        size = max(1, _BLOCK_CELLS // max(payoffs.leader_slope.shape))
        for start in range(0, len(new), size):
            run.tick()
            block = new[start : start + size]
            values = leader_values(payoffs, 1 - missed_by_each(game.p, padded(game, block)))
            self._values.update(zip(block, values.tolist(), strict=True))
        if new:
            run.value = max(self._values.values())
            drawn = (s for s, value in self._values.items() if value >= run.value - ROUNDING)
            self._best = min(drawn, key=by_size)
            run.mix = {self._best: 1.0}

    def _record(self, reply: MediaSet, candidates: int) -> None:
        run = self._run
        values: Floats = np.array(list(self._values.values()))
        run.record(
            f"Against {run.label(reply)}, the bound leaves {counted(candidates, 'set')} to try. "
            f"The best so far is {run.label(self._best)}, with {run.amount(run.value)}.",
            bars=Bars("Value of each set tried", list(self._values), values),
            picked=self._best,
            track={"best so far": run.value},
        )


def _room(strength: float) -> float:
    """Raises a bound enough to keep a reply open for a set that only draws with the best."""
    return 2 * GAP + strength * DOMINANCE
