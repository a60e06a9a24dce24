"""Loading a file: what was understood, ways to correct it, and only then a change of game."""

import itertools
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.build.corrections import Corrections
from pages.parts.build.preview import rows, settle, view_of
from pages.parts.state import settings
from pages.parts.state.memory import Upload
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, say
from pages.parts.widgets.controls import drafted
from sbag_core.files import CHOICES, Draft, ImportOptions, MarketDraft, Unsure
from sbag_core.jobs import tasks
from sbag_core.model import SbagError

_CHOICES: dict[str, tuple[str, dict[Any, str]]] = {
    "layout": (
        "The table is",
        {
            "edges": "One edge a row",
            "matrix": "Matrix",
            "survey": "Survey",
            "lists": "Adjacency list",
            "baskets": "Baskets",
            "game": "A game's payoffs",
            "pairs": "Payoff pairs",
            "zero-sum": "A zero-sum game",
            "targets": "A row for each target",
        },
    ),
    "header": ("Header row", {True: "Yes", False: "No"}),
    "separator": ("Separator", {mark: mark for mark in CHOICES["separator"]}),
    "decimal": ("Decimal mark", {mark: mark for mark in CHOICES["decimal"]}),
    "values": ("Weights or cells", {"p": "are p", "ticks": "only mark edges"}),
    "rows": ("A matrix's rows are", {side: side for side in CHOICES["rows"]}),
    "doubtful_rows": ("Rows in doubt", {"keep": "are data", "skip": "are left out"}),
    "look_alikes": ("RADIO and Radio", {"merge": "are the same", "keep": "are different"}),
    "leader_table": ("The leader's table", {which: which for which in CHOICES["leader_table"]}),
}
_TEXTS = {
    "encoding": ("Encoding", "such as cp1250"),
    "sheet": ("Excel sheet", "automatic"),
    "ticks": ("Answers that count", "Daily, Weekly"),
    "columns": ("Columns of options or payoffs", "4-9, or 3,2,5,4"),
    "whole": ("An option that holds a comma", "Salem, OR"),
}
_MEANINGS = {"p": "p, the chance to reach", "p_recapture": "p_recapture, the chance to steal"}
_PASTED = "Pasted text"
_QUICK_BYTES, _QUICK_PACKED_BYTES = 3_000_000, 50_000


def _offer(name: str, data: bytes) -> Upload:
    """Put a file up for the preview, in place of the last one and its corrections."""
    current_visitor().drafts["preview"] = {"file": (file := Upload(name, data))}
    return file


def uploader(label: str) -> None:
    controls.upload(label, "upload", _offer)


def waiting() -> Upload | None:
    return current_visitor().draft("preview").get("file")


def _dismiss() -> None:
    current_visitor().draft("preview").clear()


def _accept(file: Upload, draft: Draft, options: ImportOptions) -> None:
    visitor = current_visitor()
    with say.errors():
        visitor.open(draft.complete(options))
        visitor.confirmations.append(f"Loaded {file.name}: {visitor.game.describe()}.")
        if file.name == _PASTED:
            visitor.draft("pasted").clear()
        _dismiss()
        st.rerun()


def _read(file: Upload, options: ImportOptions) -> Draft | SbagError:
    packed = file.data.startswith((b"PK", b"\x1f\x8b"))
    heavy = len(file.data) > (_QUICK_PACKED_BYTES if packed else _QUICK_BYTES)
    key = jobs.key_of(tasks.read, file.digest, file.name, options)
    try:
        return jobs.compute(
            tasks.read, file.data, file.name, options, heavy=heavy, key=key, private=True
        )
    except SbagError as error:
        return error


def open_typed_game(text: str) -> None:
    """Open a typed payoff table. If there is a question or a row left out, show its preview."""
    file = _offer(_PASTED, text.encode(errors="replace"))
    Corrections().options["layout"] = "game"
    reading = _read(file, ImportOptions(layout="game"))
    if isinstance(reading, Draft) and reading.is_whole():
        _accept(file, reading, ImportOptions())
    elif isinstance(reading, Draft | Unsure):
        current_visitor().put(settings.VIEW, "load")
        st.rerun()
    else:
        _dismiss()
        say.error(say.without_flags(reading))


