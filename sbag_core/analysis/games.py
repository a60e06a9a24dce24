"""Questions about a table game or a security game. Every answer is decided in fractions."""

import random
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.analysis import nash
from sbag_core.analysis.commitment import Benchmark, benchmarks, nash_row, weak_row
from sbag_core.analysis.fragility import WeakValue, weak_in_table
from sbag_core.analysis.printing import Printed
from sbag_core.analysis.ranking import Ranked, Ranking
from sbag_core.analysis.uniqueness import OtherOptima, optima_in
from sbag_core.analysis.verdict import Verdict, told_apart
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT
from sbag_core.model.basics.wording import big
from sbag_core.model.game_solution import GameSolution
from sbag_core.model.games.kinds import OwnGame, SecurityGame, only_type
from sbag_core.model.games.listing import count_choices, count_profiles, listed_game
from sbag_core.model.games.plans import Plan, posted, read_replies
from sbag_core.model.notation import WeightStyle, write_mix
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.strategy import Names
from sbag_core.solvers.games.playing import as_asked, exact_plan, play, type_payoffs
from sbag_core.solvers.games.runner import solve_game
from sbag_core.solvers.rational.proof import Proof

_MOST_COMPARED = 4_000
"""Cells of the listed table, for the weak value and for other optima."""
_LONGEST = 10**9
DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class KnownType(NamedTuple):
    """What the leader gets from one type of follower."""

    name: str
    prior: Fraction
    now: Number
    """Under the plan that must do for all types."""
    if_known: Number
    """Under the best plan against this type alone."""


def exactly(game: OwnGame, solution: GameSolution) -> GameSolution:
    """Return the same result in fractions. One from a result file is played again."""
    slack = Fraction(str(solution.slack))
    plan = solution.plan or exact_plan(game, solution.typed, slack)[0]
    forced = read_replies(game, solution.played) if solution.is_forced else None
    exact = play(game, plan, forced, slack)
    bound, worst_bound = solution.upper_bound, solution.worst_value_bound
    return replace(
        exact,
        solver=solution.solver,
        status=solution.status,
        upper_bound=exact.leader_value if solution.status == "optimal" else bound,
        worst_value_bound=None if worst_bound is None else exact.worst_value,
        notes=solution.notes,
        seconds=solution.seconds,
    )


def replayed(game: OwnGame, solution: GameSolution) -> GameSolution:
    """Return the solution with its game, after checking that it is a solution of that game."""
    if solution.source and solution.source.game_fingerprint == game.game_fingerprint:
        return replace(solution, source=game)
    if solution.source is None:
        # A result file does not say whether its reply was forced.
        again = exactly(game, solution)
        if again.played != solution.played and solution.solver == "evaluate":
            again = exactly(game, replace(solution, is_forced=True))
        values = [(decimal(s.leader_value), decimal(s.follower_value)) for s in (again, solution)]
        if values[0] == values[1] and again.played == solution.played:
            return as_asked(again, solution.exact)
    raise SbagError(
        "This solution is for another game. To play its strategy here, pass solution.strategy."
    )


def _for_printing(solution: GameSolution) -> tuple[GameSolution, WeightStyle]:
    """Exact weights are printed while they are short. A float reads back with all its digits."""
    if solution.exact:
        return solution, "fraction"
    if solution.source and all(number.denominator <= _LONGEST for number in solution.plan):
        return play(solution.source, solution.plan), "decimal"
    return solution, "decimal"


def printed_plan(solution: GameSolution) -> Printed:
    """Return the numbers to show, which give the solution back when they are typed."""
    exact, style = _for_printing(solution)
    return Printed(exact.typed, style)


def printed_mix(solution: GameSolution) -> Printed:
    """Return the rows' weights, or a security game's patrols, the likeliest first."""
    exact, style = _for_printing(solution)
    return Printed(dict(sorted(exact.strategy.items(), key=lambda item: -item[1])), style)


def ranked_replies(solution: GameSolution, count: int) -> Ranking:
    """Return each type's `count` best replies, and always the one that it played."""
    game, number = solution.game, Fraction if solution.exact else float
    listed, total = [], 0
    for kind, own in enumerate(type_payoffs(game, solution.plan)):
        who = f"{game.type_names[kind]}: " if len(game.types) > 1 else ""
        payoffs = zip(game.replies(kind), own.follower, own.leader, own.behind, strict=True)
        rows = [
            Ranked((who + name,), number(g), number(f), behind == 0, name == solution.played[kind])
            for name, g, f, behind in payoffs
        ]
        rows.sort(key=lambda row: (-row.follower, not row.is_played, -row.leader))
        listed += [row for place, row in enumerate(rows) if place < count or row.is_played]
        total += len(rows)
    return Ranking(listed, total, are_sets=False)


