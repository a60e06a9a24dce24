"""Small markets with friendly numbers and a chosen property, found by seeded search."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.numbers import parse_count
from sbag_core.model.outcome import Chances
from sbag_core.model.solution import Solution
from sbag_core.model.tabulate import tabulate
from sbag_core.model.wording import quote, suggest
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.rational.solutions import in_fractions
from sbag_core.solvers.runner import solve

_MEDIA = ("Radio", "Paper", "Web")
_CUSTOMERS = ("Students", "Parents", "Commuters", "Retirees")
_REACH = (0.2, 0.5, 0.5, 1.0)
_RECAPTURE = (0.0, 0.0, 0.5, 1.0, 1.0)
_TRIES = 50_000
_CLEARLY = 1e-6
"""With numbers as round as these, payoffs that differ at all differ by far more."""


def _exactly(market: Instance, solver: str) -> Solution:
    return in_fractions(market, solve(market, solver))


def _value_of(solver: str) -> Callable[[Instance, Solution], Fraction | None]:
    return lambda market, optimum: Fraction(_exactly(market, solver).leader_value)


def full_budget_proof(market: Instance) -> Proof:
    """The game in which the leader must spend the whole budget."""
    full = [chosen for chosen in tabulate(market).choices if len(chosen) == market.leader_budget]
    return Proof.of(tabulate(market, full))


def _full_budget(market: Instance, optimum: Solution) -> Fraction | None:
    if any(len(names) == market.leader_budget for names in optimum.strategy):
        return None
    return full_budget_proof(market).optimum


class ExerciseKind(NamedTuple):
    title: str
    leader_budget: int
    question: str
    baseline: Callable[[Instance, Solution], Fraction | None]
    """The value of the simpler way to play that the optimum has to beat."""


EXERCISE_KINDS = {
    "mixing": ExerciseKind(
        "Mixing beats every pure choice",
        1,
        "Which single set is the best commitment? Show that a mix does better.",
        _value_of("best-pure"),
    ),
    "greedy-fails": ExerciseKind(
        "Greedy fails",
        2,
        "Greedy keeps adding the medium that most raises the number of customers whom the leader "
        "reaches. Which set does it choose, and how much does the leader lose by it?",
        _value_of("greedy"),
    ),
    "unspent": ExerciseKind(
        "The budget is best left unspent",
        2,
        "Show that the leader does better by not spending the whole budget.",
        _full_budget,
    ),
}


class Exercise(NamedTuple):
    kind: str
    market: Instance
    optimum: Solution
    """In fractions."""


def find_kind(kind: str) -> ExerciseKind:
    if kind not in EXERCISE_KINDS:
        raise SbagError(f"There is no exercise kind {quote(kind)}.{suggest(kind, EXERCISE_KINDS)}")
    return EXERCISE_KINDS[kind]


def _draw(random: np.random.Generator, budget: int, name: str) -> Instance | None:
    linked = random.random((len(_MEDIA), len(_CUSTOMERS))) < 0.5
    if not (linked.any(axis=0).all() and linked.any(axis=1).all() and linked.sum() <= 7):
        return None
    table = EdgeTable.of(
        (u, v, float(random.choice(_REACH)), float(random.choice(_RECAPTURE)))
        for u, v in np.argwhere(linked).tolist()
    )
    customers = tuple(
        Customer(customer, 10 * int(random.integers(1, 7))) for customer in _CUSTOMERS
    )
    return Instance(tuple(map(Medium, _MEDIA)), customers, table, budget, 1, name=name)


def _clear_greedy(market: Instance) -> bool:
    """A student has to be able to name Greedy's set without a tie rule."""
    gains = (sorted(step.bars.values()) for step in solve(market, "greedy", record=True).steps)
    return all(ranked[-1] - ranked[-2] > _CLEARLY for ranked in gains if len(ranked) > 1)


def _best_pure_values(market: Instance) -> tuple[float, float]:
    """Of the sets with at most one medium, and of the pairs. A solver would take far longer."""
    chances = Chances(market)
    singles: list[MediaSet] = [(), (0,), (1,), (2,)]
    reach = np.array([chances.reach(chosen) for chosen in [*singles, (0, 1), (0, 2), (1, 2)]])
    steal = np.array([chances.steal(reply) for reply in singles]) * chances.sizes
    # Both have shape (sets, replies).
    leader = (reach @ chances.sizes)[:, None] - reach @ steal.T
    follower = reach @ steal.T + (1 - reach) @ (reach[: len(singles)] * chances.sizes).T
    is_best = follower > follower.max(axis=1, keepdims=True) - _CLEARLY
    values = np.where(is_best, leader, 0).max(axis=1)
    return values[: len(singles)].max(), values[len(singles) :].max()


def _rough_optimum(market: Instance, kind: str) -> Solution | None:
    """None if a cheap test in floats rules the market out, as it does most."""
    if kind == "greedy-fails" and not _clear_greedy(market):
        return None
    to_beat = 0.0
    if kind == "unspent":
        single, to_beat = _best_pure_values(market)
        if to_beat > single + _CLEARLY:
            return None
    rough = solve(market, "multiple-lp")
    if rough.leader_value < to_beat + 1 - _CLEARLY or (
        kind == "mixing" and len(rough.strategy) == 1
    ):
        return None
    return rough


def make_exercise(kind: str, seed: int) -> Exercise:
    """What a seed gives must never change: sheets that were handed out depend on it."""
    wanted = find_kind(kind)
    random = np.random.default_rng([parse_count(seed, "The seed"), *kind.encode()])
    for _ in range(_TRIES):
        market = _draw(random, wanted.leader_budget, f"Exercise {seed}: {wanted.title.lower()}")
        rough = _rough_optimum(market, kind) if market else None
        if market is None or rough is None:
            continue
        optimum = in_fractions(market, rough)
        weights = [Fraction(weight) for weight in optimum.strategy.values()]
        if not optimum.exact or len(weights) > 2 or any(w.denominator > 10 for w in weights):
            continue
        baseline = wanted.baseline(market, optimum)
        if baseline is not None and optimum.leader_value >= baseline + 1:
            return Exercise(kind, market, optimum)
    raise SbagError(f"Seed {seed} gave no such market in {_TRIES:,} tries. Take another.")
