"""Marks a strategy by what it is worth, so that every optimum counts, and not only the key's."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.notation import write_mix
from sbag_core.model.numbers import decimal, plain_weight
from sbag_core.model.strategy import ExactMix, by_name, label, rescaled
from sbag_core.model.tabulate import tabulate
from sbag_core.model.tolerances import WEIGHT_DRIFT
from sbag_core.model.wording import quote, suggest
from sbag_core.solvers.follower.responder import evaluate_mix
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.teaching.homework.typed import Written, read_written

MARKS = ("right", "rounded", "wrong", "unreadable", "missing")


class Answer(NamedTuple):
    student: str
    strategy: str


class Mark(NamedTuple):
    mark: Literal["right", "rounded", "wrong", "unreadable", "missing"]
    value: Fraction | None
    """What the strategy, as it was written, leaves the leader."""
    reason: str


class Marks(NamedTuple):
    by_student: dict[str, Mark]
    notes: list[str]

    def rows(self) -> list[list[object]]:
        """With a header."""
        rows: list[list[object]] = [["student", "mark", "value", "reason"]]
        for student, (mark, value, reason) in self.by_student.items():
            rows.append([student, mark, "" if value is None else float(value), reason])
        return rows

    def tally(self) -> str:
        given: list[str] = [mark.mark for mark in self.by_student.values()]
        return ", ".join(f"{given.count(mark)} {mark}" for mark in MARKS)


def _optimum_near(
    market: Instance, proof: Proof, written: Written, optimum: Fraction
) -> ExactMix | None:
    """An optimal strategy of which the written one may be a rounding, if there is one."""
    game = tabulate(market, list(written.weights))
    weights = np.array(list(written.weights.values()), dtype=object)[:, None]
    leeway = np.array(list(written.leeway.values()), dtype=object)[:, None]
    each = np.eye(len(weights), dtype=int).astype(object)
    # As a mix sums to 1, a constant is the same as that constant on every set.
    is_near = np.vstack([each - (weights - leeway), (weights + leeway) - each])
    for reply, case in enumerate(proof.cases):
        if case.value == optimum:
            leads = game.follower[reply] - game.follower
            best = maximise(game.leader[reply][None], np.vstack([leads, is_near]))
            if best and best.value == optimum:
                return {s: w for s, w in zip(game.choices, best.weights, strict=True) if w}
    return None


def _amount(value: Fraction) -> str:
    if 10**6 % value.denominator == 0:
        return plain_weight(value)
    return f"{value} ({decimal(value)})" if value.denominator < 100 else decimal(value, 9)


def mark(market: Instance, text: str, tell_optimum: bool = True) -> Mark:
    """Without `tell_optimum`, the reason for a wrong answer does not give the right one away."""
    if not text.strip():
        return Mark("missing", None, "The answer is empty.")
    try:
        written = read_written(market, text)
    except SbagError as error:
        return Mark("unreadable", None, f"Cannot read {quote(text)}. {error}")
    proof, total = Proof.of(tabulate(market)), Fraction(sum(written.weights.values()))
    optimum = proof.optimum
    read = f"Read as {write_mix(by_name(market, written.weights), style='decimal')}."
    played = evaluate_mix(market, rescaled(written.weights), None, exact=True)
    value = Fraction(played.leader_value)
    outcome = (
        f"The follower answers with {label(played.response)}, which leaves the leader "
        f"{_amount(value)}"
    )
    if value == optimum and total == 1:
        return Mark("right", value, f"{read} {outcome}: the optimum.")
    if meant := _optimum_near(market, proof, written, optimum):
        exact = write_mix(by_name(market, meant))
        # A calculator's full display counts as exact.
        if max(written.leeway.values()) < WEIGHT_DRIFT:
            return Mark(
                "right", optimum, f"Read as {exact}, worth {_amount(optimum)}: the optimum."
            )
        return Mark(
            "rounded",
            value,
            f"{read} That is a rounding of {exact}, which is optimal and worth "
            f"{_amount(optimum)}. As written: {outcome[0].lower()}{outcome[1:]}.",
        )
    if total != 1 and (value == optimum or abs(total - 1) >= sum(written.leeway.values())):
        return Mark("unreadable", None, f"{read} These sum to {plain_weight(total)}, not 1.")
    better = f"The optimum is {_amount(optimum)}." if tell_optimum else "The leader can get more."
    return Mark("wrong", value, f"{read} {outcome}. {better}")


def _loosely(name: str) -> tuple[str, ...]:
    """Without case, accents, punctuation, leading zeros or the order of the words."""
    plain = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name.casefold()))
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in plain)
    return tuple(sorted(word.lstrip("0") for word in kept.split()))


def mark_class(markets: Mapping[str, Instance], answers: Sequence[Answer]) -> Marks:
    """One mark for each student who has a sheet. Of several answers, the last counts."""
    alike, given, strangers = defaultdict(list), defaultdict(list), []
    for student in markets:
        alike[_loosely(student)].append(student)
    for name, strategy in answers:
        matches = [name] if name in markets else alike[_loosely(name) or (name,)]
        if len(matches) != 1:
            strangers.append(name)
        elif strategy.strip():
            given[matches[0]].append(strategy)
    marks = {}
    for student, market in markets.items():
        if not given[student]:
            marks[student] = Mark("missing", None, "There is no answer under this name.")
            continue
        last = mark(market, given[student][-1])
        if len(given[student]) > 1:
            more = f" This is the last of {len(given[student])} answers."
            last = last._replace(reason=last.reason + more)
        marks[student] = last
    silent = [student for student in markets if not given[student]]
    notes = [
        f"Not marked: {quote(name)} is not a name on the roster.{suggest(name, silent)}"
        for name in dict.fromkeys(strangers)
    ]
    return Marks(marks, notes)
