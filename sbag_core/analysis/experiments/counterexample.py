"""A search among small markets for one on which a solver does badly."""

import random
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.analysis.experiments.running import read_lineup
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Column, Floats, decimal, parse_count
from sbag_core.model.basics.progress import Cancel, after
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.solvers.own import OwnSolver
from sbag_core.solvers.runner import allowed_seconds, solve

USUAL_TRIES = 2_000
MOST_MEDIA_SEARCHED, MOST_CUSTOMERS_SEARCHED = 6, 12
_CHANCES = (0, 1, 0.5, 0.25, 0.75, 0.1, 0.9, 0.2, 0.8, 0.4, 0.6, 0.3, 0.7)
"""The roundest first. An edge whose two chances are 0 is no edge."""
_SIZES = (1, 2, 5, 10)
_FRESH = 0.5
"""The share of tries that start afresh. The others change one number of the best find."""
_CLEARLY = 1e-6


class Counterexample(NamedTuple):
    """`market` is None if nothing was found, which does not show that nothing exists."""

    solver: str
    tries: int
    market: Instance | None = None
    value: Fraction | None = None
    optimum: Fraction | None = None

    @property
    def ratio(self) -> Fraction | None:
        return self.value / self.optimum if self.value is not None and self.optimum else None

    def __str__(self) -> str:
        tried = counted(self.tries, "try", "tries")
        if self.market is None or self.ratio is None:
            return (
                f"In {tried}, no market was found on which {self.solver} gets less than the "
                "optimum. There may still be one: try more, another seed, or larger markets."
            )
        return (
            f"On a market of {self.market.describe()}, {self.solver} gets {self.value} and the "
            f"optimum is {self.optimum}: a ratio of {decimal(self.ratio, 3)}. That was checked in "
            f"fractions, and is the lowest that {tried} found."
        )


class _Numbers(NamedTuple):
    """A market as plain numbers, which are easy to change."""

    media: int
    sizes: tuple[int, ...]
    chances: tuple[float, ...]
    """p and p_recapture, for each medium and within it for each customer."""
    budgets: tuple[int, int]

    def table(self) -> Floats:
        """Return the chances shaped media x customers x 2."""
        return np.reshape(self.chances, (self.media, len(self.sizes), 2))

    def market(self) -> Instance:
        medium, customer = np.nonzero(self.table().any(axis=2))
        p, p_recapture = self.table()[medium, customer].T.astype(float, order="C")
        return Instance(
            tuple(Medium(f"u{place + 1}") for place in range(self.media)),
            tuple(Customer(f"v{place + 1}", size) for place, size in enumerate(self.sizes)),
            EdgeTable(medium, customer, Column(p), Column(p_recapture)),
            *self.budgets,
        )


def _put(items: tuple[Any, ...], place: int, value: object) -> Any:
    return (*items[:place], value, *items[place + 1 :])


def _drawn(draw: random.Random, most_media: int, most_customers: int) -> _Numbers:
    media, customers = draw.randint(min(2, most_media), most_media), draw.randint(1, most_customers)
    chances: list[float] = []
    for _ in range(media * customers):
        chances += draw.choices(_CHANCES, k=2) if draw.random() < 0.75 else (0, 0)
    budgets = draw.randint(1, max(media - 1, 1)), draw.randint(1, max(media - 1, 1))
    return _Numbers(media, tuple(draw.choices(_SIZES, k=customers)), tuple(chances), budgets)


def _varied(draw: random.Random, old: _Numbers) -> _Numbers:
    if draw.random() < 0.2:
        return old._replace(
            sizes=_put(old.sizes, draw.randrange(len(old.sizes)), draw.choice(_SIZES))
        )
    return old._replace(
        chances=_put(old.chances, draw.randrange(len(old.chances)), draw.choice(_CHANCES))
    )


