"""What the preview of a file asks and shows: its questions, and its rows under their meanings."""

import hashlib
import html
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.parts.build.corrections import Corrections
from pages.parts.widgets import controls, say
from pages.parts.widgets.controls import drafted
from sbag_core.files import (
    CHANCES,
    Draft,
    ImportOptions,
    MarketDraft,
    Reading,
    TableError,
    TableView,
    Unsure,
)
from sbag_core.model import SbagError, decimal, isolated

_MEANINGS = {
    "": "Not used",
    "medium": "Medium",
    "customer": "Customer",
    "p": "p",
    "p_recapture": "p_recapture",
    "size": "Size",
    "category": "Category",
    "ticks": "Ticks",
}
_COLUMNS_IN_SIGHT = 5
_EDGES_SHOWN = 5
_MOST_QUESTIONS = 6
_MOST_ANSWERS_AS_PILLS = 16
_LINE = "overflow: hidden; text-overflow: ellipsis; white-space: pre; font-size: 0.875rem"


def view_of(reading: Draft | SbagError) -> TableView | None:
    return reading.view if isinstance(reading, Draft | TableError) else None


def settle(
    read: Callable[[ImportOptions], Draft | SbagError], said: Corrections
) -> Draft | SbagError:
    """Read, ask what is open, and read again. An answered question stays, to be changed."""
    options = said.import_options()
    reading = read(options)
    for _ in range(_MOST_QUESTIONS):
        view, answer = view_of(reading) or TableView(), None
        if view.layout == "targets":
            more: dict[str, Any] = {"min_value": 0, "width": 220, "placeholder": "Type a number"}
            count = drafted(st.number_input, "Guards", said.answers, "guard-count", **more)
            return read(replace(options, guards=count))
        if isinstance(reading, Draft) and reading.other_readings:
            answer = _ask_other(reading.other_readings, said)
        if not answer and view.answers:
            answer = _ask_ticks(view, said)
        if not answer and isinstance(reading, Unsure) and reading.readings:
            label = "Or read it another way" if view.answers else say.without_flags(reading.cause)
            answer = ask_reading(label, reading.readings, said.answers)
        if not answer or replace(options, **answer) == options:
            break
        options = replace(options, **answer)
        said.answered |= answer
        reading = read(options)
    return reading


def _digest(choices: object) -> str:
    """Return a name for the question with these choices, so that no other gets its answer."""
    return hashlib.sha256(repr(choices).encode()).hexdigest()[:8]


def _ask_other(others: Sequence[Reading], said: Corrections) -> dict[str, Any] | None:
    name = _digest(others)
    titles = {0: "Read it as below"} | {
        n: f"Read it as {other.title}" for n, other in enumerate(others, 1)
    }
    chosen = drafted(st.selectbox, "It also reads in other ways", said.answers, name, 0, titles)
    return dict(others[chosen - 1].options) if chosen else None


def _ask_ticks(view: TableView, said: Corrections) -> dict[str, Any] | None:
    label, name = "Which answers count as an edge?", _digest(sorted(view.answers))
    answers = sorted(view.answers, key=view.answers.__getitem__, reverse=True)[:1000]
    titles = {answer: f"{answer} ({view.answers[answer]:,})" for answer in answers}
    if len(answers) > _MOST_ANSWERS_AS_PILLS:
        drafted(st.multiselect, label, said.answers, name, [], titles)
    else:
        titles = {answer: say.literal(title) for answer, title in titles.items()}
        drafted(st.pills, label, said.answers, name, [], titles, selection_mode="multi")
    return {"ticks": said.answers[name]} if name in said.answers else None


