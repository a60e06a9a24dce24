"""Is this an equilibrium? If not, why not."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.tolerances import WEIGHT_NOISE
from sbag_core.model.notation import has_float_weights
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, StrategyLike
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import evaluate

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


def check_strategy(
    optimum: Solution, strategy: StrategyLike, reply: str | Iterable[str] | None, fractions: bool
) -> tuple[Solution, Verdict]:
    """Return what comes of a typed strategy, and the verdict on it."""
    game = optimum.game
    played = evaluate(game, strategy, response=reply, fractions=fractions or optimum.exact)
    pairs = _weight_pairs(played, optimum.mix)
    is_near = all(abs(own - best) <= WEIGHT_NOISE * best for own, best in pairs)
    if is_near and has_float_weights(game.options, strategy):
        # Floats stand for any weights that round to them, and the optimum's do.
        forced = None if reply is None else game.read_reply(reply)
        played = referee_of(game).play(optimum.mix, forced, played.exact)
    return played, judge(played, optimum, fractions)


def judge(played: Solution, optimum: Solution, fractions: bool) -> Verdict:
    """Return whether `played` is an equilibrium, given the exact solver's `optimum`.

    `fractions` only sets how the numbers look.
    """
    referee, best = referee_of(played.game), played
    if played.is_forced:
        best = referee.play(played.mix, None, played.exact)
        if objection := _against_the_reply(played, best, fractions):
            return Verdict(False, objection)
    if not referee.is_better(optimum, best):
        value, _ = told_apart(best.leader_value, best.leader_value, fractions)
        if optimum.status != "optimal":
            reason = f"No better commitment than this one, worth {value}, was found"
            return Verdict(None, f"{reason}, but the search did not finish.")
        reason = f"no commitment gives the leader more than {value}"
        return Verdict(True, f"{played.reply_words()} is a best response, and {reason}.")
    if slip := fallen_off_a_tie(best, optimum, fractions):
        return slip

    top, value = told_apart(optimum.leader_value, best.leader_value, fractions)
    typed = referee.printed(optimum).text
    is_slight = optimum.leader_value - best.leader_value <= _SLIGHT * abs(
        float(optimum.leader_value)
    )
    if is_slight and looks_rounded(best) and _is_near(best, optimum.mix):
        reason = f"Rounding costs a little: the exact weights are worth {top}, these only {value}."
        return Verdict(False, reason, typed)
    reason = f"{typed} is worth {top}, and this one only {value}"
    return Verdict(False, f"The leader has a better commitment: {reason}.", typed)


def _weight_pairs(played: Solution, mix: ExactMix) -> list[tuple[Fraction, Fraction]]:
    """Return each choice's weight in what was played, and in the other mix."""
    own, other = played.game.named(played.mix), played.game.named(mix)
    # Rounding may have dropped a choice of tiny weight altogether.
    return [(Fraction(own.get(name, 0)), Fraction(other.get(name, 0))) for name in {*own, *other}]


def _is_near(played: Solution, mix: ExactMix) -> bool:
    return all(abs(float(other - own)) < _NEAR for own, other in _weight_pairs(played, mix))


def looks_rounded(played: Solution) -> bool:
    return any(10 % Fraction(w).denominator for w in played.game.named(played.mix).values())


def _is_best_response(played: Solution) -> bool:
    ranking = referee_of(played.game).rank(played, 1)
    return all(row.is_best for row in ranking.replies if row.is_played)


def fallen_off_a_tie(played: Solution, optimum: Solution, fractions: bool) -> Verdict | None:
    """Return a verdict if `played` is a rounding of a strategy on a tie, and loses by it."""
    referee, exact = referee_of(played.game), optimum.exact and played.exact
    for meant in _meant(played, optimum):
        outcome = referee.play(meant, None, exact)
        if outcome.played == played.played or not referee.is_better(outcome, played):
            continue
        if not _is_best_response(referee.play(meant, played.game.read_reply(played.played), exact)):
            continue
        typed = referee.printed(outcome).text
        more, less = told_apart(outcome.leader_value, played.leader_value, fractions)
        reason = (
            f"Rounding made this strategy fall off a tie. At exactly {typed}, the follower is "
            f"indifferent and plays {outcome.reply_words()}, which leaves the leader {more}. With "
            f"the rounded weights it strictly prefers {played.reply_words()}, which leaves {less}."
        )
        return Verdict(False, reason, typed)
    return None


def _meant(played: Solution, optimum: Solution) -> Iterator[ExactMix]:
    """Yield what the user may have meant, if the weights are rounded decimals."""
    if not looks_rounded(played):
        return
    game, mixes = played.game, []
    for most in (12, 60):
        simple = {n: Fraction(w).limit_denominator(most) for n, w in game.named(played.mix).items()}
        with suppress(SbagError):
            mixes.append(game.read_mix(simple)[0])
    yield from (mix for mix in (*mixes, optimum.mix) if _is_near(played, mix))


def _against_the_reply(played: Solution, best: Solution, fractions: bool) -> str | None:
    reply, better = played.reply_words(), best.reply_words()
    if not _is_best_response(played):
        more, less = told_apart(best.follower_value, played.follower_value, fractions)
        return (
            f"The follower has a better reply: {better} earns it {more}, and {reply} only {less}."
        )
    if referee_of(played.game).is_better(best, played):
        more, less = told_apart(best.leader_value, played.leader_value, fractions)
        return (
            f"{reply} is a best response, but it ties with {better}, which leaves the leader "
            f"{more} instead of {less}. In a strong equilibrium ties go to the leader."
        )
    return None


def told_apart(one: Number, other: Number, fractions: bool) -> tuple[str, str]:
    """Return the two numbers as text, with enough digits to tell them apart."""
    digits = next((d for d in range(6, 16) if decimal(one, d) != decimal(other, d)), None)
    if digits is None and one != other:
        gap = decimal(abs(float(one - other)), 2)
        return decimal(one), f"{gap} {'less' if other < one else 'more'}"
    write = show if fractions else decimal
    return write(one, digits or 6), write(other, digits or 6)
