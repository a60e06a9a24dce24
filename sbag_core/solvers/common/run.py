"""What a solver has of the outside world: a clock, a place for its best so far, a recorder."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.basics.progress import Cancel, Progress, Stopped
from sbag_core.model.basics.tolerances import IMPROVEMENT, WEIGHT_DRIFT
from sbag_core.model.game import Game
from sbag_core.model.market.arrays import MarketArrays, Mix
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.step import Branch, Step
from sbag_core.model.strategy import Choice, likeliest_first

_REPORT_EVERY = 0.1
_MOST_STEPS = 2000
MOST_BARS = 10


AnyMix: TypeAlias = Mapping[Choice, Number]


class Bars(NamedTuple):
    """What a solver weighed up at one step: a value for each set of media, or for each name."""

    title: str
    sets: Sequence[Choice | str]
    values: NDArray[Any]
    are_chances: bool = False
    """Otherwise the values are payoffs."""


class Clock(NamedTuple):
    """When a run must end, and who watches it."""

    deadline: float = math.inf
    cancel: Cancel | None = None
    progress: Callable[[Progress], None] | None = None
    record: bool = False

    def is_over(self) -> bool:
        return time.perf_counter() >= self.deadline or bool(self.cancel and self.cancel())


class Answered(NamedTuple):
    mix: Mix
    reply: MediaSet


class Run:
    """Solvers keep `mix`, and where they can `value` and `bound`, true at every moment."""

    noise: float = 0
    """A strategy replaces the best so far only if it gains more than this."""
    unit = 1.0
    """The payoff that a value of 1 stands for."""

    def __init__(self, game: Game, clock: Clock, start: AnyMix) -> None:
        self.game, self.clock, self.mix = game, clock, start
        self.deadline, self.recording = clock.deadline, clock.record
        self._started = self._reported = time.perf_counter()
        self.value: Number = -math.inf
        """Of the solver's goal."""
        self.bound: Number = math.inf
        """On the equilibrium's value."""
        self.goal_bound: Number | None = None
        """Set by a solver that has another goal."""
        self.done = 0.0
        self.was_stopped = False
        self.method: tuple[str, ...] = ()
        """The pseudocode that the steps follow."""
        self.steps: list[Step] = []
        self.details: dict[str, float] = {}
        self.notes: list[str] = []

    def tick(self) -> None:
        """Call this often: it reports progress, and raises Stopped."""
        now = time.perf_counter()
        if self.clock.progress and now - self._reported >= _REPORT_EVERY:
            self._reported = now
            most = self.bound if self.goal_bound is None else self.goal_bound
            value, bound = (n * self.unit if math.isfinite(n) else None for n in (self.value, most))
            self.clock.progress(Progress(now - self._started, self.done, value, bound))
        if self.clock.is_over():
            raise Stopped

    def offer(self, mix: AnyMix, value: Number) -> bool:
        """Keep `mix` if its `value` beats the best so far, and return whether it did."""
        better = value > self.value + self.noise
        if better:
            self.mix, self.value = mix, value
        return better

    def label(self, chosen: Sequence[int] | str) -> str:
        return chosen if isinstance(chosen, str) else self.game.choice_label(tuple(sorted(chosen)))

    def reply_label(self, reply: Choice) -> str:
        return self.game.write_reply(self.game.reply_names(reply))

    def amount(self, value: Number) -> str:
        return decimal(value * self.unit)

    def record(
        self,
        text: str,
        mix: AnyMix | None = None,
        bars: Bars | None = None,
        picked: Choice | str | None = None,
        track: Mapping[str, Number] | None = None,
        line: int = 1,
        tree: Sequence[Branch] = (),
    ) -> None:
        """Add a step to the replay. Call only if `recording`. `line` is its place in `method`."""
        title, sets, values, chances = bars or Bars("", [], np.zeros(0))
        order = np.argsort(-values, kind="stable")[:MOST_BARS].tolist()
        mix, unit = self.mix if mix is None else mix, 1.0 if chances else self.unit
        if len(self.steps) == _MOST_STEPS:
            self.steps.pop()
            text += f" (Only the first {_MOST_STEPS - 1:,} steps and the last are kept.)"
        self.steps.append(
            Step(
                text,
                self.game.named(likeliest_first(mix)),
                abs(float(sum(mix.values())) - 1) <= WEIGHT_DRIFT,
                title,
                {
                    self.label(sets[i]): float(values[i] * unit)
                    for i in order
                    if values[i] > -np.inf
                },
                "" if picked is None else self.label(picked),
                {name: v * self.unit for name, v in (track or {}).items() if math.isfinite(v)},
                self.method,
                line,
                tuple(tree),
            )
        )


class MarketRun(Run):
    """A market's solvers work in floats, and in shares of the market."""

    noise = IMPROVEMENT
    mix: Mix
    value: float
    bound: float
    goal_bound: float | None

    def __init__(self, arrays: MarketArrays, clock: Clock | None = None) -> None:
        super().__init__(arrays.instance, clock or Clock(), {(): 1.0})
        self.arrays, self.unit = arrays, arrays.total
        self.has_matroid = False
        self.answered: Answered | None = None
        """A strategy with its best response, for when there is no time to search again."""

    def reply_label(self, reply: Choice) -> str:
        return self.label(reply)
