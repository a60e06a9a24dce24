"""The results of Table 1's experiment, and their summary."""

import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from sbag_core.analysis.experiments.running import PRINTED_HEURISTIC
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.wording import quote

SOLVERS = ("greedy", "approx", "heuristic", "exact")
SPREADS = ("0..0.2", "0.1..0.9")
# Table 1 of Hatano et al. (2019): Greedy, Approx and the heuristic, with a follower's budget of 2.
PAPER = {
    "movielens": {
        ("0..0.2", 1): (37.05, 37.05, 37.05),
        ("0..0.2", 2): (65.10, 65.10, 65.24),
        ("0..0.2", 4): (114.22, 114.22, 114.22),
        ("0.1..0.9", 1): (14.34, 14.55, 17.22),
        ("0.1..0.9", 2): (24.22, 29.97, 31.87),
        ("0.1..0.9", 4): (54.46, 54.46, 56.12),
    },
    "yahoo": {
        ("0..0.2", 1): (5.42, 5.42, 5.46),
        ("0..0.2", 2): (10.68, 10.68, 10.72),
        ("0..0.2", 4): (19.56, 19.56, 19.55),
        ("0.1..0.9", 1): (2.20, 3.00, 3.67),
        ("0.1..0.9", 2): (5.03, 6.36, 7.05),
        ("0.1..0.9", 4): (11.72, 12.68, 13.31),
    },
}


def paper_for(source: str) -> str | None:
    """Which half of the paper's table a graph's name speaks of, if any."""
    hints = {
        "movielens": r"movielens|u\.data|ratings\.(dat|csv)|ml-\w+\.zip",
        "yahoo": "yahoo|ydata",
    }
    return next((name for name, hint in hints.items() if re.search(hint, source.casefold())), None)


class TrialKey(NamedTuple):
    spread: str
    leader_budget: int
    draw: int


class Trial(NamedTuple):
    key: TrialKey
    values: tuple[float, ...]
    """In the order of the study's solvers."""


class Summary(NamedTuple):
    p_recapture: str
    leader_budget: int
    solver: str
    draws: int
    mean: float
    ci95: float | None
    """Half the width of Student's 95% interval; None for a single draw."""
    percent_below_optimum: float | None
    """None if the study does not include the solver `exact`."""
    paper: float | None


def _half_width(values: Floats) -> float | None:
    from scipy.special import stdtrit

    count = len(values)
    return float(stdtrit(count - 1, 0.975) * values.std(ddof=1) / count**0.5) if count > 1 else None


@dataclass(frozen=True)
class Study:
    """What `run_experiment` returns."""

    graph: str
    follower_budget: int
    trials: tuple[Trial, ...]
    planned: int
    identity: str
    """A digest of the graph, the seed, the follower's budget and any choice of solvers."""
    solvers: tuple[str, ...] = SOLVERS
    seed: int | None = None
    """None in a browser's copy that was kept without it."""

    def __repr__(self) -> str:
        return (
            f"<Study on {quote(self.graph)}: {len(self.trials):,} of {self.planned:,} trials of "
            f"{', '.join(self.solvers)}>"
        )

    # Given by `sbag_core.api`, since documents are on a higher floor.
    _repr_html_: ClassVar[Callable[[Any], str]]
    save: ClassVar[Callable[..., None]]

    @property
    def complete(self) -> bool:
        return len(self.trials) == self.planned

    def draws(self) -> list[dict[str, Any]]:
        """One record for each trial, with every solver's value."""
        keys = ("p_recapture", "leader_budget", "draw", *self.solvers)
        return [dict(zip(keys, (*trial.key, *trial.values), strict=True)) for trial in self.trials]

    def summary(self, paper: str | None = None) -> list[Summary]:
        """One row for each setting and solver. `paper` is 'movielens', 'yahoo' or None."""
        printed = PAPER.get(paper or "", {}) if self.follower_budget == 2 else {}
        rows = []
        for setting, group in itertools.groupby(
            self.trials, lambda t: (t.key.spread, t.key.leader_budget)
        ):
            values = np.array([trial.values for trial in group]).T
            columns = dict(zip(self.solvers, values, strict=True))
            theirs = dict(zip(SOLVERS, printed.get(setting, ()), strict=False))
            if PRINTED_HEURISTIC in columns and theirs:
                theirs[PRINTED_HEURISTIC] = theirs.pop("heuristic")
            for solver, column in columns.items():
                mean, below = float(column.mean()), None
                if "exact" in columns:
                    optimum = float(columns["exact"].mean())
                    below = round(100 * (1 - mean / optimum), 6) + 0.0 if optimum else 0.0
                rows.append(
                    Summary(
                        *setting,
                        solver,
                        len(column),
                        mean,
                        _half_width(column),
                        below,
                        theirs.get(solver),
                    )
                )
        return rows
