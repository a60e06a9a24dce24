"""sbag counterexample"""

import argparse

from sbag_core.analysis import USUAL_TRIES
from sbag_core.api import counterexample, save
from sbag_core.cli.arguments import AddCommand, add_solver_options, solver_options
from sbag_core.cli.output import note
from sbag_core.files import extension_of
from sbag_core.solvers import SOLVERS


def register(add: AddCommand) -> None:
    parser = add("counterexample", "search for a small market on which a solver does badly")
    flag = parser.add_argument
    flag("--solver", required=True, metavar="NAME", help=", ".join(SOLVERS))
    flag("-o", "--output", required=True, metavar="OUT", help="where to save the market")
    flag("--media", type=int, default=3, metavar="N", help="at most so many (default 3)")
    flag("--customers", type=int, default=3, metavar="N", help="at most so many (default 3)")
    flag("--seed", type=int, default=0, metavar="N")
    flag("--tries", type=int, metavar="N", help=f"default {USUAL_TRIES}, without a time limit")
    flag("--time-limit", type=float, metavar="SECONDS")
    add_solver_options(parser)
    parser.set_defaults(run=_search)


def _search(arguments: argparse.Namespace) -> None:
    extension_of(arguments.output)
    names = ("media", "customers", "seed", "tries", "time_limit")
    given = {name: getattr(arguments, name) for name in names}
    found = counterexample(arguments.solver, **given, **solver_options(arguments))
    print(found)
    if found.market is None:
        note(f"{arguments.output} was not written.")
        return
    if lost := save(found.market, arguments.output):
        note(lost)
    note(
        f"Wrote {arguments.output}. To find it again: --seed {arguments.seed} --tries {found.tries}"
    )
