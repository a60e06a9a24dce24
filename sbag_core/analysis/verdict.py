"""Is this an equilibrium? If not, why not."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from sbag_core.analysis.printing import printed_weights, value_noise
from sbag_core.analysis.ranking import rank_replies
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.tolerances import ROUNDING, TIE, WEIGHT_DRIFT
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import read_reply, read_strategy
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, label, rescaled
from sbag_core.solvers.follower.responder import evaluate_mix, responder_to

_NEAR = Fraction(1, 100)
"""A typed weight this close to another may be its rounding."""
_SLIGHT = 0.001
"""A loss of at most this share of the value is put down to that rounding."""


class Verdict(NamedTuple):
    equilibrium: bool | None
    """None if the optimum is not known."""
    reason: str
    suggestion: str = ""
    """A better strategy, in the typed form."""

    @property
    def answer(self) -> str:
        """The question and its answer, to stand before the reason."""
        words = {True: "Yes.", False: "No.", None: "Not known."}
        return f"Is this an equilibrium? {words[self.equilibrium]}"


def judge(instance: Instance, played: Solution, optimum: Solution, fractions: bool) -> Verdict:
    """Return whether `played` is an equilibrium, given the exact solver's `optimum`.

    That is decided exactly if both are in fractions. `fractions` only sets how numbers look.
    """
    mix = read_strategy(instance, printed_weights(instance, played).weights)
    best, reply = played, played.response
    if played.is_forced:
        best = evaluate_mix(instance, mix, None, played.exact)
        forced = read_reply(instance, reply)
        if objection := _against_the_reply(instance, mix, forced, played, best, fractions):
            return Verdict(False, objection)

    if not _is_better(instance, optimum, best):
        value, _ = told_apart(best.leader_value, best.leader_value, fractions)
        if optimum.status != "optimal":
            return Verdict(
                None,
                f"No better commitment than this one, worth {value}, was found, but the search "
                "did not finish.",
            )
        return Verdict(
            True,
            f"{label(reply)} is a best response, and no commitment gives the leader more "
            f"than {value}.",
        )
    if slip := fallen_off_a_tie(instance, mix, best, optimum, fractions):
        return slip
    top, value = told_apart(optimum.leader_value, best.leader_value, fractions)
    typed = printed_weights(instance, optimum).text
    if (
        _rounds(instance, mix, optimum)
        and best.leader_value >= (1 - _SLIGHT) * optimum.leader_value
    ):
        reason = f"Rounding costs a little: the exact weights are worth {top}, these only {value}."
        return Verdict(False, reason, typed)
    return Verdict(
        False,
        f"The leader has a better commitment: {typed} is worth {top}, and this one only {value}.",
        typed,
    )


def _is_near(mix: ExactMix, other: ExactMix) -> bool:
    # Rounding may have dropped a set of tiny weight altogether.
    return all(abs(float(other.get(s, 0) - mix.get(s, 0))) < _NEAR for s in {*other, *mix})


def _rounds(instance: Instance, mix: ExactMix, optimum: Solution) -> bool:
    return looks_rounded(mix) and _is_near(mix, read_strategy(instance, optimum.strategy))


def looks_rounded(mix: ExactMix) -> bool:
    return any(10 % weight.denominator for weight in mix.values())


def fallen_off_a_tie(
    instance: Instance, mix: ExactMix, best: Solution, optimum: Solution, fractions: bool
) -> Verdict | None:
    """Says so if `mix` is a rounding of a strategy on a tie, and loses by it."""
    for meant in _meant(instance, mix, optimum):
        outcome = evaluate_mix(instance, meant, None, optimum.exact and best.exact)
        if outcome.response == best.response or not _is_better(instance, outcome, best):
            continue
        ranking = rank_replies(instance, outcome, count=100)
        if not any(row.is_best and row.media == best.response for row in ranking.replies):
            continue
        typed = printed_weights(instance, outcome).text
        more, less = told_apart(outcome.leader_value, best.leader_value, fractions)
        reason = (
            f"Rounding made this strategy fall off a tie. At exactly {typed}, the follower is "
            f"indifferent and plays {label(outcome.response)}, which leaves the leader "
            f"{more}. With the rounded weights it strictly prefers {label(best.response)}, "
            f"which leaves {less}."
        )
        return Verdict(False, reason, typed)
    return None


def _against_the_reply(
    instance: Instance,
    mix: ExactMix,
    forced: MediaSet,
    played: Solution,
    best: Solution,
    fractions: bool,
) -> str | None:
    reply, better = label(played.response), label(best.response)
    rows = responder_to(instance, mix, played.exact).leading(1, forced)
    if not any(row.is_best and row.reply.media == forced for row in rows):
        more, less = told_apart(best.follower_value, played.follower_value, fractions)
        return (
            f"The follower has a better reply: {better} earns it {more}, and {reply} only {less}."
        )
    if _is_better(instance, best, played):
        more, less = told_apart(best.leader_value, played.leader_value, fractions)
        return (
            f"{reply} is a best response, but it ties with {better}, which leaves the leader "
            f"{more} instead of {less}. In a strong equilibrium ties go to the leader."
        )
    return None


def _is_better(instance: Instance, one: Solution, other: Solution) -> bool:
    """Whether `one` leaves the leader more, by more than rounding."""
    if one.exact and other.exact:
        return one.leader_value > other.leader_value
    noise = value_noise(instance, one.leader_value)
    return float(one.leader_value) - float(other.leader_value) > noise


def told_apart(one: Number, other: Number, fractions: bool) -> tuple[str, str]:
    """With enough digits to tell them apart."""
    digits = next((d for d in range(6, 16) if decimal(one, d) != decimal(other, d)), 6)
    write = show if fractions else decimal
    return write(one, digits), write(other, digits)


def _meant(instance: Instance, mix: ExactMix, optimum: Solution) -> Iterator[ExactMix]:
    """What the user may have meant, if the weights are rounded decimals."""
    if not looks_rounded(mix):
        return
    options = [{s: w.limit_denominator(most) for s, w in mix.items()} for most in (12, 60)]
    for option in (*options, read_strategy(instance, optimum.strategy)):
        is_whole = abs(float(sum(option.values())) - 1) < WEIGHT_DRIFT
        if is_whole and _is_near(mix, option) and option != mix and all(option.values()):
            yield rescaled(option)


def mismatch(market: Instance, stored: Solution) -> str | None:
    """A warning if the stored moves pay otherwise here. Moves that are not allowed raise."""
    mix, reply = read_strategy(market, stored.strategy), read_reply(market, stored.response)
    fresh = responder_to(market, mix, exact=False).outcome(reply)
    for player, then, now in (
        ("leader", stored.leader_value, fresh.leader_value),
        ("follower", stored.follower_value, fresh.follower_value),
    ):
        if abs(float(then) - float(now)) > TIE * max(float(then), float(now)) + ROUNDING * float(
            fresh.customers.totals().reached
        ):
            return (
                f"The file gives the {player} {decimal(then, 10)}, but here the same moves give "
                f"{decimal(now, 10)}. It may come from another market."
            )
    named = stored.market
    if named and named.fingerprint != market.game_fingerprint:
        return (
            f"The file was written for another market or other budgets: {quote(named.name)}, with "
            f"budgets {named.leader_budget} and {named.follower_budget}. "
            "Its moves pay the same here."
        )
    return None
