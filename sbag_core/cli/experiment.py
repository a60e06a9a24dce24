"""sbag experiment"""

import argparse
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import wait
from pathlib import Path

from sbag_core.cli.arguments import AddCommand, add_market, read_market
from sbag_core.cli.endings import check_ending
from sbag_core.cli.output import note
from sbag_core.errors import SbagError
from sbag_core.experiments.generators import STAND_INS, stand_in
from sbag_core.experiments.study import PAPER, paper_for
from sbag_core.experiments.table1 import run_experiment
from sbag_core.formats.files import write_bytes
from sbag_core.formats.importing.choices import expand
from sbag_core.model.instance import Instance, describe
from sbag_core.model.numbers import parse_count


def register(add: AddCommand) -> None:
    parser = add(
        "experiment", f"rerun the paper's Table 1 on a graph, or on {' or '.join(STAND_INS)}"
    )
    parser.add_argument(
        "-o", "--output", metavar="OUT", help=".csv, .tex or .md; resumes from OUT.journal"
    )
    parser.add_argument("--draws-output", metavar="CSV", help="also write every draw's values")
    parser.add_argument("--draws", type=int, default=30, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--leader-budgets", default="1,2,4", metavar="LIST")
    parser.add_argument("--follower-budget", type=int, default=2, metavar="K")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes to use")
    parser.add_argument(
        "--exponent", type=float, help="a stand-in's degrees fall as rank ** -EXPONENT"
    )
    parser.add_argument(
        "--paper", choices=PAPER, help="whose published figures to show beside ours"
    )
    add_market(parser, "GRAPH", drawn=True)
    parser.set_defaults(run=_experiment)


def _serve_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends with it even if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if parent := multiprocessing.parent_process():

        def end_with_parent() -> None:
            wait([parent.sentinel])
            os._exit(1)

        threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _workers(jobs: int) -> Iterator[Executor | None]:
    if not 1 <= jobs <= 1024:
        raise SbagError(f"--jobs must be from 1 to 1024, not {jobs}.")
    if jobs == 1:
        yield None
        return
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Workers start with 'python -c', which would import from the current folder first.
    os.environ["PYTHONSAFEPATH"] = "1"
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _serve_parent) as pool:
        yield pool


def _graph(arguments: argparse.Namespace) -> Instance:
    if arguments.source not in STAND_INS:
        return read_market(arguments, p=0, p_recapture=0)
    graph = stand_in(arguments.source, arguments.exponent)
    note(f"{graph.name}: {describe(graph)}.")
    return graph


def _experiment(arguments: argparse.Namespace) -> int:
    from sbag_core.experiments.exports import EXPORTS, draws_csv

    output = arguments.output and Path(arguments.output)
    export = EXPORTS.get(output.suffix.lower() if output else ".md")
    if export is None:
        raise SbagError(f"Cannot write {output}: end its name in one of {', '.join(EXPORTS)}.")
    if arguments.draws_output:
        check_ending(arguments.draws_output, "CSV")
    graph = _graph(arguments)
    paper = arguments.paper or paper_for(graph.name)
    journal = output and output.with_name(output.name + ".journal")

    def progress(done: int, total: int) -> None:
        if done % max(total // 10, 1) == 0:
            note(f"{done:,} of {total:,} trials")

    with _workers(arguments.jobs) as executor:
        study = run_experiment(
            graph,
            draws=arguments.draws,
            seed=arguments.seed,
            leader_budgets=[
                parse_count(k, "--leader-budgets") for k in expand(arguments.leader_budgets, ())
            ],
            follower_budget=arguments.follower_budget,
            executor=executor,
            journal=journal or None,
            progress=progress,
        )
    print(EXPORTS[".md"](study, paper).decode(), end="")
    if not study.complete:
        note("Interrupted. Run the same command again to resume." if output else "Interrupted.")
        return 130
    if arguments.draws_output:
        write_bytes(Path(arguments.draws_output), draws_csv(study))
    if output:
        write_bytes(output, export(study, paper))
        journal.unlink()
    return 0
