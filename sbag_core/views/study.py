"""A study as a table, and as a file."""

from collections.abc import Callable
from pathlib import Path

from sbag_core.analysis.experiments.running import PRINTED_HEURISTIC
from sbag_core.analysis.experiments.study import Study, Summary
from sbag_core.files.escape import csv_bytes
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.version import VERSION
from sbag_core.solvers.registry import SOLVERS
from sbag_core.views.documents.blocks import Table
from sbag_core.views.documents.page import Page

_TITLES = {
    "exact": "Optimum",
    "heuristic": "Heuristic, running rule",
    PRINTED_HEURISTIC: "Heuristic, as printed",
}
_DATA_SETS = {"movielens": "MovieLens", "yahoo": "Yahoo"}


def summary_csv(study: Study, paper: str | None) -> bytes:
    def cell(value: object) -> object:
        return float(f"{value:.8g}") if isinstance(value, float) else value

    rows = (
        [
            study.graph,
            study.follower_budget,
            *map(cell, row),
            _options(row.solver),
            study.seed,
            VERSION,
        ]
        for row in study.summary(paper)
    )
    header = ["graph", "follower_budget", *Summary._fields, "options", "seed", "sbag_version"]
    return csv_bytes([header, *rows])


def draws_csv(study: Study) -> bytes:
    records = [draw | {"seed": study.seed, "sbag_version": VERSION} for draw in study.draws()]
    return csv_bytes([list(records[0]) if records else [], *(list(r.values()) for r in records)])


def _cell(row: Summary) -> str:
    words = f"{row.mean:.2f}" + ("" if row.ci95 is None else f" ± {row.ci95:.2f}")
    if row.solver == "exact" or row.percent_below_optimum is None:
        return words
    return f"{words} ({row.percent_below_optimum:.1f}%)"


def column_title(solver: str) -> str:
    return _TITLES.get(solver) or (SOLVERS[solver].title if solver in SOLVERS else solver)


def _options(solver: str) -> str:
    """Return the options that a column's solver ran with."""
    own = {"rule": "printed"} if solver == PRINTED_HEURISTIC else {}
    entry = SOLVERS.get("heuristic" if own else solver)
    options = entry.options if entry else ()
    return ", ".join(f"{option.name}={own.get(option.name, option.default)}" for option in options)


def study_table(study: Study, paper: str | None) -> Table:
    """Laid out like the paper's table."""
    rows = []
    summary = study.summary(paper)
    compared = any(row.paper is not None for row in summary)
    for start in range(0, len(summary), len(study.solvers)):
        group = summary[start : start + len(study.solvers)]
        cells = list(map(_cell, group))
        printed = " / ".join(f"{row.paper:.2f}" for row in group if row.paper is not None)
        first = group[0]
        rows.append(
            [
                first.p_recapture,
                str(first.leader_budget),
                str(first.draws),
                *cells,
                *([printed] if compared else []),
            ]
        )
    header = ["p_recapture", "k_L", "Draws", *map(column_title, study.solvers)]
    if compared:
        count = len({row.solver for row in summary if row.paper is not None})
        header.append(f"The paper's {'three' if count == 3 else 'own'}")
    return Table(header, rows)


def caption(study: Study, paper: str | None) -> str:
    partial = (
        "" if study.complete else f" Partial: {len(study.trials):,} of {study.planned:,} trials."
    )
    below = (
        ", and in brackets how far that is below the optimum" if "exact" in study.solvers else ""
    )
    published = ""
    if theirs := [column_title(r.solver).split(",")[0] for r in study.summary(paper) if r.paper]:
        solvers = " / ".join(dict.fromkeys(theirs))
        published = (
            f" The last column has the means that the paper gives for {solvers} on its own "
            f"{_DATA_SETS[paper or '']} graph. That is another graph, so compare the gaps between "
            "solvers, not the values."
        )
    rule = ""
    if "heuristic" in study.solvers:
        rule = (
            " The running rule is SBAG's own change to the paper's Algorithm 1, which often stalls "
            "as it is printed."
        )
    return (
        f"The leader's mean value ± its 95% confidence interval{below}. p is drawn from 0..0.2; "
        f"the follower's budget is {study.follower_budget}.{rule}{published}{partial}"
    )


def _made_by(study: Study) -> str:
    seed = "" if study.seed is None else f", with the seed {study.seed}"
    options = "".join(f"; {name} with {_options(name)}" for name in study.solvers if _options(name))
    return f"Made by SBAG {VERSION}{seed}{options}."


def study_page(study: Study, paper: str | None) -> Page:
    return Page(
        f"Table 1 on {study.graph}",
        [study_table(study, paper), caption(study, paper), _made_by(study)],
    )


def summary_markdown(study: Study, paper: str | None) -> bytes:
    return study_page(study, paper).render("markdown").encode()


def summary_latex(study: Study, paper: str | None) -> bytes:
    return study_page(study, paper).render("latex").encode()


EXPORTS = {".csv": summary_csv, ".tex": summary_latex, ".md": summary_markdown}


def exporter(path: Path) -> Callable[[Study, str | None], bytes]:
    if path.suffix.lower() not in EXPORTS:
        raise SbagError(f"Cannot write {path}: end its name in one of {', '.join(EXPORTS)}.")
    return EXPORTS[path.suffix.lower()]
