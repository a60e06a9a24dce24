"""Solutions in exact fractions, where that can be done honestly."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from sbag_core.errors import Refusal
from sbag_core.follower.play import play
from sbag_core.lp.program import LinearProgramError
from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.payoffs import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, read_reply, read_weights
from sbag_core.rational.bimatrix import Bimatrix
from sbag_core.rational.proof import STOPPED, Prover, best_case
from sbag_core.rational.rounding import simple_fractions

_LARGEST_DENOMINATOR = 1_000_000


def as_decimals(solution: Solution, why: object) -> Solution:
    return replace(solution, notes=(*solution.notes, f"Decimals, not exact fractions. {why}"))


def evaluate_mix(
    instance: Instance, mix: ExactMix, reply: MediaSet | None, exact: bool
) -> Solution:
    refusal = None
    if exact:
        try:
            return Bimatrix(instance, list(mix)).play(mix, reply)
        except Refusal as error:
            refusal = error
    solution = play(Game.of(instance), {chosen: float(w) for chosen, w in mix.items()}, reply)
    return as_decimals(solution, refusal) if refusal else solution


def _guess(instance: Instance, solution: Solution) -> ExactMix | None:
    return simple_fractions(read_weights(instance, solution.strategy), _LARGEST_DENOMINATOR)


def _proved(instance: Instance, solution: Solution, cancel: Callable[[], bool]) -> Solution:
    """Stay as near to the float solution as the proof allows: optima are seldom unique."""
    prover = Prover(Bimatrix(instance))
    cases = prover.cases(cancel)
    best = best_case(cases)
    if mix := _guess(instance, solution):
        candidate = prover.game.play(mix)
        if candidate.leader_value == best.value:
            return candidate
    same = cases[prover.game.replies.index(read_reply(instance, solution.response))]
    return prover.game.play(prover.maximise_margin(same if same.value == best.value else best))


def in_fractions(
    instance: Instance, solution: Solution, cancel: Callable[[], bool] = lambda: False
) -> Solution:
    """The solution in rational arithmetic, or as it is with a note that says why not.

    An `optimal` one is proved again from scratch. Any other is evaluated again.
    """
    bound: Fraction | float | None = solution.upper_bound
    try:
        if solution.status == "optimal":
            exact = _proved(instance, solution, cancel)
            bound = exact.leader_value
        elif mix := _guess(instance, solution):
            exact = Bimatrix(instance, list(mix)).play(mix)
        else:
            return as_decimals(solution, "The weights are not simple fractions.")
    except (Refusal, LinearProgramError) as error:
        return as_decimals(solution, error)
    except KeyboardInterrupt:
        return as_decimals(solution, STOPPED)
    kept = ("solver", "status", "seconds", "details", "notes", "steps")
    return replace(exact, upper_bound=bound, **{key: getattr(solution, key) for key in kept})
