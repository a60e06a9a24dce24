"""What pages and commands know about a solver. They never ask for one by its name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import read_number
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game import HOW_IT_ERRS
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.solution import Goal, Solution

SECONDS_FOR_OPTIMUM = 2.0
"""How long the optimum is worth waiting for, just to explain another solver's details."""

FindOptimum: TypeAlias = Callable[[], Solution | None]
"""Gives the exact solver's result, or None where that is out of reach."""


@dataclass(frozen=True)
class SolverOption:
    """A solver's parameter: a number from `low` to `high`, one of `choices`, or text to `check`."""

    name: str
    default: int | float | str
    help: str
    low: float = 0
    high: float = 0
    choices: tuple[str, ...] = ()
    check: Callable[[object], object] | None = None
    """Raises on a bad value. The value is passed on as it was given."""

    def read(self, value: object) -> Any:
        if self.check:
            self.check(value)
            return value
        if self.choices:
            if value not in self.choices:
                wanted = " or ".join(self.choices)
                raise SbagError(f"{self.name} must be {wanted}, not {quote(value)}.")
            return str(value)
        whole = isinstance(self.default, int)
        number = read_number(value, "." if whole else None, self.name)
        low, high = read_number(self.low) or 0, read_number(self.high) or 0
        if number is None or not low <= number <= high or (whole and number % 1):
            kind = "whole number" if whole else "number"
            raise SbagError(
                f"{self.name} must be a {kind} from {self.low:g} to {self.high:g}, "
                f"not {quote(value)}."
            )
        return int(number) if whole else float(number)


class Obstacle(Refusal):
    """A solver will not try a game, and another may."""


def no_obstacle(game: MarketArrays) -> None:
    return None


@dataclass(frozen=True)
class Solver:
    name: str
    title: str
    promise: str
    """One or two sentences for the menu."""
    on_markets: Callable[..., None]
    """Takes MarketArrays, a MarketRun and the options. It leaves its strategy in the run."""
    obstacle: Callable[[MarketArrays], str | None] = no_obstacle
    """Why the solver will not take a game, to follow 'cannot solve this market: '."""
    options: tuple[SolverOption, ...] = ()
    lines: tuple[str, ...] = ("Search for a strategy:", "  improve it, step by step.", "Return it.")
    """Its pseudocode, unless the method sets its own. The last line returns."""
    is_exact: bool = False
    """Whether it finds the strong Stackelberg equilibrium, given the time.

    The tests hold such a solver to the optimum. A result's own status comes from its bound.
    """
    is_slow: bool = False
    """Whether it should run last, so that stopping a comparison costs only its own row."""
    takes_matroid: bool = False
    on_games: Callable[..., None] | None = None
    """The same in fractions, for a TypedGame and a Run. None if its mathematics is about media.

    A market's table gets this too: on request, and wherever floats cannot settle the answer.
    """
    is_search: bool = True
    """False if `on_games` cannot stand in for `on_markets`, as with a user's own function."""
    goal: Goal = "leader_value"
    baseline: str = ""
    """What a report calls it, if every result is to be compared with it."""
    more_details: Callable[[Solution], dict[str, float]] = lambda solution: {}
    """Details that can only be worked out from the evaluated strategy."""
    explain: Callable[[Solution, FindOptimum], list[str]] = lambda solution, find_optimum: []
    """Lines that say what the solution's details mean."""

    def read_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the options, checked, with the defaults filled in."""
        known = [*HOW_IT_ERRS, *(option.name for option in self.options)]
        if self.takes_matroid:
            known.append("independent")
        for name in given:
            if name not in known:
                raise SbagError(f"{self.name} has no option {quote(name)}.{suggest(name, known)}")
        read = dict(given)
        for option in self.options:
            read[option.name] = option.read(given.get(option.name, option.default))
        return read
