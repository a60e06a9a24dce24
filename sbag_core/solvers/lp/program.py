"""A linear program that can grow between solves, on HiGHS."""

import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, cast

import highspy
import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Floats, Ints
from sbag_core.model.basics.progress import Stopped
from sbag_core.model.basics.tolerances import LP_FEASIBILITY

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "primal_feasibility_tolerance": LP_FEASIBILITY,
    "dual_feasibility_tolerance": LP_FEASIBILITY,
    "small_matrix_value": 1e-12,
}
_RETRIES: tuple[tuple[str, int | float | str], ...] = (
    ("simplex_strategy", 4),
    ("solver", "ipm"),
    ("primal_feasibility_tolerance", 1e-7),
    ("presolve", "on"),
)
"""Near-ties can stall the dual simplex. One of these, tried from cold, usually copes."""
_DEVEX = 1
_STEPS_A_STRETCH = 500
_MOST_STRETCHES = 2_000
_Status = highspy.HighsModelStatus
Basis: TypeAlias = highspy.HighsBasis


class LinearProgramError(SbagError):
    """HiGHS ended with neither an optimum nor a proof that there is none."""


class Optimum(NamedTuple):
    value: float
    point: Floats
    """The value of each column."""
    prices: Floats
    """Per row, what the objective gains when the row's lower bound falls by one."""


class LinearProgram:
    """Maximises. Each solve starts from the basis of the one before."""

    def __init__(self, deadline: float = math.inf, tick: Callable[[], None] | None = None) -> None:
        """`tick` is called between stretches of a long solve, so that it can be stopped."""
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._deadline, self._tick = deadline, tick
        if tick:
            self._highs.setOptionValue("simplex_iteration_limit", _STEPS_A_STRETCH)
        self._basis: Basis | None = None
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self.clear()

    def clear(self) -> None:
        self._highs.clearModel()
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def add_columns(
        self, gains: Floats, low: float, high: float, entries: Floats | None = None
    ) -> None:
        """Add variables from `low` to `high`. `entries` has a row for each of them."""
        zeros = np.zeros(len(gains))
        packed = _pack(np.zeros((len(gains), 0)) if entries is None else entries)
        self._check(self._highs.addCols(len(gains), gains, zeros + low, zeros + high, *packed))

    def add_rows(
        self,
        entries: Floats,
        low: Floats | float,
        high: Floats | Ints | float = math.inf,
        columns: Ints | None = None,
    ) -> None:
        """Add conditions. `columns` places each entry, if they are not the first in order."""
        zeros, packed = np.zeros(len(entries)), _pack(entries, columns)
        self._check(self._highs.addRows(len(entries), zeros + low, zeros + high, *packed))

    def set_ceilings(self, high: Floats) -> None:
        """Let each column run from 0 to its entry of `high`."""
        columns = np.arange(len(high), dtype=np.int32)
        self._check(self._highs.changeColsBounds(len(high), columns, np.zeros(len(high)), high))

    def set_gain(self, column: int, gain: float) -> None:
        self._highs.changeColCost(column, gain)

    def solve(self) -> Optimum | None:
        """Return the optimum, or None if there is no solution. Anything else is an error."""
        status = self._run()
        for name, value in _RETRIES:
            if status in (_Status.kOptimal, _Status.kInfeasible):
                break
            usual = self._highs.getOptionValue(name)[1]
            self._highs.clearSolver()
            self._highs.setOptionValue(name, value)
            status = self._run()
            self._highs.setOptionValue(name, usual)
        if status == _Status.kInfeasible:
            return None
        if status != _Status.kOptimal:
            reason = self._highs.modelStatusToString(status)
            raise LinearProgramError(f"The LP solver failed ({reason}). Try another solver.")
        solution = self._highs.getSolution()
        return Optimum(
            self._highs.getObjectiveValue(),
            np.array(solution.col_value),
            -np.array(solution.row_dual),
        )

    def ray(self) -> Floats:
        """Return, after an infeasible solve, multipliers of the rows that may prove it so."""
        _, has_ray, ray = cast(Any, self._highs).getDualRay()
        return np.abs(ray) if has_ray else np.zeros(self._highs.getNumRow())

    def basis(self) -> Basis:
        """Where the last solve ended, for `start_from`."""
        self._basis = self._highs.getBasis()
        return self._basis

    def start_from(self, basis: Basis) -> None:
        # Setting the basis that is in place would only throw its factors away.
        if basis.valid and basis is not self._basis:
            self._check(self._highs.setBasis(basis))
            # The usual pricing weights cost more to rebuild than a few pivots gain from them.
            self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)

    def vertex(self) -> tuple[Ints, Ints]:
        """The last optimum's basic columns and the rows that pin them: as many of each."""
        basis, basic = self._highs.getBasis(), highspy.HighsBasisStatus.kBasic
        columns = np.flatnonzero([status == basic for status in basis.col_status])
        return columns, np.flatnonzero([status != basic for status in basis.row_status])

    def _run(self) -> highspy.HighsModelStatus:
        for _ in range(_MOST_STRETCHES):
            if (status := self._run_a_stretch()) != _Status.kIterationLimit or not self._tick:
                break
            self._tick()
        return status

    def _run_a_stretch(self) -> highspy.HighsModelStatus:
        if self._deadline < math.inf:
            # HiGHS counts its limit over all runs of one object.
            left = max(self._deadline - time.perf_counter(), 0.0)
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + left)
        self._highs.run()
        self._basis = None
        status = self._highs.getModelStatus()
        if status == _Status.kTimeLimit:
            raise Stopped
        return status

    @staticmethod
    def _check(status: highspy.HighsStatus) -> None:
        if status == highspy.HighsStatus.kError:
            raise LinearProgramError("The LP solver rejected the program. Try another solver.")


def _pack(
    entries: Floats, columns: Ints | None = None
) -> tuple[int, NDArray[np.int32], NDArray[np.int32], Floats]:
    rows, places = np.nonzero(entries)
    starts = np.searchsorted(rows, np.arange(len(entries)))
    return (
        len(rows),
        starts.astype(np.int32),
        (places if columns is None else columns[rows, places]).astype(np.int32),
        entries[rows, places],
    )
