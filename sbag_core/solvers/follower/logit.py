"""The noisy follower's whole rule: it plays a reply in proportion to exp(g / temperature)."""

import numpy as np

from sbag_core.model.basics.numbers import Floats


def logit_weights(follower: Floats, temperature: float) -> Floats:
    """Return each reply's weight. A best response has 1, so that nothing overflows."""
    return np.asarray(np.exp((follower - follower.max(axis=-1, keepdims=True)) / temperature))


def logit_chances(follower: Floats, temperature: float) -> Floats:
    weights = logit_weights(follower, temperature)
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))
