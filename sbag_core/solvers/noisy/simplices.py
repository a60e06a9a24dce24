"""A proof for a table of a few rows, which cuts the simplex of mixes into ever smaller ones.

No mix is worth r if the sum over the replies of w * b is below 0 everywhere, where w is a reply's
logit weight and b is its f less r.
"""

from collections.abc import Callable

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats
from sbag_core.model.basics.tolerances import PRECISION
from sbag_core.solvers.follower.logit import logit_chances
from sbag_core.solvers.noisy.climb import Landscape

MOST_ROWS = 7
_ROOM = 0.9e-4
"""How far r is above the best value, as a share of the leader's range."""
_MOST_WORK = 12_000_000
_BATCH = 100_000
"""Both count simplices times corners times replies."""


def prove(
    land: Landscape, value: float, found: Callable[[Floats], object], tick: Callable[[], None]
) -> float | None:
    """Return a bound on the noisy value of any mix, or None if that takes too much work.

    `value` is the best so far, and `found` is told of every better mix.
    """
    ((_, follower, leader),) = land.types
    # In temperatures. `error` is more than rounding can move such a payoff.
    follower = follower / land.temperature
    error = 10 * PRECISION * (np.abs(follower).max() + len(follower))
    room, rows = _ROOM * (float(np.ptp(leader)) or 1), leader.shape[1]
    # Shaped corners x rows x simplices, since numpy is quick along a long last axis.
    waiting, work = np.eye(rows)[..., None], 0
    # One row has only the mix that is known already.
    while waiting.size and rows > 1:
        tick()
        batch, waiting = np.split(waiting, [_BATCH // leader.size + 1], axis=2)
        if (work := work + batch.shape[2] * leader.size) > _MOST_WORK:
            return None
        g, f = follower @ batch, leader @ batch
        chances = logit_chances(g.mean(axis=0).T, 1).T
        centres = (chances * f.mean(axis=0)).sum(axis=0)
        if centres.max() > value + room / 1000:
            found(peak := land.climbed(batch[..., centres.argmax()].mean(axis=0), tick))
            value = max(value, land.height(peak)[0])
        # Taking the same affine function off every g leaves the rule as it is.
        g -= (g * chances).sum(axis=1, keepdims=True)
        is_open = ~_is_below_zero(g, f - (value + room), error)
        halves = _halves(batch.compress(is_open, axis=2), g.compress(is_open, axis=2))
        waiting = np.concatenate([waiting, *halves], axis=2)
    return value + room + 10 * PRECISION * float(np.abs(leader).max())


def _is_below_zero(g: Floats, b: Floats, error: float) -> Flags:
    """Return, for each simplex, whether the sum of w * b is surely negative all over it.

    Both arrays are shaped corners x replies x simplices. Each term gets a convex function above it,
    and a sum of those is largest at a corner.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        w, centre = np.exp(g), g.mean(axis=0)
        tangent = np.exp(centre) * (1 + g - centre)
        w_low, w_high = w.min(axis=0), w.max(axis=0)
        b_low, b_high = b.min(axis=0), b.max(axis=0)
        # w is convex. Where its factor is negative, its tangent takes its place.
        one = w_high * (b - b_low) + b_low * np.where(b_low < 0, tangent, w)
        other = w_low * (b - b_high) + b_high * np.where(b_high < 0, tangent, w)
        # At a low temperature a tangent is poor, and a reply that only hurts is better left out.
        terms = np.stack([one, other, np.where(b_high <= 0, w_low * b, np.inf)])
        tightest = np.nan_to_num(terms.max(axis=1), nan=np.inf).argmin(axis=0)
        chosen = np.where(tightest == 0, terms[0], np.where(tightest == 1, terms[1], terms[2]))
        sizes = np.abs(chosen) + np.where(b_high > 0, w_high * np.maximum(b_high, -b_low), 0)
        return np.asarray((chosen + error * sizes).sum(axis=1).max(axis=0) < 0)


def _halves(simplices: Floats, g: Floats) -> list[Floats]:
    """Cut each simplex across the edge along which the weights that matter change most."""
    first, second = np.triu_indices(len(simplices), 1)
    spread = np.ptp(g[first] - g[second], axis=1)
    length = np.abs(simplices[first] - simplices[second]).sum(axis=1)
    edge = (spread + 1e-3 * length * (1 + spread.max(axis=0))).argmax(axis=0)
    each = np.arange(len(edge))
    middle = (simplices[first[edge], :, each] + simplices[second[edge], :, each]) / 2
    halves = [simplices.copy(), simplices.copy()]
    halves[0][first[edge], :, each] = halves[1][second[edge], :, each] = middle
    return halves
