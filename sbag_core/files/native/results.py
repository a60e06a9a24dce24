"""A solution as a file. A week that was drawn from it may go with it."""

from collections.abc import Sequence

from sbag_core.files.escape import csv_bytes
from sbag_core.files.native.json_format import dumps
from sbag_core.model.fates import Fate
from sbag_core.model.notation import write_mix, write_set
from sbag_core.model.solution import Solution, TypeResponse
from sbag_core.model.week import Week


def result_json(solution: Solution, week: Week | None = None) -> str:
    document = solution.to_dict()
    if week:
        document["week"] = {"seed": week.seed, "days": {d: list(n) for d, n in week.days.items()}}
    return dumps(document)


def result_csv(solution: Solution, week: Week | None = None) -> bytes:
    """Return one tidy table, whose first column says what each row is."""
    document = solution.to_dict()
    # Every single figure of the result file, so that the two never say different things.
    single = {key: own for key, own in document.items() if not isinstance(own, list | dict)}
    rows: list[Sequence[object]] = [["summary", *pair] for pair in list(single.items())[2:]]
    rows += [["option", *pair] for pair in solution.options.items()]
    for choice, weight in solution.strategy.items():
        rows.append(["strategy", write_mix({choice: 1}, "prose"), float(weight)])
    rows += [["coverage", name, float(odds)] for name, odds in (solution.coverage or {}).items()]
    more: Sequence[str] = TypeResponse._fields[2:]
    if solution.is_of_market:
        more = Fate._fields[1:]
        replies = ("response", "worst_response", "margin_response")
        rows += [[key, write_set(document[key], "prose"), 1] for key in replies if key in document]
    else:
        rows += [["response", *own[:2], *map(float, own[2:])] for own in solution.responses]
    rows += [["note", note] for note in solution.notes]
    if week:
        rows += [["week", "seed", str(week.seed)]]
        rows += [["week", day, write_set(names, "prose")] for day, names in week.days.items()]
        rows += [["days", name, days] for name, days in week.counts.items()]
    rows += [["customer", fate.name, "", *map(float, fate[1:])] for fate in solution.customers]
    header = ["kind", "name", "value", *more]
    return csv_bytes([header, *([*row, *[""] * (len(header) - len(row))] for row in rows)])
