"""Running many solves: with our solvers by name or a user's own functions, on any Executor."""

import hashlib
import pickle
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from functools import partial
from itertools import islice, takewhile
from types import CodeType
from typing import Any, TypeAlias, TypeVar

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.solvers.own import OwnSolver, name_of
from sbag_core.solvers.registry import find_solver
from sbag_core.solvers.runner import solve

Lineup: TypeAlias = Mapping[str, str | OwnSolver]
"""Each column's name, and its solver."""

Done = TypeVar("Done")
PRINTED_HEURISTIC = "heuristic-printed"
"""In a lineup, Algorithm 1 as the paper prints it. Plain "heuristic" has our running rule."""

_QUEUED = 256
_OTHER_COLUMNS = ("p_recapture", "leader_budget", "draw")


def read_lineup(solvers: Iterable[str | OwnSolver]) -> Lineup:
    lineup: dict[str, str | OwnSolver] = {}
    for solver in solvers:
        if isinstance(solver, str):
            lineup[solver if solver == PRINTED_HEURISTIC else find_solver(solver).name] = solver
        elif callable(solver):
            name, count = name_of(solver), 1
            while name in lineup or name in _OTHER_COLUMNS:
                count += 1
                name = f"{name_of(solver)} {count}"
            lineup[name] = solver
        else:
            raise SbagError(f"A solver is a name or a function, not {quote(solver)}.")
    if not lineup:
        raise SbagError("An experiment needs at least one solver.")
    return lineup


def solve_as(game: Game, solver: str | OwnSolver, **options: Any) -> Solution:
    """Solve the game with one solver of a lineup."""
    if solver == PRINTED_HEURISTIC:
        return solve(game, "heuristic", rule="printed", **options)
    return solve(game, solver, **options)


def _essence(part: object) -> object:
    """Return the part of a function, or of a value in it, that every run of Python shares."""
    if isinstance(part, CodeType):
        return [part.co_code, part.co_names, _essence(part.co_consts)]
    if isinstance(part, partial):
        return _essence((part.func, part.args, *sorted(part.keywords.items())))
    if isinstance(part, tuple):
        return list(map(_essence, part))
    if isinstance(part, frozenset):
        return sorted(map(repr, part))
    if callable(part):
        defaults = getattr(part, "__defaults__", None)
        return _essence((getattr(part, "__code__", None), defaults))
    return part if isinstance(part, str | int | float) else None


def lineup_identity(identity: str, lineup: Lineup) -> str:
    """Return a digest with each function's code in it, so that an edited one starts afresh."""
    whole = repr([identity, _essence(tuple(lineup.items()))])
    return hashlib.sha256(whole.encode()).hexdigest()[:32]


def _check_picklable(solvers: Sequence[str | OwnSolver]) -> None:
    try:
        pickle.dumps(solvers)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise SbagError(
            f"A solver cannot be sent to another process: {error}. Define it at the top level of "
            "a module, or use a ThreadPoolExecutor."
        ) from None


def run_each(
    task: Callable[..., Done],
    jobs: Iterable[tuple[Any, ...]],
    solvers: Sequence[str | OwnSolver],
    executor: Executor | None,
    cancel: Cancel,
) -> Generator[Done, None, None]:
    """Yield `task(*job, cancel, solvers)` for each job, as they finish, until `cancel()`."""
    if executor is None:
        for job in takewhile(lambda _: not cancel(), jobs):
            yield task(*job, cancel, solvers)
        return
    # Imported late, since it brings all of multiprocessing with it.
    from concurrent.futures import ProcessPoolExecutor

    if isinstance(executor, ProcessPoolExecutor):
        _check_picklable(solvers)
    waiting = iter(jobs)
    running: set[Future[Done]] = set()
    try:
        while not cancel():
            # `cancel` stays here, since it cannot be sent to another process.
            running |= {
                executor.submit(task, *job, None, solvers)
                for job in islice(waiting, _QUEUED - len(running))
            }
            if not running:
                return
            done, running = wait(running, 0.2, FIRST_COMPLETED)
            yield from (future.result() for future in done)
    finally:
        for future in running:
            future.cancel()
