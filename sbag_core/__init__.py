"""The Stackelberg budget allocation game. What is exported here is the public API."""

from sbag_core.api import evaluate, from_frame, from_networkx, load, load_result, save, solve
from sbag_core.errors import Refusal, SbagError
from sbag_core.experiments.generators import generate
from sbag_core.experiments.table1 import run_experiment
from sbag_core.formats.json_format import from_dict, to_dict
from sbag_core.formats.samples import sample_names
from sbag_core.model.instance import Instance
from sbag_core.model.solution import Solution

__all__ = [
    "Instance",
    "Refusal",
    "SbagError",
    "Solution",
    "evaluate",
    "from_dict",
    "from_frame",
    "from_networkx",
    "generate",
    "load",
    "load_result",
    "run_experiment",
    "sample_names",
    "save",
    "solve",
    "to_dict",
]
