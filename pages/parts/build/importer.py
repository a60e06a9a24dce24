"""Loading a file: what was understood, ways to correct it, and only then a change of market."""

import hashlib
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.build.preview import rows, settle, view_of, without_flags
from pages.parts.state.memory import Offer
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, say
from sbag_core.files.importing.asking import TableView, Unsure
from sbag_core.files.importing.draft import Draft, complete
from sbag_core.files.importing.options import CHOICES, ROLES, ImportOptions
from sbag_core.jobs import tasks
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import describe

_LAYOUTS = {
    "edges": "One edge a row",
    "matrix": "Matrix",
    "survey": "Survey",
    "lists": "Adjacency list",
}
_VALUES = {"p": "are p", "ticks": "only mark edges"}
_COMMAS = {"split": "stand between options", "keep": "are part of a name"}
_MEANINGS = {"p": "p, the chance to reach", "p_recapture": "p_recapture, the chance to steal"}
_PASTED = "Pasted text"
_KEPT_TEXT = "last-pasted"
"""A key of our own: Streamlit drops the text box's value while the preview is in its place."""
_QUICK_BYTES, _QUICK_PACKED_BYTES = 3_000_000, 50_000


def offer(name: str, data: bytes) -> None:
    visitor = current_visitor()
    visitor.offer_count += 1
    visitor.offer = Offer(visitor.offer_count, name, data, hashlib.sha256(data).hexdigest())


def uploader(label: str) -> None:
    controls.upload(label, "upload", offer)


def waiting() -> Offer | None:
    return current_visitor().offer


def _dismiss() -> None:
    current_visitor().offer = None


def _to_explore() -> None:
    current_visitor().next_page = "explore"


def _accept(file: Offer, draft: Draft, options: ImportOptions) -> None:
    try:
        market = complete(draft, options)
    except SbagError as error:
        say.error(without_flags(error))
        return
    visitor = current_visitor()
    visitor.open(market)
    visitor.confirmations.append(f"Loaded {file.name}: {describe(market)}.")
    if file.name == _PASTED:
        st.session_state.pop(_KEPT_TEXT, None)
    _dismiss()
    st.rerun()


def _read(file: Offer, options: ImportOptions) -> Draft | SbagError:
    packed = file.data.startswith((b"PK", b"\x1f\x8b"))
    heavy = len(file.data) > (_QUICK_PACKED_BYTES if packed else _QUICK_BYTES)
    key = jobs.key_of(tasks.read, file.digest, file.name, options)
    try:
        return jobs.compute(
            tasks.read, file.data, file.name, options, heavy=heavy, key=key, private=True
        )
    except SbagError as error:
        return error


def _chosen(file: Offer) -> dict[str, Any]:
    """The corrections, read ahead of their widgets: those depend on how the file then reads."""
    prefix = f"import-{file.number}-"
    given = {
        key.removeprefix(prefix): v
        for key, v in st.session_state.items()
        if isinstance(key, str) and key.startswith(prefix)
    }
    if given.get("titles"):
        given["titles"] = given["titles"].getvalue()
    none = {name: "" for name, value in given.items() if name.endswith("_column") and value == 0}
    return {
        name: value
        for name, value in given.items()
        if value or (name == "header" and value is False)
    } | none


def preview(file: Offer) -> None:
    options = ImportOptions(**_chosen(file))
    with st.container(border=True, key="preview"):
        say.heading(f"Reading {file.name}")
        left, right = st.columns(2, gap="medium")
        with left:
            reading = settle(partial(_read, file), options, f"answer-{file.number}")
            draft = reading if isinstance(reading, Draft) else None
            # A market that was saved whole needs no second look.
            if draft and "leader_budget" in draft.settings and not (draft.notes or draft.lacking()):
                _accept(file, draft, options)
            _summary(reading)
        with right:
            if file.name == _PASTED and not draft:
                _paste_form("Correct the text")
            if draft or view_of(reading) or options != ImportOptions():
                _corrections(file, reading)
            _finish(file, draft, options)
        rows(reading)


def _summary(reading: Draft | SbagError) -> None:
    if isinstance(reading, Draft):
        first, *notes = *reading.summary(), *reading.warnings()
        say.text(first)
        # Long notes scroll, so that the rows below them stay in view.
        with st.container(height=170 if len("".join(notes)) > 500 else "content", border=False):
            for note in notes:
                say.small(without_flags(note))
    elif not isinstance(reading, Unsure):
        say.error(without_flags(reading))
    elif not reading.readings and not (reading.view and reading.view.answers):
        say.warning(without_flags(reading.cause))


