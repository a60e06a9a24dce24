"""Solutions in exact fractions, where that can be done honestly."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.tolerances import ROUNDING
from sbag_core.model.market.arrays import constraints_of
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.market.tabulate import MOST_PAYOFFS, merge_alike, tabulate
from sbag_core.model.notation import read_reply, read_strategy, read_weights
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import best_response, pure_values
from sbag_core.solvers.follower.responder import RationalResponder, decimals_note
from sbag_core.solvers.follower.rounding import simple_fractions
from sbag_core.solvers.lp.program import LinearProgramError
from sbag_core.solvers.rational.proof import STOPPED, Proof, Prover, best_case
from sbag_core.solvers.rational.robust import robust_mix

_LARGEST_DENOMINATOR = 1_000_000

SolveExactly: TypeAlias = Callable[[Instance, PayoffTable, Solution, Fraction, Cancel], ExactMix]
"""Finds in fractions what a solver seeks. It gets the float solution, the slack and `cancel`."""


def as_decimals(solution: Solution, why: object) -> Solution:
    return replace(solution, notes=(*solution.notes, decimals_note(why)))


def _guess(instance: Instance, solution: Solution) -> ExactMix | None:
    return simple_fractions(read_weights(instance, solution.strategy), _LARGEST_DENOMINATOR)


def exact_equilibrium(
    instance: Instance, table: PayoffTable, solution: Solution, slack: Fraction, cancel: Cancel
) -> ExactMix:
    """Stay as near to the float solution as the proof allows: optima are seldom unique."""
    prover = Prover(table)
    cases = prover.cases(cancel)
    best = best_case(cases)
    mix = _guess(instance, solution)
    if mix and best_response(table, mix).leader == best.value:
        return mix
    same = cases[table.replies.index(read_reply(instance, solution.response))]
    return prover.maximise_margin(same if same.value == best.value else best)


def exact_best_pure(
    instance: Instance, table: PayoffTable, solution: Solution, slack: Fraction, cancel: Cancel
) -> ExactMix:
    values = pure_values(table)
    own = next(iter(read_weights(instance, solution.strategy)))
    if values[table.choices.index(own)] >= max(values) * (1 - Fraction(ROUNDING)):
        return {own: Fraction(1)}
    return {table.choices[values.index(max(values))]: Fraction(1)}


def exact_robust(
    instance: Instance, table: PayoffTable, solution: Solution, slack: Fraction, cancel: Cancel
) -> ExactMix:
    # Any mix will do to start from, but a near-optimal one saves most of the LPs.
    guess = _guess(instance, solution)
    if guess is None:
        guess = {next(iter(read_strategy(instance, solution.strategy))): Fraction(1)}
    return robust_mix(table, slack, guess, cancel)


def in_fractions(
    instance: Instance,
    solution: Solution,
    cancel: Cancel = lambda: False,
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
            table = tabulate(instance)
            mix = solve_exactly(instance, table, solution, slack, cancel)
        elif guess := _guess(instance, solution):
            table, mix = tabulate(instance, list(guess)), guess
        else:
            return as_decimals(solution, "The weights are not simple fractions.")
        exact = RationalResponder(instance, table, mix).play(slack=slack)
        status, bound = solution.status, solution.upper_bound
        if solve_exactly is exact_equilibrium:
            status, bound = "optimal", exact.leader_value
        elif status == "optimal":
            # It claims to be an equilibrium as well, which needs a proof of its own.
            bound = Proof.of(table, cancel).optimum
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
        reply_bounds=solution.reply_bounds,
    )


def settled_exactly(
    instance: Instance,
    solution: Solution,
    cancel: Cancel,
    solve_exactly: SolveExactly,
    slack: Fraction,
) -> Solution:
    """Return, in floats, what a solve in fractions makes of a solution that floats left open.

    If the market is too large for that, even with alike customers merged, nothing changes.
    """
    leader, follower = constraints_of(instance)
    if leader.count() * follower.count() > MOST_PAYOFFS:
        return solution
    try:
        merged = merge_alike(instance, range(len(instance.media)))
    except Refusal:
        return solution
    exact = in_fractions(merged, solution, cancel, solve_exactly, slack)
    if not exact.exact:
        return solution
    settled = exact.in_floats()
    mix = {chosen: float(w) for chosen, w in read_weights(instance, exact.strategy).items()}
    fates = Chances(instance).outcome(mix, read_reply(instance, exact.response)).customers
    return replace(settled, customers=fates, source=instance)
