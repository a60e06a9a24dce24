"""What commitment is worth: the equilibrium beside what the leader would get without it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from sbag_core.analysis.fragility import WeakValue, weak_value
from sbag_core.analysis.nash import check_size, extreme_nash, pure_strategies
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import read_strategy, write_mix
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Result, Solution
from sbag_core.model.strategy import label, names_of
from sbag_core.solvers.follower.best_response import pure_values
from sbag_core.solvers.follower.responder import responder_to
from sbag_core.solvers.runner import solve


class Benchmark(NamedTuple):
    name: str
    value: Number | None
    how: str
    """The strategies behind the value, or why there is none."""


def commitment(
    instance: Instance, optimum: Solution, cancel: Cancel | None = None
) -> list[Benchmark]:
    """In fractions if `optimum` is, except for the Nash equilibria."""
    game = tabulate(instance) if optimum.exact and optimum.status == "optimal" else None
    ways: dict[str, Callable[[], tuple[Number, str]]] = {
        "Best pure commitment": partial(_best_pure, instance, game, cancel),
        "Ties against the leader": partial(_hostile_ties, instance, optimum),
        "Weak Stackelberg value": partial(_weak, instance, optimum, cancel),
        "Best Nash equilibrium": partial(_nash, instance, game, best=True),
        "Worst Nash equilibrium": partial(_nash, instance, game, best=False),
    }
    return benchmarks(optimum, ways)


def benchmarks(
    optimum: Result, ways: Mapping[str, Callable[[], tuple[Number, str]]]
) -> list[Benchmark]:
    """Return the optimum's row, and one for each way of finding a value, or why it has none."""
    first = "Stackelberg equilibrium" if optimum.status == "optimal" else "Best commitment found"
    reply = optimum.reply_words(optimum.played)
    rows = [Benchmark(first, optimum.leader_value, f"the follower plays {reply}")]
    for name, way in ways.items():
        try:
            rows.append(Benchmark(name, *way()))
        except SbagError as error:
            rows.append(Benchmark(name, None, str(error)))
    return rows


def _best_pure(
    instance: Instance, game: PayoffTable | None, cancel: Cancel | None
) -> tuple[Number, str]:
    if game:
        pure = pure_values(game)
        return max(pure), f"always {game.choice_labels[game.choices[pure.index(max(pure))]]}"
    solution = solve(instance, "best-pure", cancel=cancel)
    if solution.status == "stopped":
        raise Refusal("The search was stopped.")
    return solution.leader_value, f"always {label(next(iter(solution.strategy)))}"


def _hostile_ties(instance: Instance, optimum: Solution) -> tuple[Number, str]:
    mix = read_strategy(instance, optimum.strategy)
    worst = responder_to(instance, mix, optimum.exact).respond("pessimistic")
    reply = label(names_of(instance, worst.media))
    return worst.leader, f"the same mix, but the follower plays {reply}"


def _weak(instance: Instance, optimum: Solution, cancel: Cancel | None) -> tuple[Number, str]:
    weak = weak_value(instance, optimum, cancel or (lambda: False))
    return weak_row(weak, optimum.exact)


def weak_row(weak: WeakValue, exact: bool) -> tuple[Number, str]:
    how = "the best that the leader can get if ties go against it"
    if not weak.is_attained:
        how = "what the leader can come ever closer to, but not attain, if ties go against it"
    return weak.value if exact else float(weak.value), how


def _nash(instance: Instance, game: PayoffTable | None, best: bool) -> tuple[Number, str]:
    check_size(pure_strategies(instance))
    return nash_row(game or tabulate(instance), best)


def nash_row(table: PayoffTable, best: bool) -> tuple[Number, str]:
    nash = extreme_nash(table, best)
    leader, follower = (
        write_mix({labels[c]: w for c, w in mix.items()}, "prose", "decimal", short=True)
        for mix, labels in ((nash.leader, table.choice_labels), (nash.follower, table.reply_labels))
    )
    return nash.leader_value, f"leader {leader}; follower {follower}"
