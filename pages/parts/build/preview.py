"""What the preview of a file asks and shows: the reading, the question, the ticks, the rows."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from pages.parts.widgets import say
from sbag_core.files.importing.asking import TableError, TableView, Unsure
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import CHANCES, ImportOptions
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import decimal
from sbag_core.views.documents.blocks import Table

_EDGES_SHOWN = 5
_COLUMNS_SHOWN = 40
_COLUMNS_IN_SIGHT = 4
_NAMES_SHOWN = 8
_MOST_STEPS = 6
_MOST_PILLS = 16


def without_flags(message: object) -> str:
    """The readers name a command's flags in brackets. Here there are controls instead."""
    return re.sub(r" \(--[^()]*\)", "", str(message))


def view_of(reading: Draft | SbagError) -> TableView | None:
    return reading.view if isinstance(reading, Draft | TableError) else None


def settle(
    read: Callable[[ImportOptions], Draft | SbagError], options: ImportOptions, key: str
) -> Draft | SbagError:
    """Read, ask what is open, and read again. An answered question stays, to be changed."""
    reading = read(options)
    asked: set[str] = set()
    for step in range(_MOST_STEPS):
        view, answer = view_of(reading) or TableView(), None
        if len(view.questions) > 1 and "question" not in asked and options.columns is None:
            asked.add("question")
            answer = _ask_question(view, key)
        if not answer and view.answers and "ticks" not in asked:
            asked.add("ticks")
            answer = _ask_ticks(view, key)
        if not answer and isinstance(reading, Unsure) and reading.readings:
            answer = _ask_reading(reading, f"{key}-{step}", after_ticks=bool(view.answers))
        if not answer:
            break
        asked |= answer.keys()
        options = replace(options, **answer)
        reading = read(options)
    return reading


def _key(key: str, kind: str, choices: object) -> str:
    """Other choices make another widget, so that no old answer is carried over."""
    return f"{key}-{kind}-{hash(repr(choices))}"


def _ask_question(view: TableView, key: str) -> dict[str, Any] | None:
    numbers, guess = list(view.questions), view.understood["question"]
    chosen = st.selectbox(
        "The question that says who uses which media",
        numbers,
        numbers.index(guess) if guess in numbers else None,
        view.questions.__getitem__,
        key=_key(key, "question", view.questions),
    )
    return None if chosen in (guess, None) else {"question": chosen}


def _ask_ticks(view: TableView, key: str) -> dict[str, Any] | None:
    label, key = "Which answers count as an edge?", _key(key, "ticks", view.answers)
    answers = sorted(view.answers, key=view.answers.__getitem__, reverse=True)
    titles = {answer: f"{answer} ({view.answers[answer]:,})" for answer in answers}
    if len(answers) > _MOST_PILLS:
        ticks = st.multiselect(label, answers[:1000], format_func=titles.__getitem__, key=key)
    else:
        ticks = st.pills(
            label,
            answers,
            selection_mode="multi",
            format_func=lambda answer: say.literal(titles[answer]),
            key=key,
        )
    return {"ticks": tuple(ticks)} if ticks else None


def _ask_reading(doubt: Unsure, key: str, after_ticks: bool) -> dict[str, Any] | None:
    titles = [say.literal(r.title[:1].upper() + r.title[1:]) for r in doubt.readings]
    chosen = st.radio(
        "Or read it another way" if after_ticks else say.literal(without_flags(doubt.cause)),
        range(len(titles)),
        index=None,
        format_func=titles.__getitem__,
        key=_key(key, "reading", titles),
    )
    return None if chosen is None else dict(doubt.readings[chosen].options)


def rows(reading: Draft | SbagError) -> None:
    """The file's first rows, and beside them what each was taken to mean."""
    view = view_of(reading)
    if view and view.first_rows:
        own, understood = st.columns(2, gap="medium")
        with own:
            say.small("The file's first rows")
            say.table(_own_rows(view))
        if isinstance(reading, Draft):
            with understood:
                say.small("As they were understood")
                say.table(_understood_rows(reading, view))
    elif isinstance(reading, Draft):
        edges = range(min(len(reading.table), _EDGES_SHOWN))
        table = [_describe(reading, [edge]) for edge in edges]
        say.table(Table(["Medium", "Customer", *CHANCES], table), wrap=True)


def _own_rows(view: TableView) -> Table:
    columns = list(range(len(view.headers)))
    # In a wide file, the columns that are read would be out of sight.
    if len(columns) > _COLUMNS_IN_SIGHT:
        read = set(view.read_columns)
        columns.sort(key=lambda column: column not in read)
    columns = columns[:_COLUMNS_SHOWN]
    header = ["Row", *(view.headers[c] or f"column {c + 1}" for c in columns)]
    return Table(
        header, [[str(n), *(row[c] for c in columns)] for n, row in view.first_rows.items()]
    )


def _understood_rows(draft: Draft, view: TableView) -> Table:
    given = [key for key in CHANCES if not np.isnan(getattr(draft.table, key).floats).all()]
    table = []
    for number in view.first_rows:
        edges = [] if draft.rows is None else np.flatnonzero(draft.rows == number).tolist()
        media, customers, *chances = _describe(draft, edges)
        shown = [text for key, text in zip(CHANCES, chances, strict=True) if key in given]
        table.append([str(number), customers, media or "no edge", *shown])
    return Table(["Row", "Customer", "Media", *given], table)


def _describe(draft: Draft, edges: list[int]) -> list[str]:
    """The media, customers, p and p_recapture of some edges, each as one text."""
    table, shown = draft.table, edges[:_NAMES_SHOWN]
    media = list(dict.fromkeys(draft.media[table.medium[edge]].name for edge in edges))
    customers = list(dict.fromkeys(draft.customers[table.customer[edge]].name for edge in edges))
    chances = [
        ["missing" if np.isnan(value) else decimal(value) for value in column.floats[shown]]
        for column in (table.p, table.p_recapture)
    ]
    return [_listed(media), _listed(customers), *(" · ".join(texts) for texts in chances)]


def _listed(names: list[str]) -> str:
    """Not with commas, since the point may be to see whether a name holds one."""
    text = " · ".join(names[:_NAMES_SHOWN])
    return f"{text} and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else text
