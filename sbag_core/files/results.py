"""A solution as a file."""

from sbag_core.files.escape import csv_bytes
from sbag_core.files.json_format import dumps
from sbag_core.model.notation import write_set
from sbag_core.model.solution import Fate, Solution


def result_json(solution: Solution) -> str:
    return dumps(solution.to_dict())


def result_csv(solution: Solution) -> bytes:
    """One tidy table: the first column says what each row is."""
    summary = solution.to_dict()
    # Every single figure of the result file, so that the two never say different things.
    keys = [key for key, value in summary.items() if not isinstance(value, list | dict)]
    keys = [key for key in keys if key not in ("format", "version")]
    replies = [key for key in ("response", "worst_response", "margin_response") if key in summary]
    gap = [""] * (len(Fate._fields) - 1)
    return csv_bytes(
        [
            ["kind", "name", "value", *Fate._fields[1:]],
            *(["summary", key, summary[key], *gap] for key in keys),
            *(
                ["strategy", write_set(names, "prose"), float(w), *gap]
                for names, w in solution.strategy.items()
            ),
            *([key, write_set(summary[key], "prose"), 1, *gap] for key in replies),
            *(["note", note, "", *gap] for note in solution.notes),
            *(["customer", fate.name, "", *map(float, fate[1:])] for fate in solution.customers),
        ]
    )
