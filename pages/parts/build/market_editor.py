"""The market as editable tables."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.parts.build import grid
from pages.parts.build.preview import ask_reading
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from pages.parts.widgets.controls import drafted
from sbag_core.files import (
    CHANCES,
    COLUMNS,
    ImportOptions,
    Problem,
    Unsure,
    guard_cell,
    market_cells,
    pasting,
)
from sbag_core.model import Instance, SbagError, as_market, counted

_MOST_ROWS = 20_000
_MOST_CHANGES_SHOWN = 200
_HINT = (
    "Cells take 0.25, 1/4 or 25%. A block that you paste overwrites the cells that it lands on. "
    "To match rows by name, use Paste rows."
)


def show() -> None:
    market = as_market(current_visitor().game)
    kind = controls.switch("Table", settings.TABLE, {name: name.title() for name in COLUMNS})
    if len(market.table) + len(market.customers) > _MOST_ROWS:
        say.info(
            f"Tables are edited here up to {_MOST_ROWS:,} rows. Save this one as CSV or Excel, "
            "edit it there and load it again."
        )
    else:
        grid.editor(market_cells.MarketCells(kind), _HINT, partial(_ask_about_look_alike, kind))
        with st.expander("Paste rows"):
            _paste_box(market, kind)
    with st.expander("Set all edges"):
        _set_all_edges(market)


def _set_all_edges(market: Instance) -> None:
    visitor = current_visitor()
    draft, media = visitor.draft("all-edges"), {name: name for name in market.media_names}
    with st.container(horizontal=True):
        medium = drafted(st.selectbox, "Edges of", draft, "of", "", {"": "Every medium"} | media)
        specs = {
            key: drafted(st.text_input, f"All {key}", draft, key, "", placeholder="1/4, or 0..0.2")
            for key in CHANCES
        }
        seed = drafted(st.number_input, "Seed", draft, "seed", 0, min_value=0)
    if not st.button("Set"):
        return
    place, waiting = list(media).index(medium) if medium else None, visitor.waiting.get("edges", [])
    with say.errors():
        changed, problems = market_cells.set_all_edges(market, waiting, specs, seed, place)
        visitor.change(changed, {"edges": problems})
        st.rerun()


def _paste_box(market: Instance, kind: str) -> None:
    visitor, label = current_visitor(), "Rows with names, with or without a header"
    draft = visitor.draft("rows")
    text = drafted(st.text_area, label, draft, "rows", "", placeholder=", ".join(COLUMNS[kind]))
    if not text.strip():
        st.button("Show the changes")
        return
    if draft.get("answered") != text:
        draft.update(answered=text, answers={})
    options, pasted = ImportOptions(), None
    while pasted is None:
        try:
            pasted = pasting.paste_rows(market, kind, text, options)
        except Unsure as question:
            if not (answer := ask_reading(question.cause, question.readings, draft["answers"])):
                return
            options = replace(options, **answer)
        except SbagError as error:
            say.error(error)
            st.button("Show the changes")
            return
    say.small(" ".join([pasted.fates.summary(), *pasted.notes]))
    for warning in pasted.fates.warnings():
        say.warning(warning)
    if not pasted.changes:
        say.info("These rows change nothing.")
        return
    with st.container(height=180 if len(pasted.changes) > 6 else "content", gap="xxsmall"):
        for change in pasted.changes[:_MOST_CHANGES_SHOWN]:
            say.small(change)
        if len(pasted.changes) > _MOST_CHANGES_SHOWN:
            say.small(f"And {len(pasted.changes) - _MOST_CHANGES_SHOWN:,} more.")
    # The key follows the result, so that a click counts only for the changes that were shown.
    label, key = f"Make {counted(len(pasted.changes), 'change')}", pasted.market.fingerprint
    if st.button(label, type="primary", key=f"paste-{key}"):
        visitor.change(pasted.market)
        draft.clear()
        st.rerun()


def _ask_about_look_alike(kind: str, number: int, problem: Problem) -> None:
    """Offer both ways on for a row that waits because it says RADIO where there is a Radio."""
    visitor = current_visitor()

    def taken(look_alikes: str | None) -> Instance:
        text = "\t".join(guard_cell(cell.strip()) for cell in problem.cells)
        options = ImportOptions(look_alikes=look_alikes)
        return pasting.paste_rows(as_market(visitor.game), kind, text, options).market

    @controls.reporting
    def settle(look_alikes: str) -> None:
        others = [other for other in visitor.waiting.get(kind, []) if other != problem]
        visitor.change(taken(look_alikes), {kind: others})

    if problem.stands_for is None:
        with suppress(SbagError):
            try:
                taken(None)
            except Unsure:
                with st.container(horizontal=True):
                    for label, answer in (("It is the same", "merge"), ("It is another", "keep")):
                        st.button(label, key=f"{answer}-{number}", on_click=settle, args=(answer,))