def _simpler(old: _Numbers) -> Iterator[_Numbers]:
    """Yield the markets that are one step simpler: fewer nodes first, then rounder numbers."""
    table, sizes = old.table(), old.sizes
    for medium in range(old.media if old.media > 1 else 0):
        chances = tuple(np.delete(table, medium, axis=0).ravel().tolist())
        yield old._replace(media=old.media - 1, chances=chances)
    for customer in range(len(sizes) if len(sizes) > 1 else 0):
        chances = tuple(np.delete(table, customer, axis=1).ravel().tolist())
        yield old._replace(sizes=sizes[:customer] + sizes[customer + 1 :], chances=chances)
    for player, budget in enumerate(old.budgets):
        yield from (old._replace(budgets=_put(old.budgets, player, k)) for k in range(budget))
    for place, size in enumerate(sizes):
        yield from (old._replace(sizes=_put(sizes, place, s)) for s in _SIZES[: _SIZES.index(size)])
    for place, chance in enumerate(old.chances):
        for rounder in _CHANCES[: _CHANCES.index(chance)]:
            yield old._replace(chances=_put(old.chances, place, rounder))


class _Find(NamedTuple):
    numbers: _Numbers
    value: Fraction
    optimum: Fraction

    @property
    def ratio(self) -> Fraction:
        return self.value / self.optimum


def _judged(
    numbers: _Numbers, solver: str | OwnSolver, options: dict[str, Any], at_most: float
) -> _Find | None:
    """Return the find if its ratio is `at_most` that. Floats pick it out, and fractions decide."""
    market = numbers.market()
    for fractions in (False, True):
        optimum = solve(market, fractions=fractions)
        if optimum.leader_value <= _CLEARLY:
            return None
        try:
            own = solve(market, solver, fractions=fractions, **options)
        except Refusal:
            return None
        if "stopped" in (own.status, optimum.status):
            raise KeyboardInterrupt
        if own.leader_value / optimum.leader_value > at_most + 1e-12:
            return None
    if not own.exact or not optimum.exact or optimum.status != "optimal":
        return None
    return _Find(numbers, Fraction(own.leader_value), Fraction(optimum.leader_value))


def counterexample(
    solver: str | OwnSolver,
    *,
    media: int = 3,
    customers: int = 3,
    seed: int = 0,
    tries: int | None = None,
    time_limit: float | None = None,
    cancel: Cancel | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> Counterexample:
    """Search small markets for the lowest ratio of a solver's value to the optimum.

    The markets have at most so many `media` and `customers`. The search ends after `tries` (2,000
    unless a `time_limit` is given), or at a ratio of 0. It then shrinks its find without raising
    the ratio. The same `seed` and `tries` give the same market. `options` are the solver's own.

    >>> found = counterexample("greedy", tries=50)
    >>> found.ratio < 1, solve(found.market, fractions=True).leader_value == found.optimum
    (True, True)
    """
    (name,), is_late = read_lineup([solver]), after(allowed_seconds(time_limit))
    most = parse_count(media, "media"), parse_count(customers, "customers")
    if not (1 <= most[0] <= MOST_MEDIA_SEARCHED and 1 <= most[1] <= MOST_CUSTOMERS_SEARCHED):
        raise SbagError(
            f"The search takes 1 to {MOST_MEDIA_SEARCHED} media, "
            f"and 1 to {MOST_CUSTOMERS_SEARCHED} customers."
        )
    usual = USUAL_TRIES if time_limit is None else sys.maxsize
    planned = usual if tries is None else parse_count(tries, "tries")
    draw, done = random.Random(parse_count(seed, "seed")), 0
    best: _Find | None = None
    with suppress(KeyboardInterrupt):
        while done < planned and (best is None or best.ratio > 0):
            if is_late() or (cancel and cancel()):
                break
            if best is None or draw.random() < _FRESH:
                numbers = _drawn(draw, *most)
            else:
                numbers = _varied(draw, best.numbers)
            to_beat = float(best.ratio if best else 1) - _CLEARLY
            best, done = _judged(numbers, solver, options, max(to_beat, 0)) or best, done + 1
            if progress:
                progress(done, planned)
    if best is None:
        return Counterexample(name, done)

    while True:
        finds = (
            _judged(other, solver, options, float(best.ratio)) for other in _simpler(best.numbers)
        )
        if (simpler := next(filter(None, finds), None)) is None:
            break
        best = simpler
    market = replace(best.numbers.market(), name=f"A counterexample to {name}")
    return Counterexample(name, done, market, best.value, best.optimum)