def ask_reading(
    label: str, readings: Sequence[Reading], answers: dict[str, Any]
) -> dict[str, Any] | None:
    """Show the candidates, and return the options of the one that is chosen, if any."""
    name = _digest([reading.options for reading in readings])
    titles = {n: say.literal(r.title[:1].upper() + r.title[1:]) for n, r in enumerate(readings)}
    captions = [say.literal(reading.outcome) for reading in readings]
    drafted(st.radio, say.literal(label), answers, name, None, titles, captions=captions)
    return dict(readings[answers[name]].options) if name in answers else None


def rows(reading: Draft | SbagError, market: MarketDraft | None, said: Corrections) -> None:
    """The file's first rows, each column under what it is taken for, and each row's edges."""
    view = view_of(reading)
    if view is None or not view.first_rows:
        if market:
            edges = range(min(len(market.table), _EDGES_SHOWN))
            _lines("The first edges", [_describe(market, [edge]) for edge in edges])
        return
    columns = _columns_in_sight(view, said)
    *places, last = st.columns([2] * len(columns) + [3], gap="xsmall", vertical_alignment="bottom")
    for column, place in zip(columns, places, strict=True):
        with place, st.container(gap="xsmall"):
            controls.tied(
                st.selectbox,
                f"Column {column + 1}",
                f"import-role-{column}",
                view.roles.get(column, "" if view.roles else None),
                partial(said.set_role, view, column),
                _MEANINGS,
                placeholder="Choose",
                disabled=view.layout in ("lists", "baskets"),
            )
            _lines(view.headers[column], [row[column] for row in view.first_rows.values()])
    if market:
        with last:
            _lines("Read as", [_read_as(market, number) for number in view.first_rows])


def _read_as(draft: MarketDraft, row: int) -> str:
    """Return the edges that a row gave, or else its fate."""
    edges = np.flatnonzero(draft.rows == row).tolist()
    fate = draft.fates[row] if draft.fates else ""
    return _describe(draft, edges) if edges else f"no edge ({say.without_flags(fate)})"


def _columns_in_sight(view: TableView, said: Corrections) -> Sequence[int]:
    """All columns of a narrow table. A wide one shows a few, from the first that holds ticks."""
    count = len(view.headers)
    if count <= _COLUMNS_IN_SIGHT + 1:
        return range(count)
    ticks = [column for column, role in view.roles.items() if role == "ticks"]
    last = count - _COLUMNS_IN_SIGHT + 1
    usual = min(min(ticks, default=0) + 1, last)
    with st.container(horizontal=True, vertical_alignment="center"):
        say.small(f"The file has {count:,} columns. Show them from column")
        label, name = "First column shown", f"first-of-{count}"
        more: dict[str, Any] = {"label_visibility": "collapsed", "width": 130, "max_value": last}
        first = drafted(st.number_input, label, said.draft, name, usual, min_value=1, **more)
    return range(first - 1, first - 1 + _COLUMNS_IN_SIGHT)


def _lines(header: str, cells: list[str]) -> None:
    """One line a cell, so that neighbouring columns stay level. A tooltip has any cut text."""
    lines = []
    for number, text in enumerate([header, *cells]):
        shown = html.escape(isolated(" ".join(text[:300].split()))) or " "
        weight = "; font-weight: 600; border-bottom: 1px solid #8886" if number == 0 else ""
        lines.append(f'<div style="{_LINE}{weight}" title="{shown}">{shown}</div>')
    st.html(f'<div class="sbag-cells">{"".join(lines)}</div>')


def _describe(draft: MarketDraft, edges: list[int]) -> str:
    """Return the edges in words, as 'TV · Web → Ana'. A comma could be part of a name."""
    table = draft.table
    media = dict.fromkeys(draft.media[table.medium[edge]].name for edge in edges[:20])
    customers = dict.fromkeys(draft.customers[table.customer[edge]].name for edge in edges[:20])
    text = f"{' · '.join(media)} → {' · '.join(customers)}"
    for key in CHANCES:
        values = getattr(table, key).floats[edges[:20]]
        if not np.isnan(values).any():
            text += f", {key} {' · '.join(map(decimal, values))}"
    return text
