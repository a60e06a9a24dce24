"""How noisy a class is: the temperature that makes its replies likeliest. See docs/noisy.md."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, decimal
from sbag_core.model.basics.wording import counted

FEWEST_PLAYS = 3
_WITHIN = 1.920729
"""Half of the 95% point of chi-squared with one degree of freedom."""
_FAR = 40.0
"""This far from the gaps, in its logarithm, a temperature is as good as 0 or endless."""


class Play(NamedTuple):
    behind: float
    """What the reply that was chosen earns less than the best that was offered."""
    offered: Floats
    """The same for every reply that was offered."""


class Share(NamedTuple):
    """How often the replies that are so far behind were chosen."""

    behind: str
    real: float
    model: float


class Fit(NamedTuple):
    temperature: float | None
    """0 if all best-responded. None if the plays are too few, or no better than chance."""
    interval: tuple[float, float] | None
    """At 95%. Its upper end is infinite if the replies could be mere chance."""
    plays: int
    words: str
    shares: tuple[Share, ...] = ()

    def __str__(self) -> str:
        return self.words

    def to_dict(self) -> dict[str, object]:
        ends = self.interval and [None if math.isinf(end) else end for end in self.interval]
        return self._asdict() | {"interval": ends, "shares": [s._asdict() for s in self.shares]}


class _Plays:
    """All offered replies in one row, so that a sum over each play's own is one step."""

    def __init__(self, plays: Sequence[Play]) -> None:
        self.chosen = np.array([play.behind for play in plays])
        self.gaps = np.concatenate([play.offered for play in plays])
        self._play_of = np.repeat(np.arange(len(plays)), [len(play.offered) for play in plays])

    def chances(self, temperature: float) -> Floats:
        weights = np.exp(-self.gaps / temperature)
        return np.asarray(weights / np.bincount(self._play_of, weights)[self._play_of])

    def log_likelihood(self, temperature: float) -> float:
        totals = np.bincount(self._play_of, np.exp(-self.gaps / temperature))
        return float(-self.chosen.sum() / temperature - np.log(totals).sum())

    def excess(self, temperature: float) -> float:
        """Return how much more the model gives up than the class did. It is 0 at the best fit."""
        return float(self.chances(temperature) @ self.gaps - self.chosen.sum())


def fit_plays(plays: Sequence[Play]) -> Fit:
    """The log-likelihood is concave in 1 / temperature, so each figure is one root."""
    count = len(plays)
    if sum(bool(play.offered.any()) for play in plays) < FEWEST_PLAYS:
        words = (
            f"With {counted(count, 'play')}, there are too few to say how noisy the followers "
            f"are. That takes {FEWEST_PLAYS} or more in which some reply is worse than another."
        )
        return Fit(None, None, count, words)
    own = _Plays(plays)
    cold, hot = own.gaps[own.gaps > 0].min() * math.exp(-_FAR), own.gaps.max() * math.exp(_FAR)
    if not own.chosen.any():
        best = cold
    elif own.excess(hot) <= 1e-12 * own.chosen.sum():
        best = hot
    else:
        best = _root(own.excess, cold, hot)
    floor = own.log_likelihood(best) - _WITHIN

    def above(temperature: float) -> float:
        return own.log_likelihood(temperature) - floor

    low = 0.0 if best == cold else _root(above, cold, best)
    high = math.inf if above(hot) >= 0 else _root(above, best, hot)
    temperature = 0.0 if best == cold else None if best == hot else best
    words = _words(count, temperature, low, high)
    return Fit(temperature, (low, high), count, words, _shares(own, best, temperature))


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    return math.exp(brentq(lambda log: function(math.exp(log)), math.log(low), math.log(high)))


def _words(count: int, temperature: float | None, low: float, high: float) -> str:
    least, most = decimal(low, 3), "" if math.isinf(high) else decimal(high, 3)
    if temperature is None:
        return (
            f"The {count:,} replies are no better than chance, so no temperature fits them. "
            f"At 95%, it is above {least}."
        )
    if temperature == 0:
        ending = f"At 95%, it is below {most}." if most else "So few could be luck."
        return f"All {count:,} replies were best responses, so the temperature fits at 0. {ending}"
    words = f"The {count:,} replies fit a temperature of {decimal(temperature, 3)}."
    if most:
        return f"{words} At 95%, it is between {least} and {most}."
    return f"{words} At 95%, it is above {least}, but so few could also be blind guesses."


def _shares(own: _Plays, fitted: float, temperature: float | None) -> tuple[Share, ...]:
    step = float(f"{temperature or own.gaps.max() / 8:.1g}")
    edges = [0, step, 2 * step, 4 * step]
    titles = ["0, a best reply", *(f"{decimal(a)} to {decimal(b)}" for a, b in pairwise(edges))]
    titles.append(f"over {decimal(edges[-1])}")
    # A gap that is an edge must not pass it by rounding.
    chosen, offered = (np.searchsorted(edges, gaps * (1 - 1e-9)) for gaps in (own.chosen, own.gaps))
    real = np.bincount(chosen, minlength=len(titles)) / len(chosen)
    model = np.bincount(offered, own.chances(fitted), len(titles)) / len(chosen)
    return tuple(Share(titles[n], float(real[n]), float(model[n])) for n in np.unique(offered))
