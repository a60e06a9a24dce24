"""The binomials from which the browser draws a campaign, one for each row of the picture.

A customer of size 120 is 120 people, who are won or lost independently. So the number that the
leader keeps of one customer is binomial. A row that groups unlike customers gets the binomial
with the same mean and, as nearly as a whole number of trials allows, the same variance.
"""

from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints


class Binomials(NamedTuple):
    trials: list[int]
    """For each row. The chance in each trial follows from the share of the row that is kept."""
    variance: float
    """Of the total that one campaign keeps."""


class Crowd:
    """The people behind the rows. `sizes` and `row_of` have an entry for each customer."""

    def __init__(self, sizes: Floats, row_of: Ints) -> None:
        self._sizes, self._row_of = sizes, row_of
        # A size that is not whole is shared among the nearest whole number of people.
        self._heads = np.maximum(np.rint(sizes), 1)
        self.people = self._by_row(self._heads)
        """For each row."""
        self._weight = self._by_row(sizes) / self.people
        """For each row, how much one of its people counts."""

    def _by_row(self, numbers: Floats) -> Floats:
        return np.bincount(self._row_of, numbers).astype(np.float64)

    def binomials(self, kept: Floats) -> Binomials:
        """Return each row's binomial. `kept` has each customer's chance to end with the leader."""
        mean = self._by_row(self._sizes * kept) / self._weight
        # People with the chances q have the variance sum(q) - sum(q * q), and a binomial has
        # mean - mean * mean / trials. These are equal for trials = sum(q) ** 2 / sum(q * q).
        total, squares = self._by_row(self._heads * kept), self._by_row(self._heads * kept**2)
        matched = np.divide(total**2, squares, out=self.people.copy(), where=squares > 0)
        fewest = np.maximum(np.ceil(mean.round(6)), 1)
        trials = np.minimum(np.maximum(np.rint(matched), fewest), self.people)
        variance = self._weight**2 * mean * np.maximum(1 - mean / trials, 0)
        return Binomials([int(count) for count in trials], float(f"{variance.sum():.6g}"))