def _corrections(file: Offer, reading: Draft | SbagError) -> None:
    view = view_of(reading) or TableView()
    understood, headers = view.understood, view.headers
    names = {
        n: f"{n}: {header}" if header else f"column {n}" for n, header in enumerate(headers, 1)
    }
    stuck = bool(names) and not understood and not isinstance(reading, Unsure)

    def key(name: str) -> str:
        return f"import-{file.number}-{name}"

    def pick(label: str, name: str, options: dict[Any, str]) -> None:
        guess = options.get(understood.get(name), "automatic")
        st.selectbox(
            label, list(options), None, options.__getitem__, key=key(name), placeholder=guess
        )

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            "Keep the top media", 1, value=None, placeholder="all", key=key("top_media")
        )
        st.text_input("Or keep these", placeholder="1-20, or names", key=key("media"))
    st.toggle("Swap media and customers", key=key("swap"))
    with st.expander("Correct the columns", expanded=stuck):
        if names:
            pick("The table is", "layout", _LAYOUTS)
            if understood.get("layout", st.session_state.get(key("layout"))) in (None, "edges"):
                for place in range(0, len(ROLES), 2):
                    with st.container(horizontal=True):
                        for role in ROLES[place : place + 2]:
                            pick(f"Column for {role}", f"{role}_column", {0: "none", **names})
            found = ", ".join(map(str, understood.get("columns", []))) or "choose for a survey"
            st.multiselect(
                "A survey's option columns",
                list(names),
                format_func=names.__getitem__,
                key=key("columns"),
                placeholder=found,
            )
            pick("Doubtful commas in a survey's cell", "commas", _COMMAS)
            pick("Header row", "header", {True: "yes", False: "no"})
            pick("Decimal mark in sizes", "decimal", {mark: mark for mark in CHOICES["decimal"]})
        pick("Weights or cells", "values", _VALUES)
        st.text_input("Excel sheet", key=key("sheet"), placeholder="automatic")
        st.file_uploader("Film titles (u.item, movies.dat or movies.csv)", key=key("titles"))


def _finish(file: Offer, draft: Draft | None, options: ImportOptions) -> None:
    lacking = draft.lacking() if draft else []
    filled: dict[str, Any] = {}
    if lacking:
        missing = ", or ".join(_MEANINGS[name] for name in lacking)
        say.text(f"Some edges have no {missing}. Type one value, or a range to draw from.")
        with st.container(horizontal=True):
            for name in lacking:
                example = "0.3, or 0..0.2" if name == "p" else "0.5, or 0.1..0.9"
                filled[name] = (
                    st.text_input(
                        name,
                        key=f"fill-{file.number}-{name}",
                        placeholder=example,
                    )
                    or None
                )
            filled["seed"] = st.number_input("Seed", 0, key=f"fill-{file.number}-seed", width=100)
    with st.container(horizontal=True):
        wanted = draft and st.button("Use this market", type="primary")
        st.button("Cancel", on_click=_dismiss)
    if draft and wanted:
        _accept(file, draft, replace(options, **filled))


def show() -> None:
    """The Load view of the Build page."""
    if file := waiting():
        preview(file)
        return
    # Always present, so that the form below keeps its place, and with it any unsent text.
    with st.container():
        if current_visitor().shown_confirmations:
            st.button("See it solved", type="primary", on_click=_to_explore)
    left, right = st.columns(2, gap="medium")
    with left:
        uploader("Upload a file")
        say.small(
            "SBAG's JSON; edge lists, matrices and surveys in CSV, TSV or Excel; GraphML, GEXF, "
            "GML, node-link JSON, Pajek, Matrix Market and KONECT; MovieLens ratings and "
            "Yahoo's bid log."
        )
    with right:
        _paste_form("Or paste text, from a spreadsheet for example")


def _paste_form(label: str) -> None:
    key = f"pasted-{current_visitor().offer_count}"

    def submit() -> None:
        st.session_state[_KEPT_TEXT] = st.session_state[key]
        offer(_PASTED, st.session_state[key].encode(errors="replace"))

    with st.form("paste", border=False):
        st.text_area(
            label,
            st.session_state.get(_KEPT_TEXT, ""),
            key=key,
            height=200,
            placeholder="medium,customer,p,p_recapture\nDaily,Ana,0.8,0.5",
        )
        st.form_submit_button("Read it", on_click=submit)
