"""Every setting, declared once. They travel in links, so their names are a stored format."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar, cast

from sbag_core.analysis import (
    FAMILIES,
    MOST_CUSTOMERS_SEARCHED,
    MOST_MEDIA_SEARCHED,
    STAND_INS,
    USUAL_TRIES,
)
from sbag_core.model import HOW_IT_ERRS, SbagError, quote, read_number
from sbag_core.solvers import SOLVERS, Solver, SolverOption
from sbag_core.teaching import LESSONS

Value = TypeVar("Value")

MOST_SEED = 10**18


@dataclass(frozen=True)
class Setting(Generic[Value]):
    name: str
    default: Value
    """Its type is the setting's type. An empty text means that the page picks what fits."""
    low: float = 0
    high: float = 10**9
    """A number's range."""
    of_game: bool = False
    """Whether it speaks of the game, and so is forgotten when another one is opened."""
    of_solver: bool = False
    """Whether it decides what the solver does, so that a change restarts the replay."""

    def read(self, stored: Mapping[str, Any]) -> Value:
        """A link can hold anything, so a value of the wrong kind counts as the default."""
        value: Any = stored.get(self.name)
        kind: Any = type(self.default)
        if kind in (int, float):
            fits = type(value) in (int, float) and self.low <= value <= self.high
        elif kind is tuple:
            fits = isinstance(value, list) and all(isinstance(item, str) for item in value)
        else:
            fits = isinstance(value, kind)
        read: Value = kind(value) if fits else self.default
        return read

    def parse(self, typed: object, what: str) -> Value:
        """A number that a person typed for this setting, or an error that says what is allowed."""
        kind: Any = type(self.default)
        number = read_number(typed, "." if kind is int else None, what)
        if number is not None and (kind is float or number.denominator == 1):
            # Through its type, since the float 0.001 is a little more than a thousandth.
            parsed = kind(number) if abs(number) < 1e300 else math.inf
            if self.low <= parsed <= self.high:
                return cast(Value, parsed)
        wanted = "a whole number" if kind is int else "a number"
        raise SbagError(
            f"{what} must be {wanted} from {self.low:,} to {self.high:,}, not {quote(typed)}."
        )


Texts = Setting[tuple[str, ...]]

# Every page
VIEW = Setting("view", "")
SOLVER = Setting("solver", "exact", of_solver=True)
VARIATION: Texts = Setting("variation", (), of_game=True)
"""A game's fingerprint, and then the kind, place and value of each number that is changed in it."""
FRACTIONS = Setting("fractions", False)
PRESENTING = Setting("presenting", False)
IMAGE = Setting("image", "png")
CUSTOMER = Setting("customer", -1, of_game=True)
FIGURE = Setting("figure", "")
TYPE = Setting("type", 0, of_game=True)
WEEK = Setting("week", 0, 0, MOST_SEED, of_game=True)
"""The seed of the week of draws that Explore shows, or 0 for none."""

# Build
TABLE = Setting("table", "edges")
FORMAT = Setting("format", ".json")
FAMILY = Setting("family", "typical")
MEDIA = Setting("media", 20, 1, 500)
CUSTOMERS = Setting("customers", 200, 1, 100_000)
EDGES = Setting("edges", 800, 1, 500_000)
SEED = Setting("seed", 0, 0, MOST_SEED)
FAMILY_EXPONENTS = {
    name: Setting(f"exponent-{name}", family.exponent, 0, 5) for name, family in FAMILIES.items()
}

# Lessons
LESSON = Setting("lesson", next(iter(LESSONS)))
STEP = Setting("step", 1, 1)
EXERCISE_KIND = Setting("wish", "")
EXERCISE_SEED = Setting("exercise", 1, 0, MOST_SEED)
EXERCISE_PARTS: Texts = Setting("ask", ("strategy",))

COURSE_TITLE = Setting("course-title", "")
COURSE_GAMES: Texts = Setting("course-games", ())

# Play
LEVEL = Setting("level", "market")
REVEALED = Setting("revealed", False, of_game=True)

# Play and Check by hand
STRATEGY = Setting("strategy", "", of_game=True)
PROPOSAL = Setting("proposal", "", of_game=True)
IS_PROPOSED = Setting("proposed", False, of_game=True)
"""Whether Check by hand shows the proposal, which came from a chart or a button."""
REPLY = Setting("reply", "", of_game=True)
TEMPERATURE = Setting("temperature", "", of_game=True)
"""Empty for a follower who best-responds."""
CORNERS: Texts = Setting("corners", (), of_game=True)
"""The sets on the board, in order, whether or not they have any weight."""
CASE = Setting("case", -1, of_game=True)

# Algorithms
REPLAY = Setting("replay", 1, 1, of_game=True)
REPLAY_PART = Setting("replay-part", "game")

# Experiments


class AxisSettings(NamedTuple):
    """One of the two numbers that What if varies."""

    kind: Setting[str]
    place: Setting[int]
    medium: Setting[int]
    range: Texts
    """The parameter that it was typed for, and its two ends."""


ACROSS, UP = (
    AxisSettings(
        Setting(f"knob{axis}", kind),
        Setting(f"edge{axis}", 0, of_game=True),
        Setting(f"medium{axis}", 0, of_game=True),
        Setting(f"range{axis}", (), of_game=True),
    )
    for axis, kind in (("", "leader_budget"), ("-up", ""))
)
DETAIL = Setting("detail", 21)
MAPPED = Setting("mapped", "exact")
MAPPED_NOISY = Setting("mapped-noisy", "noisy")
SUSPECT = Setting("suspect", "heuristic")
SEARCH_MEDIA = Setting("search-media", 3, 1, MOST_MEDIA_SEARCHED)
SEARCH_CUSTOMERS = Setting("search-customers", 3, 1, MOST_CUSTOMERS_SEARCHED)
TRIES = Setting("tries", USUAL_TRIES, 1, 10**6)
SEARCHED = Setting("searched", "")
SWEPT_SOLVERS: Texts = Setting(
    "solvers", ("exact", "best-pure", "greedy", "approx", "heuristic", "robust")
)
SWEPT_NOISY: Texts = Setting("solvers-noisy", ("exact", "best-pure", "noisy"))
JUDGE = Setting("judge", "value")
FOLLOWER = Setting("follower", "slack")
GRAPH = Setting("graph", "")
PAPER = Setting("paper", "")
TOP_MEDIA = Setting("top-media", 20, 1, 10_000)
DRAWS = Setting("draws", 30, 1, 1000)
TABLE_SEED = Setting("table-seed", 0, 0, MOST_SEED)
STAND_IN_EXPONENTS = {
    name: Setting(f"exponent-{name}", exponent, 0, 2)
    for name, (_, _, exponent) in STAND_INS.items()
}


def for_option(solver: Solver, option: SolverOption) -> Setting[Any]:
    """A solver's options are settings too, with the names and defaults of its registry entry."""
    return Setting(
        f"{solver.name}-{option.name}",
        option.default,
        option.low,
        option.high,
        # These are counted in payoff, so they mean nothing in another game.
        of_game=option.name in HOW_IT_ERRS,
        of_solver=True,
    )


SLACK: Setting[str] = for_option(SOLVERS["robust"], SOLVERS["robust"].options[0])
"""The robust solver's option, which other views show too."""

_OPTIONS = [for_option(solver, option) for solver in SOLVERS.values() for option in solver.options]
OF_GAME = {
    setting.name
    for setting in [*globals().values(), *ACROSS, *UP, *_OPTIONS]
    if isinstance(setting, Setting) and setting.of_game
}
