"""What commitment is worth, and what it costs not to know the follower's type."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from sbag_core.analysis import nash
from sbag_core.analysis.fragility import weak_value
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.notation import write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import choice_words
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import solve


class Benchmark(NamedTuple):
    name: str
    value: Number | None
    how: str
    """The strategies behind the value, or why there is none."""


class KnownType(NamedTuple):
    """What the leader gets from one type of follower."""

    name: str
    prior: Fraction
    now: Number
    """Under the plan that must do for all types."""
    if_known: Number
    """Under the best plan against this type alone."""


def worth_of_commitment(optimum: Solution, cancel: Cancel = lambda: False) -> list[Benchmark]:
    """Return the optimum beside what the leader would get without mixing or without committing.

    The values are fractions if the optimum's is.
    """
    game, exact = optimum.game, optimum.exact
    referee = referee_of(game)

    def best_pure() -> tuple[Number, str]:
        pure = solve(game, "best-pure", fractions=exact, cancel=cancel)
        if pure.status == "stopped":
            raise Refusal("The search was stopped.")
        return pure.leader_value, f"always {choice_words(next(iter(pure.strategy)))}"

    def hostile_ties() -> tuple[Number, str]:
        played = referee.play(optimum.mix, exact=exact)
        if played.worst_value is None:
            raise Refusal("Too many replies are close to find the worst of them.")
        reply = played.reply_words(played.worst_response)
        return played.worst_value, f"the same strategy, but the follower plays {reply}"

    def weak() -> tuple[Number, str]:
        value, is_attained = weak_value(optimum, cancel)
        if is_attained:
            return value, "the best that the leader can get if ties go against it"
        return (
            value,
            "what the leader can come ever closer to, but not attain, if ties go against it",
        )

    def extreme(best: bool) -> tuple[Number, str]:
        nash.check_size(game)
        table = referee.table()
        value, *mixes = nash.extreme_nash(table, best, cancel)
        leader, follower = (
            write_mix({labels[c]: w for c, w in mix.items()}, "prose", "decimal", short=not exact)
            for mix, labels in zip(mixes, (table.choice_labels, table.reply_labels), strict=True)
        )
        return value, f"leader {leader}; follower {follower}"

    first = "Stackelberg equilibrium" if optimum.status == "optimal" else "Best commitment found"
    rows = [Benchmark(first, optimum.leader_value, f"the follower plays {optimum.reply_words()}")]
    ways: dict[str, Callable[[], tuple[Number, str]]] = {
        "Best pure commitment": best_pure,
        "Ties against the leader": hostile_ties,
        "Weak Stackelberg value": weak,
        "Best Nash equilibrium": partial(extreme, best=True),
        "Worst Nash equilibrium": partial(extreme, best=False),
    }
    for name, way in ways.items():
        try:
            value, how = way()
            rows.append(Benchmark(name, value if exact else float(value), how))
        except SbagError as error:
            rows.append(Benchmark(name, None, str(error)))
    return rows


def known_types(solution: Solution, cancel: Cancel | None = None) -> list[KnownType]:
    """Return, for each type, the leader's value now and if it knew whom it faced.

    The list is empty unless the solution is an optimum against several types.
    """
    game, rows = solution.game, list[KnownType]()
    if len(solution.responses) == 1 or solution.status != "optimal":
        return rows
    for kind, (prior, answer) in enumerate(zip(game.priors, solution.responses, strict=True)):
        alone = solve(game.only_type(kind), fractions=solution.exact, cancel=cancel)
        if alone.status != "optimal":
            return []
        rows.append(KnownType(answer.type, prior, answer.leader_value, alone.leader_value))
    return rows
