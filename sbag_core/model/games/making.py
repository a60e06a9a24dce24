"""Making a game from lists, arrays or data frames, and from markets."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import parse_number, parse_probability
from sbag_core.model.basics.tolerances import WEIGHT_NOISE
from sbag_core.model.basics.wording import counted, quote, suggest
from sbag_core.model.game import FOLLOWER, Game
from sbag_core.model.games.security import PAYOFF_FIELDS, AttackerType, SecurityGame
from sbag_core.model.games.table import TableGame, TableType
from sbag_core.model.games.typed import MOST_PAYOFF_PAIRS, Row, TypedGame, check_cells
from sbag_core.model.grammar import NOTHING
from sbag_core.model.market.constraint import BudgetConstraint, MediaSet
from sbag_core.model.market.instance import Instance, as_market
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import write_set
from sbag_core.model.strategy import Names


def parse_payoff(value: object, where: str) -> Fraction:
    number = parse_number(value, where)
    if number and not 1e-100 <= abs(number) <= 1e100:
        raise SbagError(f"{where}: {quote(value)} is not 0, or from 1e-100 to 1e100 in size.")
    return number


def items_of(given: Any, what: str) -> list[Any]:
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise SbagError(f"{what} must be a list, not {quote(given)}.")
    if getattr(given, "ndim", 1) == 0:
        raise SbagError(f"{what} must be a list, not one number.")
    return list(given.to_numpy(dtype=object) if hasattr(given, "to_numpy") else given)


def _names(given: Any, count: int, word: str, what: str) -> Names:
    """Return `count` names: those given, or 'Row 1', 'Row 2' and so on."""
    if given is None:
        return tuple(f"{word} {number + 1}" for number in range(count))
    names = tuple(str(name).strip() for name in items_of(given, what))
    if len(names) != count:
        raise SbagError(
            f"{what} has {counted(len(names), 'name')}, but the payoffs have "
            f"{counted(count, word.lower())}."
        )
    return names


def labels_of(given: Any, axis: int) -> Any:
    """Return a data frame's labels, unless they only number its rows or columns."""
    axes = getattr(given, "axes", ())
    if axis < len(axes) and list(axes[axis]) != list(range(len(axes[axis]))):
        return axes[axis]
    return None


def aligned(given: Any, labels: Sequence[Any], what: str) -> Any:
    """Return a frame in the order of each axis's `labels`, as pandas goes by those, not places."""
    for axis, wanted in enumerate(labels):
        own = labels_of(given, axis)
        if own is None or wanted is None or list(own) == list(wanted):
            continue
        if not own.is_unique or set(own) != set(wanted):
            raise SbagError(f"{what} have different labels.")
        given = given.reindex(list(wanted), axis=axis)
    return given


def first_given(*choices: Any) -> Any:
    return next((choice for choice in choices if choice is not None), None)


def table_game(
    leader: Any,
    follower: Any,
    *,
    rows: Iterable[object] | None = None,
    columns: Iterable[object] | None = None,
    name: str = "",
) -> TableGame:
    """A game from two payoff tables, each with a row for each of the leader's choices.

    The names are `rows` and `columns`, or a data frame's labels, or Row 1, Column 1 and so on.

    >>> solve(table_game([[2, 4], [1, 3]], [[1, 0], [0, 1]]), fractions=True).leader_value
    Fraction(7, 2)
    """
    follower = aligned(follower, [labels_of(leader, 0), labels_of(leader, 1)], "The two tables")
    tables = {"leader": items_of(leader, "leader"), "follower": items_of(follower, "follower")}
    if not tables["leader"]:
        raise SbagError("A game needs at least one row.")
    height, width = len(tables["leader"]), len(items_of(tables["leader"][0], "Row 1 of leader"))
    check_cells(height * width)
    row_labels = first_given(rows, labels_of(leader, 0), labels_of(follower, 0))
    column_labels = first_given(columns, labels_of(leader, 1), labels_of(follower, 1))
    row_names = _names(row_labels, height, "Row", "rows")
    column_names = _names(column_labels, width, "Column", "columns")

    def payoffs(player: str) -> tuple[Row, ...]:
        if len(tables[player]) != height:
            count = counted(len(tables[player]), "row")
            raise SbagError(f"The {player}'s table has {count}, but the leader's has {height}.")
        return tuple(
            _payoff_row(row, column_names, f"The {player}'s payoffs for {quote(row_name)}")
            for row_name, row in zip(row_names, tables[player], strict=True)
        )

    kind = TableType(FOLLOWER, Fraction(1), column_names, payoffs("leader"), payoffs("follower"))
    return TableGame(row_names, (kind,), str(name))


def _payoff_row(given: Any, names: Names, what: str) -> Row:
    cells = items_of(given, what)
    if len(cells) != len(names):
        raise SbagError(f"{what}: there are {len(cells)}, but there must be {len(names)}.")
    return tuple(
        parse_payoff(cell, f"{what}, at {quote(name)}")
        for name, cell in zip(names, cells, strict=True)
    )


def security_game(
    leader_covered: Any,
    leader_uncovered: Any,
    follower_covered: Any,
    follower_uncovered: Any,
    guards: int = 1,
    *,
    targets: Iterable[object] | None = None,
    name: str = "",
) -> SecurityGame:
    """A security game, from what an attack on each target pays if it is covered, and if it is not.

    >>> port = security_game([0, 0, 0], [-30, -20, -10], [0, 0, 0], [30, 20, 10], guards=1)
    >>> solve(port).coverage
    {'Target 1': 0.6, 'Target 2': 0.4, 'Target 3': 0.0}
    """
    given = (leader_covered, leader_uncovered, follower_covered, follower_uncovered)
    labelled = next((row for row in given if labels_of(row, 0) is not None), None)
    count = len(items_of(leader_covered, PAYOFF_FIELDS[0]))
    names = _names(first_given(targets, labels_of(labelled, 0)), count, "Target", "targets")
    payoffs = (
        _payoff_row(aligned(row, [labels_of(labelled, 0)], "The payoffs"), names, what)
        for what, row in zip(PAYOFF_FIELDS, given, strict=True)
    )
    return SecurityGame(names, guards, (AttackerType(FOLLOWER, Fraction(1), *payoffs),), str(name))


