"""An LP over mixes, with an exact answer. Floats guide, and fractions decide.

HiGHS proposes a basis: the choices that have any weight, and as many rows that hold with equality.
One linear system in whole numbers then gives its mix, and another its multipliers. Usually both
check out, and that is the proof. If not, the dual simplex method goes on from there, exactly.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.payoff_table import Fractions, whole
from sbag_core.solvers.lp.program import LinearProgram, LinearProgramError

_CELLS_WITHOUT_GUIDE = 150
"""Up to this size, a few exact steps cost less than starting HiGHS."""
_STEPS_BEFORE_BLAND = 30
_WIDEST_RATIO = 10**7
"""Between the numbers that HiGHS is given."""


class ExactBasis(NamedTuple):
    columns: tuple[int, ...]
    rows: tuple[int, ...]
    """Counted through the gains, and then the conditions."""


class ExactOptimum(NamedTuple):
    """For every choice: `blend` @ gains + `multipliers` @ conditions <= `value`."""

    value: Fraction
    weights: Fractions
    """One for each choice."""
    multipliers: Fractions
    """One for each condition."""
    blend: Fractions
    """One for each row of gains. They sum to 1."""
    basis: ExactBasis


def maximise(
    gains: Fractions,
    conditions: Fractions,
    tick: Callable[[], None] = lambda: None,
    start: ExactBasis | None = None,
) -> ExactOptimum | None:
    """Return the mix x with the largest least entry of gains @ x, such that conditions @ x >= 0.

    Both are shaped rows x choices. None if no mix meets the conditions. `start` is the basis of
    the same LP before its last conditions were added.
    """
    (gains, gain_scale), (conditions, condition_scale) = whole(gains), whole(conditions)
    count, blended = gains.shape[1], len(gains)
    # The last column is t, the least gain. Each row then says: row @ (x, t) >= 0.
    rows = np.zeros((blended + len(conditions), count + 1), dtype=object)
    rows[:blended, :count], rows[:blended, count], rows[blended:, :count] = gains, -1, conditions
    if start is None and rows.size > _CELLS_WITHOUT_GUIDE:
        start = _proposed_basis(gains, conditions)
    found = _dual_simplex(rows, start, tick)
    if found is None:
        return None

    vertex, costs, scale = found
    weights, prices = np.full(count, Fraction(0)), np.full(len(rows), Fraction(0))
    for column, numerator in zip(vertex.basis.columns, vertex.point, strict=False):
        weights[column] = Fraction(numerator, vertex.scale)
    for row in vertex.basis.rows:
        unit = 1 if row < blended else Fraction(condition_scale, gain_scale)
        prices[row] = Fraction(costs[count + row], scale) * unit
    value = Fraction(vertex.point[-1], vertex.scale * gain_scale)
    return ExactOptimum(value, weights, prices[blended:], prices[:blended], vertex.basis)


def solve_exactly(matrix: Fractions, right: Fractions) -> tuple[Fractions, int]:
    """Return x with matrix @ x = right, as numerators over one denominator. All are whole numbers.

    Raises ZeroDivisionError if the matrix is singular.
    """
    # Imported late: a market that is solved in floats never needs it.
    from flint import fmpz_mat

    size = len(matrix)
    square: Any = fmpz_mat(size, size, matrix.ravel().tolist())
    numerators, denominator = square.solve(fmpz_mat(size, 1, right.tolist())).numer_denom()
    return np.array(list(map(int, numerators.entries())), dtype=object), int(denominator)


class _Vertex:
    """The point at which the weights outside a basis are 0, and so are its rows.

    The variables are the weights, and then what each row has to spare. All must be 0 or more.
    """

    def __init__(self, rows: Fractions, basis: ExactBasis) -> None:
        self._rows, self.basis, self._count = rows, basis, rows.shape[1] - 1
        self._free = [*basis.columns, self._count]
        weights_sum = np.array([[1] * self._count + [0]], dtype=object)
        self._tight = np.vstack([weights_sum, rows[list(basis.rows)]])
        self._square = self._tight[:, self._free]
        right = np.array([1] + [0] * len(basis.rows), dtype=object)
        self.point, self.scale = solve_exactly(self._square, right)
        """The weights in the basis, and then t."""

    def broken(self) -> dict[int, int]:
        """Return the variables that are below 0 here, with their values over `scale`."""
        spare = self._rows[:, self._free] @ self.point
        weights = zip(self.basis.columns, self.point, strict=False)
        short = {self._count + row: spare[row] for row in np.flatnonzero(spare < 0).tolist()}
        return {column: weight for column, weight in weights if weight < 0} | short

    def slopes(self, row: Fractions) -> tuple[Fractions, int]:
        """Return how row @ (x, t) rises with each variable that is at 0, over one denominator."""
        shares, scale = solve_exactly(self._square.T, row[self._free])
        of_rows = np.zeros(len(self._rows), dtype=object)
        of_rows[list(self.basis.rows)] = shares[1:]
        return np.concatenate([(row * scale - shares @ self._tight)[:-1], of_rows]), scale

    def costs(self) -> tuple[Fractions, int]:
        """Return how t falls with each variable. If none is below 0, t is an upper bound."""
        return self.slopes(np.array([0] * self._count + [-1], dtype=object))

    def row_of(self, variable: int) -> Fractions:
        if variable >= self._count:
            return np.asarray(self._rows[variable - self._count])
        return np.array([int(place == variable) for place in range(self._count + 1)], dtype=object)

    def after_swap(self, to_zero: int, freed: int) -> "_Vertex":
        count = self._count
        # A weight is in the basis if it is free, and a row if it is at 0.
        members = {*self.basis.columns, *(count + row for row in self.basis.rows)}
        ordered = sorted(members ^ {to_zero, freed})
        columns = tuple(variable for variable in ordered if variable < count)
        rows = tuple(variable - count for variable in ordered if variable >= count)
        return _Vertex(self._rows, ExactBasis(columns, rows))


def _dual_simplex(
    rows: Fractions, start: ExactBasis | None, tick: Callable[[], None]
) -> tuple[_Vertex, Fractions, int] | None:
    """Return the best vertex with its costs. Every step keeps a true bound, and lowers it."""
    vertex = None
    if start:
        with suppress(ZeroDivisionError):
            vertex = _Vertex(rows, start)
            costs, scale = vertex.costs()
    if vertex is None or costs.min() < 0:
        # The best single choice always gives a bound.
        vertex = _Vertex(rows, ExactBasis((int(rows[0, :-1].argmax()),), (0,)))
        costs, scale = vertex.costs()

    stalled = 0
    while broken := vertex.broken():
        tick()
        # The worst breach first is quick. Bland's rule, the lowest number first, cannot cycle.
        is_stuck = stalled > _STEPS_BEFORE_BLAND
        to_zero = min(broken) if is_stuck else min(broken, key=broken.__getitem__)
        slopes, _ = vertex.slopes(vertex.row_of(to_zero))
        helping = np.flatnonzero(slopes > 0).tolist()
        if not helping:
            return None
        freed = helping[0]
        for other in helping:
            if costs[other] * slopes[freed] < costs[freed] * slopes[other]:
                freed = other
        stalled = 0 if costs[freed] else stalled + 1
        vertex = vertex.after_swap(to_zero, freed)
        costs, scale = vertex.costs()
    return vertex, costs, scale


def gains_in_floats(gains: Fractions) -> tuple[Floats, int, int]:
    """Return (gains - middle) / unit in floats, with the middle and the unit. All are whole.

    The unit is a usual distance, so that one huge penalty blurs no other payoff. Such a penalty is
    cut short, which can only raise a bound.
    """
    ordered = sorted(gains.flat)
    middle = ordered[len(ordered) // 2]
    distances = sorted(abs(gain - middle) for gain in ordered if gain != middle) or [1]
    unit = max(distances[len(distances) // 2], (ordered[-1] - middle) // _WIDEST_RATIO)
    cut = np.maximum(gains - middle, np.array(-_WIDEST_RATIO * unit, dtype=object))
    return (cut / unit).astype(float), middle, unit


def conditions_in_floats(conditions: Fractions) -> Floats:
    """Return each row over its largest entry. A huge penalty is cut short, which only loosens."""
    units = conditions.max(axis=1, keepdims=True, initial=1)
    return np.asarray((np.maximum(conditions, -_WIDEST_RATIO * units) / units).astype(float))


def _proposed_basis(gains: Fractions, conditions: Fractions) -> ExactBasis | None:
    """Return the basis on which HiGHS ends, whether or not it finds any mix."""
    program, count = LinearProgram(), gains.shape[1]
    program.add_columns(np.zeros(count), 0, math.inf)
    program.add_columns(np.ones(1), -math.inf, math.inf)
    program.add_rows(np.ones((1, count)), 1, 1)
    # Shifted, since a t of exactly 0 could be left out of the basis.
    program.add_rows(np.column_stack([gains_in_floats(gains)[0], -np.ones(len(gains))]), -math.pi)
    program.add_rows(conditions_in_floats(conditions), 0)
    try:
        program.solve()
    except LinearProgramError:
        return None
    columns, rows = (places.tolist() for places in program.vertex())
    if len(columns) != len(rows) or count not in columns or 0 not in rows:
        return None
    return ExactBasis(tuple(columns[:-1]), tuple(row - 1 for row in rows[1:]))
