"""A solution as a file."""

from collections.abc import Sequence
from typing import Any

from sbag_core.files.escape import csv_bytes
from sbag_core.files.json_format import dumps
from sbag_core.model.game_solution import AnySolution, GameSolution, TypeResponse
from sbag_core.model.notation import write_mix, write_set
from sbag_core.model.solution import Fate


def result_json(solution: AnySolution) -> str:
    return dumps(solution.to_dict())


def result_csv(solution: AnySolution) -> bytes:
    """One tidy table: the first column says what each row is."""
    if isinstance(solution, GameSolution):
        return _game_csv(solution)
    summary = solution.to_dict()
    keys = _single_figures(summary)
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


def _game_csv(solution: GameSolution) -> bytes:
    """The same for a game, whose follower has a row for each type."""
    summary = solution.to_dict()
    rows: list[Sequence[object]] = [["kind", "name", "value", *TypeResponse._fields[2:]]]
    rows += [["summary", key, summary[key], "", ""] for key in _single_figures(summary)]
    for choice, weight in solution.strategy.items():
        rows.append(["strategy", write_mix({choice: 1}, "prose"), float(weight), "", ""])
    rows += [["coverage", name, float(c), "", ""] for name, c in (solution.coverage or {}).items()]
    rows += [
        ["response", kind, name, float(g), float(f)] for kind, name, g, f in solution.responses
    ]
    return csv_bytes(rows)


def _single_figures(document: dict[str, Any]) -> list[str]:
    """Return every single figure of the result file, so that the two never say different things."""
    keys = [key for key, value in document.items() if not isinstance(value, list | dict)]
    return [key for key in keys if key not in ("format", "version")]