def judge_game(game: OwnGame, played: GameSolution, optimum: GameSolution) -> Verdict:
    """Return whether `played` is an equilibrium. Numbers look as they do in `played`."""
    mine, top = exactly(game, played), exactly(game, optimum)
    best = play(game, mine.plan)

    def apart(one: Number, other: Number) -> tuple[str, str]:
        return told_apart(one, other, played.exact)

    for own, better in zip(mine.responses, best.responses, strict=True):
        who = "The follower" if len(game.types) == 1 else f"The type {own.type}"
        if own.follower_value < better.follower_value:
            more, less = apart(better.follower_value, own.follower_value)
            reason = f"{better.response} earns it {more}, and {own.response} only {less}"
            return Verdict(False, f"{who} has a better reply: {reason}.")
        if own.leader_value < better.leader_value:
            more, less = apart(better.leader_value, own.leader_value)
            return Verdict(
                False,
                f"{own.response} is a best response, but it ties with {better.response}, which "
                f"leaves the leader {more} instead of {less}. In a strong equilibrium ties go to "
                "the leader.",
            )

    most, value = apart(top.leader_value, mine.leader_value)
    # Floats that were typed back stand for a plan that is this close, and no closer.
    blur = 0 if played.exact and optimum.exact else WEIGHT_DRIFT * _leader_range(game, mine.plan)
    if top.leader_value - mine.leader_value <= blur:
        if top.status != "optimal":
            reason = f"No better commitment than this one, worth {value}, was found"
            return Verdict(None, f"{reason}, but the search did not finish.")
        reply = mine.reply_words(mine.played)
        reason = f"no commitment gives the leader more than {value}"
        return Verdict(True, f"The follower does best with {reply}, and {reason}.")
    typed = write_mix(top.typed)
    is_near = all(abs(a - b) < Fraction(1, 100) for a, b in zip(top.plan, mine.plan, strict=True))
    if is_near and top.played != mine.played:
        return Verdict(
            False,
            f"Rounding made this strategy fall off a tie. At exactly {typed}, the follower plays "
            f"{top.reply_words(top.played)}, which leaves the leader {most}. Here it prefers "
            f"{mine.reply_words(mine.played)}, which leaves {value}.",
            typed,
        )
    reason = f"{typed} is worth {most}, and this one only {value}"
    return Verdict(False, f"The leader has a better commitment: {reason}.", typed)


def _leader_range(game: OwnGame, plan: Plan) -> float:
    return float(np.ptp(np.concatenate([own.leader for own in type_payoffs(game, plan)])))


def game_commitment(
    game: OwnGame, optimum: GameSolution, cancel: Cancel = lambda: False
) -> list[Benchmark]:
    """Return the optimum beside what the leader would get without mixing or without committing."""
    exact = optimum.exact

    def best_pure() -> tuple[Number, str]:
        pure = solve_game(game, "best-pure", fractions=exact)
        return pure.leader_value, f"always {write_mix(pure.strategy, 'prose')}"

    def hostile_ties() -> tuple[Number, str]:
        played = as_asked(play(game, optimum.plan), exact)
        reply = played.reply_words(played.worst_response or ())
        return played.worst_value or 0, f"the same plan, but the follower plays {reply}"

    def weak() -> tuple[Number, str]:
        played = play(game, optimum.plan)
        if optimum.status == "optimal" and played.worst_value == played.leader_value:
            return weak_row(WeakValue(played.leader_value, is_attained=True), exact)
        return weak_row(weak_in_table(_small_table(game), cancel), exact)

    def extreme(best: bool) -> tuple[Number, str]:
        nash.check_size(count_choices(game) + count_profiles(game))
        return nash_row(listed_game(game), best)

    ways = {
        "Best pure commitment": best_pure,
        "Ties against the leader": hostile_ties,
        "Weak Stackelberg value": weak,
        "Best Nash equilibrium": lambda: extreme(best=True),
        "Worst Nash equilibrium": lambda: extreme(best=False),
    }
    return benchmarks(optimum, ways)


def _small_table(game: OwnGame) -> PayoffTable:
    if (cells := count_choices(game) * count_profiles(game)) > _MOST_COMPARED:
        raise Refusal(
            f"It is found for up to {_MOST_COMPARED:,} cells; this game has {big(cells)}."
        )
    return listed_game(game)


def other_game_optima(
    game: OwnGame, solution: GameSolution, cancel: Cancel = lambda: False
) -> OtherOptima | None:
    """None if `solution` is not a proved optimum, or if the game is too large to say."""
    if solution.status != "optimal" or count_profiles(game) > 100:
        return None
    try:
        proof = Proof.of(_small_table(game), cancel)
        return optima_in(proof, read_replies(game, solution.played), game.options)
    except Refusal:
        return None


def known_types(solution: GameSolution, cancel: Cancel | None = None) -> list[KnownType]:
    """Return, for each type, the leader's value now and if it knew whom it faced."""
    game, rows = solution.game, []
    for kind, answer in enumerate(solution.responses):
        alone = solve_game(only_type(game, kind), fractions=solution.exact, cancel=cancel)
        if alone.status != "optimal":
            raise Refusal("The search against each type alone was stopped.")
        rows.append(
            KnownType(answer.type, game.priors[kind], answer.leader_value, alone.leader_value)
        )
    return rows


def draw_week(game: SecurityGame, plan: Plan, seed: int) -> dict[str, Names]:
    """Return the guarded targets for each day, each drawn afresh."""
    draws = random.Random(seed)
    return {
        day: tuple(game.targets[target] for target in posted(plan, Fraction(draws.random())))
        for day in DAYS
    }
