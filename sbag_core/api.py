"""The public functions. `sbag_core` exports them; every other module is internal."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbag_core.files.disk import read_bytes, write_bytes
from sbag_core.files.result_reader import read_result
from sbag_core.files.samples import sample, sample_names
from sbag_core.files.writer import WRITERS, extension_of, loss
from sbag_core.model.instance import Instance
from sbag_core.model.solution import Solution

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

    from sbag_core.files.importing.draft import Draft, complete, select_media
    from sbag_core.files.importing.options import ImportOptions
    from sbag_core.files.reader import read_draft

    if isinstance(options.get("titles"), str | os.PathLike):
        options["titles"] = read_bytes(Path(options["titles"]))
    chosen = ImportOptions.of(options)
    if named:
        draft = select_media(Draft.of(sample(name), "a sample"), chosen)
    else:
        draft = read_draft(read_bytes(Path(name)), name, chosen)
    for line in [*draft.summary(), *draft.warnings()]:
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
    from sbag_core.files.importing.draft import complete
    from sbag_core.files.importing.options import ImportOptions
    from sbag_core.files.reader import read_frame_draft

    chosen = ImportOptions.of(options)
    return complete(read_frame_draft(frame, chosen), chosen)


def from_networkx(graph: "nx.Graph[Any]", **options: Any) -> Instance:
    """Read a bipartite graph; nodes with `bipartite=0` are the media. Options as for `load`.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("TV", "Ana")]), p=0.5, p_recapture=0).customer_names
    ('Ana',)
    """
    from sbag_core.files.graphs.graph import read
    from sbag_core.files.importing.draft import complete, select_media
    from sbag_core.files.importing.options import ImportOptions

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