def listed_market(
    market: Instance, sets: list[MediaSet] | None = None, replies: list[MediaSet] | None = None
) -> TableGame:
    """Return a market as a table game, whose rows and columns are named as 'u1+u4' is."""
    table = tabulate(market, sets, replies)
    rows, columns = (
        tuple(write_set(market.names(chosen)) if chosen else NOTHING for chosen in side)
        for side in (table.choices, table.replies)
    )
    leader, follower = (tuple(map(tuple, payoffs.T)) for payoffs in (table.leader, table.follower))
    kind = TableType(FOLLOWER, Fraction(1), columns, leader, follower)
    return TableGame(rows, (kind,), market.name)


def with_prices(
    market: Instance, prices: Mapping[str, object], *, leader_money: object, follower_money: object
) -> TableGame:
    """The market's game when a set must also be within a player's money. An unnamed price is 1.

    >>> market = load("example-4.4").with_budgets(4, 4)
    >>> priced = with_prices(market, {"u1": 3, "u2": 2}, leader_money=4, follower_money=2)
    >>> solve(priced).leader_value
    13.0
    """
    if not hasattr(prices, "items"):
        raise SbagError(f'prices must look like {{"u1": 3}}, not {quote(prices)}.')
    costs = dict.fromkeys(market.media_names, Fraction(1))
    for name, price in prices.items():
        if name not in costs:
            raise SbagError(f"There is no medium called {quote(name)}.{suggest(str(name), costs)}")
        costs[name] = _amount(price, f"The price of {quote(name)}")
    rules, by_place = market.constraints, list(costs.values())
    sets = _affordable(rules.leader, by_place, _amount(leader_money, "leader_money"))
    replies = _affordable(rules.follower, by_place, _amount(follower_money, "follower_money"))
    check_cells(len(sets) * len(replies))
    game = listed_market(market, sets, replies)
    return replace(game, name=f"{market.name or 'A market'}, with prices")


def _amount(value: object, where: str) -> Fraction:
    amount = parse_payoff(value, where)
    if amount < 0:
        raise SbagError(f"{where} must be 0 or more, not {quote(value)}.")
    return amount


def _affordable(rule: BudgetConstraint, prices: list[Fraction], money: Fraction) -> list[MediaSet]:
    """Return the allowed sets within `money`, by size. Each is grown from a smaller one."""
    sets: list[MediaSet] = [()]
    for chosen in sets:
        left = money - sum(prices[medium] for medium in chosen)
        for medium in np.flatnonzero(rule.addable(chosen)).tolist():
            if medium > max(chosen, default=-1) and prices[medium] <= left:
                sets.append((*chosen, medium))
        if len(sets) > MOST_PAYOFF_PAIRS:
            raise Refusal(
                f"A player can afford more than {MOST_PAYOFF_PAIRS:,} sets: too many to list."
            )
    return sets


def with_types(types: Mapping[str, tuple[object, Game]], *, name: str = "") -> TypedGame:
    """The game against a follower whose type is unknown. Each name maps to a prior and a game.

    The leader must have the same choices in each. A market counts as its table.

    >>> market = load("example-4.4")
    >>> either = with_types({"rich": (0.5, market), "poor": (0.5, market.with_budgets(3, 1))})
    >>> solve(either, fractions=True).leader_value
    Fraction(39, 2)
    """
    if not isinstance(types, Mapping) or not types:
        raise SbagError(f'types must look like {{"rich": (0.5, game), ...}}, not {quote(types)}.')
    games: list[TypedGame] = []
    kinds: list[Any] = []
    for type_name, pair in types.items():
        is_pair = isinstance(pair, tuple | list) and len(pair) == 2
        if not is_pair or not isinstance(pair[1], Game):
            raise SbagError(
                f"The type {quote(type_name)} needs a prior and a game, as (0.5, game)."
            )
        prior = parse_probability(pair[0], f"The prior of {quote(type_name)}")
        game = pair[1] if isinstance(pair[1], TypedGame) else listed_market(as_market(pair[1]))
        games.append(game)
        if _leaders_choices(game) != _leaders_choices(games[0]):
            raise SbagError(
                f"The leader's choices against {quote(type_name)} are not those against "
                f"{quote(next(iter(types)))}. Every type needs the same rows, or the same targets "
                "and guards, in the same order."
            )
        for kind in game.types:
            own_name = f"{type_name}, {kind.name}" if len(game.types) > 1 else str(type_name)
            kinds.append(kind._replace(name=own_name, prior=prior * kind.prior))
    # Floats such as 1 / 3 miss a sum of 1 by their rounding alone.
    simple = [kind._replace(prior=kind.prior.limit_denominator(10_000)) for kind in kinds]
    if all(
        abs(a.prior - b.prior) < WEIGHT_NOISE and a.prior
        for a, b in zip(simple, kinds, strict=True)
    ):
        kinds = simple
    return games[0].changed(types=tuple(kinds), name=str(name), description="")


def _leaders_choices(game: TypedGame) -> tuple[object, ...]:
    return game.options, game.corners, game.size.choices
