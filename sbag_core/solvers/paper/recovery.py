"""From each medium's probability back to a mix of sets (Lemma 6.4 of the paper)."""

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import DUST
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet
from sbag_core.solvers.lp.mixes import as_mix


def recover(odds: Floats, constraint: BudgetConstraint) -> dict[MediaSet, float]:
    """A mix of at most n + 1 allowed sets in which medium u has probability odds[u].

    Lay the probabilities end to end, category by category, and drop a comb with teeth one
    apart at a random offset. A stretch of length at most k meets at most k teeth, so the
    budget and every cap hold. The set changes only when a tooth passes an end. The paper
    cites the ellipsoid method for this step instead.
    """
    order = np.argsort(constraint.group, kind="stable")
    ends = np.cumsum(np.append(0.0, np.clip(odds[order], 0, 1)))
    cuts = np.unique(np.append(ends % 1, 1.0))
    weights: dict[MediaSet, float] = {}
    for offset, width in zip((cuts[1:] + cuts[:-1]) / 2, np.diff(cuts), strict=True):
        chosen = tuple(sorted(order[np.diff(np.floor(ends - offset)) > 0].tolist()))
        if width > DUST and constraint.allows(chosen):
            weights[chosen] = weights.get(chosen, 0.0) + float(width)
    return as_mix(list(weights), np.array(list(weights.values())))
