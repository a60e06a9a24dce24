"""sbag solve, sbag evaluate and sbag samples"""

import argparse
from contextlib import suppress

from sbag_core.analysis import (
    fallen_off_a_tie,
    is_fragile,
    known_types,
    looks_rounded,
    other_optima,
)
from sbag_core.cli.arguments import (
    AddCommand,
    add_how_it_errs,
    add_market,
    add_solver_options,
    add_strategy,
    given_strategy,
    how_it_errs,
    read_game,
    solver_options,
)
from sbag_core.cli.output import ProgressLines, note, report
from sbag_core.files import any_sample, dumps, game_names, sample_names
from sbag_core.model import Refusal, Solution, after, show
from sbag_core.solvers import SECONDS_FOR_OPTIMUM, SOLVERS, evaluate, find_solver, solve
from sbag_core.views import not_unique


def register(add: AddCommand) -> None:
    solving = add("solve", "find a strategy for the leader")
    solving.add_argument("--solver", default="exact", metavar="NAME", help=", ".join(SOLVERS))
    solving.add_argument("--time-limit", type=float, metavar="SECONDS")
    solving.set_defaults(run=_solve)

    checking = add("evaluate", "see what comes of a given strategy")
    add_strategy(checking, required=True)
    checking.add_argument("--response", metavar="SET", help="force this reply, such as 'u2+u3'")
    add_how_it_errs(checking)
    checking.set_defaults(run=_evaluate)
    for parser in (solving, checking):
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
        parser.add_argument("--fractions", action="store_true", help="use exact fractions")
        add_market(parser)
    add_solver_options(solving)
    add("samples", "list the sample markets and games").set_defaults(run=_samples)


def _solve(arguments: argparse.Namespace) -> None:
    instance = read_game(arguments)
    solution = solve(
        instance,
        arguments.solver,
        time_limit=arguments.time_limit,
        fractions=arguments.fractions,
        progress=ProgressLines(),
        **solver_options(arguments),
    )

    def find_optimum() -> Solution | None:
        # A time limit covers the whole command, so there is then none to spare for the optimum.
        if arguments.time_limit is not None:
            return None
        try:
            return solve(instance, time_limit=SECONDS_FOR_OPTIMUM)
        except Refusal:
            return None

    more = []
    if not arguments.json:
        more = find_solver(arguments.solver).explain(solution, find_optimum)
        spare = after(SECONDS_FOR_OPTIMUM)
        more.append(not_unique(other_optima(solution, spare)))
        more += [
            f"Against {row.name} the leader gets {show(row.now)}, and {show(row.if_known)} if it "
            "knew the type."
            for row in known_types(solution, spare)
        ]
        if solution.goal in ("leader_value", "pure_value") and is_fragile(solution):
            more.append("For a plan that survives a small slip, add --solver robust.")
    _print(solution, arguments, more)


def _evaluate(arguments: argparse.Namespace) -> None:
    instance = read_game(arguments)
    strategy = given_strategy(arguments, instance) or ""
    solution = evaluate(
        instance,
        strategy,
        response=arguments.response,
        fractions=arguments.fractions,
        **how_it_errs(arguments),
    )
    if arguments.response is None and looks_rounded(solution):
        with suppress(Refusal):
            optimum = solve(instance, time_limit=SECONDS_FOR_OPTIMUM, fractions=solution.exact)
            if slip := fallen_off_a_tie(solution, optimum, arguments.fractions):
                solution = solution.with_note(slip.reason)
    _print(solution, arguments, [])


def _print(solution: Solution, arguments: argparse.Namespace, more: list[str]) -> None:
    for line in solution.notes:
        note(line)
    if arguments.json:
        print(dumps(solution.to_dict()).rstrip())
    else:
        print(report(solution, more))


def _samples(arguments: argparse.Namespace) -> None:
    for name in (*sample_names(), *game_names()):
        print(f"{name:<22}{any_sample(name).name}")
