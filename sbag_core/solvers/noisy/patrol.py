"""The proved best coverage against one noisy attacker (Yang, Ordóñez and Tambe, 2012).

A coverage is worth r just if the sum over the targets of w * (f - r) is 0 or more, where w is a
target's logit weight. With a price on guards, each target's term has a peak of its own.
"""

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import PRECISION
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.payoff_table import as_array

_HALVINGS = 26
_LEAST_GAIN = 1e-12
_FAR = 100
"""A price this far, in its logarithm, from every target's weight is as good as 0 or endless."""


def guards_help(game: SecurityGame) -> bool:
    attacker = game.types[0]
    pairs = zip(attacker.leader_covered, attacker.leader_uncovered, strict=True)
    return all(covered >= bare for covered, bare in pairs)


def best_coverage(game: SecurityGame, temperature: float) -> tuple[Floats, float]:
    """Return it, and a bound on the noisy value. A guard must deter, and must help the leader."""
    from scipy.optimize import brentq
    from scipy.special import wrightomega

    leader, follower = np.split(as_array(game.types[0][2:]), 2)
    least, span = leader.min(), leader.max() - leader.min() or 1
    # The leader's payoffs run from 0 to 1, and the follower's are in temperatures.
    f_bare = ((leader[1] - least) / span).astype(float)
    gain = np.maximum(((leader[0] - leader[1]) / span).astype(float), _LEAST_GAIN)
    g_bare = (follower[1] - follower.max()).astype(float) / temperature
    drop = (follower[1] - follower[0]).astype(float) / temperature

    def peaks(r: float, log_price: float) -> Floats:
        """Return each coverage c at which w * (f - r) - price * c is largest."""
        # Its slope is 0 where w * gain * z is the price, with z = 1 - drop * (f - r) / gain.
        log_wz, to_r = log_price - np.log(gain), (r - f_bare) / gain
        z = wrightomega(log_wz - g_bare + 1 + drop * to_r).real
        # The same number in two forms, each where it loses no digits.
        by_weight = (g_bare - log_wz + np.log(np.maximum(z, 1))) / drop
        return np.asarray(np.where(z > 1, by_weight, to_r + (1 - z) / drop).clip(0, 1))

    def attempt(r: float) -> tuple[Floats, bool]:
        """Return the coverage that does best for r, and whether it shows r to be out of reach."""
        log_price = float((g_bare - drop).min() - _FAR)
        if peaks(r, log_price).sum() > game.guards:
            log_price = brentq(
                lambda own: peaks(r, own).sum() - game.guards,
                log_price,
                _FAR,
                xtol=1e-14,
                disp=False,
            )
        coverage = peaks(r, log_price)
        logs = np.append(g_bare - drop * coverage, log_price)
        # At any price, no coverage within the guards has a larger sum than this.
        terms = np.append(f_bare + gain * coverage - r, game.usable_guards - coverage.sum())
        return coverage, bool(np.exp(logs - logs.max()) @ terms < 0)

    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if attempt(middle)[1] else (middle, high)
    error = 10 * PRECISION * len(drop) * max((drop - g_bare).max(), 1 / drop.min())
    bound = float(least) + float(span) * min(high + error, 1)
    return attempt(low)[0], bound + PRECISION * float(np.abs(leader).max())
