"""sbag experiment"""

import argparse
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager, nullcontext
from pathlib import Path

from sbag_core.analysis import (
    PAPER,
    PRINTED_HEURISTIC,
    STAND_INS,
    Journal,
    Study,
    paper_for,
    run_experiment,
    sole_writer,
    stand_in,
    study_identity,
)
from sbag_core.cli.arguments import AddCommand, add_market, read_game
from sbag_core.cli.output import note
from sbag_core.files import expand, write_bytes
from sbag_core.jobs.pool import Pool
from sbag_core.model import Instance, SbagError, as_market, counted, parse_count
from sbag_core.views import EXPORTS, check_ending, draws_csv, exporter

_HEURISTICS = {
    "running": ("heuristic",),
    "printed": (PRINTED_HEURISTIC,),
    "both": (PRINTED_HEURISTIC, "heuristic"),
}


def register(add: AddCommand) -> None:
    parser = add(
        "experiment", f"rerun the paper's Table 1 on a graph, or on {' or '.join(STAND_INS)}"
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help=".csv, .tex or .md; resumes from OUT.journal, which ends up as OUT.trials",
    )
    parser.add_argument("--draws-output", metavar="CSV", help="also write every draw's values")
    parser.add_argument("--draws", type=int, default=30, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--leader-budgets", default="1,2,4", metavar="LIST")
    parser.add_argument("--follower-budget", type=int, default=2, metavar="K")
    parser.add_argument(
        "--rule",
        choices=_HEURISTICS,
        default="running",
        help="the heuristic's: our running rule (default), the paper's as printed, or both",
    )
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes to use")
    parser.add_argument(
        "--exponent", type=float, help="a stand-in's degrees fall as rank ** -EXPONENT"
    )
    parser.add_argument(
        "--paper", choices=PAPER, help="whose published figures to show beside ours"
    )
    add_market(parser, "GRAPH", drawn=True)
    parser.set_defaults(run=_experiment)


@contextmanager
def _workers(jobs: int, interrupted: Callable[[], bool]) -> Iterator[Executor | None]:
    if not 1 <= jobs <= 1024:
        raise SbagError(f"--jobs must be from 1 to 1024, not {jobs}.")
    try:
        with Pool(jobs) if jobs > 1 else nullcontext() as pool:
            yield pool
    except BrokenExecutor:
        # Ctrl-C also ends a worker that is starting, and has not left our process group yet.
        if interrupted():
            raise KeyboardInterrupt from None
        raise


@contextmanager
def _interruption() -> Iterator[Callable[[], bool]]:
    """Whether Ctrl-C was pressed. As an exception, it could strike while a lock is held."""
    pressed: list[int] = []
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield lambda: False
        return
    signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield lambda: bool(pressed)
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _graph(arguments: argparse.Namespace) -> Instance:
    if arguments.source not in STAND_INS:
        return as_market(read_game(arguments, p=0, p_recapture=0))
    graph = stand_in(arguments.source, arguments.exponent)
    note(f"{graph.name}: {graph.describe()}.")
    return graph


def _solvers(arguments: argparse.Namespace) -> tuple[str, ...]:
    return "greedy", "approx", *_HEURISTICS[arguments.rule], "exact"


def _study(arguments: argparse.Namespace, graph: Instance, journal: Path | None) -> Study:
    def progress(done: int, total: int) -> None:
        if done % max(total // 10, 1) == 0:
            note(f"{done:,} of {total:,} trials")

    with _interruption() as interrupted, _workers(arguments.jobs, interrupted) as executor:
        return run_experiment(
            graph,
            solvers=_solvers(arguments),
            draws=arguments.draws,
            seed=arguments.seed,
            leader_budgets=[
                parse_count(k, "--leader-budgets") for k in expand(arguments.leader_budgets, ())
            ],
            follower_budget=arguments.follower_budget,
            executor=executor,
            journal=journal,
            cancel=interrupted,
            progress=progress,
        )


def _run_and_write(arguments: argparse.Namespace, output: Path | None) -> None:
    export = exporter(output) if output else EXPORTS[".md"]
    if arguments.draws_output:
        check_ending(arguments.draws_output, "CSV")
    graph = _graph(arguments)
    paper = arguments.paper or paper_for(graph.name)
    journal = None
    if output:
        seed = parse_count(arguments.seed, "seed")
        identity = study_identity(graph, seed, arguments.follower_budget, _solvers(arguments))
        journal = Journal(Path(f"{output}.journal"), identity, _solvers(arguments))
        journal.start_from(Path(f"{output}.trials"))
        if journal.path.is_file() and (kept := len(journal.read())):
            note(f"Going on from {counted(kept, 'finished trial')}.")
    study = _study(arguments, graph, journal.path if journal else None)
    if study.trials:
        print(EXPORTS[".md"](study, paper).decode(), end="")
    if not study.complete:
        raise KeyboardInterrupt
    if arguments.draws_output:
        write_bytes(Path(arguments.draws_output), draws_csv(study))
    if output and journal:
        write_bytes(output, export(study, paper))
        journal.path.replace(f"{output}.trials")


def _experiment(arguments: argparse.Namespace) -> int:
    output = Path(arguments.output) if arguments.output else None
    how_to_resume = (
        "Run the same command again to resume." if output else "With -o, a run can be resumed."
    )
    try:
        with sole_writer(output) if output else nullcontext():
            _run_and_write(arguments, output)
    except KeyboardInterrupt:
        note(f"Interrupted. {how_to_resume}")
        return 130
    except BrokenExecutor:
        raise SbagError(
            f"A worker process was ended, perhaps for lack of memory. {how_to_resume}"
        ) from None
    return 0
