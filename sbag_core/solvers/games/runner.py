"""Solve or evaluate a table game or a security game."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Cancel, Progress, Stopped
from sbag_core.model.basics.wording import counted, joined
from sbag_core.model.game_solution import GameSolution
from sbag_core.model.games.kinds import MOST_CELLS, OwnGame, SecurityGame, game_slack
from sbag_core.model.games.listing import count_choices, listed_game, plan_of, pure_plans
from sbag_core.model.games.plans import Plan, read_replies
from sbag_core.model.market.instance import USUAL_SLACK
from sbag_core.model.solution import Status
from sbag_core.model.strategy import StrategyLike
from sbag_core.solvers.games import water_level
from sbag_core.solvers.games.linear import LinearGame
from sbag_core.solvers.games.playing import as_asked, exact_plan, play, type_payoffs
from sbag_core.solvers.games.search import Search, check_size
from sbag_core.solvers.lp.program import LinearProgramError
from sbag_core.solvers.rational.robust import robust_mix

GAME_SOLVERS = ("exact", "best-pure", "robust")
_REPORT_EVERY = 0.1


def evaluate_game(
    game: OwnGame,
    strategy: StrategyLike,
    response: str | Iterable[str] | None = None,
    fractions: bool = False,
    slack: object = 0,
) -> GameSolution:
    started, allowed = time.perf_counter(), game_slack(game, slack)
    plan, note = exact_plan(game, strategy, allowed)
    solution = play(game, plan, None if response is None else read_replies(game, response), allowed)
    notes = (note,) if note else ()
    return as_asked(
        replace(solution, notes=notes, seconds=time.perf_counter() - started), fractions
    )


def solve_game(
    game: OwnGame,
    solver: str = "exact",
    seconds: float = math.inf,
    fractions: bool = False,
    cancel: Cancel | None = None,
    progress: Callable[[Progress], None] | None = None,
    slack: object = None,
) -> GameSolution:
    """After `seconds`, or once `cancel()` is true, the best so far comes back with a bound."""
    started = time.perf_counter()
    if solver not in GAME_SOLVERS:
        raise Refusal(
            f"{solver} works on media and customers, so it needs a market, such as example-4.2. "
            f"For this game, use {joined(GAME_SOLVERS).replace(' and ', ' or ')}."
        )
    allowed = game_slack(
        game, (USUAL_SLACK if solver == "robust" else 0) if slack is None else slack
    )

    def is_over() -> bool:
        return time.perf_counter() >= started + seconds or bool(cancel and cancel())

    if solver == "best-pure":
        solution = play(game, _best_pure(game), slack=allowed)
    elif solver == "robust":
        solution = _robust(game, allowed, is_over)
    elif isinstance(game, SecurityGame) and water_level.applies(game):
        solution = _as_optimal(play(game, water_level.best_coverage(game), slack=allowed))
    else:
        solution = _search(game, allowed, started, started + seconds, is_over, progress)
    solution = replace(solution, solver=solver, seconds=time.perf_counter() - started)
    return as_asked(solution, fractions)


def _as_optimal(solution: GameSolution) -> GameSolution:
    return replace(solution, status="optimal", upper_bound=solution.leader_value)


def _search(
    game: OwnGame,
    slack: Fraction,
    started: float,
    deadline: float,
    is_over: Cancel,
    progress: Callable[[Progress], None] | None,
) -> GameSolution:
    check_size(game)
    linear, reported = LinearGame.of(game), started

    def in_payoff(share: float) -> Fraction:
        return linear.least + linear.span * Fraction(share)

    def tick(search: Search) -> None:
        nonlocal reported
        if progress and time.perf_counter() - reported >= _REPORT_EVERY:
            reported = time.perf_counter()
            value = float(in_payoff(search.value)) if search.best else None
            progress(Progress(reported - started, 0.0, value, float(in_payoff(search.bound))))
        if is_over():
            raise Stopped

    search = Search(linear, deadline, tick)
    status: Status
    try:
        status = "optimal" if search.run() else "feasible"
    except (Stopped, KeyboardInterrupt):
        status = "stopped"
    except LinearProgramError:
        status = "feasible"

    if search.best and status == "optimal":
        plan = linear.plan(linear.steadiest(search.profile, search.best))
        return _as_optimal(play(game, plan, slack=slack))
    # The last corner is a plan in any game: the last row, or no guards.
    plan = linear.plan(search.best.weights) if search.best else tuple(linear.corners[-1])
    solution = play(game, plan, slack=slack)
    bound = max(in_payoff(search.bound), solution.leader_value)
    return replace(solution, status=status, upper_bound=bound)


def _best_pure(game: OwnGame) -> Plan:
    replies = sum(len(game.replies(kind)) for kind in range(len(game.types)))
    if count_choices(game) * replies > 4 * MOST_CELLS:
        raise Refusal(f"The leader's {counted(count_choices(game), 'choice')} are too many to try.")

    def value(plan: Plan) -> Fraction:
        pairs = zip(game.priors, type_payoffs(game, plan), strict=True)
        return sum((prior * own.leader[own.best()] for prior, own in pairs), Fraction(0))

    return max(pure_plans(game).values(), key=value)


def _robust(game: OwnGame, slack: Fraction, is_over: Cancel) -> GameSolution:
    if slack <= 0:
        raise SbagError("robust needs a slack above 0. Try a small one, such as 0.01%.")
    if len(game.types) > 1:
        raise Refusal("robust plans against one type of follower only. Use exact instead.")
    table = listed_game(game)
    mix = robust_mix(table, slack, {table.choices[0]: Fraction(1)}, is_over)
    solution = play(game, plan_of(game, mix), slack=slack)
    return replace(solution, worst_value_bound=solution.worst_value)
