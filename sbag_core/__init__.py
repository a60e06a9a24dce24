"""The Stackelberg budget allocation game. What is exported here is the public API."""

from sbag_core.api import (
    commitment,
    evaluate,
    from_arrays,
    from_frame,
    from_networkx,
    generate,
    link,
    load,
    load_result,
    payoff_tables,
    plot,
    report,
    run_experiment,
    save,
    solve,
    to_dict,
    verdict,
)
from sbag_core.files.json_format import from_dict
from sbag_core.files.samples import sample_names
from sbag_core.model.errors import ReadingWarning, Refusal, SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.solution import Solution

__all__ = [
    "Instance",
    "ReadingWarning",
    "Refusal",
    "SbagError",
    "Solution",
    "commitment",
    "evaluate",
    "from_arrays",
    "from_dict",
    "from_frame",
    "from_networkx",
    "generate",
    "link",
    "load",
    "load_result",
    "payoff_tables",
    "plot",
    "report",
    "run_experiment",
    "sample_names",
    "save",
    "solve",
    "to_dict",
    "verdict",
]
