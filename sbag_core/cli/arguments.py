"""Arguments that several commands share."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from functools import partial, update_wrapper
from typing import Any, TypeAlias

from sbag_core.analysis import mismatch
from sbag_core.api import load_result, load_with_notes
from sbag_core.cli.output import ProgressLines, note, note_reading
from sbag_core.files import CHOICES, ROLES, ImportOptions
from sbag_core.model import HOW_IT_ERRS, Game, SbagError, Solution, StrategyLike, quote, read_number
from sbag_core.solvers import SOLVERS, evaluate, find_solver, solve

AddCommand: TypeAlias = Callable[[str, str], argparse.ArgumentParser]


def read_numbers_as_in_files(parser: argparse.ArgumentParser) -> None:
    """Make the flags of `type=int` and `type=float` read numbers as files and grids do."""

    def read(kind: type[float], text: str) -> float:
        try:
            number = read_number(text, "." if kind is int else None)
        except SbagError as error:
            raise argparse.ArgumentTypeError(error) from None
        if number is None or abs(number) > 1e300 or (kind is int and number % 1):
            return kind(text)
        return kind(number)

    for kind in (int, float):
        # argparse calls the type by this name in its own message.
        parser.register("type", kind, update_wrapper(partial(read, kind), kind, updated=()))


def add_market(
    parser: argparse.ArgumentParser, name: str = "INSTANCE", drawn: bool = False
) -> None:
    """A market and the flags for reading it. With `drawn`, the command sets the numbers itself."""
    parser.add_argument(
        "source", metavar=name, help="a file, or a sample's name such as example-4.2"
    )
    flag = parser.add_argument_group("reading a file").add_argument
    if not drawn:
        parser.add_argument("--leader-budget", type=int, metavar="K")
        parser.add_argument("--follower-budget", type=int, metavar="K")
        flag(
            "--p",
            metavar="SPEC",
            help="the chance to reach, for edges without one: 0.3, or 0..0.2 to draw uniformly",
        )
        flag("--p-recapture", metavar="SPEC", help="the same for the chance to steal")
        flag("--seed", type=int, metavar="N", help="for those draws (default 0)")
    flag("--top-media", type=int, metavar="N", help="keep the N media with most customers")
    flag(
        "--media", action="append", metavar="LIST", help="keep these media: 'Daily,Podcast' or 1-20"
    )
    flag("--titles", metavar="FILE", help="MovieLens's u.item, movies.dat or movies.csv")
    flag(
        "--swap",
        action="store_true",
        default=None,
        help="swap media and customers, or a game's players",
    )
    flag("--layout", choices=CHOICES["layout"], help="what kind of table it is")
    flag("--guards", type=int, metavar="K", help="for a security game, or a table of targets")
    flag("--leader-table", choices=CHOICES["leader_table"], help="which of two is the leader's")
    flag("--look-alikes", choices=CHOICES["look_alikes"], help="whether RADIO and Radio are one")
    flag("--doubtful-rows", choices=CHOICES["doubtful_rows"], help="rows that may be no data")
    flag("--header", action=argparse.BooleanOptionalAction, help="whether the table has a header")
    flag("--rows", choices=CHOICES["rows"], help="which side a matrix's rows are")
    flag("--untitled", choices=CHOICES["untitled"], help="the column that a short header lacks")
    flag(
        "--columns",
        action="append",
        metavar="LIST",
        help="a survey's options, or the four payoffs of targets, by name or number: 4-9",
    )
    flag("--question", metavar="COLUMN", help="a survey's question, by its words or a column")
    flag(
        "--ticks",
        action="append",
        metavar="LIST",
        help="the answers that count as an edge: 'Daily,Weekly'",
    )
    flag(
        "--commas",
        choices=CHOICES["commas"],
        help="whether a doubtful comma in a survey's cell splits two options",
    )
    flag("--whole", action="append", metavar="NAME", help="an option whose comma does not split")
    for role in ROLES:
        flag(
            f"--{role.replace('_', '-')}-column",
            metavar="COLUMN",
            help="by name or number; '' for none",
        )
    flag(
        "--values",
        choices=CHOICES["values"],
        help="whether cells or weights are p, or only mark edges",
    )
    flag(
        "--decimal",
        choices=CHOICES["decimal"],
        metavar="MARK",
        help="the decimal mark, where 1,200 leaves it open: . or ,",
    )
    flag("--encoding", metavar="NAME", help="the text's encoding, such as utf-8 or cp1250")
    flag(
        "--separator",
        choices=CHOICES["separator"],
        metavar="MARK",
        help="what stands between cells: , ; | tab or space",
    )
    flag("--sheet", metavar="NAME", help="the Excel sheet to read")


def read_game(arguments: argparse.Namespace, **overrides: Any) -> Game:
    known = ImportOptions.__dataclass_fields__
    given = {
        name: value
        for name, value in vars(arguments).items()
        if name in known and value is not None
    }
    return load_with_notes(arguments.source, note_reading, **(given | overrides))


def add_strategy(parser: argparse.ArgumentParser, required: bool) -> None:
    either = parser.add_mutually_exclusive_group(required=required).add_argument
    either("--strategy", help="the leader's strategy, such as 'u1+u4: 1/3, u2: 2/3'")
    either("--result", metavar="FILE", help="take the strategy from a result file")


def given_strategy(arguments: argparse.Namespace, instance: Game) -> StrategyLike | None:
    if arguments.result is None:
        typed: str | None = arguments.strategy
        return typed
    stored = load_result(arguments.result)
    if warning := mismatch(instance, stored):
        note(warning)
    strategy: StrategyLike = stored.typed
    return strategy


def add_solution(parser: argparse.ArgumentParser) -> None:
    """Add the flags of a command that shows a solver's strategy, unless it is given one."""
    add_strategy(parser, required=False)
    parser.add_argument("--solver", default="exact", metavar="NAME", help=", ".join(SOLVERS))
    parser.add_argument("--time-limit", type=float, metavar="SECONDS")
    add_how_it_errs(parser)


