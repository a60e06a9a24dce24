"""sbag solve, sbag evaluate and sbag samples"""

import argparse

from sbag_core.api import evaluate, solve
from sbag_core.cli.arguments import (
    AddCommand,
    add_market,
    add_strategy,
    given_strategy,
    read_market,
)
from sbag_core.cli.output import ProgressLines, note, report
from sbag_core.errors import Refusal
from sbag_core.explain.sentences import SECONDS_FOR_OPTIMUM, guarantee
from sbag_core.formats.json_format import dumps
from sbag_core.formats.samples import sample, sample_names
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import decimal
from sbag_core.model.solution import Solution
from sbag_core.solvers.registry import SOLVERS

_OPTIONS = {option.name: option for solver in SOLVERS.values() for option in solver.options}


def register(add: AddCommand) -> None:
    solving = add("solve", "find a strategy for the leader")
    solving.add_argument("--solver", default="exact", metavar="NAME", help=", ".join(SOLVERS))
    solving.add_argument("--time-limit", type=float, metavar="SECONDS")
    for name, option in _OPTIONS.items():
        users = (
            f"{s.name}, default {o.default}"
            for s in SOLVERS.values()
            for o in s.options
            if o.name == name
        )
        solving.add_argument(
            f"--{name.replace('_', '-')}", help=f"{option.help} ({'; '.join(users)})"
        )
    solving.set_defaults(run=_solve)

    checking = add("evaluate", "see what comes of a given strategy")
    add_strategy(checking, required=True)
    checking.add_argument("--response", metavar="SET", help="force this reply, such as 'u2+u3'")
    checking.set_defaults(run=_evaluate)
    for parser in (solving, checking):
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
        parser.add_argument("--fractions", action="store_true", help="use exact fractions")
        add_market(parser)
    add("samples", "list the sample markets").set_defaults(run=_samples)


def _guarantee(instance: Instance, solution: Solution, time_limit: float | None) -> list[str]:
    try:
        # A time limit covers the whole command, so there is then none to spare for the optimum.
        optimum = solve(instance, time_limit=SECONDS_FOR_OPTIMUM) if time_limit is None else None
    except Refusal:
        optimum = None
    terms, meaning = guarantee(solution, optimum)
    return [", ".join(f"{name} = {decimal(value, 4)}" for name, value in terms.items()), meaning]


def _solve(arguments: argparse.Namespace) -> None:
    instance = read_market(arguments)
    options = {name: value for name in _OPTIONS if (value := getattr(arguments, name)) is not None}
    solution = solve(
        instance,
        arguments.solver,
        time_limit=arguments.time_limit,
        fractions=arguments.fractions,
        progress=ProgressLines(),
        **options,
    )
    wanted = "C" in solution.details and not arguments.json
    _print(
        instance,
        solution,
        arguments,
        _guarantee(instance, solution, arguments.time_limit) if wanted else [],
    )


def _evaluate(arguments: argparse.Namespace) -> None:
    instance = read_market(arguments)
    strategy = given_strategy(arguments, instance) or ""
    solution = evaluate(
        instance, strategy, response=arguments.response, fractions=arguments.fractions
    )
    _print(instance, solution, arguments, [])


def _print(
    instance: Instance, solution: Solution, arguments: argparse.Namespace, more: list[str]
) -> None:
    for line in solution.notes:
        note(line)
    forced = getattr(arguments, "response", None) is not None
    print(
        dumps(solution.to_dict()).rstrip()
        if arguments.json
        else report(instance, solution, forced, more)
    )


def _samples(arguments: argparse.Namespace) -> None:
    for name in sample_names():
        print(f"{name:<16}{sample(name).name}")
