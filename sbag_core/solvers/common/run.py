"""What a solver has of the outside world: a clock, a place for its best so far, a recorder."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, decimal
from sbag_core.model.basics.progress import Cancel, Progress, Stopped
from sbag_core.model.basics.tolerances import IMPROVEMENT
from sbag_core.model.market.arrays import MarketArrays, Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.solution import Step
from sbag_core.model.strategy import label, named

_REPORT_EVERY = 0.1
_MOST_STEPS = 2000
MOST_BARS = 12


class Bars(NamedTuple):
    """What a solver weighed up at one step: a value for each set."""

    title: str
    sets: Sequence[MediaSet]
    values: Floats
    are_chances: bool = False
    """Otherwise the values are shares of the market."""


class Answered(NamedTuple):
    mix: Mix
    reply: MediaSet


class Run:
    """Solvers keep `mix`, and where they can `value` and `bound`, true at every moment."""

    def __init__(
        self,
        game: MarketArrays,
        deadline: float = math.inf,
        cancel: Cancel | None = None,
        progress: Callable[[Progress], None] | None = None,
        record: bool = False,
    ) -> None:
        self.game, self.deadline = game, deadline
        self._cancel, self._progress = cancel, progress
        self._started = self._reported = time.perf_counter()
        self.mix: Mix = {(): 1.0}
        self.answered: Answered | None = None
        """A strategy with its best response, for when there is no time to search again."""
        self.value = -math.inf
        self.bound = math.inf
        self.worst_value_bound: float | None = None
        """Set by a solver whose `value` is the worst value."""
        self.reply_bounds: dict[MediaSet, float] = {}
        """The bound that each reply's own LP proved, for a report."""
        self.done = 0.0
        self.recording = record
        self.method: tuple[str, ...] = ()
        """The pseudocode that the steps follow."""
        self.steps: list[Step] = []
        self.details: dict[str, float] = {}
        self.notes: list[str] = []

    def tick(self) -> None:
        """Call this often: it reports progress, and raises Stopped."""
        now = time.perf_counter()
        if self._progress and now - self._reported >= _REPORT_EVERY:
            self._reported = now
            value, bound = (
                share * self.game.total if math.isfinite(share) else None
                for share in (self.value, self.bound)
            )
            self._progress(Progress(now - self._started, self.done, value, bound))
        if self.is_over():
            raise Stopped

    @property
    def can_end(self) -> bool:
        """Whether anything but Ctrl-C can stop it."""
        return self.deadline < math.inf or self._cancel is not None

    def is_over(self) -> bool:
        return time.perf_counter() >= self.deadline or bool(self._cancel and self._cancel())

    def offer(self, mix: Mix, value: float) -> bool:
        """Keep `mix` if its f_BR, `value`, beats the best so far by more than rounding."""
        better = value > self.value + IMPROVEMENT
        if better:
            self.mix, self.value = mix, value
        return better

    def label(self, chosen: Sequence[int]) -> str:
        return label(self.game.names(tuple(sorted(chosen))))

    def amount(self, share: float) -> str:
        return decimal(share * self.game.total)

    def record(
        self,
        text: str,
        mix: Mix | None = None,
        bars: Bars | None = None,
        picked: MediaSet | None = None,
        track: Mapping[str, float] | None = None,
        line: int = 1,
    ) -> None:
        """Call only if `recording`. The figures in `track` are shares of the market.

        `line` is the step's place in `method`.
        """
        title, sets, values, chances = bars or Bars("", [], np.zeros(0))
        order = np.argsort(-values, kind="stable")[:MOST_BARS].tolist()
        total = self.game.total
        if len(self.steps) == _MOST_STEPS:
            self.steps.pop()
            text += f" (Only the first {_MOST_STEPS - 1:,} steps and the last are kept.)"
        self.steps.append(
            Step(
                text,
                named(self.game.instance, self.mix if mix is None else mix),
                title,
                {
                    self.label(sets[i]): float(values[i] if chances else values[i] * total)
                    for i in order
                    if values[i] > -np.inf
                },
                "" if picked is None else self.label(picked),
                {name: v * total for name, v in (track or {}).items() if math.isfinite(v)},
                self.method,
                line,
            )
        )
