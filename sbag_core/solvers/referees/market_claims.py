"""What a market's solver may claim: first by floats with proved bounds, then in fractions."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.progress import Stopped
from sbag_core.model.basics.tolerances import AGREEMENT, GAP, PROVED, ROUNDING
from sbag_core.model.basics.wording import big
from sbag_core.model.games.table import TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.market.tabulate import MOST_PAYOFFS, merge_alike, tabulate
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, rescaled
from sbag_core.solvers.common.entry import Solver
from sbag_core.solvers.common.run import Clock, MarketRun, Run
from sbag_core.solvers.follower.responder import FloatResponder, RationalResponder, decimals_note
from sbag_core.solvers.follower.rounding import on_the_ties, simple_fractions
from sbag_core.solvers.games import equilibrium
from sbag_core.solvers.rational.proof import STOPPED

_MOST_NOTES = 3
_OVERTIME = 0.6
"""Seconds past a time limit, or a cancel, in which to find the follower's best response."""
_SECONDS_IN_FRACTIONS = 60.0
_LARGEST_DENOMINATOR = 1_000_000


def conclude(solver: Solver, run: MarketRun, slack: Fraction, fractions: bool) -> Solution:
    played, in_doubt = _play_in_time(run, slack)
    solution, is_sharp = _with_claims(replace(played, goal=solver.goal), run, in_doubt)
    market, can_verify = run.arrays.instance, not run.was_stopped and not run.has_matroid
    if fractions and not can_verify:
        why = "Stopped solves and matroids are not verified in fractions."
        return solution.with_note(decimals_note(why))
    if fractions:
        return _in_fractions(market, solver, solution, run.clock)
    if can_verify and not is_sharp and _exact_method(solver, solution):
        return _settled_exactly(market, solver, solution, run.clock)
    return solution


def _play_in_time(run: MarketRun, slack: Fraction) -> tuple[Solution, bool]:
    """Return what comes of the run's strategy, and whether a tolerance had to decide that."""
    stopped, clock = run.was_stopped, run.clock
    cutoff = time.perf_counter() + _OVERTIME if stopped else math.inf

    def tick() -> None:
        nonlocal cutoff
        if cutoff == math.inf and clock.is_over():
            cutoff = time.perf_counter() + _OVERTIME
        if time.perf_counter() > cutoff:
            raise Refusal(
                "Time ran out before even one strategy had a value: the follower has "
                f"{big(run.arrays.follower.count())} replies, and many are close. Allow more time, "
                "or lower the follower's budget."
            )

    can_end = stopped or clock.deadline < math.inf or clock.cancel
    responder = FloatResponder(run.arrays, run.mix, tick if can_end else None)
    try:
        solution = responder.play(slack=slack)
    except Refusal:
        if not run.answered or run.answered.mix is not run.mix:
            raise
        solution = responder.play(run.answered.reply, slack)
    return solution, responder.in_doubt


def _with_claims(played: Solution, run: MarketRun, in_doubt: bool) -> tuple[Solution, bool]:
    """Return the result, and whether floats settled that its value is what the solver sought.

    `in_doubt` says that a tolerance had to decide the reply.
    """
    game, stopped, value = run.arrays, run.was_stopped, float(played.leader_value)
    # Nobody keeps more than the sum of what their media reach one by one.
    most = min(float(game.leader.best_sum(game.p @ game.share)), 1.0) * (1 + ROUNDING)

    def proved(bound: float) -> float:
        """Return a bound in customers. Replies were closed to within GAP."""
        return min(max(bound, run.value) + GAP, most) * game.total

    def meets(figure: float, bound: float) -> bool:
        return not (stopped or in_doubt) and bound <= figure * (1 + AGREEMENT)

    solution, notes = replace(played, status="stopped" if stopped else "feasible"), []
    is_sharp = meets(value, proved(run.value))
    if stopped or math.isfinite(run.bound):
        bound = max(proved(run.bound), value)
        solution = replace(solution, upper_bound=bound)
        is_near = not stopped and bound <= value + PROVED * game.total
        is_sharp = is_near and meets(value, bound)
        if is_sharp:
            solution = replace(solution, status="optimal", upper_bound=value)
        elif is_near and not in_doubt:
            notes.append(
                f"The optimum is proved only to within {decimal(bound - value, 2)}. The leader's "
                "value is tiny beside the market, and that could not be settled in fractions."
            )

    if run.goal_bound is not None:
        figure = float(played.goal_value or 0)
        bound = max(proved(run.goal_bound), figure)
        is_sharp = meets(figure, bound)
        solution = replace(solution, goal_bound=figure if is_sharp else bound)
    if not is_sharp:
        notes += run.notes[:_MOST_NOTES]
    return solution.with_note(*notes), is_sharp


