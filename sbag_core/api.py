"""The public functions. `sbag_core` exports them; every other module is internal."""

import os
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbag_core.formats.files import read_bytes, write_bytes
from sbag_core.formats.result_reader import read_result
from sbag_core.formats.samples import sample, sample_names
from sbag_core.formats.writer import WRITERS, extension_of, loss
from sbag_core.model.instance import Instance, read_slack
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike, read_reply, read_typed
from sbag_core.progress import Progress
from sbag_core.rational.rounding import unrounded
from sbag_core.rational.solutions import evaluate_mix
from sbag_core.solvers.common.entry import Solver
from sbag_core.solvers.own import OwnSolver, own_solver
from sbag_core.solvers.runner import run_solver

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# The readers import pandas and networkx, which a plain solve should not have to wait for.


def load(source: str | os.PathLike[str], **options: Any) -> Instance:
    """Read a sample by name, or a file in any supported format.

    The options are those of `sbag convert`, such as `top_media=20, p="0..0.2"`.

    >>> load("example-4.2", leader_budget=2).media_names
    ('u1', 'u2', 'u3')
    """
    return load_with_notes(source, lambda line: None, **options)


def load_with_notes(
    source: str | os.PathLike[str], tell: Callable[[str], None], **options: Any
) -> Instance:
    """`load`, which first tells what it understood of the file, line by line."""
    name = os.fspath(source)
    # Not Path.exists, which raises on a name that is too long.
    known = not os.path.isfile(name) and name in sample_names()  # noqa: PTH113
    named = known or not os.path.exists(name)  # noqa: PTH110
    if named and options.keys() <= {"leader_budget", "follower_budget"}:
        return sample(name).with_budgets(
            options.get("leader_budget"), options.get("follower_budget")
        )

    from sbag_core.formats.importing.draft import Draft, complete, select_media
    from sbag_core.formats.importing.options import ImportOptions
    from sbag_core.formats.importing.reader import read_draft

    if isinstance(options.get("titles"), str | os.PathLike):
        options["titles"] = read_bytes(Path(options["titles"]))
    chosen = ImportOptions.of(options)
    if named:
        draft = select_media(Draft.of(sample(name), "a sample"), chosen)
    else:
        draft = read_draft(read_bytes(Path(name)), name, chosen)
    for line in draft.summary():
        tell(line)
    return complete(draft, chosen)


def load_result(path: str | os.PathLike[str]) -> Solution:
    """Read a result file. To check it, pass its `strategy` to `evaluate` with its market.

    >>> import json, pathlib
    >>> _ = pathlib.Path("result.json").write_text(json.dumps(solve(load("example-4.2")).to_dict()))
    >>> load_result("result.json").response
    ('u3',)
    """
    return read_result(read_bytes(Path(path)))


def from_frame(frame: "pd.DataFrame", **options: Any) -> Instance:
    """Read an edge list, matrix or survey from pandas. The options are those of `load`.

    >>> import pandas as pd
    >>> survey = pd.DataFrame({"id": [1, 2], "TV": ["Daily", "Never"], "Web": ["Never", "Daily"]})
    >>> [edge.medium for edge in from_frame(survey, ticks="Daily", p=0.5, p_recapture=0).edges]
    ['TV', 'Web']
    """
    from sbag_core.formats.importing.draft import complete
    from sbag_core.formats.importing.options import ImportOptions
    from sbag_core.formats.importing.reader import read_frame_draft

    chosen = ImportOptions.of(options)
    return complete(read_frame_draft(frame, chosen), chosen)


def from_networkx(graph: "nx.Graph[Any]", **options: Any) -> Instance:
    """Read a bipartite graph; nodes with `bipartite=0` are the media. Options as for `load`.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("TV", "Ana")]), p=0.5, p_recapture=0).customer_names
    ('Ana',)
    """
    from sbag_core.formats.graphs.graph import read
    from sbag_core.formats.importing.draft import complete, select_media
    from sbag_core.formats.importing.options import ImportOptions

    chosen = ImportOptions.of(options)
    return complete(select_media(read(graph, chosen), chosen), chosen)


def save(instance: Instance, path: str | os.PathLike[str]) -> str | None:
    """Write atomically, in the format that the extension names.

    Returns a sentence on what that format cannot hold, or None if it holds everything.

    >>> save(load("example-4.2"), "market.json")
    >>> load("market.json") == load("example-4.2")
    True
    """
    extension = extension_of(os.fspath(path))
    write_bytes(Path(path), WRITERS[extension].write(instance))
    return loss(instance, extension)


def solve(
    instance: Instance,
    solver: str | OwnSolver = "exact",
    *,
    time_limit: float | None = None,
    fractions: bool = False,
    record: bool = False,
    cancel: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Solution:
    """Find a strategy for the leader. `options` are the solver's own.

    `solver` is a name, or a function of your own that takes the market and returns a strategy.

    After `time_limit` seconds, when `cancel()` is true, or on Ctrl-C, the best strategy so far
    comes back with the status `stopped`. `record` fills `Solution.steps`. `fractions` asks
    for rational arithmetic; `Solution.exact` says whether that was possible. Every solver takes
    `slack`, as `evaluate` does, but only `robust` plans for it.

    >>> solve(load("example-4.4"), fractions=True).leader_value
    Fraction(18, 1)
    >>> round(solve(load("example-4.4"), "robust", slack=0.1).worst_value, 9)
    17.8
    >>> solve(load("example-4.2"), lambda market: market.media_names[:1]).strategy
    {('u1',): 1.0}
    """
    entry: str | Solver
    if isinstance(solver, str):
        entry = solver
    else:
        slack = options.pop("slack", 0)
        entry, options = own_solver(solver, options), {"slack": slack}
    return run_solver(
        instance,
        entry,
        time_limit=time_limit,
        cancel=cancel,
        progress=progress,
        record=record,
        fractions=fractions,
        **options,
    )


def evaluate(
    instance: Instance,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = None,
    fractions: bool = False,
    slack: float | Fraction | str = 0,
) -> Solution:
    """What comes of a strategy: `{("u1",): 0.5, ("u2",): 0.5}`, or `"u1: 1/2, u2: 1/2"`.

    The follower plays its best response, unless `response` forces another. With `fractions`,
    a float weight counts as the fraction that it was rounded from. `slack` is how far the
    follower may err, for `worst_value`: in customers, or as a share such as "0.1%".

    >>> even = evaluate(load("example-4.2"), "u1: 1/2, u2: 1/2", fractions=True, slack=0.01)
    >>> even.leader_value, even.margin, even.worst_value
    (Fraction(11, 10), Fraction(1, 250), Fraction(3, 5))
    """
    started = time.perf_counter()
    reply = None if response is None else read_reply(instance, response)
    allowed = read_slack(instance, slack)
    mix, note = read_typed(instance, strategy)
    if fractions:
        mix = unrounded(instance, strategy, allowed) or mix
    solution = evaluate_mix(instance, mix, reply, fractions, allowed)
    notes = (note, *solution.notes) if note else solution.notes
    return replace(solution, notes=notes, seconds=time.perf_counter() - started)
