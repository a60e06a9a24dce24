"""A study as a file."""

from collections.abc import Callable
from pathlib import Path

from sbag_core.analysis.experiments.study import Study, Summary, caption, study_table
from sbag_core.files.escape import csv_bytes, latex
from sbag_core.model.errors import SbagError
from sbag_core.views.explain.document import latex_document, to_markdown


def summary_csv(study: Study, paper: str | None) -> bytes:
    def cell(value: object) -> object:
        return float(f"{value:.8g}") if isinstance(value, float) else value

    rows = ([study.graph, study.follower_budget, *map(cell, row)] for row in study.summary(paper))
    return csv_bytes([["graph", "follower_budget", *Summary._fields], *rows])


def draws_csv(study: Study) -> bytes:
    records = study.draws()
    return csv_bytes([list(records[0]) if records else [], *(list(r.values()) for r in records)])


def summary_markdown(study: Study, paper: str | None) -> bytes:
    return to_markdown(
        f"Table 1 on {study.graph}", [study_table(study, paper), caption(study)]
    ).encode()


def summary_latex(study: Study, paper: str | None) -> bytes:
    table = study_table(study, paper)
    head, *rows = (" & ".join(map(latex, row)) + r" \\" for row in (table.header, *table.rows))
    columns = "l" + "r" * (len(table.header) - 1)
    begin = r"{\scriptsize\setlength\tabcolsep{3pt}\begin{tabular}{" + columns + "}"
    body = [
        begin,
        r"\hline",
        head,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}}\par",
        latex(caption(study)),
    ]
    return latex_document(f"Table 1 on {study.graph}", body).encode()


EXPORTS = {".csv": summary_csv, ".tex": summary_latex, ".md": summary_markdown}


def exporter(path: Path) -> Callable[[Study, str | None], bytes]:
    if path.suffix.lower() not in EXPORTS:
        raise SbagError(f"Cannot write {path}: end its name in one of {', '.join(EXPORTS)}.")
    return EXPORTS[path.suffix.lower()]
