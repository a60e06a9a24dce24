"""Probabilities given as one value, '0.3', or as a range to draw from, '0..0.2'."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, parse_probability
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import EdgeTable


class Spread(NamedTuple):
    low: Fraction
    high: Fraction

    @classmethod
    def parse(cls, spec: object, where: str) -> "Spread":
        ends = spec.split("..", 1) if isinstance(spec, str) else [spec]
        spread = cls(parse_probability(ends[0], where), parse_probability(ends[-1], where))
        if spread.low > spread.high:
            raise SbagError(f"{where}: the range {quote(spec)} must run from low to high.")
        return spread

    def draw(self, count: int, random: np.random.Generator) -> Column:
        """Uniform draws, rounded to about a ten-thousandth of the range to keep files short."""
        # Drawn even for a single value, so that the next column's draws stay the same.
        uniform = random.random(count)
        if self.low == self.high:
            return Column.of([self.low]).take(np.zeros(count, dtype=np.intp))
        low, high = float(self.low), float(self.high)
        digits = min(4 - int(np.log10(max(high - low, 1e-300))), 300)
        return Column(np.clip((low + uniform * (high - low)).round(digits), low, high))


def draw_probabilities(
    table: EdgeTable, p: Spread, p_recapture: Spread, random: np.random.Generator
) -> EdgeTable:
    return replace(
        table, p=p.draw(len(table), random), p_recapture=p_recapture.draw(len(table), random)
    )
