"""One number of a game, picked by its kind and its place, or by its name."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from sbag_core.analysis.experiments.knobs import FACTORS, Knob, knobs_of
from sbag_core.files.editing.replacing import replaced
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import stored
from sbag_core.model.basics.wording import brief, quote, some, suggest
from sbag_core.model.game import HOW_IT_ERRS, Game, check_temperature, parse_slack
from sbag_core.model.games.making import parse_payoff
from sbag_core.model.market.instance import as_market

MOST_OFFERED = 500


def choices_of(knob: Knob) -> list[str]:
    """Return the names of the first few places that a knob can pick. Most pick nothing."""
    return list(islice(knob.names(), None if knob.picks == "Medium" else MOST_OFFERED))


class Parameter(NamedTuple):
    """`place` picks the edge, medium, customer, payoff or type."""

    kind: str
    place: int = 0

    def title(self, game: Game) -> str:
        """Return a title that names what was picked, so that a saved chart can be read alone."""
        knob = knobs_of(game)[self.kind]
        name = next(islice(knob.names(), self.place, None), None)
        return knob.title if name is None else knob.named.format(brief(name, 50))

    def read(self, game: Game, typed: str) -> Fraction:
        """Return a typed value. A slack of 10% is a share of the game, as on every page."""
        if self.kind in HOW_IT_ERRS:
            check_how_it_errs({self.kind: typed})
            return game.read_slack(typed)
        return parse_payoff(typed, self.title(game))

    def values(self, game: Game, low: Fraction, high: Fraction, count: int) -> list[Fraction]:
        """Return up to `count` evenly spaced values, from `low` to `high`."""
        knob = knobs_of(game)[self.kind]
        if high < low or (knob.is_whole and (low % 1 or high % 1)):
            wanted = "whole numbers, " if knob.is_whole else ""
            raise SbagError(
                f"{knob.title}: from {stored(low)} to {stored(high)} is no range. Give "
                f"{wanted}the lower one first."
            )
        spaced = (low + (high - low) * Fraction(step, count - 1) for step in range(count))
        return sorted({Fraction(round(value)) if knob.is_whole else value for value in spaced})

    def applied(self, game: Game, value: Fraction) -> Game:
        check_how_it_errs({self.kind: value})
        return knobs_of(game)[self.kind].applied(self.place, stored(value))


def check_how_it_errs(numbers: Mapping[str, object]) -> None:
    parse_slack(numbers.get("slack", 0))
    check_temperature(numbers.get("temperature", 1))


def in_order(parameters: Iterable[Parameter]) -> list[Parameter]:
    """Return them with the factors first, so that a number which is set stays as it was set."""
    return sorted(parameters, key=lambda parameter: parameter.kind not in FACTORS)


def with_values(game: Game, values: Mapping[Parameter, Fraction]) -> Game:
    for parameter in in_order(values):
        game = parameter.applied(game, values[parameter])
    return game


def with_numbers(game: Game, /, **numbers: Any) -> Game:
    """Return the game with each number set, by the name that `sweep` takes for it."""
    for name, value in numbers.items():
        knobs = knobs_of(game)
        if name in ("p", "p_recapture"):
            game = replaced(as_market(game), **{name: value})
            continue
        known = {kind: (knob, 0) for kind, knob in knobs.items() if knob.is_whole}
        if name not in known:
            for knob in knobs.values():
                known |= {knob.named.format(n): (knob, p) for p, n in enumerate(knob.names())}
        if name not in known:
            raise SbagError(
                f"This game has no number called {quote(name)}.{suggest(name, known)} It has "
                f"{some([*HOW_IT_ERRS, *known])}. For any other, pass a function that makes it."
            )
        knob, place = known[name]
        game = knob.applied(place, value)
    return game