def preview(file: Upload) -> None:
    said = Corrections()
    with st.container(border=True, key="preview"):
        say.heading(f"Reading {file.name}")
        above = st.container()
        left, right = st.columns(2, gap="medium")
        with left:
            reading = settle(partial(_read, file), said)
            draft = reading if isinstance(reading, Draft) else None
            # What was saved whole, or is plainly a game, needs no second look.
            if draft and draft.is_whole() and not said.options and not said.answers:
                _accept(file, draft, ImportOptions())
            _summary(reading)
        market = reading if isinstance(reading, MarketDraft) else None
        view = view_of(reading)
        is_game = bool(draft and not market) or bool(view and view.layout == "targets")
        with above:
            rows(reading, market, said)
        with right:
            _finish(file, draft, said, "Use this game" if is_game else "Use this market")
            if file.name == _PASTED and not draft:
                _paste_form("Correct the text")
            _corrections(said, is_game)


def _summary(reading: Draft | SbagError) -> None:
    if isinstance(reading, Draft):
        size, choices, *notes = reading.summary()
        say.text(f"{size} {choices}")
        if reading.warnings():
            say.warning(say.without_flags(" ".join(reading.warnings())))
        with st.container(gap="xsmall"):
            for note in notes:
                say.small(say.without_flags(note))
    elif not isinstance(reading, Unsure):
        say.error(say.without_flags(reading))
    elif not reading.readings and not (reading.view and reading.view.answers):
        say.warning(say.without_flags(reading.cause))


def _corrections(said: Corrections, is_game: bool) -> None:
    options = said.options
    if not is_game:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            label = "Keep the top media"
            drafted(st.number_input, label, options, "top_media", min_value=1, placeholder="all")
            label = "Or keep these"
            drafted(st.text_input, label, options, "media", "", placeholder="1-20, or names")
    label = "Swap the players" if is_game else "Swap media and customers"
    drafted(st.toggle, label, options, "swap", False)
    with st.expander("More corrections"):
        places = itertools.cycle(st.columns(2))
        for name, (label, choices) in _CHOICES.items():
            with next(places):
                drafted(st.selectbox, label, options, name, "", {"": "automatic"} | choices)
        for name, (label, example) in _TEXTS.items():
            # Columns that were chosen above the table are shown there.
            if isinstance(options.get(name), list):
                continue
            with next(places):
                drafted(st.text_input, label, options, name, "", placeholder=example)
        controls.upload(
            "Film titles (u.item, movies.dat or movies.csv)",
            "titles",
            lambda name, data: said.draft.update(titles=Upload(name, data)),
        )


def _finish(file: Upload, draft: Draft | None, said: Corrections, label: str) -> None:
    if lacking := draft.lacking() if draft else []:
        missing = ", or ".join(_MEANINGS[name] for name in lacking)
        say.text(f"Some edges have no {missing}. Type one value, or a range to draw from.")
        with st.container(horizontal=True):
            for name in lacking:
                example = "0.3, or 0..0.2" if name == "p" else "0.5, or 0.1..0.9"
                drafted(st.text_input, name, said.fill, name, "", placeholder=example)
            drafted(st.text_input, "Seed", said.fill, "seed", "0", width=80)
    with st.container(horizontal=True):
        wanted = draft and st.button(label, type="primary")
        st.button("Cancel", on_click=_dismiss)
        if said.options or said.answers:
            st.button("Start again", on_click=said.start_again, type="tertiary")
    if draft and wanted:
        _accept(file, draft, ImportOptions.of(said.fill))


def show() -> None:
    """The Load view of the Build page."""
    if file := waiting():
        preview(file)
        return
    # Always present, so that the form below keeps its place, and with it any unsent text.
    with st.container():
        if current_visitor().shown_confirmations:
            st.button(
                "See it solved", type="primary", on_click=current_visitor().go, args=("explore",)
            )
    left, right = st.columns(2, gap="medium")
    with left:
        uploader("Upload a file")
        say.small(
            "SBAG's JSON; edge lists, matrices and surveys in CSV, TSV or Excel; GraphML, GEXF, "
            "GML, node-link JSON, Pajek, Matrix Market and KONECT; MovieLens ratings and "
            "Yahoo's bid log. A game as payoff tables, also in Markdown or LaTeX, as a row "
            "for each target, or as Gambit's .nfg."
        )
    with right:
        _paste_form("Or paste text, from a spreadsheet for example")


def paste_box(label: str, example: str, height: int) -> str:
    """Draw the box for pasted text, and return the text. It is kept until a game comes of it."""
    draft = current_visitor().draft("pasted")
    return str(
        drafted(st.text_area, label, draft, "pasted", "", height=height, placeholder=example)
    )


def _paste_form(label: str) -> None:
    text = paste_box(label, "medium,customer,p,p_recapture\nDaily,Ana,0.8,0.5", 200)
    if st.button("Read it"):
        # A text that is mended in the preview keeps its corrections.
        current_visitor().draft("preview")["file"] = Upload(_PASTED, text.encode(errors="replace"))
        st.rerun()
