"""A solution as a file."""

from sbag_core.files.escape import csv_bytes
from sbag_core.files.json_format import dumps
from sbag_core.model.solution import Fate, Solution
from sbag_core.model.strategy import label


def result_json(solution: Solution) -> str:
    return dumps(solution.to_dict())


def result_csv(solution: Solution) -> bytes:
    """One tidy table: the first column says what each row is."""
    summary = solution.to_dict()
    keys = ("solver", "status", "leader_value", "follower_value", "upper_bound", "seconds")
    gap = [""] * (len(Fate._fields) - 1)
    return csv_bytes(
        [
            ["kind", "name", "value", *Fate._fields[1:]],
            *(["summary", key, summary[key], *gap] for key in keys),
            *(["strategy", label(names), float(w), *gap] for names, w in solution.strategy.items()),
            ["response", label(solution.response), 1, *gap],
            *(["customer", fate.name, "", *map(float, fate[1:])] for fate in solution.customers),
        ]
    )
