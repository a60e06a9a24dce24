"""Small markets with friendly numbers and a chosen property, found by seeded search."""

from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Flags, Floats, parse_count
from sbag_core.model.basics.progress import Cancel, Stopped
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.market.tabulate import tabulate
from sbag_core.solvers.rational.proof import Proof
from sbag_core.teaching.homework.exercises.exercise import Exercise
from sbag_core.teaching.homework.exercises.screening import CLEARLY, Payoffs, holding

_MEDIA = ("Radio", "Paper", "Web")
_CUSTOMERS = ("Students", "Parents", "Commuters", "Retirees")
_REACH = np.array([0.2, 0.5, 0.5, 1.0])
_RECAPTURE = np.array([0.0, 0.0, 0.5, 1.0, 1.0])
_SETS: list[MediaSet] = [(), (0,), (1,), (2,), (0, 1), (0, 2), (1, 2)]
_HOLDING = holding(_SETS, len(_MEDIA))
_SINGLES, _PAIRS = slice(0, 4), slice(4, 7)
_TRIES = 50_000


def full_budget_proof(market: Instance) -> Proof:
    """Return the proof for the game in which the leader must spend the whole budget."""
    full = [chosen for chosen in tabulate(market).choices if len(chosen) == market.leader_budget]
    return Proof.of(tabulate(market, full))


class ExerciseKind(NamedTuple):
    title: str
    leader_budget: int
    question: str


EXERCISE_KINDS = {
    "mixing": ExerciseKind(
        "Mixing beats every pure choice",
        1,
        "Which single set is the best commitment? Show that a mix does better.",
    ),
    "greedy-fails": ExerciseKind(
        "Greedy fails",
        2,
        "Greedy keeps adding the medium that most raises the number of customers whom the leader "
        "reaches. Which set does it choose, and how much does the leader lose by it?",
    ),
    "unspent": ExerciseKind(
        "The budget is best left unspent",
        2,
        "Show that the leader does better by not spending the whole budget.",
    ),
}


class Numbers(NamedTuple):
    """A market without its names. All but the sizes have shape (media, customers)."""

    linked: Flags
    p: Floats
    p_recapture: Floats
    sizes: Floats

    def edges(self) -> EdgeTable:
        return EdgeTable.of(
            (u, v, float(self.p[u, v]), float(self.p_recapture[u, v]))
            for u, v in np.argwhere(self.linked).tolist()
        )


def _draw(random: np.random.Generator) -> Numbers | None:
    linked = random.random((len(_MEDIA), len(_CUSTOMERS))) < 0.5
    count = np.count_nonzero(linked)
    if count > 7 or not (linked.any(axis=0).all() and linked.any(axis=1).all()):
        return None
    # The order of the draws: each edge's two probabilities, and then the sizes.
    drawn = random.integers([len(_REACH), len(_RECAPTURE)] * count + [6] * len(_CUSTOMERS))
    chances, sizes = drawn[: 2 * count], drawn[2 * count :]
    p, p_recapture = np.zeros((2, *linked.shape))
    p[linked], p_recapture[linked] = _REACH[chances[::2]], _RECAPTURE[chances[1::2]]
    return Numbers(linked, p, p_recapture, 10 * (sizes + 1).astype(float))


def _greedy_value(payoffs: Payoffs) -> float:
    """Return what Greedy gets, or infinity if it meets a tie, which a student could not break."""
    place = 0
    for size in (1, 2):
        larger = [n for n, s in enumerate(_SETS) if len(s) == size and set(s) > set(_SETS[place])]
        *_, second, place = sorted(larger, key=payoffs.reached.__getitem__)
        if payoffs.reached[place] - payoffs.reached[second] <= CLEARLY:
            return np.inf
    return float(payoffs.pure_values()[place])


def _could_fit(kind: str, numbers: Numbers) -> bool:
    """Whether a round mix beats the simpler way to play by 1, and no mix of two sets beats it."""
    sets = _HOLDING[_SINGLES] if kind == "mixing" else _HOLDING
    payoffs = allowed = Payoffs.of(*numbers[1:], sets, _HOLDING[_SINGLES])
    pure = payoffs.pure_values()
    if kind == "unspent":
        if pure[_PAIRS].max() > pure[_SINGLES].max() + CLEARLY:
            return False
        simpler, allowed = payoffs.only(_PAIRS).best_mix_of_two(), payoffs.only(_SINGLES)
    else:
        simpler = pure.max() if kind == "mixing" else _greedy_value(payoffs)
    value = allowed.best_round_mix() + CLEARLY
    return bool(value >= simpler + 1) and value >= payoffs.best_mix_of_two()


def _has_its_point(exercise: Exercise, market: Instance) -> bool:
    optimum = exercise.optimum
    if not exercise.is_round() or len(optimum.strategy) > 2:
        return False
    if exercise.kind != "unspent":
        return True
    leaves_budget = all(len(names) < market.leader_budget for names in optimum.strategy)
    return leaves_budget and optimum.leader_value >= full_budget_proof(market).optimum + 1


def make_exercise(kind: str, seed: int, name: str = "", cancel: Cancel | None = None) -> Exercise:
    """Return the exercise of a built-in kind that this seed gives.

    That must never change, since sheets that were handed out depend on it.
    """
    wanted = EXERCISE_KINDS[kind]
    random = np.random.default_rng([parse_count(seed, "The seed"), *kind.encode()])
    for _ in range(_TRIES):
        if cancel and cancel():
            raise Stopped
        numbers = _draw(random)
        if numbers is None or not _could_fit(kind, numbers):
            continue
        market = Instance(
            tuple(map(Medium, _MEDIA)),
            tuple(map(Customer, _CUSTOMERS, map(int, numbers.sizes))),
            numbers.edges(),
            wanted.leader_budget,
            name=name or f"Exercise {seed}: {wanted.title.lower()}",
        )
        if _has_its_point(exercise := Exercise(kind, market), market):
            return exercise
    raise SbagError(f"Seed {seed} gave no such market in {_TRIES:,} tries. Take another.")
