"""Every tolerance, what it is for, and the order that they must keep.

Payoffs are compared as shares of the market, so no tolerance depends on the unit of size.
Customers whom nobody can win are no part of that market.
From the smallest up:

    PRECISION < ROUNDING < IMPROVEMENT < INTERVAL_SLACK < GAP < TIE < PROVED < DOMINANCE

Each must be too large for the one before it to cross. The LP solver's own error,
LP_FEASIBILITY / LP_SCALE, must stay below GAP. A test holds them to this order.
"""

PRECISION = 1e-15
"""What one sum of shares can be off by. Bounds are raised by it for each unit of multiplier."""

ROUNDING = 1e-13
"""Shares that differ by less are the same number, reached by different sums."""

IMPROVEMENT = 1e-12
"""A strategy replaces the best so far only if it gains this much, so rounding picks no winner."""

INTERVAL_SLACK = 1e-11
"""Widens the intervals in the disjoint solver's bounds, so that rounding excludes no strategy."""

GAP = 2e-10
"""The exact solver closes a reply once its bound is within this of the best value."""

TIE = 1e-9
"""Follower payoffs this close count as tied. An LP's strategy lands on its tie well within it."""

PROVED = 5e-9
"""`optimal` needs the value within this of a proved bound: room for GAP and for a tie."""

DOMINANCE = 1e-8
"""A medium is ruled out only if others beat it by this much, so that no tie is ruled out."""

AGREEMENT = 1e-6
"""A plain `optimal` also needs the value within this share of the bound itself. Where the leader's
value is tiny beside the market, that is the stricter test."""

LP_SCALE = 1e3
"""Shares are multiplied by this inside an LP."""

LP_FEASIBILITY = 1e-9
"""How far HiGHS may break a constraint of the scaled LP."""


# The rest compare the weights of a strategy, not payoffs.

WEIGHT_NOISE = 5e-13
"""How far floating point may have moved a weight from the simple fraction that it stands for."""

WEIGHT_DRIFT = 1e-9
"""The same for a weight that only a tie pins down, and for the sum of the weights."""

DUST = 1e-9
"""A smaller weight in an LP's answer is rounding, and its set is dropped."""