def add_how_it_errs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--slack", metavar="D", help="how far the follower may err: 0.5, or 0.1%%")
    parser.add_argument("--temperature", metavar="T", help="how noisy it is: 0.5, or 1%%")


def how_it_errs(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: own for name in HOW_IT_ERRS if (own := getattr(arguments, name)) is not None}


def given_solution(arguments: argparse.Namespace, instance: Game, fractions: bool) -> Solution:
    options = how_it_errs(arguments)
    strategy = given_strategy(arguments, instance)
    if strategy is not None:
        return evaluate(instance, strategy, fractions=fractions, **options)
    return solve(
        instance,
        arguments.solver,
        time_limit=arguments.time_limit,
        fractions=fractions,
        progress=ProgressLines(),
        **options,
    )


def add_solver_options(parser: argparse.ArgumentParser) -> None:
    """`--option NAME=VALUE` sets any option. One whose name is free also gets a flag of its own."""
    flag = parser.add_argument_group("a solver's own options").add_argument
    flag("--option", action="append", default=[], metavar="NAME=VALUE", help="set any option")
    options = {option.name: option for solver in SOLVERS.values() for option in solver.options}
    for name, option in options.items():
        users = [
            f"{solver.name}, default {own.default}"
            for solver in SOLVERS.values()
            for own in solver.options
            if own.name == name
        ]
        with suppress(argparse.ArgumentError):
            flag(
                f"--{name.replace('_', '-')}",
                action="append",
                dest="option",
                type=partial("{}={}".format, name),
                metavar=name.upper(),
                help=f"{option.help} ({'; '.join(users)})".replace("%", "%%"),
            )


def solver_options(arguments: argparse.Namespace) -> dict[str, Any]:
    options = {}
    for setting in arguments.option:
        name, equals, value = setting.partition("=")
        if not equals:
            raise SbagError(f"--option takes NAME=VALUE, not {quote(setting)}.")
        options[name.strip().replace("-", "_")] = value
    # Checked here, so that a name such as time_limit is refused and not passed on twice.
    find_solver(arguments.solver).read_options(options)
    return options
