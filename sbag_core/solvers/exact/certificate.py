"""The bound that multipliers give, for any reply: docs/exact-solver.md, equations (4) and (5)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import PRECISION
from sbag_core.model.market.linear import LinearPayoffs


class DualCertificate(NamedTuple):
    """Some competing replies' payoffs g, each times a multiplier >= 0, added up.

    While a reply y is a best response, it earns the follower no less than any of them, so

        f(x, y) <= f(x, y) + strength * g(x, y) - (constant + slope @ P(x)).

    The right side is linear in the reach P(x), so no mix makes it larger than the best single
    set does. That holds for every y, whichever reply's LP the multipliers came from.
    """

    strength: float
    """The sum of the multipliers."""
    constant: float
    slope: Floats
    """One entry for each column."""

    @classmethod
    def of(cls, multipliers: Floats, slopes: Floats, constants: Floats) -> "DualCertificate":
        """Return the weighted sum of some replies' payoffs. `slopes` is replies x columns."""
        return cls(float(multipliers.sum()), float(multipliers @ constants), multipliers @ slopes)

    @classmethod
    def empty(cls, columns: int) -> "DualCertificate":
        """No multipliers: the bound that ignores what the follower wants."""
        return cls(0.0, 0.0, np.zeros(columns))

    @classmethod
    def mean(cls, certificates: Sequence["DualCertificate"], scale: float) -> "DualCertificate":
        """Their average times `scale`. Its multipliers are >= 0 too, so it is just as valid."""
        return cls(
            scale * float(np.mean([each.strength for each in certificates])),
            scale * float(np.mean([each.constant for each in certificates])),
            scale * np.mean([each.slope for each in certificates], axis=0),
        )

    def weights(self, replies: LinearPayoffs) -> Floats:
        """Return the right side's slope in P, shaped replies x columns."""
        return replies.leader_slope + self.strength * replies.follower_slope - self.slope

    def offsets(self, replies: LinearPayoffs) -> Floats:
        """For each reply, the right side at P = 0."""
        return self.strength * replies.follower_constant - self.constant

    @property
    def rounding(self) -> float:
        """What to add to a bound, since large multipliers magnify rounding."""
        return self.strength * PRECISION
