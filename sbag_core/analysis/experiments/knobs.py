"""The numbers that each kind of game has, for What if and `sweep` to vary."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, starmap
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np

from sbag_core.files.editing.provenance import as_edited
from sbag_core.files.editing.replacing import replaced
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Flags, parse_count, parse_number, stored
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.games.making import parse_payoff
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import PayoffPlace, TypedGame
from sbag_core.model.market.instance import Instance

Range: TypeAlias = tuple[Fraction, Fraction]
_UP_TO_1, _UP_TO_2 = (Fraction(0), Fraction(1)), (Fraction(0), Fraction(2))


class Knob(NamedTuple):
    """One kind of number in a game. Where the game has several of it, a place picks one."""

    title: str
    usual: Callable[[int], Range]
    applied: Callable[[int, Any], Game]
    """Returns the game with the number at that place changed."""
    picks: str = ""
    """What a place stands for, such as an edge."""
    names: Callable[[], Iterable[str]] = tuple
    named: str = "{}"
    """The title of one of them, with a {} for its name."""
    is_whole: bool = False


def knobs_of(game: Game) -> dict[str, Knob]:
    """Return them by their kinds. Those stand in links, so they are a stored format."""
    stake = game.read_slack("100%")
    # These two are no part of a game: they go to the solver.
    return _KNOBS[type(game)](game) | {
        "slack": Knob("Slack", lambda _: (stake / 1000, stake * 41 / 1000), lambda *_: game),
        "temperature": Knob(
            "Temperature", lambda _: (stake / 200, stake * 41 / 200), lambda *_: game
        ),
    }


def _of_market(market: Instance) -> dict[str, Knob]:
    table, media, customers = market.table, market.media_names, market.customer_names

    def budget(player: str, usual: int) -> Knob:
        most = min(max(getattr(market, f"{player}_budget"), usual), len(media))
        return Knob(
            f"{player.title()}'s budget",
            lambda _: (Fraction(0), Fraction(most)),
            lambda _, value: market.with_budgets(**{player: value}),
            is_whole=True,
        )

    def edge(place: int) -> tuple[str, str]:
        return media[table.medium[place]], customers[table.customer[place]]

    def of_edge(field: str) -> Knob:
        return Knob(
            f"One edge's {field}",
            lambda _: _UP_TO_1,
            lambda place, value: replaced(market, **cast(Any, {field: {edge(place): value}})),
            "Edge",
            lambda: (" → ".join(edge(place)) for place in range(len(table))),
            f"{field} of {{}}",
        )

    def factor(field: str, of_one: bool) -> Knob:
        def applied(place: int, value: Any) -> Game:
            rows = (table.medium == place) | (not of_one)
            column: Any = {field: _scaled(getattr(table, field), value, rows)}
            return as_edited(market, replace(market, table=replace(table, **column)))

        times = "(× the given value)"
        if not of_one:
            return Knob(f"Every {field} {times}", lambda _: _UP_TO_2, applied)
        title, named = f"One medium's {field} {times}", f"{field} of {{}} {times}"
        return Knob(title, lambda _: _UP_TO_2, applied, "Medium", lambda: media, named)

    def sizes(place: int) -> Range:
        size = Fraction(market.customers[place].size)
        return size / 4, size * 17 / 4

    knobs = {"leader_budget": budget("leader", 8), "follower_budget": budget("follower", 4)}
    if len(table):
        knobs |= {field: of_edge(field) for field in ("p", "p_recapture")}
        knobs |= {kind: factor(field, "medium" in kind) for kind, field in FACTORS.items()}
    knobs["size"] = Knob(
        "One customer's size",
        sizes,
        lambda place, value: replaced(market, sizes={customers[place]: value}),
        "Customer",
        lambda: customers,
        "size of {}",
    )
    return knobs


FACTORS = {
    "medium_p": "p",
    "medium_recapture": "p_recapture",
    "reach": "p",
    "recapture": "p_recapture",
}
"""The kinds that multiply probabilities, and which ones."""


def _scaled(old: Column, given: object, rows: Flags) -> Column:
    """Return the column with those rows multiplied. A probability stops at 1."""
    if (factor := parse_number(given, "The factor")) < 0:
        raise SbagError(f"The factor {stored(factor)} is below 0.")
    floats = np.where(
        rows, np.minimum(old.floats * float(factor), 1).round(14), old.floats
    ).tolist()
    odd = {
        row: min(value * factor, Fraction(1)) if rows[row] else value
        for row, value in old.odd.items()
    }
    return Column.of(odd.get(row, value) for row, value in enumerate(floats))


def _of_table(game: TypedGame) -> dict[str, Knob]:
    def payoff(player: str) -> Knob:
        def places() -> Iterator[tuple[int, PayoffPlace]]:
            for kind in range(len(game.types)):
                yield from ((kind, place) for place in game.payoff_places(player, kind))

        def title(kind: int, place: PayoffPlace) -> str:
            return f"{place.title}, {game.type_names[kind]}" if len(game.types) > 1 else place.title

        def usual(_: int) -> Range:
            own = list(starmap(game.payoff_at, places()))
            room = (max(own) - min(own)) / 2 or 1
            return min(own) - room, max(own) + room

        def applied(number: int, value: Any) -> Game:
            kind, place = next(islice(places(), number, None))
            return game.with_payoff(kind, place, parse_payoff(value, title(kind, place)))

        names, named = lambda: starmap(title, places()), f"{player}'s payoff, {{}}"
        return Knob(f"One payoff of the {player}'s", usual, applied, "Payoff", names, named)

    def with_prior(place: int, value: Any) -> Game:
        """The other types share what is left, in their old proportions."""
        where = f"The prior of {quote(game.type_names[place])}"
        if not 0 < (prior := parse_number(value, where)) < 1:
            raise SbagError(f"{where} must be above 0 and below 1, not {stored(prior)}.")
        scale = (1 - prior) / (1 - game.priors[place])
        kinds = [kind._replace(prior=kind.prior * scale) for kind in game.types]
        kinds[place] = kinds[place]._replace(prior=prior)
        return game.with_types(kinds)

    knobs = {player: payoff(player) for player in ("leader", "follower")}
    if len(game.types) > 1:
        tenths = Fraction(1, 10), Fraction(9, 10)
        about = "Type", lambda: game.type_names, "prior of {}"
        knobs["prior"] = Knob("One type's prior", lambda _: tenths, with_prior, *about)
    return knobs


def _of_security_game(game: SecurityGame) -> dict[str, Knob]:
    guards = Knob(
        "Guards",
        lambda _: (Fraction(0), Fraction(len(game.targets))),
        lambda _, value: replace(game, guards=parse_count(value, "The number of guards")),
        is_whole=True,
    )
    return {"guards": guards} | _of_table(game)


_KNOBS: dict[type[Game], Callable[[Any], dict[str, Knob]]] = {
    Instance: _of_market,
    TableGame: _of_table,
    SecurityGame: _of_security_game,
}
