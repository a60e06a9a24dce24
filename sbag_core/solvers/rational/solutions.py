"""Solutions in exact fractions, where that can be done honestly."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, read_reply, read_strategy, read_weights
from sbag_core.model.tolerances import ROUNDING
from sbag_core.solvers.lp.program import LinearProgramError
from sbag_core.solvers.rational.bimatrix import Bimatrix
from sbag_core.solvers.rational.proof import STOPPED, Prover, best_case
from sbag_core.solvers.rational.responders import RationalResponder, decimals_note, responder_to
from sbag_core.solvers.rational.robust import robust_mix
from sbag_core.solvers.rational.rounding import simple_fractions

_LARGEST_DENOMINATOR = 1_000_000

SolveExactly: TypeAlias = Callable[[Bimatrix, Solution, Fraction, Callable[[], bool]], ExactMix]
"""Finds in fractions what a solver seeks. It gets the float solution, the slack and `cancel`."""


def as_decimals(solution: Solution, why: object) -> Solution:
    return replace(solution, notes=(*solution.notes, decimals_note(why)))


def evaluate_mix(
    instance: Instance,
    mix: ExactMix,
    reply: MediaSet | None,
    exact: bool,
    slack: Fraction = Fraction(0),
) -> Solution:
    return responder_to(instance, mix, exact).play(reply, slack)


def _guess(instance: Instance, solution: Solution) -> ExactMix | None:
    return simple_fractions(read_weights(instance, solution.strategy), _LARGEST_DENOMINATOR)


def exact_equilibrium(
    table: Bimatrix, solution: Solution, slack: Fraction, cancel: Callable[[], bool]
) -> ExactMix:
    """Stay as near to the float solution as the proof allows: optima are seldom unique."""
    prover = Prover(table)
    cases = prover.cases(cancel)
    best = best_case(cases)
    mix = _guess(table.instance, solution)
    if mix and RationalResponder(table, mix).respond().leader == best.value:
        return mix
    same = cases[table.replies.index(read_reply(table.instance, solution.response))]
    return prover.maximise_margin(same if same.value == best.value else best)


def exact_best_pure(
    table: Bimatrix, solution: Solution, slack: Fraction, cancel: Callable[[], bool]
) -> ExactMix:
    values = table.pure_values()
    own = next(iter(read_weights(table.instance, solution.strategy)))
    if values[table.sets.index(own)] >= max(values) * (1 - Fraction(ROUNDING)):
        return {own: Fraction(1)}
    return {table.sets[values.index(max(values))]: Fraction(1)}


def exact_robust(
    table: Bimatrix, solution: Solution, slack: Fraction, cancel: Callable[[], bool]
) -> ExactMix:
    # Any mix will do to start from, but a near-optimal one saves most of the LPs.
    guess = _guess(table.instance, solution)
    if guess is None:
        guess = {next(iter(read_strategy(table.instance, solution.strategy))): Fraction(1)}
    return robust_mix(table, slack, guess, cancel)


def in_fractions(
    instance: Instance,
    solution: Solution,
    cancel: Callable[[], bool] = lambda: False,
    solve_exactly: SolveExactly | None = None,
    slack: Fraction = Fraction(0),
) -> Solution:
    """The solution in rational arithmetic, or as it is with a note that says why not.

    With `solve_exactly`, or if it is `optimal`, it is solved again from scratch. Any other is
    only evaluated again.
    """
    if solve_exactly is None and solution.status == "optimal":
        solve_exactly = exact_equilibrium
    try:
        if solve_exactly:
            table = Bimatrix(instance)
            mix = solve_exactly(table, solution, slack, cancel)
        elif guess := _guess(instance, solution):
            table, mix = Bimatrix(instance, list(guess)), guess
        else:
            return as_decimals(solution, "The weights are not simple fractions.")
        exact = RationalResponder(table, mix).play(slack=slack)
        status, bound = solution.status, solution.upper_bound
        if solve_exactly is exact_equilibrium:
            status, bound = "optimal", exact.leader_value
        elif status == "optimal":
            # It claims to be an equilibrium as well, which needs a proof of its own.
            bound = best_case(Prover(table).cases(cancel)).value
            status = "optimal" if bound == exact.leader_value else "feasible"
    except (Refusal, LinearProgramError) as error:
        return as_decimals(solution, error)
    except KeyboardInterrupt:
        return as_decimals(solution, STOPPED)
    return replace(
        exact,
        solver=solution.solver,
        status=status,
        upper_bound=bound if bound is None else max(exact.leader_value, bound),
        worst_value_bound=exact.worst_value if solve_exactly is exact_robust else None,
        seconds=solution.seconds,
        details=solution.details,
        steps=solution.steps,
    )
