"""The numbers of a game that What if can vary."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from sbag_core.files.editing.provenance import as_edited
from sbag_core.files.editing.replacing import replaced
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Flags, parse_count, stored
from sbag_core.model.basics.wording import brief, quote
from sbag_core.model.games.kinds import AnyGame, OwnGame, SecurityGame, game_slack, with_kinds
from sbag_core.model.games.making import parse_payoff
from sbag_core.model.market.instance import Instance, parse_slack, read_slack

KINDS = {
    "leader_budget": "Leader's budget",
    "follower_budget": "Follower's budget",
    "p": "One edge's p",
    "p_recapture": "One edge's p_recapture",
    "medium_p": "One medium's p (× the given value)",
    "medium_recapture": "One medium's p_recapture (× the given value)",
    "reach": "Every p (× the given value)",
    "recapture": "Every p_recapture (× the given value)",
    "size": "One customer's size",
    "guards": "Guards",
    "leader": "One payoff of the leader's",
    "follower": "One payoff of the follower's",
    "prior": "One type's prior",
    "slack": "Slack",
}
"""These names stand in links, so they are a stored format."""
_SCALED = {
    "medium_p": "p",
    "medium_recapture": "p_recapture",
    "reach": "p",
    "recapture": "p_recapture",
}
"""The kinds that multiply probabilities, and which ones."""
_WHOLE = ("leader_budget", "follower_budget", "guards")
MOST_OFFERED = 500


def kinds_of(game: AnyGame) -> list[str]:
    if isinstance(game, Instance):
        of_edges = ["p", "p_recapture", *_SCALED] if len(game.table) else []
        return ["leader_budget", "follower_budget", *of_edges, "size", "slack"]
    guards = ["guards"] if isinstance(game, SecurityGame) else []
    return [*guards, "leader", "follower", *(["prior"] if len(game.types) > 1 else []), "slack"]


class _PayoffPlace(NamedTuple):
    title: str
    kind: int
    field: str
    indices: tuple[int, ...]


def _payoff_places(game: OwnGame, player: str) -> Iterator[_PayoffPlace]:
    for kind, name in enumerate(game.type_names):
        who = f", {name}" if len(game.types) > 1 else ""
        for place, option in enumerate(game.options):
            if isinstance(game, SecurityGame):
                for state in ("covered", "uncovered"):
                    yield _PayoffPlace(
                        f"{option} {state}{who}", kind, f"{player}_{state}", (place,)
                    )
            else:
                for column, reply in enumerate(game.replies(kind)):
                    yield _PayoffPlace(
                        f"{option} against {reply}{who}", kind, player, (place, column)
                    )


def choices_of(game: AnyGame, kind: str) -> tuple[str, list[str]]:
    """Return what a kind picks one of, and the names of the first few. Most kinds pick nothing."""
    what, names = "", iter(list[str]())
    if isinstance(game, Instance):
        if kind in ("p", "p_recapture"):
            ends = zip(game.table.medium, game.table.customer, strict=True)
            what, names = (
                "Edge",
                (f"{game.media_names[m]} → {game.customer_names[c]}" for m, c in ends),
            )
        elif kind.startswith("medium"):
            what, names = "Medium", iter(game.media_names)
        elif kind == "size":
            what, names = "Customer", iter(game.customer_names)
    elif kind == "prior":
        what, names = "Type", iter(game.type_names)
    elif kind in ("leader", "follower"):
        what, names = "Payoff", (place.title for place in _payoff_places(game, kind))
    return what, list(islice(names, None if what == "Medium" else MOST_OFFERED))


class Parameter(NamedTuple):
    """One number of a game. `place` picks the edge, medium, customer, payoff or type."""

    kind: str
    place: int = 0

    @property
    def is_whole(self) -> bool:
        return self.kind in _WHOLE

    def title(self, game: AnyGame) -> str:
        """It names what was picked, so that a saved chart can be read alone."""
        _, names = choices_of(game, self.kind)
        if not names:
            return KINDS[self.kind]
        name = brief(names[self.place], 50)
        if self.kind in _SCALED:
            return f"{_SCALED[self.kind]} of {name} (× the given value)"
        if self.kind in ("leader", "follower"):
            return f"{self.kind}'s payoff, {name}"
        return f"{self.kind} of {name}"

    def read(self, game: AnyGame, typed: str) -> Fraction:
        """Return a typed value. A slack of 10% is a share of the game, as on every page."""
        if self.kind != "slack":
            return parse_payoff(typed, self.title(game))
        return read_slack(game, typed) if isinstance(game, Instance) else game_slack(game, typed)

    def usual_range(self, game: AnyGame) -> tuple[Fraction, Fraction]:
        low, high = Fraction(0), Fraction(2 if self.kind in _SCALED else 1)
        if self.kind == "prior":
            return Fraction(1, 10), Fraction(9, 10)
        if self.kind == "slack":
            return self.read(game, "0.1%"), self.read(game, "4.1%")
        if isinstance(game, Instance):
            if self.is_whole:
                most = max(getattr(game, self.kind), 8 if self.kind == "leader_budget" else 4)
                high = Fraction(min(most, len(game.media)))
            elif self.kind == "size":
                size = Fraction(game.customers[self.place].size)
                low, high = size / 4, size * Fraction(17, 4)
        elif self.kind == "guards":
            high = Fraction(len(game.options))
        else:
            own = [_payoff_at(game, place) for place in _payoff_places(game, self.kind)]
            room = (max(own) - min(own)) / 2 or 1
            low, high = min(own) - room, max(own) + room
        return low, high

    def values(self, low: Fraction, high: Fraction, count: int) -> list[Fraction]:
        """Return up to `count` evenly spaced values, from `low` to `high`."""
        if high < low or (self.is_whole and (low % 1 or high % 1)):
            wanted = "whole numbers, " if self.is_whole else ""
            raise SbagError(
                f"{KINDS[self.kind]}: from {stored(low)} to {stored(high)} is no range. Give "
                f"{wanted}the lower one first."
            )
        spaced = (low + (high - low) * Fraction(step, count - 1) for step in range(count))
        return sorted({Fraction(round(value)) if self.is_whole else value for value in spaced})

    def applied(self, game: AnyGame, value: Fraction) -> AnyGame:
        """Return the game with this number at `value`. The slack is no part of a game."""
        if self.kind == "slack":
            parse_slack(value)
            return game
        if isinstance(game, Instance):
            return self._in_market(game, value)
        if isinstance(game, SecurityGame) and self.kind == "guards":
            return replace(game, guards=parse_count(stored(value), "The number of guards"))
        if self.kind == "prior":
            return _with_prior(game, self.place, value)
        place = next(islice(_payoff_places(game, self.kind), self.place, None))
        kinds = list(game.kinds)
        payoffs = _with_item(
            getattr(kinds[place.kind], place.field), place.indices, parse_payoff(value, place.title)
        )
        kinds[place.kind] = kinds[place.kind]._replace(**{place.field: payoffs})
        return with_kinds(game, kinds)

    def _in_market(self, market: Instance, value: Fraction) -> Instance:
        table, changes = market.table, dict[str, Any]()
        if self.is_whole:
            changes[self.kind] = stored(value)
        elif self.kind == "size":
            changes["sizes"] = {market.customer_names[self.place]: stored(value)}
        elif self.kind not in _SCALED:
            medium, customer = table.medium[self.place], table.customer[self.place]
            edge = market.media_names[medium], market.customer_names[customer]
            changes[self.kind] = {edge: stored(value)}
        else:
            if value < 0:
                raise SbagError(f"{KINDS[self.kind]}: the factor {stored(value)} is below 0.")
            rows = (table.medium == self.place) | (not self.kind.startswith("medium"))
            name = _SCALED[self.kind]
            changes[name] = _scaled(getattr(table, name), value, rows)
            return as_edited(market, replace(market, table=replace(table, **changes)))
        return replaced(market, **changes)


def in_order(parameters: Iterable[Parameter]) -> list[Parameter]:
    """Factors come first, so that a number which is set stays as it was set."""
    return sorted(parameters, key=lambda parameter: parameter.kind not in _SCALED)


def with_values(game: AnyGame, values: Mapping[Parameter, Fraction]) -> AnyGame:
    for parameter in in_order(values):
        game = parameter.applied(game, values[parameter])
    return game


def _scaled(old: Column, factor: Fraction, rows: Flags) -> Column:
    """A probability that is multiplied stops at 1."""
    floats = np.where(
        rows, np.minimum(old.floats * float(factor), 1).round(14), old.floats
    ).tolist()
    odd = {
        row: min(value * factor, Fraction(1)) if rows[row] else value
        for row, value in old.odd.items()
    }
    return Column.of(odd.get(row, value) for row, value in enumerate(floats))


def _payoff_at(game: OwnGame, place: _PayoffPlace) -> Fraction:
    payoff: Fraction = reduce(
        operator.getitem, place.indices, getattr(game.kinds[place.kind], place.field)
    )
    return payoff


def _with_item(items: Any, indices: tuple[int, ...], value: Fraction) -> Any:
    """Return nested tuples with one item replaced."""
    if not indices:
        return value
    first = indices[0]
    return (*items[:first], _with_item(items[first], indices[1:], value), *items[first + 1 :])


def _with_prior(game: OwnGame, place: int, prior: Fraction) -> OwnGame:
    """The other types share what is left, in their old proportions."""
    if not 0 < prior < 1:
        name = quote(game.type_names[place])
        raise SbagError(f"The prior of {name} must be above 0 and below 1, not {stored(prior)}.")
    scale = (1 - prior) / (1 - game.priors[place])
    kinds = [kind._replace(prior=kind.prior * scale) for kind in game.kinds]
    kinds[place] = kinds[place]._replace(prior=prior)
    return with_kinds(game, kinds)
