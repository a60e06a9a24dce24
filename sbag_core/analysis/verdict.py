"""Is this an equilibrium? If not, why not."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from sbag_core.analysis.ranking import rank_replies
from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number, decimal, show
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, label, named, read_strategy, rescaled, write_strategy
from sbag_core.model.tolerances import PROVED, TIE, WEIGHT_DRIFT
from sbag_core.rational.rounding import alike
from sbag_core.rational.solutions import evaluate_mix

_NEAR = Fraction(1, 100)


class Verdict(NamedTuple):
    equilibrium: bool | None
    """None if the optimum is not known."""
    reason: str
    suggestion: str = ""
    """A better strategy, in the typed form."""


def _meant(instance: Instance, mix: ExactMix, optimum: Solution) -> Iterator[ExactMix]:
    """What the user may have meant, if the weights are rounded decimals."""
    if all(10 % weight.denominator == 0 for weight in mix.values()):
        return
    options = [{s: w.limit_denominator(most) for s, w in mix.items()} for most in (12, 60)]
    for option in (*options, read_strategy(instance, optimum.strategy)):
        whole = abs(float(sum(option.values())) - 1) < WEIGHT_DRIFT
        if whole and option != mix and alike(option, mix, _NEAR):
            yield rescaled(option)


def judge(
    instance: Instance,
    mix: ExactMix,
    best: Solution,
    forced: MediaSet | None,
    optimum: Solution,
    fractions: bool,
) -> Verdict:
    """Decided in fractions whenever `optimum` is exact; `fractions` only sets how numbers look.

    `best` is `mix` against its best response, in the arithmetic of `optimum`.
    """
    exact = optimum.exact and best.exact
    tie, slack = (
        (0, 0) if exact else (share * float(instance.total_size) for share in (TIE, PROVED))
    )

    def pair(one: Number, other: Number) -> tuple[str, str]:
        """With enough digits to tell them apart."""
        digits = next((d for d in range(6, 16) if decimal(one, d) != decimal(other, d)), 6)
        return (
            (show(one, digits), show(other, digits))
            if fractions
            else (decimal(one, digits), decimal(other, digits))
        )

    if forced is not None:
        played = evaluate_mix(instance, mix, forced, exact)
        reply, rival = label(played.response), label(best.response)
        if best.follower_value - played.follower_value > tie:
            more, less = pair(best.follower_value, played.follower_value)
            return Verdict(
                False,
                f"The follower has a better reply: {rival} earns it {more}, and {reply} only "
                f"{less}.",
            )
        if best.leader_value - played.leader_value > tie:
            more, less = pair(best.leader_value, played.leader_value)
            return Verdict(
                False,
                f"{reply} is a best response, but it ties with {rival}, which leaves the leader "
                f"{more} instead of {less}. In a strong equilibrium ties go to the leader.",
            )
        best = played
    top, value = pair(optimum.leader_value, best.leader_value)
    if optimum.leader_value - best.leader_value <= slack:
        value = pair(best.leader_value, best.leader_value)[0]
        if optimum.status != "optimal":
            return Verdict(
                None,
                f"No better commitment than this one, worth {value}, was found, but the search "
                "did not finish.",
            )
        return Verdict(
            True,
            f"{label(best.response)} is a best response, and no commitment gives the leader more "
            f"than {value}.",
        )
    for meant in _meant(instance, mix, optimum):
        outcome = evaluate_mix(instance, meant, None, exact)
        ties = [row.media for row in rank_replies(instance, outcome).replies if row.is_best]
        if (
            outcome.response != best.response
            and best.response in ties
            and outcome.leader_value - best.leader_value > slack
        ):
            typed = write_strategy(named(instance, meant) if outcome.exact else outcome.strategy)
            more, less = pair(outcome.leader_value, best.leader_value)
            return Verdict(
                False,
                f"Rounding made this strategy fall off a tie. At exactly {typed}, the follower is "
                f"indifferent and plays {label(outcome.response)}, which leaves the leader "
                f"{more}. With the rounded weights it strictly prefers {label(best.response)}, "
                f"which leaves {less}.",
                typed,
            )
    typed = write_strategy(optimum.strategy)
    return Verdict(
        False,
        f"The leader has a better commitment: {typed} is worth {top}, and this one only {value}.",
        typed,
    )
