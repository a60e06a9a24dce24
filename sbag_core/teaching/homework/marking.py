"""Marks a strategy by what it is worth, so that every optimum counts, and not only the key's."""

from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import decimal, plain_weight
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import write_mix
from sbag_core.model.strategy import ExactMix, rescaled
from sbag_core.solvers.follower.best_response import best_response, pure_values
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.teaching.homework.typed import plain_answer, read_written

MARKS = ("right", "rounded", "wrong", "unreadable", "missing")


class Mark(NamedTuple):
    mark: Literal["right", "rounded", "wrong", "unreadable", "missing"]
    value: Fraction | None
    """What the strategy, as it was written, leaves the leader."""
    reason: str
    mistake: str = ""
    """The kind of mistake in a wrong answer, in words that are the same for every student."""


def _optimum_near(
    market: Instance, proof: Proof, mix: ExactMix, leeways: list[Fraction]
) -> ExactMix | None:
    """An optimal strategy on the same sets whose weights are within those leeways, if any."""
    game, optimum = tabulate(market, list(mix)), proof.optimum
    weights = np.array(list(mix.values()), dtype=object)[:, None]
    leeway = np.array(leeways, dtype=object)[:, None]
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


def _mistake(market: Instance, proof: Proof, mix: ExactMix) -> str:
    game, played = proof.game, best_response(proof.game, mix)
    if len(mix) == 1:
        is_best = played.leader == max(pure_values(game))
        return "the best pure strategy" if is_best else "a pure strategy, and not the best one"
    optimal = _optimum_near(market, proof, mix, [Fraction(1)] * len(mix))
    if optimal is None:
        return "a mix of the wrong sets"
    if len(optimal) < len(mix):
        return "a set too many in the mix"
    if len(mix) == 2 and list(optimal.values()) == list(mix.values())[::-1]:
        return "the right sets, with their weights swapped"
    if played.media == best_response(game, optimal).media:
        return "the right sets, but short of the tie"
    return "the right sets, but on the wrong side of the tie"


def mark(market: Instance, text: str, tell_optimum: bool = True) -> Mark:
    """Without `tell_optimum`, the reason for a wrong answer does not give the right one away."""
    if not (text := plain_answer(text)):
        return Mark("missing", None, "The answer is empty.")
    try:
        written = read_written(market.media_names, market.leader_budget, text)
    except SbagError as error:
        return Mark("unreadable", None, f"Cannot read {quote(text)}. {error}")
    total, leeways = Fraction(sum(written.weights.values())), list(written.leeway.values())
    read = f"Read as {write_mix(written.weights, style='decimal')}."
    bad_sum = Mark("unreadable", None, f"{read} These sum to {plain_weight(total)}, not 1.")
    if abs(total - 1) > sum(leeways):
        return bad_sum
    try:
        mix = {market.read_choice(names): w for names, w in written.weights.items() if w}
    except SbagError as error:
        return Mark("wrong", None, f"{read} {error}", "a set that the leader may not buy")

    proof = Proof.of(tabulate(market))
    played, optimum = best_response(proof.game, rescaled(mix)), proof.optimum
    value = Fraction(played.leader)
    outcome = (
        f"follower answers with {proof.game.reply_labels[played.media]}, which leaves the leader "
        f"{_amount(value)}"
    )
    if value == optimum and total == 1:
        return Mark("right", value, f"{read} The {outcome}: the optimum.")
    if meant := _optimum_near(market, proof, mix, leeways):
        exact, worth = write_mix(market.named(meant)), _amount(optimum)
        # A calculator's full display counts as exact.
        if max(leeways) < WEIGHT_DRIFT:
            return Mark("right", optimum, f"Read as {exact}, worth {worth}: the optimum.")
        rounding = f"That is a rounding of {exact}, which is optimal and worth {worth}."
        return Mark("rounded", value, f"{read} {rounding} As written, the {outcome}.")
    if total != 1 and (value == optimum or abs(total - 1) == sum(leeways)):
        return bad_sum
    better = f"The optimum is {_amount(optimum)}." if tell_optimum else "The leader can get more."
    mistake = _mistake(market, proof, rescaled(mix))
    return Mark("wrong", value, f"{read} The {outcome}. {better}", mistake)
