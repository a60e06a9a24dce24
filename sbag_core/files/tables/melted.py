"""A melted matrix lists every pair, edge or not, and a further column says which."""

import numpy as np

from sbag_core.files.detection.layout import Layout
from sbag_core.files.importing.asking import Reading
from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.surveys.ticks import are_codes, ask_about, chosen_ticks, count_answers
from sbag_core.files.tables.grid import Cells
from sbag_core.files.vocabulary import (
    DENIAL,
    is_blank,
    names_a_count,
    names_an_amount,
    tick,
)
from sbag_core.model.numbers import Flags
from sbag_core.model.wording import counted, quote


def value_column(layout: Layout, options: ImportOptions) -> int | None:
    """The column that may say 'no edge', if there is one."""
    if layout.source or (options.ticks is None and ("p" in layout.roles or options.values)):
        return None
    unused = [c for c in layout.used if c not in layout.roles.values() and c != layout.index]
    if counts := [c for c in unused if names_a_count(layout.headers[c])]:
        return counts[0]
    if len(unused) != 1:
        return None
    column = layout.columns[unused[0]]
    denies = any(tick(text) is False or DENIAL.match(text) for text in set(column.cells))
    sides = [layout.columns[layout.roles[side]] for side in SIDES]
    coded = set(column.answers) == {"1", "2"} and not any(side.is_unique for side in sides)
    return unused[0] if denies or coded or options.ticks is not None else None


def edge_rows(
    cells: Cells,
    column: int,
    every_pair: bool,
    layout: Layout,
    options: ImportOptions,
    notes: list[str],
) -> Flags:
    """Whether each row is an edge; shape (rows,). `every_pair` says that no pair is left out."""
    cells = cells.distinct(str.strip)
    answers = count_answers([cells])
    if options.ticks is not None:
        layout.answers = answers
        ticks = chosen_ticks(options.ticks, answers, notes)
        notes.append(f"Counted as an edge: {', '.join(map(quote, sorted(ticks)))}.")
        return cells.where(ticks.__contains__)
    if not every_pair and not names_a_count(layout.headers[column]):
        if zeros := sum(count for text, count in answers.items() if tick(text) is False):
            notes.append(
                f"Kept as edges: {counted(zeros, 'row')} where {layout.name(column)} is 0 or no. "
                "To leave them out, name the values that count (--ticks)."
            )
        return np.ones(len(cells.codes), dtype=bool)
    words = [text for text in answers if tick(text) is None]
    coded = every_pair and set(answers) == {"1", "2"} and are_codes(answers, len(cells.codes))
    if (coded and not names_an_amount(layout.headers[column])) or any(map(DENIAL.match, words)):
        layout.answers = answers
        raise ask_about(answers, [Reading("if every row is an edge", {"values": "ticks"})])
    # A blank among weights is a weight not known, but in a melted matrix it is an empty cell.
    blanks_deny = every_pair and bool(answers) and not words
    absent = cells.where(lambda text: blanks_deny if is_blank(text) else tick(text) is False)
    if absent.any():
        notes.append(
            f"Dropped {counted(int(absent.sum()), 'row')} where {layout.name(column)} is zero, "
            "no or empty (--values ticks keeps them)."
        )
    return ~absent
