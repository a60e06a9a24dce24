"""From the odds of each medium or target to a mix of sets with those odds (Lemma 6.4).

Lay the odds end to end on a line, and drop a comb whose teeth are 1 apart at a random offset. Each
stretch is then hit as often as it is long, and stretches of a total length k meet at most k teeth.
This is systematic sampling. The paper cites the ellipsoid method for this step instead.
"""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from sbag_core.model.strategy import ExactMix


def sets_with_odds(odds: Sequence[Fraction]) -> ExactMix:
    """Return a mix of at most one more set than there are odds.

    >>> sets_with_odds([Fraction(1, 2), Fraction(1), Fraction(1, 2)])
    {(0, 1): Fraction(1, 2), (1, 2): Fraction(1, 2)}
    """
    # The set changes only at an offset where a tooth passes the end of a stretch.
    moves: dict[Fraction, list[int]] = {Fraction(0): []}
    ends = list(itertools.accumulate(odds, initial=Fraction(0)))
    for place, end in enumerate(ends):
        moves.setdefault(end % 1, []).append(place)
    teeth_before = np.array([math.ceil(end) for end in ends])
    mix: ExactMix = {}
    for offset, next_offset in itertools.pairwise([*sorted(moves), Fraction(1)]):
        if offset:
            teeth_before[moves[offset]] -= 1
        hit = tuple(np.flatnonzero(np.diff(teeth_before)).tolist())
        mix[hit] = mix.get(hit, 0) + next_offset - offset
    return mix
