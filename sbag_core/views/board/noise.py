"""A noisy follower on a board. That is no weighted sum, so the browser is told every answer."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.game import Game
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.follower.logit import logit_weights
from sbag_core.solvers.noisy.climb import Landscape, NoisyType
from sbag_core.solvers.referees import referee_of
from sbag_core.views.board.tables import Board

_STOPS = sorted({Fraction(top, bottom) for bottom in (100, 6) for top in range(bottom + 1)})
"""Where the handle of a curve can rest, as in web/handles.js."""
_POINTS, _PLACES = 400, 10_000
_LEAST_CHANCE = 0.0005


class Noise:
    """Raises a Refusal if the follower's replies are too many to weigh."""

    def __init__(
        self, game: Game, board: Board, sets: Iterable[Choice], temperature: float
    ) -> None:
        self.board, self.sets, self.temperature = board, list(sets), temperature
        tables = referee_of(game).rough_payoffs([{chosen: Fraction(1)} for chosen in self.sets])
        types = [
            NoisyType(float(p), g.T, f.T) for p, (g, f) in zip(game.priors, tables, strict=True)
        ]
        self._land = Landscape(types, temperature, board.limits(self.sets).astype(float))

    def _weights(self, mix: Mapping[Choice, Fraction]) -> Floats:
        return np.array([float(mix.get(chosen, 0)) for chosen in self.sets])

    def value(self, mix: Mapping[Choice, Fraction]) -> Fraction:
        """Return the noisy value, rounded so that a goal and the browser see the same number."""
        return Fraction(f"{self._land.height(self._weights(mix))[0]:.10g}")

    def stops(self) -> list[ExactMix]:
        """Return the mixes that the handle can make, if there is just one handle."""
        shares = _STOPS if len(self.sets) == 2 else []
        return [dict(zip(self.sets, (share, 1 - share), strict=True)) for share in shares]

    def best(self, starts: Sequence[ExactMix]) -> ExactMix:
        """Return the highest peak above those mixes of the board's sets, or above a stop."""
        starts = [*starts, *sorted(self.stops(), key=self.value)[-1:]]
        peaks = (self._land.climbed(self._weights(mix), lambda: None) for mix in starts)
        return max([*starts, *map(self._rounded, peaks)], key=self.value)

    def _rounded(self, weights: Floats) -> ExactMix:
        """Round down, so that no target gets more than a guard. The last set takes what is left."""
        unit = _PLACES * self.board.guards
        first = [Fraction(math.floor(weight * unit + 1e-3), unit) for weight in weights[:-1]]
        return dict(zip(self.sets, [*first, 1 - sum(first, Fraction(0))], strict=True))

    def to_dict(self, mixes: Iterable[Mapping[Choice, Fraction]]) -> dict[str, Any]:
        """Return the answers to these mixes and to every stop, each under its whole weights."""
        answers = {}
        for mix in (*mixes, *self.stops()):
            if all(chosen in self.sets for chosen, weight in mix.items() if weight):
                weights = [mix.get(chosen, Fraction(0)) for chosen in self.sets]
                scale = math.lcm(*(weight.denominator for weight in weights))
                value = list(map(str, self.value(mix).as_integer_ratio()))
                key = ",".join(str(weight * scale) for weight in weights)
                answers[key] = {"value": value, "chances": self._chances(self._weights(mix))}
        shares = np.linspace(0, 1, _POINTS + 1 if len(self.sets) == 2 else 0)
        curve = [float(f"{self._land.height(np.array([x, 1 - x]))[0]:.7g}") for x in shares]
        return {"answers": answers, "curve": curve}

    def _chances(self, weights: Floats) -> dict[int, float]:
        """The board may hold only the best replies, but all of them share the probability."""
        places, chances = [self.board.sets.index(chosen) for chosen in self.sets], list[float]()
        for held, own in zip(self.board.types, self._land.types, strict=True):
            total = logit_weights(own.follower @ weights, self.temperature).sum()
            follower = (held.follower[:, places] - held.follower[0, places]).astype(float)
            chances += (logit_weights(follower @ weights, self.temperature) / total).tolist()
        return {place: round(own, 4) for place, own in enumerate(chances) if own >= _LEAST_CHANCE}
