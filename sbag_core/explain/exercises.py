"""Small markets with friendly numbers and a chosen property, found by seeded search."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.errors import SbagError
from sbag_core.explain.document import Block, Heading, NumberStyle
from sbag_core.explain.worked import Proof, market_blocks, worked_solution
from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.numbers import parse_count
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label, read_strategy
from sbag_core.rational.bimatrix import Bimatrix
from sbag_core.rational.proof import Prover, best_case
from sbag_core.rational.solutions import in_fractions
from sbag_core.solvers.runner import run_solver
from sbag_core.wording import quote, suggest

_MEDIA = ("Radio", "Paper", "Web")
_CUSTOMERS = ("Students", "Parents", "Commuters", "Retirees")
_REACH = (0.2, 0.5, 0.5, 1.0)
_RECAPTURE = (0.0, 0.0, 0.5, 1.0, 1.0)
_TRIES = 50_000


def _exactly(market: Instance, solver: str) -> Solution:
    return in_fractions(market, run_solver(market, solver))


class Baseline(NamedTuple):
    """The simpler way to play that the optimum has to beat."""

    words: str
    value: Fraction


def _against(solver: str, words: str) -> Callable[[Instance, Solution], Baseline | None]:
    def baseline(market: Instance, optimum: Solution) -> Baseline | None:
        other = _exactly(market, solver)
        chosen = label(next(iter(other.strategy)))
        return Baseline(f"{words}, {chosen},", Fraction(other.leader_value))

    return baseline


def _full_budget(market: Instance, optimum: Solution) -> Baseline | None:
    if any(len(names) == market.leader_budget for names in optimum.strategy):
        return None
    full = [chosen for chosen in Bimatrix(market).sets if len(chosen) == market.leader_budget]
    value = best_case(Prover(Bimatrix(market, full)).cases()).value
    return Baseline("The best strategy that always spends the whole budget", value or Fraction(0))


class ExerciseKind(NamedTuple):
    title: str
    leader_budget: int
    question: str
    baseline: Callable[[Instance, Solution], Baseline | None]


EXERCISE_KINDS = {
    "mixing": ExerciseKind(
        "Mixing beats every pure choice",
        1,
        "Which single set is the best commitment? Show that a mix does better.",
        _against("best-pure", "The best pure commitment"),
    ),
    "greedy-fails": ExerciseKind(
        "Greedy fails",
        2,
        "Greedy keeps adding the medium that raises the leader's reach most. Which set does it "
        "choose, and how much does the leader lose by it?",
        _against("greedy", "Greedy's set"),
    ),
    "unspent": ExerciseKind(
        "The budget is best left unspent",
        2,
        "Show that the leader does better by not spending the whole budget.",
        _full_budget,
    ),
}


class Exercise(NamedTuple):
    market: Instance
    questions: list[Block]
    answer: list[Block]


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
    gains = (sorted(step.bars.values()) for step in run_solver(market, "greedy", record=True).steps)
    return all(ranked[-1] - ranked[-2] > 1e-6 for ranked in gains if len(ranked) > 1)


def make_exercise(kind: str, seed: int, fractions: bool = False) -> Exercise:
    if kind not in EXERCISE_KINDS:
        raise SbagError(f"There is no exercise kind {quote(kind)}.{suggest(kind, EXERCISE_KINDS)}")
    exercise_kind, style = EXERCISE_KINDS[kind], NumberStyle(fractions)
    random = np.random.default_rng([parse_count(seed, "The seed"), *kind.encode()])
    for _ in range(_TRIES):
        market = _draw(
            random, exercise_kind.leader_budget, f"Exercise {seed}: {exercise_kind.title.lower()}"
        )
        if market is None or (kind == "greedy-fails" and not _clear_greedy(market)):
            continue
        # Cheap float tests first: most draws fail them.
        if kind == "unspent" and len(next(iter(run_solver(market, "best-pure").strategy))) == 2:
            continue
        rough = run_solver(market, "multiple-lp")
        if kind == "mixing" and len(rough.strategy) == 1:
            continue
        optimum = in_fractions(market, rough)
        weights = [Fraction(weight) for weight in optimum.strategy.values()]
        if not optimum.exact or len(weights) > 2 or any(w.denominator > 10 for w in weights):
            continue
        baseline = exercise_kind.baseline(market, optimum)
        if baseline and optimum.leader_value >= baseline.value + 1:
            return _write(market, exercise_kind, optimum, baseline, style)
    raise SbagError(f"Seed {seed} gave no such market in {_TRIES:,} tries. Take another.")


def _write(
    market: Instance,
    exercise_kind: ExerciseKind,
    optimum: Solution,
    baseline: Baseline,
    style: NumberStyle,
) -> Exercise:
    questions: list[Block] = [
        *market_blocks(market, style),
        Heading("Questions"),
        "The follower sees the leader's probabilities, not the draw, and breaks ties in the "
        "leader's favour.",
        "(a) For each of the leader's sets, find the follower's best response and both players' "
        "values.",
        f"(b) {exercise_kind.question}",
        "(c) Find a strong Stackelberg equilibrium, and show that no commitment does better.",
    ]
    value = Fraction(optimum.leader_value)
    answer: list[Block] = [
        Heading("In short"),
        f"{baseline.words} leaves the leader {style(baseline.value)}. "
        f"The equilibrium gives {style(value)}.",
        style.sum("The difference", "{} - {}", (value, baseline.value), value - baseline.value),
        *worked_solution(Proof.of(market), read_strategy(market, optimum.strategy), style),
    ]
    return Exercise(market, questions, answer)