def _exact_method(solver: Solver, solution: Solution) -> Callable[..., None] | None:
    """Return the search in fractions for what the solver sought, if there is one."""
    if solver.is_exact or (solution.status == "optimal" and solver.goal == "leader_value"):
        return equilibrium.solve
    return solver.on_games if solver.is_search else None


def _in_fractions(market: Instance, solver: Solver, solution: Solution, clock: Clock) -> Solution:
    """Return the solution in rational arithmetic, or as it is with a note that says why not."""
    slack, method = solution.exact_slack, _exact_method(solver, solution)
    guess = simple_fractions(solution.mix, _LARGEST_DENOMINATOR)
    clock = Clock(min(clock.deadline, time.perf_counter() + _SECONDS_IN_FRACTIONS), clock.cancel)

    def play(table: PayoffTable, mix: ExactMix) -> Solution:
        return replace(RationalResponder(market, table, mix).play(slack=slack), goal=solver.goal)

    try:
        if method is None:
            if guess is None:
                raise Refusal("The weights are not simple fractions.")
            exact = play(tabulate(market, list(guess)), guess)
            bound = solution.upper_bound and max(exact.leader_value, solution.upper_bound)
            exact = replace(exact, status=solution.status, goal_bound=solution.goal_bound)
            return replace(exact, upper_bound=bound)

        table = tabulate(market)
        guess = guess or solution.mix
        options = {"slack": slack} if solver.goal == "worst_value" else {}
        found = _solve_table(table, partial(method, **options), guess, clock)
        # Optima are seldom unique. Stay with the floats' strategy if it is one of them.
        on_ties = on_the_ties(tabulate(market, list(guess)), guess, slack)
        exact = max(
            (play(table, mix) for mix in (guess, on_ties, found) if mix),
            key=lambda played: played.goal_value or 0,
        )
        if solver.goal == "leader_value":
            return replace(exact, status="optimal", upper_bound=exact.leader_value)
        bound = solution.upper_bound
        if solution.status == "optimal":
            # It claims to be an equilibrium as well, which needs a proof of its own.
            bound = play(table, _solve_table(table, equilibrium.solve, guess, clock)).leader_value
        return replace(
            exact,
            status="optimal" if bound == exact.leader_value else "feasible",
            upper_bound=bound and max(bound, exact.leader_value),
            goal_bound=exact.goal_value,
        )
    except Refusal as error:
        return solution.with_note(decimals_note(error))
    except (Stopped, KeyboardInterrupt):
        return solution.with_note(decimals_note(STOPPED))


def _solve_table(
    table: PayoffTable, method: Callable[..., None], start: ExactMix, clock: Clock
) -> ExactMix:
    game = TableGame.of(table)
    run = Run(game, clock, {(table.choices.index(chosen),): w for chosen, w in start.items()})
    method(game, run)
    return {table.choices[row]: weight for (row,), weight in rescaled(run.mix).items()}


def _settled_exactly(
    market: Instance, solver: Solver, solution: Solution, clock: Clock
) -> Solution:
    """Return, in floats, what a solve in fractions makes of a solution that floats left open.

    If the market is too large for that, even with alike customers merged, nothing changes.
    """
    if market.size.cells > MOST_PAYOFFS:
        return solution
    try:
        merged = merge_alike(market, range(len(market.media)))
    except Refusal:
        return solution
    exact = _in_fractions(merged, solver, solution, clock)
    if not exact.exact:
        return solution
    mix = {chosen: float(weight) for chosen, weight in exact.mix.items()}
    fates = Chances(market).outcome(mix, market.read_reply(exact.played)).customers
    return replace(exact.in_floats(), customers=fates, source=market)
