"""The seeded draws behind "Run campaigns"."""

from functools import cache

import numpy as np

CAMPAIGNS = 1_000
_DICE = 1_009
"""A prime, so that customers who read the deck at different strides meet every card."""


@cache
def draws(seed: int = 0) -> dict[str, list[int]]:
    """Two shuffled decks of the numbers from 0 up: card k of n stands for the draw (k + 1/2) / n.

    A campaign takes one of `coins` to pick the leader's set. Given the set and the reply, customers
    are independent, so each takes one of `dice` to pick its fate from the board's table.
    """
    random = np.random.default_rng(seed)
    return {
        "coins": random.permutation(CAMPAIGNS).tolist(),
        "dice": random.permutation(_DICE).tolist(),
    }
